// What a process has besides its work: its program's text, its stack and data, and the system's shared segments.

import { UserError } from '../../base/errors.ts';
import { below, fraction, xorshift } from '../../base/random.ts';
import { KB, PAGE } from '../../base/sizes.ts';
import type { Owner } from '../behaviours/behaviour.ts';
import { ZERO_FILL_COST } from '../devices/cpu.ts';
import { framesFor } from '../devices/file-systems.ts';
import { prefill, touch } from '../memory/fault.ts';
import { TEXT, WORKING } from '../memory/frames.ts';
import { pageSizeGranted, pageSizeNamed } from '../memory/page-sizes.ts';
import { promoteAll } from '../memory/promotion-scan.ts';
import { createSegment, type SegmentOptions } from '../memory/segments.ts';
import type { Segment } from '../memory/types.ts';
import type { Machine } from '../state.ts';
import { SECOND } from '../timers.ts';
import type { AddressSpace } from './address-space.ts';
import type { Region } from './login.ts';
import { type Process, pickPage, type Thread } from './process.ts';
import type { Request } from './request.ts';

const BARE_PROGRAM = 48 * PAGE;
const USUAL = { code: 240 * KB, private: 200 * KB };
/** Of a process's own data, this share belongs to the shared libraries. */
const LIBRARY_SHARE = 0.4;
/** A running process touches its image this often at most, a page in each segment. */
const TOUCH_EVERY = SECOND / 5;
const IMAGE_HOT = 256;
/** Each time, a daemon or a cron job also reads this many real pages of the system's files. */
const FILE_READS = 4;
/** The busiest of those pages is read so many times as often as the quietest. */
const FILE_SKEW = 128;

export const privateBytes = (request: Request): number => request.private ?? USUAL.private;

export function checkImage(m: Machine, { psizes, login }: AddressSpace): void {
  for (const region of ['stack', 'text'] as const)
    if (pageSizeGranted(m, psizes[region] ?? '4K', login.privileged, PAGE) === '16M')
      throw new UserError(
        `${region.toUpperCase()}PSIZE=16M is not modelled: only data and shared memory can have large pages`,
      );
}

function filled(m: Machine, options: SegmentOptions): Segment {
  const segment = createSegment(m, options);
  const pages = prefill(m, segment);
  promoteAll(m, segment);
  m.counters.faults += pages;
  if (segment.kind === TEXT) m.counters.executableFills += pages;
  else m.kernelCost += pages * ZERO_FILL_COST * m.scale;
  return segment;
}

/** On a bare system a process has only its work, and a few pages if that has no storage of its own. */
export function bareImage(m: Machine, { role, wlmClass }: Owner, work: Segment[]): Segment[] {
  const needsPages = role === 'workload' && !work.some(({ kind }) => kind === WORKING);
  return needsPages ? [filled(m, { use: 'private', size: framesFor(m, BARE_PROGRAM), wlmClass })] : [];
}

/** A program's text exists once, however many run it. The kernel's segment comes last, and is not touched. */
export function fullImage(m: Machine, request: Request, { role, wlmClass }: Owner, space: AddressSpace): Segment[] {
  if (!m.system || role === 'reserve') return [];
  const { segments, root } = m.system;
  if (role === 'kernel') return segments.filter(({ use }) => use === 'kernel');
  const name = request.program ?? request.label ?? request.kind;
  const data = privateBytes(request);
  const { mixed } = request;
  const sized = (region: Region, bytes: number) => {
    const psize = pageSizeNamed(m, pageSizeGranted(m, space.psizes[region] ?? '4K', false, bytes));
    return { psize, size: framesFor(m, bytes, psize) };
  };
  const text = m.segments.find(
    (segment) => segment.kind === TEXT && segment.name === name && segment.psize === sized('text', PAGE).psize,
  );
  return [
    text ??
      filled(m, {
        use: 'code',
        kind: TEXT,
        name,
        ...sized('text', request.code ?? USUAL.code),
        wlmClass,
        fileSystem: root,
      }),
    filled(m, {
      use: 'private',
      ...sized('stack', data * (1 - LIBRARY_SHARE)),
      mixed: mixed && !space.psizes.stack,
      wlmClass,
    }),
    filled(m, {
      use: 'library data',
      size: framesFor(m, data * LIBRARY_SHARE),
      mixed: mixed && !space.psizes.data,
      wlmClass,
    }),
    ...segments,
  ];
}

export function planImageTouches(m: Machine, { image, role }: Process): void {
  if (m.time - image.touchedAt < TOUCH_EVERY) return;
  image.touchedAt = m.time;
  image.due = image.segments + (m.system && role === 'system' ? FILE_READS : 0);
}

/** Some files are read every few seconds and some every few minutes, evenly on a logarithmic scale. */
function readSystemFile(m: Machine, thread: Thread, files: Segment): boolean {
  const { random } = thread.process;
  if (m.scale > 1 && below(random, m.scale) > 0) return true;
  const place = (FILE_SKEW ** fraction(random) - 1) / FILE_SKEW;
  return touch(m, thread, files, Math.floor(place * files.size), false);
}

/** Returns false if the thread is now blocked. */
export function touchImage(m: Machine, thread: Thread): boolean {
  const { image, segments, random } = thread.process;
  while (m.system && image.due > image.segments) {
    image.due--;
    if (!readSystemFile(m, thread, m.system.files)) return false;
  }
  while (image.due > 0) {
    const segment = segments[--image.due];
    random.seed = xorshift(random.seed);
    const writes = segment.use === 'private' || segment.use === 'library data';
    if (!touch(m, thread, segment, pickPage(random.seed, segment.size, IMAGE_HOT), writes)) return false;
  }
  return true;
}
