// A program's address space, worked out once at its start from its file, its variables and its user's limits.

import { UserError } from '../../base/errors.ts';
import { describePages, MB, PAGE } from '../../base/sizes.ts';
import { lookup } from '../../base/text.ts';
import { allocationOf, type LoaderSettings, type Login, parseLdrCntrl, ROOT_LOGIN, SEGMENT_BYTES } from './login.ts';
import { Refusal } from './refusal.ts';
import type { Request } from './request.ts';

const UNLIMITED = Number.POSITIVE_INFINITY;
/** In the default model the stack and the kernel's block for the process share segment 2 with its data. */
const STACK_ROOM = 2 * MB;
const MOST_LARGE = 8 * SEGMENT_BYTES;
const MOST_VERY_LARGE = 13 * SEGMENT_BYTES;
/** Segments 3 to C, and E. The very large model can take those of the shared libraries too, D and F. */
const [FREE_SEGMENTS, WITH_LIBRARIES] = [11, 13];

export interface AddressSpace {
  bits: 32 | 64;
  /** Where a 32-bit program's heap lies: in segment 2, in segments set aside from 3, or in those taken as it grows. */
  model: 'default' | 'large' | 'very large';
  /** 0 where none is set. */
  maxdata: number;
  /** The most bytes of data, heap included, and what sets that. */
  dataLimit: number;
  limitedBy: 'ulimit -d' | 'MAXDATA' | 'its one data segment' | 'its shared memory' | undefined;
  /** Those that someone chose. */
  psizes: LoaderSettings['psizes'];
  early: boolean;
  extshm: boolean;
  disclaim: boolean;
  /** Whether MEMORY_AFFINITY keeps its own memory, and shared memory that it makes, at its home. */
  affinity: { own: boolean; shared: boolean };
  login: Login;
}

/** A plain behaviour has no program but its kind, so what was written under its own name comes on top. */
export function headerOf(headers: Login['headers'], { program, label, kind, name }: Request): LoaderSettings {
  const general = lookup(headers, program ?? label ?? kind);
  const own = program || !name ? undefined : lookup(headers, name);
  return {
    ...general,
    ...(own?.maxdata === undefined ? {} : { maxdata: own.maxdata, dsa: own.dsa }),
    psizes: { ...general?.psizes, ...own?.psizes },
  };
}

function settingsOf({ variables, headers }: Login, request: Request): LoaderSettings {
  const header = headerOf(headers, request);
  const given = parseLdrCntrl(variables.LDR_CNTRL ?? '');
  const model = given.maxdata === undefined ? { ...header, dsa: given.dsa ?? header.dsa } : given;
  return { maxdata: model.maxdata, dsa: model.dsa, psizes: { ...header.psizes, ...given.psizes } };
}

/** Refuses a maxdata that a 32-bit program cannot have. */
export function checkModel({ maxdata = 0, dsa }: LoaderSettings, what: string): void {
  const hex = `0x${maxdata.toString(16).toUpperCase()}`;
  if (maxdata > MOST_VERY_LARGE)
    throw new UserError(`${what} of ${hex} is more than a 32-bit program can have: 0xD0000000, with DSA`);
  if (maxdata > MOST_LARGE && !dsa)
    throw new UserError(`${what} of ${hex} needs DSA in a 32-bit program; without it the most is 0x80000000`);
}

/** Without EXTSHM each region takes whole segments. With it, those under a segment's size are packed. */
function segmentsFor(regions: number[], extshm: boolean): number {
  const packed = extshm ? regions.filter((bytes) => bytes < SEGMENT_BYTES) : [];
  const whole = regions.filter((bytes) => !extshm || bytes >= SEGMENT_BYTES);
  const together = packed.reduce((total, bytes) => total + bytes, 0);
  return [...whole, together].reduce((count, bytes) => count + Math.ceil(bytes / SEGMENT_BYTES), 0);
}

function limits32(
  request: Request,
  { maxdata = 0, dsa }: LoaderSettings,
  regions: number[],
  extshm: boolean,
): [number, AddressSpace['limitedBy']][] {
  const free = dsa && (maxdata === 0 || maxdata > 10 * SEGMENT_BYTES) ? WITH_LIBRARIES : FREE_SEGMENTS;
  const setAside = dsa ? Math.min(1, maxdata) : Math.ceil(maxdata / SEGMENT_BYTES);
  const shared = segmentsFor(regions, extshm);
  if (shared > free - setAside) {
    const size = describePages(regions.reduce((total, bytes) => total + bytes, 0) / PAGE);
    const what = regions.length > 1 ? `${regions.length} regions take` : `${size} of shared memory takes`;
    const message = regions.length > 1 && !extshm ? 'Too many open files' : 'There is not enough memory available now';
    throw new Refusal(
      `shmat: ${message}: ${what} ${shared} segments, and this 32-bit program has ${free - setAside} free`,
      { by: 'segments', request, regions },
    );
  }
  return maxdata === 0
    ? [[SEGMENT_BYTES - STACK_ROOM, 'its one data segment']]
    : [[(free - shared) * SEGMENT_BYTES, 'its shared memory']];
}

/** `regions` holds the bytes of each piece of shared memory that it attaches. */
export function addressSpaceOf(request: Request, regions: number[] = []): AddressSpace {
  const { login = ROOT_LOGIN, bits = 64 } = request;
  const settings = settingsOf(login, request);
  const allocation = allocationOf(login.variables);
  const { maxdata = 0, dsa, psizes } = settings;
  if (bits === 32) checkModel(settings, 'MAXDATA');
  // A maxdata takes the place of the soft limit.
  const limits: [number, AddressSpace['limitedBy']][] = [
    [UNLIMITED, undefined],
    maxdata > 0 ? [maxdata, 'MAXDATA'] : [login.data ?? UNLIMITED, 'ulimit -d'],
    [login.dataHard ?? UNLIMITED, 'ulimit -d'],
    ...(bits === 32 ? limits32(request, settings, regions, allocation.extshm) : []),
  ];
  const [dataLimit, limitedBy] = limits.reduce((least, one) => (one[0] < least[0] ? one : least));
  const model = bits === 64 || (maxdata === 0 && !dsa) ? 'default' : dsa ? 'very large' : 'large';
  return { bits, model, maxdata, dataLimit, limitedBy, psizes, ...allocation, login };
}

export const describeLimit = ({ bits, dataLimit, limitedBy }: AddressSpace): string =>
  limitedBy === 'its one data segment'
    ? 'a 32-bit program has one segment of 256 MB for data and stack'
    : limitedBy === 'its shared memory'
      ? `its shared memory leaves this ${bits}-bit program ${describePages(dataLimit / PAGE)}`
      : `${limitedBy} allows ${describePages(dataLimit / PAGE)}`;
