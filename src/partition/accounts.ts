// What a login is given, from /etc/passwd, /etc/group and the files of /etc/security.
import { UserError } from '../base/errors.ts';
import { lines } from '../base/text.ts';
import { parseSecurityStanzas } from './security-stanzas.ts';
import { DEFAULT_ACCOUNT_FILES, GROUP, homeOf, LIMITS, PASSWD, USER } from './users.ts';

/** A profile's files, by path. */
export type Texts = Record<string, string>;

export const RESOURCES = ['fsize', 'cpu', 'data', 'stack', 'core', 'rss', 'nofiles', 'threads', 'nproc'] as const;
export type Resource = (typeof RESOURCES)[number];
export const LIMIT_ATTRIBUTES: string[] = [...RESOURCES, ...RESOURCES.map((name) => `${name}_hard`)];

/** In the units of /etc/security/limits, with Infinity for -1. */
export interface Limit {
  soft: number;
  hard: number;
}

export interface Account {
  user: string;
  uid: number;
  group: string;
  home: string;
  limits: Record<Resource, Limit>;
  privileged: boolean;
}

const UNLIMITED = Number.POSITIVE_INFINITY;
const STACK_HARD = 8_388_608;
const TO_PIN = ['CAP_BYPASS_RAC_VMM', 'CAP_PROPAGATE'];
const CAPABILITIES = [...TO_PIN, 'CAP_AACCT', 'CAP_ARM_APPLICATION', 'CAP_EWLM_AGENT', 'CAP_NUMA_ATTACH'];
/** su takes a name that /etc/passwd lacks to be one more ordinary user. */
const STRANGER = { id: 500, gid: 1 };

export const isUserName = (word: string): boolean => /^[A-Za-z_][\w.-]{0,31}$/.test(word);
export const accountText = (texts: Texts, path: string): string => texts[path] ?? lines(DEFAULT_ACCOUNT_FILES[path]);

export function parseId(text: string, what: string): number {
  if (/^\d+$/.test(text) && Number(text) < 2 ** 32) return Number(text);
  throw new UserError(`${what}: "${text}" is not an ID`);
}

function recordsOf(texts: Texts, path: string, count: number): string[][] {
  return accountText(texts, path)
    .split('\n')
    .flatMap((row, index) => {
      if (/^\s*(#|$)/.test(row)) return [];
      const fields = row.split(':');
      if (fields.length === count && isUserName(fields[0])) return [fields];
      throw new UserError(
        `${path}: line ${index + 1}: "${row.slice(0, 60)}" is not a name and ${count - 1} more fields`,
      );
    });
}

export const usersIn = (texts: Texts) =>
  recordsOf(texts, PASSWD, 7).map(([name, , id, gid, gecos, home, shell]) => ({
    name,
    id: parseId(id, `${PASSWD}: ${name}: id`),
    gid: parseId(gid, `${PASSWD}: ${name}: pgrp`),
    gecos,
    home,
    shell,
  }));

export const groupsIn = (texts: Texts) =>
  recordsOf(texts, GROUP, 4).map(([name, , id, users]) => ({
    name,
    id: parseId(id, `${GROUP}: ${name}: id`),
    users: users.split(',').filter(Boolean),
  }));

/** Those of a user, the primary one first. */
export function groupsOf(texts: Texts, user: string): { name: string; id: number }[] {
  const { gid } = usersIn(texts).find(({ name }) => name === user) ?? STRANGER;
  const groups = groupsIn(texts);
  const primary = groups.find(({ id }) => id === gid) ?? { name: String(gid), id: gid };
  return [primary, ...groups.filter(({ id, users }) => id !== gid && users.includes(user))];
}

export function checkAttribute(path: string, stanza: string, attribute: string, value: string): void {
  const refuse = (problem: string) => new UserError(`${path}: stanza ${stanza}, attribute ${attribute}: ${problem}`);
  if (path === LIMITS && !LIMIT_ATTRIBUTES.includes(attribute))
    throw refuse(`it is not one of ${RESOURCES.join(', ')}, with or without _hard`);
  if (value === '') return;
  if (path === LIMITS && !/^(-1|\d{1,15})$/.test(value))
    throw refuse(`"${value}" is not a whole number, or -1 for unlimited`);
  if (!/^[ -~]*$/.test(value)) throw refuse('its value must be one line of plain text');
  const unknown =
    attribute === 'capabilities' ? value.split(',').find((one) => !CAPABILITIES.includes(one.trim())) : undefined;
  if (unknown !== undefined) throw refuse(`"${unknown}" is not one of ${CAPABILITIES.join(', ')}`);
}

/** A user's stanza, over the default one. */
export function attributesIn(texts: Texts, path: string, user: string): Map<string, string> {
  const stanzas = parseSecurityStanzas(path, accountText(texts, path));
  const attributes = new Map<string, string>();
  for (const stanza of ['default', user])
    for (const [attribute, value] of stanzas.get(stanza) ?? []) {
      checkAttribute(path, stanza, attribute, value);
      if (value) attributes.set(attribute, value);
    }
  return attributes;
}

function limitOf(attributes: Map<string, string>, resource: Resource): Limit {
  const [soft, given] = [resource, `${resource}_hard`]
    .map((name) => attributes.get(name))
    .map((text) => (text === undefined ? text : text === '-1' ? UNLIMITED : Number(text)));
  const usual = resource === 'fsize' || resource === 'cpu' ? soft : resource === 'stack' ? STACK_HARD : UNLIMITED;
  const hard = given ?? usual ?? UNLIMITED;
  return { soft: Math.min(soft ?? hard, hard), hard };
}

export function accountOf(texts: Texts, user: string): Account {
  const { id, home } = usersIn(texts).find(({ name }) => name === user) ?? {
    id: user === 'root' ? 0 : STRANGER.id,
    home: homeOf(user),
  };
  const attributes = attributesIn(texts, LIMITS, user);
  const limits = Object.fromEntries(RESOURCES.map((name) => [name, limitOf(attributes, name)])) as Account['limits'];
  const capabilities =
    attributesIn(texts, USER, user)
      .get('capabilities')
      ?.split(/\s*,\s*/) ?? [];
  const privileged = id === 0 || TO_PIN.every((one) => capabilities.includes(one));
  return { user, uid: id, group: groupsOf(texts, user)[0].name, home, limits, privileged };
}
