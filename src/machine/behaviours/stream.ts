// Reading and writing files through the cache: reader, writer, and the copies made by dd and cp.

import { UserError } from '../../base/errors.ts';
import { xorshift } from '../../base/random.ts';
import { PAGE, parseChoice } from '../../base/sizes.ts';
import { COPY_COST } from '../devices/cpu.ts';
import { STEAL, WRITE } from '../devices/disk.ts';
import { ensureFile, findFile, framesFor, mountPointOf, openFile } from '../devices/file-systems.ts';
import { FILE_SYSTEM_TYPES, type FileSystem, type FileSystemType } from '../devices/types.ts';
import type { FileLimits } from '../limits.ts';
import { release } from '../memory/allocate.ts';
import { touch } from '../memory/fault.ts';
import { IN_TRANSIT, MODIFIED, NONE, REFERENCED } from '../memory/frames.ts';
import { flush } from '../memory/page-out.ts';
import { poolOf } from '../memory/pools.ts';
import { checkRoomForSegments } from '../memory/segments.ts';
import type { Segment } from '../memory/types.ts';
import {
  type Activity,
  BLOCKED,
  FINISHED,
  IDLE,
  outOf1024,
  PRESSURE,
  type Process,
  pickPage,
  READY,
  type Thread,
  TURN,
} from '../processes/process.ts';
import type { Request } from '../processes/request.ts';
import { usualRequest } from '../processes/requests.ts';
import { waitForIo } from '../processes/waits.ts';
import type { Machine } from '../state.ts';
import { SECOND } from '../timers.ts';
import { type Behaviour, framesASecond, type Owner, type Start } from './behaviour.ts';
import { parseFileRate, remember } from './finder.ts';
import { matching, parseExtent, parseHot, parseRate, parseThreads, RATE_SPELLING, requireOption } from './options.ts';
import { endReadAhead, noReadAhead, planReadAhead, type ReadAhead, readAhead } from './read-ahead.ts';

/** The most pages in a random reader's or writer's request, as in a lookup through an index. */
const RANDOM_REQUEST = 16;

export interface StreamRequest extends Request {
  kind: 'reader' | 'writer' | 'copy';
  /** Bytes, and bytes a second. */
  size?: number;
  rate?: number;
  fs?: FileSystemType;
  pattern?: 'seq' | 'random';
  file?: string;
  /** The file that a copy writes. */
  target?: string;
  hot?: number;
  /** Files a second that it opens on its way. */
  visits?: number;
}

export interface Stream extends Activity {
  source: Segment | undefined;
  sink: Segment | undefined;
  /** Frames that it ranges over, and the share of them, out of 1024, that gets nine random accesses in ten. */
  pages: number;
  hot: number;
  sequential: boolean;
  position: number;
  ahead: ReadAhead;
  /** Write-behind has covered the pages before this one. */
  behind: number;
  /** Sampled files a second that it opens, and how many so far. */
  visits: number;
  visited: number;
}

export const streamOf = ({ activity }: Process): Stream | undefined =>
  'sink' in activity ? (activity as Stream) : undefined;

/** Direct I/O is modelled as the program's own 1 MB transfers, through frames that are freed at once. */
const directLimits = (m: Machine): FileLimits => {
  const transfer = Math.ceil(256 / m.scale);
  return { minReadAhead: transfer, maxReadAhead: transfer, writeBehind: transfer, maxRandomWrite: 0, fsbufs: 0 };
};

const limitsOf = (m: Machine, fileSystem: FileSystem): FileLimits =>
  fileSystem.direct ? directLimits(m) : m.limits.byType[fileSystem.type];

function read(
  m: Machine,
  thread: Thread,
  stream: Stream,
  file: Segment,
  fileSystem: FileSystem,
  limits: FileLimits,
): boolean {
  const { page } = thread;
  if (stream.sequential) {
    if (stream.ahead.from >= stream.ahead.to) planReadAhead(stream.ahead, file, page, stream.pages, limits);
    if (stream.ahead.from < stream.ahead.to && !readAhead(m, thread, stream.ahead, file)) return false;
  }
  if (!touch(m, thread, file, page, false)) return false;
  if (stream.sequential ? fileSystem.releaseAfterRead : fileSystem.direct) {
    const frame = file.table[page] - 1;
    if (!(m.small.frames.flags[frame] & MODIFIED)) release(m, poolOf(m.small, frame), file, frame);
  }
  return true;
}

/** Write-behind, after a page is written. Returns the last frame sent to disk, or NONE. */
function writeBehind(m: Machine, stream: Stream, file: Segment, fileSystem: FileSystem, page: number): number {
  const limits = limitsOf(m, fileSystem);
  const end = page + 1;
  if (!stream.sequential) {
    if (fileSystem.direct) return flush(m, file, page, end, STEAL);
    return limits.maxRandomWrite > 0 && file.modified > limits.maxRandomWrite ? flush(m, file, page, end) : NONE;
  }
  if (limits.writeBehind === 0) stream.behind = end;
  if (limits.writeBehind === 0 || (end - stream.behind < limits.writeBehind && end < stream.pages)) return NONE;
  const from = stream.behind;
  stream.behind = end;
  return flush(m, file, from, end, fileSystem.releaseAfterWrite ? STEAL : WRITE);
}

function nextPage(process: Process, stream: Stream): number {
  if (!stream.sequential) {
    process.random.seed = xorshift(process.random.seed);
    return pickPage(process.random.seed, stream.pages, stream.hot);
  }
  if (stream.position >= stream.pages) {
    stream.position = 0;
    stream.behind = 0;
    endReadAhead(stream.ahead);
  }
  return stream.position++;
}

/** The short way for a sequential reader: pages that have arrived, up to the next that starts a read-ahead. */
function readResident(m: Machine, process: Process, stream: Stream, { table }: Segment, most: number): number {
  const { flags } = m.small.frames;
  const { position, pages } = stream;
  const { trigger } = stream.ahead;
  const end = Math.min(
    position + most,
    position + Math.floor(process.demand.credit),
    trigger >= position ? trigger : pages,
    pages,
  );
  let page = position;
  for (const last = end | 0; page < last; page++) {
    const frame = table[page] - 1;
    if (frame < 0 || flags[frame] & IN_TRANSIT) break;
    flags[frame] |= REFERENCED;
  }
  const count = page - position;
  stream.position = page;
  process.demand.credit -= count;
  process.done += count;
  m.kernelCost += COPY_COST * m.scale * count;
  return count;
}

function run(m: Machine, thread: Thread, stream: Stream): number {
  const { process } = thread;
  const { source, sink } = stream;
  const from = source?.fileSystem;
  const to = sink?.fileSystem;
  const readLimits = from && limitsOf(m, from);
  const streams = source !== undefined && !sink && stream.sequential && !from?.releaseAfterRead;
  for (; stream.visited + 1 <= (stream.visits * (m.time - process.startedAt)) / SECOND; stream.visited++)
    if (!remember(m, thread, stream.visited)) return BLOCKED;
  for (let turn = 0; turn < TURN && m.pressure < PRESSURE; turn++) {
    if (thread.page === NONE) {
      if (streams) turn += readResident(m, process, stream, source, TURN - turn);
      if (stream.kind === 'copy' && stream.position >= stream.pages) return FINISHED;
      if (process.demand.credit < 1) return IDLE;
      process.demand.credit--;
      thread.page = nextPage(process, stream);
      thread.writing = false;
    }
    const { page } = thread;
    if (source && from && readLimits && !thread.writing && !read(m, thread, stream, source, from, readLimits))
      return BLOCKED;
    thread.writing = true;
    if (sink && !touch(m, thread, sink, page, true)) return BLOCKED;
    thread.page = NONE;
    process.done++;
    m.kernelCost += COPY_COST * m.scale;
    const written = sink && to ? writeBehind(m, stream, sink, to, page) : NONE;
    if (sink && written !== NONE && sink.writing * m.scale >= m.limits.maxpout) {
      waitForIo(m, thread, sink, paceUntil(m, sink, page, written));
      return BLOCKED;
    }
  }
  return READY;
}

/** The frame whose write leaves minpout pending, or failing that the last one queued. */
function paceUntil(m: Machine, sink: Segment, page: number, last: number): number {
  const frame = page >= m.limits.minpout ? sink.table[page - m.limits.minpout] - 1 : NONE;
  return frame >= 0 && m.small.frames.flags[frame] & IN_TRANSIT ? frame : last;
}

function start(m: Machine, request: StreamRequest, { name, wlmClass, workload }: Owner): Start<Stream> {
  const { kind } = request;
  const own = `${mountPointOf(request.fs ?? 'jfs2')}/${workload && workload.name !== name ? `${workload.name}.${name}` : name}.dat`;
  const path = kind === 'copy' ? request.file : (request.file ?? own);
  const bytes = request.size ?? findFile(m, path ?? '')?.bytes;
  if (bytes === undefined) throw new UserError(`${path} does not exist; give size= to create it`);
  const pages = framesFor(m, bytes);
  checkRoomForSegments(m, path && findFile(m, path)?.segment ? 0 : pages);
  const [source, sink] = (kind === 'writer' ? [undefined, path] : [path, request.target]).map((file) =>
    file === undefined ? undefined : openFile(m, ensureFile(m, file, bytes), wlmClass),
  );
  const hot = Math.max(1, outOf1024(request.hot ?? 1));
  const sequential = request.pattern !== 'random';
  const visits = m.system ? (request.visits ?? 0) / m.scale : 0;
  return {
    activity: {
      kind,
      source,
      sink,
      pages,
      hot,
      sequential,
      position: 0,
      ahead: noReadAhead(),
      behind: 0,
      visits,
      visited: 0,
    },
    segments: [source, sink].flatMap((segment) => segment ?? []),
    usualRequest:
      kind !== 'copy' && request.rate
        ? usualRequest(request.rate / PAGE, sequential ? TURN : RANDOM_REQUEST)
        : undefined,
    demand: {
      reads: source !== undefined,
      writes: sink !== undefined,
      rate: framesASecond(m, request.rate),
      sequential,
    },
  };
}

export const copy: Behaviour<StreamRequest, Stream> = {
  start,
  run,
  weights: (_, { pages, hot, sequential }) => [pages, hot, Number(sequential), Number(!sequential)],
};

export const readerOrWriter: Behaviour<StreamRequest, Stream> = {
  ...copy,
  options: {
    size: parseExtent,
    rate: parseRate,
    fs: (text, name) => parseChoice(text, name, FILE_SYSTEM_TYPES),
    pattern: (text, name) => parseChoice(text, name, ['seq', 'random'] as const),
    file: matching(/^(\/\w[\w.-]{0,63}){2,4}$/, 'give a full path, such as /data/big'),
    threads: parseThreads,
    hot: parseHot,
    visits: parseFileRate,
  },
  check(request) {
    requireOption(request, request.size ?? request.file, 'size=SIZE');
    requireOption(request, request.rate, RATE_SPELLING);
    if (request.file && request.fs) throw new UserError('give file= or fs=, not both');
    if (request.pattern !== 'random' && (request.hot || (request.threads ?? 1) > 1))
      throw new UserError('hot= and threads= need pattern=random');
  },
  isParallel: ({ pattern }) => pattern === 'random',
};
