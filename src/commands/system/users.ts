// id, lsuser, chuser, mkuser, lssec and chsec.
import { UserError } from '../../base/errors.ts';
import { lines, splitAssignment } from '../../base/text.ts';
import {
  accountOf,
  accountText,
  attributesIn,
  checkAttribute,
  groupsIn,
  groupsOf,
  isUserName,
  LIMIT_ATTRIBUTES,
  parseId,
  type Texts,
  usersIn,
} from '../../partition/accounts.ts';
import { editSecurityStanza } from '../../partition/security-stanzas.ts';
import { GROUP, homeOf, LIMITS, PASSWD, USER } from '../../partition/users.ts';
import type { Context } from '../command.ts';
import { exclusive, type Flags, misuse, notSimulated, parseCall, required } from '../flags.ts';

/** Where each is among the fields of /etc/passwd. */
const FIELDS = new Map([
  ['id', 2],
  ['pgrp', 3],
  ['gecos', 4],
  ['home', 5],
  ['shell', 6],
]);
const OF_USER = ['admin', 'capabilities'];
const ATTRIBUTES = ['id', 'pgrp', 'groups', 'home', 'shell', 'gecos', ...OF_USER, ...LIMIT_ATTRIBUTES];
const FIRST_ID = 204;

const textsOf = ({ partition }: Context): Texts => partition.installation.files;

function userNamed(texts: Texts, user: string) {
  const found = usersIn(texts).find(({ name }) => name === user);
  if (!found) throw new UserError(`User "${user}" does not exist.`, 2);
  return found;
}

function groupNamed(texts: Texts, group: string) {
  const found = groupsIn(texts).find(({ name }) => name === group);
  if (!found) throw new UserError(`Group "${group}" does not exist.`, 2);
  return found;
}

const unknownAttribute = (name: string) =>
  new UserError(`"${name}" is not one of the attributes ${ATTRIBUTES.join(', ')}`);

export function id(context: Context): Promise<void> {
  const flags = parseCall(context, 'ugGnr', 'l', 0, 1);
  exclusive(context, flags, 'u', 'g', 'G');
  const texts = textsOf(context);
  const name = flags.operands.length > 0 ? userNamed(texts, flags.operands[0]).name : context.user;
  const [user, groups] = [{ name, id: accountOf(texts, name).uid }, groupsOf(texts, name)];
  const chosen = flags.has('u') ? [user] : flags.has('g') ? groups.slice(0, 1) : flags.has('G') ? groups : undefined;
  if (chosen) return context.out(`${chosen.map((one) => (flags.has('n') ? one.name : one.id)).join(' ')}\n`);
  if (flags.has('n') || flags.has('r'))
    throw misuse(context, `The -${flags.has('n') ? 'n' : 'r'} flag needs -u, -g or -G.`);
  const [uid, gid, ...others] = [user, ...groups].map((one) => `${one.id}(${one.name})`);
  return context.out(`uid=${uid} gid=${gid}${others.length ? ` groups=${others.join(',')}` : ''}\n`);
}

function attributesOf(texts: Texts, user: string): Map<string, string> {
  const { id, home, shell, gecos } = userNamed(texts, user);
  const groups = groupsOf(texts, user).map(({ name }) => name);
  const own = Object.entries({ id: String(id), pgrp: groups[0], groups: groups.join(','), home, shell, gecos });
  return new Map([...own, ...attributesIn(texts, USER, user), ...attributesIn(texts, LIMITS, user)]);
}

function listing(flags: Flags, name: string, pairs: string[][], asStanza = false): string[] {
  if (flags.has('c'))
    return [
      ['#name', ...pairs.map(([key]) => key)],
      [name, ...pairs.map(([, value]) => value)],
    ].map((row) => row.join(':'));
  const words = pairs.map((pair) => pair.join('='));
  return asStanza ? [`${name}:`, ...words.map((word) => `\t${word}`), ''] : [[name, ...words].join(' ')];
}

export async function lsuser(context: Context): Promise<void> {
  const flags = parseCall(context, 'acf', 'CR', 1, 100);
  exclusive(context, flags, 'c', 'f');
  const [wanted, who] = [flags.operands.slice(0, -1), flags.operands.at(-1) ?? ''];
  if (wanted.length > 0 && !flags.has('a')) throw misuse(context, `Unexpected parameter: ${flags.operands[1]}`);
  const texts = textsOf(context);
  for (const user of who === 'ALL' ? usersIn(texts).map(({ name }) => name) : who.split(',')) {
    const attributes = attributesOf(texts, user);
    const pairs = (flags.has('a') ? wanted : [...new Set([...ATTRIBUTES, ...attributes.keys()])]).flatMap((name) => {
      if (!ATTRIBUTES.includes(name) && !attributes.has(name)) throw unknownAttribute(name);
      const value = attributes.get(name);
      return value ? [[name, value]] : [];
    });
    await context.out(lines(listing(flags, user, pairs, flags.has('f'))));
  }
}

function setInStanza(texts: Texts, path: string, stanza: string, attribute: string, value: string): void {
  checkAttribute(path, stanza, attribute, value);
  texts[path] = editSecurityStanza(accountText(texts, path), stanza, attribute, value);
}

function editRecords(texts: Texts, path: string, edit: (fields: string[]) => string[]): void {
  const rows = accountText(texts, path).split('\n');
  texts[path] = rows.map((row) => (/^\s*(#|$)/.test(row) ? row : edit(row.split(':')).join(':'))).join('\n');
}

function fieldFor(texts: Texts, user: string, attribute: string, value: string): string {
  const what = `${PASSWD}: ${user}: ${attribute}`;
  if (attribute === 'pgrp') return String(groupNamed(texts, value).id);
  if (attribute === 'id') {
    const wanted = parseId(value, what);
    if (user === 'root' && wanted !== 0) throw notSimulated("changing root's ID");
    const holder = usersIn(texts).find((other) => other.id === wanted && other.name !== user);
    if (holder) throw new UserError(`${what}: ${holder.name} already has ${wanted}`);
  }
  if (/[:\n]/.test(value)) throw new UserError(`${what}: it cannot hold a colon or a new line`);
  if (attribute === 'home' && !value.startsWith('/')) throw new UserError(`${what}: "${value}" is not a full path`);
  return value;
}

function setAttribute(texts: Texts, user: string, attribute: string, value: string): void {
  const at = FIELDS.get(attribute);
  if (!ATTRIBUTES.includes(attribute)) throw unknownAttribute(attribute);
  if (at !== undefined) {
    const field = fieldFor(texts, user, attribute, value);
    editRecords(texts, PASSWD, (fields) => (fields[0] === user ? fields.with(at, field) : fields));
  } else if (attribute === 'groups') {
    const groups = value
      .split(',')
      .filter(Boolean)
      .map((group) => groupNamed(texts, group).name);
    editRecords(texts, GROUP, (fields) => {
      const others = fields[3]?.split(',').filter((one) => one && one !== user) ?? [];
      return [...fields.slice(0, 3), [...others, ...(groups.includes(fields[0]) ? [user] : [])].join(',')];
    });
  } else setInStanza(texts, OF_USER.includes(attribute) ? USER : LIMITS, user, attribute, value);
}

const assignments = (context: Context, words: string[]): [string, string][] =>
  words.map(splitAssignment).map(([attribute, value]) => {
    if (value === undefined) throw misuse(context, `${attribute} needs a value, as in ${attribute}=Value`);
    return [attribute, value];
  });

/** All of it or none: it is tried on a copy first. */
async function change(context: Context, edit: (texts: Texts) => void): Promise<void> {
  edit({ ...textsOf(context) });
  await context.partition.commit(({ files }) => edit(files));
}

export async function chuser(context: Context): Promise<void> {
  const { operands } = parseCall(context, '', 'R', 2, 100);
  const [user, pairs] = [operands.at(-1) ?? '', assignments(context, operands.slice(0, -1))];
  await change(context, (texts) => {
    userNamed(texts, user);
    for (const pair of pairs) setAttribute(texts, user, ...pair);
  });
  context.shell.hint(`it applies from the next login: su - ${user}`);
}

export function mkuser(context: Context): Promise<void> {
  const { operands } = parseCall(context, '', 'aR', 1, 100);
  const [user, pairs] = [operands.at(-1) ?? '', assignments(context, operands.slice(0, -1))];
  if (!isUserName(user) || user === 'ALL' || user === 'default')
    throw new UserError(`"${user}" cannot be a user's name.`);
  if (!context.files.find(homeOf(user))) context.files.writable(homeOf(user));
  return change(context, (texts) => {
    const users = usersIn(texts);
    if (users.some(({ name }) => name === user)) throw new UserError(`User "${user}" exists.`);
    let free = FIRST_ID;
    while (users.some((other) => other.id === free)) free++;
    texts[PASSWD] = `${accountText(texts, PASSWD).trimEnd()}\n${user}:*:${free}:1::${homeOf(user)}:/usr/bin/ksh\n`;
    for (const pair of pairs) setAttribute(texts, user, ...pair);
    setAttribute(
      texts,
      user,
      'groups',
      groupsOf(texts, user)
        .map(({ name }) => name)
        .join(','),
    );
    if (!(homeOf(user) in texts)) texts[`${homeOf(user)}/`] = '';
  });
}

function stanzaCall(context: Context, letters: string) {
  const flags = parseCall(context, `${letters}f:s:a:`);
  const [path, stanza] = [context.files.resolve(required(context, flags, 'f')), required(context, flags, 's')];
  required(context, flags, 'a');
  if (path !== LIMITS && path !== USER) throw new UserError(`${path} is not one of ${LIMITS} and ${USER}`);
  if (stanza !== 'default') userNamed(textsOf(context), stanza);
  return { flags, path, stanza };
}

export function lssec(context: Context): Promise<void> {
  const { flags, path, stanza } = stanzaCall(context, 'c');
  const attributes = attributesIn(textsOf(context), path, stanza);
  for (const name of flags.values('a')) checkAttribute(path, stanza, name, '');
  const pairs = flags.values('a').map((name) => [name, attributes.get(name) ?? '']);
  return context.out(lines(listing(flags, stanza, pairs)));
}

export function chsec(context: Context): Promise<void> {
  const { flags, path, stanza } = stanzaCall(context, '');
  const pairs = assignments(context, flags.values('a'));
  const stray = pairs.find(([name]) => path === USER && !OF_USER.includes(name));
  if (stray) throw notSimulated(`the attribute ${stray[0]} of ${USER}`);
  return change(context, (texts) => {
    for (const pair of pairs) setInStanza(texts, path, stanza, ...pair);
  });
}
