// svmon's flags and -O options, and its units.

import { PAGES_PER_MB, parseChoice } from '../../base/sizes.ts';
import { lookup, splitAssignment } from '../../base/text.ts';
import { type Flags, notSimulated } from '../flags.ts';

const UNITS = ['page', 'KB', 'MB', 'GB', 'auto'] as const;
export const SORT_KEYS = ['inuse', 'pin', 'pgsp', 'virtual'] as const;
const SWITCH = ['on', 'off'] as const;

const CHOICES = {
  unit: UNITS,
  sortentity: SORT_KEYS,
  sortseg: SORT_KEYS,
  segment: ['on', 'off', 'category'],
  summary: ['basic', 'longreal', 'ame', 'longame'],
  format: ['80', '160', 'nolimit'],
  pgsz: SWITCH,
  affinity: [...SWITCH, 'detail'],
  timestamp: SWITCH,
  commandline: SWITCH,
  filename: SWITCH,
  process: SWITCH,
  shmid: SWITCH,
  pidlist: [...SWITCH, 'number'],
  mpss: SWITCH,
  range: SWITCH,
  mapping: SWITCH,
  frame: SWITCH,
  subclass: SWITCH,
} as const;

const FILTERS = {
  filtertype: ['working', 'persistent', 'client'],
  filtercat: ['exclusive', 'kernel', 'shared', 'unattached', 'unused'],
  filterprop: ['notempty', 'data', 'text'],
  filterpgsz: ['s', 'm', 'sm', 'L', 'S'],
} as const;

export type Options = { [Name in keyof typeof CHOICES]?: (typeof CHOICES)[Name][number] } & {
  [Name in keyof typeof FILTERS]?: string[];
} & {
  /** Any -O selects the newer layout. */
  compact: boolean;
};

export const OPTION_WORDS = Object.entries({ ...CHOICES, ...FILTERS }).flatMap(([name, values]) =>
  values.map((value) => `${name}=${value}`),
);

/** The older flags, as the options that mean the same. */
const OLD_FLAGS: Record<string, string> = {
  p: 'sortentity=pin,sortseg=pin',
  g: 'sortentity=pgsp,sortseg=pgsp',
  v: 'sortentity=virtual,sortseg=virtual',
  w: 'filtertype=working',
  f: 'filtertype=persistent',
  c: 'filtertype=client',
  s: 'filtercat=kernel',
  n: 'filtercat=exclusive shared',
  l: 'pidlist=on',
  j: 'filename=on',
  d: 'process=on',
  r: 'range=on',
  m: 'mapping=on',
  b: 'frame=on',
};

/** These say how to show segments, and so ask for them. */
const SEGMENT_DETAILS = ['range', 'mapping', 'mpss', 'filename', 'pidlist', 'shmid', 'sortseg'];

export const isBroad = ({ format = '80' }: Options): boolean => format !== '80';

export function parseOptions(flags: Flags): Options {
  const compact = flags.has('O');
  const options: Record<string, unknown> = compact ? {} : { pgsz: 'on', segment: 'on' };
  // On 5.2, -q takes no size, and means large pages.
  const older = flags.tokens.flatMap(({ flag, value = 'L' }) =>
    flag === 'q' ? `filterpgsz=${value}` : (OLD_FLAGS[flag] ?? []),
  );
  const lists = [...older, ...flags.values('O')];
  for (const [name, value = ''] of lists.flatMap((list) => list.split(',').map(splitAssignment))) {
    const choices = lookup<readonly string[]>(CHOICES, name);
    const filter = lookup<readonly string[]>(FILTERS, name);
    if (choices) options[name] = parseChoice(value, name, choices);
    else if (!filter) throw notSimulated(`-O ${name}`);
    else if (value !== 'off') options[name] = value.split(' ').map((word) => parseChoice(word, name, filter));
  }
  if ((options.affinity ?? 'off') !== 'off' && (flags.has('D') || options.summary === 'longreal'))
    throw notSimulated('-O affinity with -D or summary=longreal');
  const asked = flags.values('O').flatMap((list) => list.split(',').map(splitAssignment));
  const details = asked.some(([name, value]) => SEGMENT_DETAILS.includes(name) && value !== 'off');
  if (details || options.affinity === 'detail' || [...'rmlj'].some(flags.has)) options.segment ??= 'on';
  return { ...options, compact };
}

const truncated = (value: number, places: number): string =>
  (Math.floor(value * 10 ** places + 1e-9) / 10 ** places).toFixed(places);

function automatic(pages: number): string {
  const megabytes = pages / PAGES_PER_MB;
  if (megabytes < 1) return `${pages * 4}K`;
  if (megabytes >= 1000) return `${truncated(megabytes / 1024, 2)}G`;
  return `${truncated(megabytes, megabytes >= 10 && megabytes < 100 ? 1 : 2)}M`;
}

/** In pages, a row of larger pages counts those: `each` is the 4 KB pages in one. */
export function inUnit(pages: number, { unit = 'page' }: Options, each = 1): string {
  if (unit === 'page') return String(Math.floor(pages / each));
  if (unit === 'KB') return String(pages * 4);
  if (unit === 'auto') return automatic(pages);
  const size = pages / PAGES_PER_MB / (unit === 'GB' ? 1024 : 1);
  return pages === 0 ? '0' : size.toFixed(size >= 10 && size < 100 ? 1 : 2);
}

export const PAGE_SIZE_NAMES = { s: '4 KB', m: '64 KB', L: '16 MB' };
