// The users that every machine starts with, and the files that describe them.
import type { Process } from '../machine/processes/process.ts';

export const USERS: Readonly<Record<string, number>> = {
  root: 0,
  guest: 100,
  app: 202,
  oracle: 203,
  nobody: 4294967294,
};
const GROUPS: Readonly<Record<string, number>> = { system: 0, staff: 1, dba: 201 };

const userName = (uid: number): string => Object.keys(USERS).find((name) => USERS[name] === uid) ?? String(uid);
const groupName = (uid: number): string => (uid === 0 ? 'system' : uid === USERS.oracle ? 'dba' : 'staff');
export const homeOf = (user: string): string => (user === 'root' ? '/' : `/home/${user}`);

type Owned = Pick<Process, 'uid' | 'space'>;
export const ownerOf = ({ uid, space: { login } }: Owned): string => (login.uid === uid ? login.user : userName(uid));
export const groupOf = ({ uid, space: { login } }: Owned): string => (login.uid === uid ? login.group : groupName(uid));

export const PASSWD = '/etc/passwd';
export const GROUP = '/etc/group';
export const LIMITS = '/etc/security/limits';
export const USER = '/etc/security/user';

const names = Object.keys(USERS);
const stanza = (name: string, entries: Record<string, number | string>): string[] => [
  `${name}:`,
  ...Object.entries(entries).map(([attribute, value]) => `\t${attribute} = ${value}`),
  '',
];

export const DEFAULT_ACCOUNT_FILES: Readonly<Record<string, string[]>> = {
  [PASSWD]: names.map(
    (name) => `${name}:!:${USERS[name]}:${GROUPS[groupName(USERS[name])]}::${homeOf(name)}:/usr/bin/ksh`,
  ),
  [GROUP]: Object.entries(GROUPS).map(
    ([group, id]) => `${group}:!:${id}:${names.filter((name) => groupName(USERS[name]) === group).join(',')}`,
  ),
  [LIMITS]: [
    '* Sizes are in blocks of 512 bytes, cpu is in seconds, and -1 is unlimited.',
    '* These are soft limits; data_hard and the like are the hard ones.',
    '* A change applies from the next login.',
    '',
    ...stanza('default', {
      fsize: 2097151,
      core: 2097151,
      cpu: -1,
      data: 262144,
      rss: 65536,
      stack: 65536,
      nofiles: 2000,
    }),
    ...stanza('root', { fsize: -1, data: -1 }),
  ],
  [USER]: [
    '* Of these attributes, only capabilities has an effect.',
    '',
    ...stanza('default', { admin: 'false' }),
    ...stanza('root', { admin: 'true' }),
  ],
};
