// Totals since boot. Every rate on a screen is the difference between two readings of these.

/** Counted in simulated frames, and multiplied by the scale when read. */
const FRAME_COUNTERS = {
  faults: 0,
  zeroFills: 0,
  pagingIns: 0,
  pagingOuts: 0,
  fileIns: 0,
  fileOuts: 0,
  scanned: 0,
  stolen: 0,
  /** `stolen` again, by the rule that allowed it: to keep a hard limit, and then to fill a free list. */
  stolenForClientCap: 0,
  stolenForFileCap: 0,
  stolenForClass: 0,
  stolenAboveMaxclient: 0,
  stolenFileOnly: 0,
  stolenBelowMinperm: 0,
  stolenForRepages: 0,
  stolenMedium: 0,
  /** Frames times seconds, so that their rates are means. */
  freeSeconds: 0,
  fileSeconds: 0,
  clientSeconds: 0,
  remotePageOuts: 0,
  /** Pages into and out of the compressed pool. */
  compressions: 0,
  decompressions: 0,
  executableFills: 0,
  /** File pages that programs have read and written, from the cache or not. */
  pagesRead: 0,
  pagesWritten: 0,
  /** The share of 64 KB pages in the totals above, in pages of that size. */
  mediumIns: 0,
  mediumOuts: 0,
  mediumScanned: 0,
  mediumStolen: 0,
  /** Page accesses completed by the user's workloads. */
  done: 0,
};

const EVENT_COUNTERS = {
  freeFrameWaits: 0,
  ioWaits: 0,
  iodones: 0,
  interrupts: 0,
  syscalls: 0,
  switches: 0,
  forks: 0,
  failedForks: 0,
  /** Those of them that maxuproc refused. */
  maxuprocForks: 0,
  sigdangers: 0,
  noPbuf: 0,
  noPsbuf: 0,
  noFsbuf: 0,
  noClientFsbuf: 0,
  noPagerFsbuf: 0,
};

/** Microseconds, summed over threads or CPUs. */
const TIME_COUNTERS = {
  /** Work done, in a unit such that CPUs that do all they can add their number each microsecond. */
  userTime: 0,
  systemTime: 0,
  expansionTime: 0,
  lrudTime: 0,
  /** The time for which logical CPUs, and cores, had any work. */
  logicalTime: 0,
  physicalTime: 0,
  runnableTime: 0,
  blockedTime: 0,
  cpuWaitTime: 0,
};

export type Counters = typeof FRAME_COUNTERS & typeof EVENT_COUNTERS & typeof TIME_COUNTERS;

export const newCounters = (): Counters => ({ ...FRAME_COUNTERS, ...EVENT_COUNTERS, ...TIME_COUNTERS });

export function inRealPages(counters: Counters, scale: number): Counters {
  const real = { ...counters };
  for (const name of Object.keys(FRAME_COUNTERS) as (keyof Counters)[]) real[name] *= scale;
  return real;
}

export function difference(later: Counters, earlier: Counters): Counters {
  const change = { ...later };
  for (const name of Object.keys(change) as (keyof Counters)[]) change[name] -= earlier[name];
  return change;
}
