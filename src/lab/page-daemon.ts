// FreeBSD's page queues and the daemon that moves pages between them, with FAT CHANCE's four changes as switches.
import { Queues } from './queues.ts';

export const FREE = 0;
export const ACTIVE = 1;
const INACTIVE = 2;
export const CACHE = 3;

const ACT_INIT = 5;
const ACT_ADVANCE = 3;
const ACT_MAX = 64;

export const CHANGES = ['halve', 'front', 'parity', 'period'] as const;
export type Change = (typeof CHANGES)[number];

/** One scan's log line: the sizes of two queues as it starts, and what it then did. */
export const newScan = () => ({
  active: 0,
  inactive: 0,
  cached: 0,
  freed: 0,
  flushed: 0,
  deactivated: 0,
  activeScanned: 0,
  inactiveScanned: 0,
  totalScanned: 0,
  queuesScanned: 0,
});
export type Scan = ReturnType<typeof newScan>;

export interface DaemonOptions {
  changes: readonly Change[];
  /** The hardware has no referenced bit: clearing it unmaps the page, and the next access faults. */
  emulateReferenced?: boolean;
  onScan?(scan: Scan): void;
}

export class PageDaemon {
  readonly queues: Queues;
  /** Seconds between the scans that run when memory is not short. */
  readonly period: number;
  faults = 0;
  /** Cheap faults: pages taken back from the cache queue, and those taken only to learn of a reference. */
  reactivations = 0;
  emulationFaults = 0;
  private readonly frameOf: Int32Array;
  /** By frame. A page of -1 is invalid: its owner has gone. */
  private readonly pageOf: Int32Array;
  private readonly use: Uint8Array;
  private readonly referenced: Uint8Array;
  private readonly dirty: Uint8Array;
  private readonly freeMin: number;
  private readonly freeTarget: number;
  private readonly options: DaemonOptions;
  private readonly has: Record<Change, boolean>;
  private scan = newScan();

  constructor(frames: number, pages: number, options: DaemonOptions) {
    this.options = options;
    this.has = Object.fromEntries(CHANGES.map((change) => [change, options.changes.includes(change)])) as Record<
      Change,
      boolean
    >;
    this.period = this.has.period ? 10 : 600;
    this.queues = new Queues(frames, 4);
    this.frameOf = new Int32Array(pages).fill(-1);
    this.pageOf = new Int32Array(frames).fill(-1);
    [this.use, this.referenced, this.dirty] = [0, 0, 0].map(() => new Uint8Array(frames));
    this.freeMin = Math.ceil(frames / 128);
    this.freeTarget = Math.ceil(frames / 32);
    for (let frame = 0; frame < frames; frame++) this.queues.move(frame, FREE);
  }

  /** The frame that holds a page, or -1. */
  frame(page: number): number {
    return this.frameOf[page];
  }

  access(page: number, write: boolean): void {
    let frame = this.frameOf[page];
    if (frame < 0) {
      this.faults++;
      frame = this.allocate(page);
    } else if (this.queues.of[frame] === CACHE) {
      this.reactivations++;
      this.activate(frame);
    } else if (this.options.emulateReferenced && !this.referenced[frame]) this.emulationFaults++;
    this.referenced[frame] = 1;
    if (write) this.dirty[frame] = 1;
  }

  /** The page's owner has gone. The daemon frees its frame when it comes to it. */
  invalidate(page: number): void {
    const frame = this.frameOf[page];
    if (frame < 0) return;
    this.frameOf[page] = -1;
    this.pageOf[frame] = -1;
    this.referenced[frame] = 0;
    this.dirty[frame] = 0;
    if (this.queues.of[frame] === ACTIVE) this.queues.move(frame, INACTIVE, true);
  }

  /** The timed scan ages every active page, and writes out idle ones before their frames are needed. */
  periodicScan(): void {
    this.run(true);
  }

  private get available(): number {
    return this.queues.sizes[FREE] + this.queues.sizes[CACHE];
  }

  private activate(frame: number): void {
    this.use[frame] = ACT_INIT;
    this.queues.move(frame, ACTIVE);
  }

  private allocate(page: number): number {
    while (this.available < this.freeMin) this.run(false);
    const frame = this.queues.front(this.queues.sizes[FREE] > 0 ? FREE : CACHE);
    if (this.pageOf[frame] >= 0) this.frameOf[this.pageOf[frame]] = -1;
    this.pageOf[frame] = page;
    this.frameOf[page] = frame;
    this.activate(frame);
    return frame;
  }

  private run(periodic: boolean): void {
    const { sizes } = this.queues;
    const scan = { ...newScan(), active: sizes[ACTIVE], inactive: sizes[INACTIVE] };
    this.scan = scan;
    this.scanInactive(periodic);
    this.scanActive(periodic);
    scan.totalScanned = scan.activeScanned + scan.inactiveScanned;
    scan.queuesScanned = Number(scan.activeScanned > 0) + Number(scan.inactiveScanned > 0);
    this.options.onScan?.(scan);
  }

  private scanInactive(periodic: boolean): void {
    const { queues, scan } = this;
    let dirtySeen = 0;
    for (let left = queues.sizes[INACTIVE]; left > 0 && (periodic || this.available < this.freeTarget); left--) {
      const frame = queues.front(INACTIVE);
      scan.inactiveScanned++;
      if (this.pageOf[frame] < 0) {
        scan.freed++;
        queues.move(frame, FREE, this.has.parity && frame % 2 === 0);
      } else if (this.referenced[frame]) {
        this.referenced[frame] = 0;
        this.activate(frame);
      } else if (!this.dirty[frame]) {
        scan.cached++;
        queues.move(frame, CACHE);
      } else if (periodic || ++dirtySeen > scan.cached + scan.freed + scan.flushed) {
        // Laundering costs I/O, so under pressure it waits until dirty pages outnumber those that were to be had.
        scan.flushed++;
        this.dirty[frame] = 0;
        queues.move(frame, CACHE);
      } else queues.move(frame, INACTIVE);
    }
  }

  private scanActive(periodic: boolean): void {
    const { queues, scan, use } = this;
    const inactiveTarget = Math.ceil(1.5 * this.freeTarget);
    for (
      let left = queues.sizes[ACTIVE];
      left > 0 && (periodic || queues.sizes[INACTIVE] + this.available < inactiveTarget + this.freeTarget);
      left--
    ) {
      const frame = queues.front(ACTIVE);
      scan.activeScanned++;
      if (this.referenced[frame]) use[frame] = Math.min(ACT_MAX, use[frame] + ACT_ADVANCE);
      else use[frame] = this.has.halve ? use[frame] >> 1 : use[frame] - 1;
      this.referenced[frame] = 0;
      if (use[frame] > 0) queues.move(frame, ACTIVE);
      else {
        scan.deactivated++;
        queues.move(frame, INACTIVE, this.has.front);
      }
    }
  }
}
