// What a program inherits from whoever starts it, and how the loader's settings are spelt.
import { UserError } from '../../base/errors.ts';

export const SEGMENT_BYTES = 0x1000_0000;
export const REGIONS = ['data', 'stack', 'text', 'shm'] as const;
export type Region = (typeof REGIONS)[number];

/** What LDR_CNTRL says, or what ldedit wrote into a program's file. */
export interface LoaderSettings {
  maxdata?: number;
  dsa?: boolean;
  psizes: Partial<Record<Region, '4K' | '64K' | '16M'>>;
}

export interface Login {
  user: string;
  uid: number;
  group: string;
  /** Only those that programs obey. */
  variables: Record<string, string>;
  /** `ulimit -d`, soft and hard, in bytes. Undefined is unlimited. */
  data?: number;
  dataHard?: number;
  /** Where ulimit set that, in place of /etc/security/limits: in a file that the login ran, or else in the shell. */
  ulimit?: { file?: string; accountSoft?: number; accountHard?: number };
  /** `ulimit -u`, which does not bind root. */
  nproc?: number;
  /** It is root, or has CAP_BYPASS_RAC_VMM and CAP_PROPAGATE: it may pin memory and have large pages. */
  privileged: boolean;
  /** By program. */
  headers: Record<string, LoaderSettings>;
}

/** That of whatever a boot starts. */
export const ROOT_LOGIN: Login = {
  user: 'root',
  uid: 0,
  group: 'system',
  variables: {},
  privileged: true,
  headers: {},
};

export const PROGRAM_VARIABLES = ['LDR_CNTRL', 'PSALLOC', 'EXTSHM', 'MALLOCOPTIONS', 'MEMORY_AFFINITY'];

/** Real options of the loader that have no effect here, and so are refused. */
const NOT_MODELLED =
  /^(PREREAD_SHLIB|LOADPUBLIC|IGNOREUNLOAD|USERREGS|PRIVSEG_LOADS|DATA_START_STAGGER|LARGE_PAGE_(TEXT|DATA)|RESOLVEALL|HUGE_EXEC|NAMEDSHLIB|SHARED_SYMTAB|SED|MAXDATA(32|64)|MAXSTACK.*|CHECKPOINT|KERNEL_KEYS)$/;

/** In hexadecimal, octal or decimal, as C has them. `what` names it in an error. */
export function parseMaxdata(text: string, what: string): number {
  const bytes = /^0[0-7]+$/.test(text)
    ? Number.parseInt(text, 8)
    : /^(0x[\da-f]+|\d+)$/i.test(text)
      ? Number(text)
      : -1;
  if (bytes < 0 || bytes > 2 ** 53)
    throw new UserError(`${what}: "${text}" is not a number of bytes, such as 0x80000000`);
  return bytes;
}

export function parseLoaderPageSize(text: string, what: string): '4K' | '64K' | '16M' {
  const sizes = { '4K': 4096, '64K': 65_536, '16M': 16_777_216 } as const;
  const found = (['4K', '64K', '16M'] as const).find(
    (name) => name === text.toUpperCase() || sizes[name] === Number(text),
  );
  if (!found) throw new UserError(`${what}: "${text}" is not one of 4K, 64K and 16M`);
  return found;
}

export function parseLdrCntrl(text: string): LoaderSettings {
  const settings: LoaderSettings = { psizes: {} };
  for (const part of text.split('@').filter(Boolean)) {
    const [, name, value] = /^([^=]*)(?:=(.*))?$/s.exec(part) ?? [];
    const region = REGIONS.find((one) => name === `${one.toUpperCase()}PSIZE`);
    if (part === 'DSA') settings.dsa = true;
    else if (name === 'MAXDATA') settings.maxdata = parseMaxdata(value ?? '', 'LDR_CNTRL: MAXDATA');
    else if (region) settings.psizes[region] = parseLoaderPageSize(value ?? '', `LDR_CNTRL: ${name}`);
    else if (part === 'LARGE_PAGE_DATA=Y') settings.psizes.data = '16M';
    else if (NOT_MODELLED.test(name)) throw new UserError(`LDR_CNTRL: ${name} is not modelled`);
    else
      throw new UserError(
        `LDR_CNTRL: "${part}" is not one of MAXDATA, DSA, DATAPSIZE, STACKPSIZE, TEXTPSIZE and SHMPSIZE, joined by @`,
      );
  }
  return settings;
}

function choice(name: string, text: string, known: Record<string, boolean>, unmodelled: RegExp): boolean {
  if (text === '') return false;
  if (Object.hasOwn(known, text)) return known[text];
  throw new UserError(
    unmodelled.test(text)
      ? `${name}: ${text} is not modelled`
      : `${name}: "${text}" is not one of ${Object.keys(known).join(', ')}`,
  );
}

const OTHER_MALLOC =
  /^(multiheap|considersize|pool|buckets|bucket_\w+|number_of_buckets|blocks_per_bucket|threadcache|no_mallinfo|no_overwrite)\b/;

function affinityOf(text: string): { own: boolean; shared: boolean } {
  const parts = text.split('@');
  for (const part of parts) choice('MEMORY_AFFINITY', part, { MCM: true, 'SHM=RR': true }, /^LRU=EARLY$/);
  return { own: parts.includes('MCM'), shared: parts.includes('MCM') && !parts.includes('SHM=RR') };
}

export function allocationOf({
  MEMORY_AFFINITY = '',
  PSALLOC = '',
  EXTSHM = '',
  MALLOCOPTIONS = '',
}: Login['variables']) {
  const options = MALLOCOPTIONS.split(',').map((part) =>
    choice('MALLOCOPTIONS', part.trim(), { disclaim: true }, OTHER_MALLOC),
  );
  return {
    early: choice('PSALLOC', PSALLOC, { early: true, late: false, deferred: false }, /^$/),
    extshm: choice('EXTSHM', EXTSHM, { ON: true, OFF: false }, /^(1SEG|MSEG)$/),
    disclaim: options.includes(true),
    affinity: affinityOf(MEMORY_AFFINITY),
  };
}
