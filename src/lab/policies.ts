// Replacement policies for `lab compare`. None reads ahead, so none can beat the optimum.
import { aixPolicy } from './aix-policy.ts';
import { CHANGES, type Change, PageDaemon } from './page-daemon.ts';
import type { Policy, Run } from './policy.ts';
import { NOWHERE, Queues } from './queues.ts';

/** A trace has no clock. For the daemon's timed scans, this many accesses make a second. */
const ACCESSES_PER_SECOND = 10_000;

function queuePolicy({ pages, frames }: Run, refreshes: boolean): Policy {
  const resident = new Queues(pages, 1);
  let faults = 0;
  return {
    faults: () => faults,
    access(page) {
      const absent = resident.of[page] === NOWHERE;
      if (absent) faults++;
      if (absent && resident.sizes[0] === frames) resident.remove(resident.front(0));
      if (absent || refreshes) resident.move(page, 0);
    },
  };
}

/** Belady's rule: evict the page whose next use is furthest away. Resident pages sit in a heap by next use. */
function optimum({ entries, pages, frames }: Run): Policy {
  const nextUse = new Int32Array(entries.length);
  const due = new Int32Array(pages).fill(entries.length);
  for (let index = entries.length - 1; index >= 0; index--) {
    nextUse[index] = due[entries[index] >> 1];
    due[entries[index] >> 1] = index;
  }
  const heap = new Int32Array(Math.min(frames, pages));
  const slotOf = new Int32Array(pages).fill(-1);
  let [size, faults] = [0, 0];
  const put = (page: number, slot: number): void => {
    heap[slot] = page;
    slotOf[page] = slot;
  };
  const settle = (page: number, from: number): void => {
    let slot = from;
    for (; slot > 0 && due[heap[(slot - 1) >> 1]] < due[page]; slot = (slot - 1) >> 1) put(heap[(slot - 1) >> 1], slot);
    for (let child = 2 * slot + 1; child < size; slot = child, child = 2 * slot + 1) {
      if (child + 1 < size && due[heap[child + 1]] > due[heap[child]]) child++;
      if (due[heap[child]] <= due[page]) break;
      put(heap[child], slot);
    }
    put(page, slot);
  };
  return {
    faults: () => faults,
    access(page, _, index) {
      due[page] = nextUse[index];
      const slot = slotOf[page];
      const evicts = slot < 0 && size === heap.length;
      if (slot < 0) faults++;
      if (evicts) slotOf[heap[0]] = -1;
      settle(page, slot >= 0 ? slot : evicts ? 0 : size++);
    },
  };
}

function daemonPolicy({ pages, frames }: Run, changes: readonly Change[]): Policy {
  const daemon = new PageDaemon(frames, pages, { changes });
  return {
    faults: () => daemon.faults,
    access(page, write, index) {
      daemon.access(page, write);
      if ((index + 1) % (daemon.period * ACCESSES_PER_SECOND) === 0) daemon.periodicScan();
    },
  };
}

export const POLICIES = {
  opt: optimum,
  lru: (run) => queuePolicy(run, true),
  fifo: (run) => queuePolicy(run, false),
  aix: aixPolicy,
  freebsd: (run) => daemonPolicy(run, []),
  'fat-chance': (run) => daemonPolicy(run, CHANGES),
} satisfies Record<string, (run: Run) => Policy>;
