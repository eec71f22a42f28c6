// A disk: a queue of requests, each ending at its own time, and the buffers that they hold while they wait.
import { UserError } from '../../base/errors.ts';
import { fraction, seeded } from '../../base/random.ts';
import type { Segment } from '../memory/types.ts';
import type { MachineSpec } from '../spec.ts';
import type { Machine } from '../state.ts';
import { DISK, newTimer, setTimer } from '../timers.ts';
import { START_IO_COST } from './cpu.ts';
import type { Disk, DiskModel, Timing } from './types.ts';

export const READ = 0;
export const WRITE = 1;
/** A write after which the frame is freed. */
export const STEAL = 2;

// A request is one row of the queue: a run of pages of one segment. The rows are in the order in which they end.
export const ENDS_AT = 0;
export const OPERATION = 1;
export const SEGMENT = 2;
export const FIRST_PAGE = 3;
export const PAGES = 4;
export const BUFFERS = 5;
export const SUBMITTED_AT = 6;
export const STARTS_AT = 7;
export const REQUESTS = 8;
export const ROW = 9;

export const LARGEST_REQUEST = 128;
/** A transfer goes to the driver in buffers, each with its own iodone. */
export const PAGES_PER_BUFFER = 4;
const PSBUFS = 512;
/** Disk time lost for each request that finds no buffer. */
const BUFFER_WAIT = 150;

/** `times` holds the model's fields in order; more disks in a stripe divide the service times among them. */
function striped(disks: number, slowness: number, times: readonly number[]): DiskModel {
  const service = (index: number): number => (times[index] * slowness) / disks;
  return {
    sequentialService: service(0),
    sequentialLatency: times[1] * slowness,
    randomService: service(2),
    randomLatency: times[3] * slowness,
    readPerPage: service(4),
    writePerPage: service(5),
  };
}

const modelFor = (times: readonly number[]) => (spec: MachineSpec) =>
  striped(spec.disks ?? 1, 1 / (spec.diskSpeed ?? 1), times);

export const dataDiskModel = modelFor([40, 300, 200, 3000, 5, 10]);
export const pagingDiskModel = modelFor([60, 2000, 400, 4000, 20, 20]);
export const nfsModel = modelFor([60, 800, 300, 4000, 36, 40]);

export function nextDiskName(m: Machine): string {
  let number = 0;
  while (m.disks.some(({ name }) => name === `hdisk${number}`)) number++;
  return `hdisk${number}`;
}

const untimed = (): Timing => ({ count: 0, total: 0, least: Number.POSITIVE_INFINITY, most: 0 });

export function addDisk(m: Machine, model: DiskModel, name = nextDiskName(m)): Disk {
  const disk: Disk = {
    name,
    model,
    timer: newTimer(DISK, m.disks.length),
    queue: new Float64Array(64 * ROW),
    head: 0,
    tail: 0,
    random: seeded(m.random.seed + m.disks.length),
    newest: -1,
    pace: 1,
    orderedUntil: 0,
    busyUntil: 0,
    buffers: 0,
    pbufs: 0,
    noPbuf: 0,
    reads: untimed(),
    writes: untimed(),
    waits: untimed(),
    activeTime: 0,
    activeUntil: 0,
    transfers: 0,
    pagesRead: 0,
    pagesWritten: 0,
  };
  m.disks.push(disk);
  return disk;
}

function newRow(disk: Disk, endsAt: number): number {
  if (disk.tail === disk.queue.length) {
    const live = disk.tail - disk.head;
    const queue = live * 2 > disk.queue.length ? new Float64Array(disk.queue.length * 2) : disk.queue;
    if (queue === disk.queue) queue.copyWithin(0, disk.head, disk.tail);
    else queue.set(disk.queue.subarray(disk.head, disk.tail));
    disk.queue = queue;
    disk.head = 0;
    disk.tail = live;
  }
  let row = disk.tail;
  while (row > disk.head && disk.queue[row - ROW + ENDS_AT] > endsAt) row -= ROW;
  if (row < disk.tail) disk.queue.copyWithin(row + ROW, row, disk.tail);
  disk.tail += ROW;
  disk.newest = row;
  return row;
}

/** Counts the buffer pools that a new request finds empty. */
function shortages(m: Machine, disk: Disk, segment: Segment): number {
  const { fileSystem } = segment;
  const noPbuf = disk.name !== '' && disk.buffers >= Math.max(m.limits.pbufs, disk.pbufs);
  const extra = fileSystem?.type === 'jfs2' ? m.limits.dynamicFsbufs : 0;
  const noFsbuf = disk.buffers >= (fileSystem ? fileSystem.fsbufs + extra : PSBUFS);
  m.counters.noPbuf += Number(noPbuf);
  disk.noPbuf += Number(noPbuf);
  if (noFsbuf) m.counters[fileSystem ? fileSystem.blockedCounter : 'noPsbuf']++;
  return Number(noPbuf) + Number(noFsbuf);
}

/** The further requests that a sampled frame stands for would each have had their own wait and wake-up. */
function countUnsimulated({ counters }: Machine, requests: number): void {
  counters.ioWaits += requests;
  counters.switches += requests;
}

/** A request's time over the mean: from about half to three and a half, with a long tail. A sum of many varies less. */
function drawPace(disk: Disk, requests: number): number {
  const even = fraction(disk.random);
  const fourth = even * even * even * even;
  const pace = 0.55 + 0.6 * even + 2.55 * fourth * fourth * fourth * fourth;
  return requests === 1 ? pace : 1 + (pace - 1) / Math.sqrt(requests);
}

/** Adds pages to the newest request, if they continue it in the same instant. */
function join(m: Machine, disk: Disk, operation: number, segment: Segment, page: number, count: number): boolean {
  const { queue } = disk;
  const row = disk.newest;
  if (
    row < disk.head ||
    queue[row + SUBMITTED_AT] !== m.time ||
    queue[row + FIRST_PAGE] + queue[row + PAGES] !== page ||
    queue[row + SEGMENT] !== segment.index ||
    queue[row + OPERATION] !== operation ||
    queue[row + PAGES] >= LARGEST_REQUEST
  )
    return false;
  const service = transferTime(m, disk, operation, segment, count) * disk.pace;
  const buffers = (count * m.scale) / PAGES_PER_BUFFER;
  queue[row + ENDS_AT] += service;
  queue[row + PAGES] += count;
  queue[row + BUFFERS] += buffers;
  disk.buffers += buffers;
  disk.busyUntil += service;
  disk.orderedUntil += service;
  keepActive(m, disk, queue[row + ENDS_AT]);
  resortNewest(disk);
  return true;
}

/** Moves a request that has grown behind those that now end before it. */
function resortNewest(disk: Disk): void {
  const { queue } = disk;
  for (let row = disk.newest; row + ROW < disk.tail && queue[row + ROW + ENDS_AT] < queue[row + ENDS_AT]; row += ROW) {
    for (let at = row; at < row + ROW; at++) [queue[at], queue[at + ROW]] = [queue[at + ROW], queue[at]];
    disk.newest += ROW;
  }
}

const transferTime = (m: Machine, { model }: Disk, operation: number, segment: Segment, count: number): number =>
  (operation === READ ? model.readPerPage : model.writePerPage) * (count << segment.psize.shift) * m.scale;

function keepActive(m: Machine, disk: Disk, until: number): void {
  if (until <= disk.activeUntil) return;
  disk.activeTime += until - Math.max(m.time, disk.activeUntil);
  disk.activeUntil = until;
}

/** Queues a run of pages. Random reads overtake each other; all else ends in the order in which it was asked for. */
export function submit(
  m: Machine,
  disk: Disk,
  operation: number,
  segment: Segment,
  page: number,
  count: number,
  sequential: boolean,
): void {
  if (join(m, disk, operation, segment, page, count)) return;
  const { model } = disk;
  // A sampled frame that is read at random stands for as many separate requests.
  const requests = sequential ? 1 : m.scale;
  const pace = drawPace(disk, requests);
  const positioning = sequential ? model.sequentialService : model.randomService * requests;
  const latency = sequential ? model.sequentialLatency : model.randomLatency * requests;
  const service =
    (positioning + transferTime(m, disk, operation, segment, count)) * pace +
    (shortages(m, disk, segment) * BUFFER_WAIT) / (m.spec.disks ?? 1);
  const startsAt = Math.max(disk.busyUntil, m.time);
  disk.pace = pace;
  disk.busyUntil = startsAt + service;
  // In a line that keeps its order, each slow request would hold up the quick ones, and so raise the mean.
  const unordered = disk.head === disk.tail || (operation === READ && !sequential);
  const inOrder = Math.max(disk.orderedUntil, disk.busyUntil + latency);
  const endsAt = unordered ? disk.busyUntil + latency * pace : inOrder;
  disk.orderedUntil = disk.head === disk.tail ? endsAt : inOrder;
  keepActive(m, disk, endsAt);

  const buffers = (count * m.scale) / (sequential ? PAGES_PER_BUFFER : 1);
  const row = newRow(disk, endsAt);
  const { queue } = disk;
  queue[row + ENDS_AT] = endsAt;
  queue[row + STARTS_AT] = startsAt;
  queue[row + SUBMITTED_AT] = m.time;
  queue[row + OPERATION] = operation;
  queue[row + SEGMENT] = segment.index;
  queue[row + FIRST_PAGE] = page;
  queue[row + PAGES] = count;
  queue[row + BUFFERS] = buffers;
  queue[row + REQUESTS] = requests;
  disk.buffers += buffers;
  if (requests > 1) countUnsimulated(m, requests - 1);
  m.kernelCost += START_IO_COST * requests;
  if (row === disk.head) setTimer(m.timers, disk.timer, Math.ceil(endsAt));
}

/** The microseconds so far in which a request has been outstanding. */
export const activeTimeOf = (m: Machine, disk: Disk): number =>
  disk.activeTime - Math.max(0, disk.activeUntil - m.time);

export const namedDisksOf = (m: Machine): Disk[] => m.disks.filter(({ name }) => name);

export function findDisk(m: Machine, name: string): Disk {
  const disk = namedDisksOf(m).find((candidate) => candidate.name === name);
  if (!disk) throw new UserError(`${name}: There is no such disk.`);
  return disk;
}

/** Paging spaces are in rootvg, and the data file systems in datavg. */
export const volumeGroupOf = (m: Machine, disk: Disk): string =>
  m.fileSystems.some((fileSystem) => fileSystem.disk === disk) ? 'datavg' : 'rootvg';

export function assignPbufs(m: Machine): void {
  for (const disk of m.disks) disk.pbufs = m.spec.pbufs?.[volumeGroupOf(m, disk)] ?? 0;
}
