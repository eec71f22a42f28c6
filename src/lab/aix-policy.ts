// The simulated machine itself as a policy: its own faults, disks and lrud, in a memory that holds nothing else.
import { formatSize, PAGE } from '../base/sizes.ts';
import { advance } from '../machine/advance.ts';
import { powerOn, tuningAtBoot } from '../machine/boot.ts';
import { touch } from '../machine/memory/fault.ts';
import { CLIENT } from '../machine/memory/frames.ts';
import { createSegment } from '../machine/memory/segments.ts';
import { startProcess } from '../machine/processes/lifecycle.ts';
import type { MachineSpec } from '../machine/spec.ts';
import { SYSTEM } from '../machine/system/bare.ts';
import { clearTimer } from '../machine/timers.ts';
import { parseSettings } from '../tunables/assignments.ts';
import type { LevelName } from '../tunables/levels.ts';
import type { Settings } from '../tunables/values.ts';
import type { Policy, Run } from './policy.ts';

const LEVEL: LevelName = '5.3';

const specFor = (frames: number): MachineSpec => ({
  name: 'lab',
  system: 'bare',
  level: LEVEL,
  memory: formatSize(frames * PAGE),
  cpus: 1,
  kernel: { lruable: frames, pinned: 0, pageable: 0 },
  pagingSpaces: [{ name: 'hd6', size: '1T' }],
});

/** The default free list would be all of a small memory, so it shrinks with one. */
export function labSettings(frames: number, words: string[]): Settings {
  const minfree = Math.min(960, Math.ceil(frames / 128));
  const settings = { minfree: BigInt(minfree), maxfree: BigInt(minfree + Math.min(128, minfree)) };
  return parseSettings(tuningAtBoot(specFor(Math.max(frames, 4096)), settings), words);
}

export function aixPolicy({ pages, frames, isFile, settings }: Run): Policy {
  const m = powerOn(specFor(frames), settings, 1);
  const [wlmClass] = m.classes;
  const [thread] = startProcess(m, { kind: 'sync' }, SYSTEM).threads;
  const heap = createSegment(m, { use: 'heap', size: pages, wlmClass });
  const file = createSegment(m, { use: 'file', kind: CLIENT, size: pages, wlmClass, fileSystem: m.fileSystems[0] });
  clearTimer(m.timers, m.housekeeping);
  clearTimer(m.timers, thread.timer);
  return {
    faults: () => m.counters.faults,
    access(page, write) {
      // The trace takes the thread's place: whenever the machine would run it, the next access is made instead.
      m.kernelCost = 0;
      let done = touch(m, thread, isFile(page) ? file : heap, page, write);
      while (!done || m.timers[0]?.at <= m.time) {
        if (thread.timer.slot < 0) advance(m, m.timers[0].at + 1, 1);
        if (thread.timer.slot < 0) continue;
        clearTimer(m.timers, thread.timer);
        done = touch(m, thread, isFile(page) ? file : heap, page, write);
      }
    },
  };
}
