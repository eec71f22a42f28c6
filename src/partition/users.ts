import { lookup } from '../base/text.ts';

export const USERS: Readonly<Record<string, number>> = {
  root: 0,
  guest: 100,
  app: 202,
  oracle: 203,
  nobody: 4294967294,
};

export const userName = (uid: number): string => Object.keys(USERS).find((name) => USERS[name] === uid) ?? String(uid);
/** Any other name is taken to be one more ordinary user. */
export const uidOf = (user: string): number => lookup(USERS, user) ?? 500;
export const homeOf = (user: string): string => (user === 'root' ? '/' : `/home/${user}`);
export const groupName = (uid: number): string => (uid === 0 ? 'system' : uid === USERS.oracle ? 'dba' : 'staff');
