// Visiting files without reading them, as find does. All visitors walk one tree, from its start.
import { UserError } from '../../base/errors.ts';
import { parseCount } from '../../base/sizes.ts';
import { release } from '../memory/allocate.ts';
import { touch } from '../memory/fault.ts';
import { CLIENT, NONE } from '../memory/frames.ts';
import { CACHES, cacheWithRoom, FILES_A_PAGE, isCached } from '../memory/kernel-caches.ts';
import { poolOf } from '../memory/pools.ts';
import { createSegment } from '../memory/segments.ts';
import type { Segment } from '../memory/types.ts';
import { type Activity, BLOCKED, IDLE, PRESSURE, READY, type Thread, TURN } from '../processes/process.ts';
import type { Request } from '../processes/request.ts';
import { usualRequest } from '../processes/requests.ts';
import type { Machine } from '../state.ts';
import type { Behaviour } from './behaviour.ts';
import { requireOption } from './options.ts';

/** Files a second. */
const USUAL_RATE = 3000;
/** Inodes lie on disk in extents of this many, and one read brings an extent. */
const EXTENT = 32;
/** Nanoseconds in the kernel to look a name up. */
const LOOKUP_COST = 5000;
const BUFFERS = 64;

export interface FinderRequest extends Request {
  kind: 'finder';
  files?: number;
  rate?: number;
}

interface Finder extends Activity {
  /** Sampled, as frames are. */
  files: number;
  position: number;
  /** Whether the extent of the file at hand has been read. */
  hasRead: boolean;
  buffers: Segment;
}

export const parseFileRate = (text: string, name: string): number => parseCount(text, name, 1, 1_000_000);

/** Puts a file in both caches, where they have room. Returns false if the thread must wait for a frame. */
export function remember(m: Machine, thread: Thread, file: number): boolean {
  return CACHES.every((cache) => {
    const page = Math.floor(file / FILES_A_PAGE[cache]);
    const segment = isCached(m, cache, page) ? undefined : cacheWithRoom(m, cache, page);
    return !segment || touch(m, thread, segment, page, true);
  });
}

function readExtent(m: Machine, thread: Thread, { buffers }: Finder): boolean {
  const page = thread.process.pid % (BUFFERS - 1);
  if (!touch(m, thread, buffers, page, false)) return false;
  const frame = buffers.table[page] - 1;
  release(m, poolOf(m.small, frame), buffers, frame);
  return true;
}

function run(m: Machine, thread: Thread, activity: Finder): number {
  const { process } = thread;
  for (let turn = 0; turn < TURN && m.pressure < PRESSURE; turn++) {
    if (thread.page === NONE) {
      if (process.demand.credit < 1) return IDLE;
      process.demand.credit--;
      thread.page = activity.position;
      activity.position = (activity.position + 1) % activity.files;
      const file = thread.page;
      activity.hasRead =
        file % EXTENT > 0 || CACHES.some((cache) => isCached(m, cache, Math.floor(file / FILES_A_PAGE[cache])));
    }
    activity.hasRead ||= readExtent(m, thread, activity);
    if (!activity.hasRead || !remember(m, thread, thread.page)) return BLOCKED;
    thread.page = NONE;
    process.done++;
    m.kernelCost += LOOKUP_COST * m.scale;
  }
  return READY;
}

export const finder: Behaviour<FinderRequest, Finder> = {
  options: { files: (text, name) => parseCount(text, name, 1, 2_000_000_000), rate: parseFileRate },
  check: (request) => requireOption(request, request.files, 'files=N'),
  start(m, { kind, files = 1, rate = USUAL_RATE }) {
    const [fileSystem] = m.fileSystems;
    if (!fileSystem.mounted) throw new UserError(`${fileSystem.mountPoint} is not mounted`);
    const wlmClass = m.classes[0];
    m.kernelCaches.buffers ??= createSegment(m, { use: 'file', kind: CLIENT, size: BUFFERS, wlmClass, fileSystem });
    const { buffers } = m.kernelCaches;
    return {
      activity: { kind, files: Math.ceil(files / m.scale), position: 0, hasRead: false, buffers },
      segments: [],
      usualRequest: usualRequest(rate, TURN),
      demand: { rate: rate / m.scale, reads: false, writes: false, sequential: false },
    };
  },
  run,
  weights: (_, { files }) => [files],
};
