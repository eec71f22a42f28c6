// What a process asks for, and how `sim start` spells it.
import { UserError } from '../../base/errors.ts';
import { GB, PAGE, parseChoice, parseCount, parseNumber, parsePercent, parseSizeWithin, TB } from '../../base/sizes.ts';
import { lookup, splitAssignment } from '../../base/text.ts';
import { FILE_SYSTEM_TYPES, type FileSystemType } from '../devices/types.ts';

export const WORKLOAD_KINDS = ['heap', 'reader', 'writer', 'leak'] as const;
export type WorkloadKind = (typeof WORKLOAD_KINDS)[number] | 'copy' | 'sync';

export interface Workload {
  kind: WorkloadKind;
  name?: string;
  /** What its name is made from when it has none, and what ps shows. */
  label?: string;
  command?: string;
  /** Bytes. */
  size?: number;
  /** Bytes a second, read, written or leaked. */
  rate?: number;
  /** Accesses a second, and bytes a second of first touches. */
  touch?: number;
  grow?: number;
  /** The share of the pages that gets nine accesses in ten, and the share of accesses that write. */
  hot?: number;
  write?: number;
  pin?: boolean;
  shm?: boolean;
  /** Already touched when the process starts. */
  warm?: boolean;
  fs?: FileSystemType;
  pattern?: 'seq' | 'random';
  file?: string;
  /** The file that a copy writes. */
  target?: string;
  class?: string;
  threads?: number;
  /** Seconds between the batches in which work arrives. */
  every?: number;
  /** Microseconds of user time, and system calls, for each access. */
  cpu?: number;
  calls?: number;
  uid?: number;
  sigdanger?: boolean;
}

const yes = (text: string, name: string): boolean => parseChoice(text, name, ['yes', 'no']) === 'yes';
const byteRate = (text: string, name: string): number => parseSizeWithin(text, name, PAGE, 256 * GB);

function matching(pattern: RegExp, advice: string): (text: string, name: string) => string {
  return (text, name) => {
    if (!pattern.test(text) || text === 'all') throw new UserError(`${name}: "${text}" will not do; ${advice}`);
    return text;
  };
}
const word = matching(/^\w[\w.-]{0,31}$/, 'use up to 32 letters, digits, dots or dashes, other than "all"');

const PARSERS = {
  name: word,
  class: word,
  file: matching(/^(\/\w[\w.-]{0,63}){2,4}$/, 'give a full path, such as /data/big'),
  size: (text, name) => parseSizeWithin(text, name, PAGE, 32 * TB),
  rate: byteRate,
  grow: byteRate,
  touch: (text, name) => parseNumber(text, name, 0, 100_000_000),
  hot: (text, name) => parsePercent(text, name, 0.01),
  write: (text, name) => parsePercent(text, name),
  pin: yes,
  shm: yes,
  warm: yes,
  sigdanger: yes,
  fs: (text, name) => parseChoice(text, name, FILE_SYSTEM_TYPES),
  pattern: (text, name) => parseChoice(text, name, ['seq', 'random'] as const),
  threads: (text, name) => parseCount(text, name, 1, 256),
  every: (text, name) => parseNumber(text, name, 0.01, 3600),
  cpu: (text, name) => parseNumber(text, name, 0.1, 100_000),
  calls: (text, name) => parseNumber(text, name, 0, 1000),
  uid: (text, name) => parseCount(text, name, 0, 2 ** 31 - 1),
} satisfies { [Key in keyof Workload]?: (text: string, name: string) => Workload[Key] };

type Option = keyof typeof PARSERS;
const COMMON: Option[] = ['name', 'class', 'uid', 'sigdanger', 'every', 'cpu', 'calls'];
const FILE_OPTIONS: Option[] = ['size', 'rate', 'fs', 'pattern', 'file', 'threads', 'hot', ...COMMON];

export const WORKLOAD_OPTIONS: Record<(typeof WORKLOAD_KINDS)[number], Option[]> = {
  heap: ['size', 'touch', 'hot', 'write', 'pin', 'shm', 'grow', 'warm', 'threads', ...COMMON],
  reader: FILE_OPTIONS,
  writer: FILE_OPTIONS,
  leak: ['rate', ...COMMON],
};

export function parseWorkload([first = '', ...words]: readonly string[]): Workload {
  const kind = parseChoice(first, 'workload', WORKLOAD_KINDS);
  const options = WORKLOAD_OPTIONS[kind];
  const workload: Workload = { kind };
  for (const [name, value] of words.map(splitAssignment)) {
    const parse = options.includes(name as Option) ? lookup(PARSERS, name) : undefined;
    if (!parse) throw new UserError(`${kind} has no option "${name}"; it takes ${options.join(', ')}`);
    if (value === undefined) throw new UserError(`${name} needs a value, as in ${name}=VALUE`);
    if (name in workload) throw new UserError(`${name} is given twice`);
    Object.assign(workload, { [name]: parse(value, name) });
  }
  if (kind !== 'leak' && workload.size === undefined && !workload.file) throw new UserError(`${kind} needs size=SIZE`);
  if (kind !== 'heap' && workload.rate === undefined) throw new UserError(`${kind} needs rate=SIZE, such as rate=10M`);
  if (workload.file && workload.fs) throw new UserError('give file= or fs=, not both');
  if (kind !== 'heap' && workload.pattern !== 'random' && (workload.hot || (workload.threads ?? 1) > 1)) {
    throw new UserError('hot= and threads= need pattern=random');
  }
  return workload;
}

/** A workload as a machine file gives it. */
export const parseWorkloadLine = (line: string): Workload => parseWorkload(line.trim().split(/\s+/));
