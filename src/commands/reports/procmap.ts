// procmap: a process's address space, range by range.

import { fill } from '../../base/picture.ts';
import { KB, MB, PAGE } from '../../base/sizes.ts';
import { lines } from '../../base/text.ts';
import { extentsOf } from '../../machine/memory/extents.ts';
import type { Segment } from '../../machine/memory/types.ts';
import { SEGMENT_BYTES } from '../../machine/processes/login.ts';
import type { Process } from '../../machine/processes/process.ts';
import { sharedMemoryId } from '../../machine/processes/shared-memory.ts';
import type { Machine } from '../../machine/state.ts';
import { ownerOf } from '../../partition/users.ts';
import { type Context, requireRoot } from '../command.ts';
import { type Flags, misuse, parseCall } from '../flags.ts';
import { type Place, placesOf } from './address-map.ts';
import { findProcesses } from './process-rows.ts';

const EXTENDED = '<<<<<<<<<<<<<<<<< <<<<<<<<<<<<<<<< >>>>>>>>> <<<<< <<<<< <<<<<<<<<< <<<<<<<<<<<<<<<< <';
const PLAIN = {
  32: '<<<<<<<< >>>>>>>>>>>>  <<<<<<<<<<<<<<<<< <',
  64: '<<<<<<<<<<<<<<<< >>>>>>>>>>>>  <<<<<<<<<<<<<<<<< <',
};
const STACK_TOP = { 32: 0x2ff23000n, 64: 0x1000000000000000n };
const LIBRARY = { 32: '/usr/lib/libc.a[shr.o]', 64: '/usr/lib/libc.a[shr_64.o]' };
/** In a program that has given up the libraries' segments, their text goes behind its own, and their data below its stack. */
const PRIVATE_TEXT = 0x18000000n;
const MODES: Record<string, string> = { KERTXT: 'r--', MAINTEXT: 'r-x', SLIBTEXT: 'r-x', PLIBTEXT: 'r-x' };

interface Range {
  type: string;
  start: bigint;
  bytes: number;
  segment: Segment;
  /** Which 256 MB of the segment. */
  part?: number;
  object?: string;
}

const addressOf = (esid: number): bigint => BigInt(esid) * BigInt(SEGMENT_BYTES);

/** A range for each 256 MB, since each has a VSID of its own. */
const pieces = (type: string, { segment, bytes, esids }: Place, object?: string): Range[] =>
  esids.map((esid, part) => {
    const size = Math.min(SEGMENT_BYTES, bytes - part * SEGMENT_BYTES);
    return { type, start: addressOf(esid), bytes: size, segment, part, object };
  });

function rangesOf({ name, space: { bits } }: Process, place: Place, stackBottom: bigint): Range[] {
  const { segment, bytes, esids, packedAt } = place;
  const at = (type: string, start: bigint, object?: string): Range[] => [{ type, start, bytes, segment, object }];
  switch (segment.use) {
    case 'kernel':
      return [{ type: 'KERTXT', start: 0n, bytes: SEGMENT_BYTES, segment }];
    case 'code':
      return pieces('MAINTEXT', place, name);
    case 'private':
      return at('STACK', stackBottom);
    case 'heap': {
      // The program's own variables are its data's first page.
      const [first, ...rest] = pieces('HEAP', place);
      const heap = { ...first, start: first.start + BigInt(PAGE), bytes: first.bytes - PAGE };
      return [{ ...first, type: 'MAINDATA', bytes: PAGE, object: name }, heap, ...rest];
    }
    case 'shared': {
      const object = `shmid:${sharedMemoryId(segment)}`;
      if (packedAt === undefined) return pieces('SHM', place, object);
      return at('EXTSHM', addressOf(esids[0]) + BigInt(packedAt), object);
    }
    case 'library text':
      return esids.length ? pieces('SLIBTEXT', place, LIBRARY[bits]) : at('PLIBTEXT', PRIVATE_TEXT, LIBRARY[bits]);
    case 'library data':
      return at('PLIBDATA', esids.length ? addressOf(esids[0]) : stackBottom - BigInt(bytes), LIBRARY[bits]);
    default:
      return [];
  }
}

const kilobytes = (bytes: number): string => `${Math.floor(bytes / KB)}K`;
const fitting = (bytes: number): string =>
  bytes < MB ? kilobytes(bytes) : bytes < KB * MB ? `${(bytes / MB).toFixed(1)}M` : `${(bytes / KB / MB).toFixed(1)}G`;
const totalOf = (ranges: Range[]): number => ranges.reduce((total, { bytes }) => total + bytes, 0);

function extended(m: Machine, ranges: Range[], flags: Flags): string[] {
  const size = flags.has('u') ? fitting : kilobytes;
  // In the default model the heap is in the stack's segment, and has its VSID.
  const stack = ranges.find(({ type }) => type === 'STACK');
  const rows = ranges.map(({ type, start, bytes, segment, part = 0, object }) => {
    const extents = extentsOf(m, segment);
    const { psize, vsid } = extents[part] ?? extents[0];
    const withStack = segment.use === 'heap' && stack && stack.start >> 28n === start >> 28n;
    const id = withStack ? extentsOf(m, stack.segment)[0].vsid : vsid;
    const ends = [start, start + BigInt(bytes)].map((address) => address.toString(16));
    return fill(EXTENDED, ...ends, size(bytes), MODES[type] ?? 'rw-', psize, type, id.toString(16), object);
  });
  const heading = fill(EXTENDED, 'Start-ADD', 'End-ADD', 'SIZE', 'MODE', 'PSIZ', 'TYPE', 'VSID', 'MAPPED OBJECT');
  return [...(flags.has('q') ? [] : ['', heading]), ...rows, fill(EXTENDED, '   Total', '', size(totalOf(ranges)))];
}

/** The loaded objects alone. The program's data takes in its heap. */
function plain({ space: { bits } }: Process, ranges: Range[], withShared: boolean): string[] {
  const heap = totalOf(ranges.filter(({ type }) => type === 'HEAP'));
  const shown = ranges
    .filter(({ object, segment }) => object && (withShared || segment.use !== 'shared'))
    .map((range) => (range.type === 'MAINDATA' ? { ...range, bytes: range.bytes + heap } : range));
  const rows = shown.map(({ type, start, bytes, object }) =>
    fill(PLAIN[bits], start.toString(16), kilobytes(bytes), MODES[type] ? 'read/exec' : 'read/write', object),
  );
  return [...rows, fill(PLAIN[bits], '   Total', kilobytes(totalOf(shown)))];
}

export async function procmap(context: Context): Promise<void> {
  const { m } = context;
  const flags = parseCall(context, 'FSXnuq', 'f', 1, 10_000);
  const stray = [...'nuq'].find(flags.has);
  if (stray && !flags.has('X')) throw misuse(context, `The -${stray} flag needs -X.`);
  const pids = flags.operands.map((word) => word.replace(/^\/proc\//, ''));
  for (const process of findProcesses(m, pids)) {
    if (ownerOf(process) !== context.user) requireRoot(context);
    const places = placesOf(m, process);
    const stack = places.find(({ segment }) => segment.use === 'private');
    const stackBottom = STACK_TOP[process.space.bits] - BigInt(stack?.bytes ?? 0);
    const ranges = places.flatMap((place) => rangesOf(process, place, stackBottom));
    if (!flags.has('n')) ranges.sort((a, b) => Number(a.start - b.start));
    const body = flags.has('X') ? extended(m, ranges, flags) : plain(process, ranges, flags.has('S'));
    await context.out(lines([...(flags.has('q') ? [] : [`${process.pid} : ${process.command}`]), ...body]));
  }
}
