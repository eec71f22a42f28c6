export const USERS: Readonly<Record<string, number>> = {
  root: 0,
  guest: 100,
  app: 202,
  oracle: 203,
  nobody: 4294967294,
};

export const userName = (uid: number): string => Object.keys(USERS).find((name) => USERS[name] === uid) ?? String(uid);
export const homeOf = (user: string): string => (user === 'root' ? '/' : `/home/${user}`);
