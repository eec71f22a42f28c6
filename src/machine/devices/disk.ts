// A disk: a queue of requests, each ending at its own time, and the buffers that they hold while they wait.
import { UserError } from '../../base/errors.ts';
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

// A request is one row of the queue: a run of pages of one segment.
export const ENDS_AT = 0;
export const OPERATION = 1;
export const SEGMENT = 2;
export const FIRST_PAGE = 3;
export const PAGES = 4;
export const BUFFERS = 5;
export const ROW = 6;

export const LARGEST_REQUEST = 128;
const PAGES_PER_BUFFER = 4;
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

function time(timing: Timing, requests: number, each: number): void {
  timing.count += requests;
  timing.total += each * requests;
  if (each < timing.least) timing.least = each;
  if (each > timing.most) timing.most = each;
}

export function addDisk(m: Machine, model: DiskModel, name = nextDiskName(m)): Disk {
  const disk: Disk = {
    name,
    model,
    timer: newTimer(DISK, m.disks.length),
    queue: new Float64Array(64 * ROW),
    head: 0,
    tail: 0,
    submittedAt: -1,
    busyUntil: 0,
    buffers: 0,
    pbufs: 0,
    noPbuf: 0,
    reads: untimed(),
    writes: untimed(),
    waits: untimed(),
    busyTime: 0,
    transfers: 0,
    pagesRead: 0,
    pagesWritten: 0,
  };
  m.disks.push(disk);
  return disk;
}

function newRow(disk: Disk): number {
  if (disk.tail === disk.queue.length) {
    const live = disk.tail - disk.head;
    const queue = live * 2 > disk.queue.length ? new Float64Array(disk.queue.length * 2) : disk.queue;
    if (queue === disk.queue) queue.copyWithin(0, disk.head, disk.tail);
    else queue.set(disk.queue.subarray(disk.head, disk.tail));
    disk.queue = queue;
    disk.head = 0;
    disk.tail = live;
  }
  disk.tail += ROW;
  return disk.tail - ROW;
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

/** The further requests that a sampled frame stands for would each have had their own interrupt and wake-up. */
function countUnsimulated({ counters }: Machine, requests: number): void {
  counters.iodones += requests;
  counters.interrupts += requests;
  counters.ioWaits += requests;
  counters.switches += requests;
}

/** Queues a run of pages. It joins the newest request if it continues that one, in the same instant. */
export function submit(
  m: Machine,
  disk: Disk,
  operation: number,
  segment: Segment,
  page: number,
  count: number,
  sequential: boolean,
): void {
  const { model } = disk;
  let row = disk.tail - ROW;
  const pages = (count << segment.psize.shift) * m.scale;
  let service = (operation === READ ? model.readPerPage : model.writePerPage) * pages;
  const joins =
    disk.submittedAt === m.time &&
    row >= disk.head &&
    disk.queue[row + FIRST_PAGE] + disk.queue[row + PAGES] === page &&
    disk.queue[row + SEGMENT] === segment.index &&
    disk.queue[row + OPERATION] === operation &&
    disk.queue[row + PAGES] < LARGEST_REQUEST;
  const buffers = (count * m.scale) / (sequential || joins ? PAGES_PER_BUFFER : 1);
  if (joins) {
    disk.queue[row + ENDS_AT] += service;
    disk.queue[row + PAGES] += count;
    disk.queue[row + BUFFERS] += buffers;
  } else {
    // A sampled frame that is read at random stands for as many separate requests.
    const requests = sequential ? 1 : m.scale;
    const latency = sequential ? model.sequentialLatency : model.randomLatency * requests;
    service += (sequential ? model.sequentialService : model.randomService) * requests;
    service += (shortages(m, disk, segment) * BUFFER_WAIT) / (m.spec.disks ?? 1);
    const before = row >= disk.head ? disk.queue[row + ENDS_AT] : 0;
    disk.busyUntil = Math.max(disk.busyUntil, m.time);
    time(operation === READ ? disk.reads : disk.writes, requests, (service + latency) / requests);
    time(disk.waits, requests, disk.busyUntil - m.time);
    row = newRow(disk);
    disk.queue[row + ENDS_AT] = Math.max(before, disk.busyUntil + service + latency);
    disk.queue[row + OPERATION] = operation;
    disk.queue[row + SEGMENT] = segment.index;
    disk.queue[row + FIRST_PAGE] = page;
    disk.queue[row + PAGES] = count;
    disk.queue[row + BUFFERS] = buffers;
    disk.submittedAt = m.time;
    disk.transfers += requests;
    if (requests > 1) countUnsimulated(m, requests - 1);
    m.kernelCost += START_IO_COST * requests;
    if (disk.timer.slot < 0) setTimer(m.timers, disk.timer, Math.ceil(disk.queue[row + ENDS_AT]));
  }
  disk.buffers += buffers;
  disk.busyUntil += service;
  disk.busyTime += service;
}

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
