// A partition's last few minutes, a sample a second, and what was changed in them. It only reads the machine.
import { percent } from '../base/numbers.ts';
import { advance } from '../machine/advance.ts';
import { freePages } from '../machine/figures.ts';
import type { Limits } from '../machine/limits.ts';
import type { Machine } from '../machine/state.ts';
import { SECOND } from '../machine/timers.ts';
import { changesBetween, type Setup, setupOf } from './changes.ts';
import { type Slowest, slowestNow } from './responses.ts';

const KEPT_SECONDS = 300;
const MOST_MARKS = 100;
/** Seconds that one call may cover, so that a quiet machine too gives keys a turn. */
const MOST_STEPS = 16;

/** One second, in vmstat's units. */
export interface Sample {
  /** Seconds since boot, at its end. Those from before a reboot count back from 0. */
  time: number;
  fre: number;
  numperm: number;
  pi: number;
  po: number;
  fr: number;
  sr: number;
  slowest?: Slowest;
  /** What was changed, such as `minperm%=3` or `backup started`. */
  marks?: string[];
}

interface History {
  samples: Sample[];
  marks: { time: number; text: string }[];
  /** The machine's counters at the last sample. */
  totals: Pick<Sample, 'time' | 'pi' | 'po' | 'fr' | 'sr'>;
  setup: Setup;
  /** Every change of size or tunable replaces the machine's limits, so the same object means that there was none. */
  limits: Limits;
}

export interface Recorded {
  machine: Machine;
  history: History;
}

const totalsOf = ({ time, counters: c }: Machine): History['totals'] => ({
  time: Math.floor(time / SECOND),
  pi: c.pagingIns,
  po: c.pagingOuts,
  fr: c.stolen,
  sr: c.scanned,
});

/** After a reboot it goes on from the history of the boot before. */
export const recorded = (machine: Machine, before?: Recorded): Recorded => {
  if (before) noteChanges(before.machine, before.history);
  return { machine, history: newHistory(machine, before?.history) };
};

function newHistory(m: Machine, before?: History): History {
  const setup = setupOf(m);
  const history = { totals: totalsOf(m), setup, limits: m.limits };
  if (!before) return { ...history, samples: [], marks: [] };
  const earlier = <T extends { time: number }>(one: T): T => ({ ...one, time: one.time - before.totals.time });
  // Last, since where names do not fit the first give way.
  const changes = [...changesBetween({ ...before.setup, workloads: setup.workloads }, setup), 'reboot'];
  return {
    ...history,
    samples: before.samples.map(earlier),
    marks: [...before.marks.map(earlier), ...changes.map((text) => ({ time: 1, text }))].slice(-MOST_MARKS),
  };
}

function noteChanges(m: Machine, history: History): void {
  const { workloads } = history.setup;
  const same = workloads.length === m.workloads.length && workloads.every((one, index) => one === m.workloads[index]);
  if (same && history.limits === m.limits) return;
  const setup = setupOf(m);
  const added = changesBetween(history.setup, setup).map((text) => ({ time: history.totals.time + 1, text }));
  history.marks = [...history.marks, ...added].slice(-MOST_MARKS);
  Object.assign(history, { setup, limits: m.limits });
}

function takeSample(m: Machine, history: History): void {
  noteChanges(m, history);
  const [last, now] = [history.totals, totalsOf(m)];
  const scale = m.scale / (now.time - last.time);
  history.totals = now;
  history.samples.push({
    time: now.time,
    fre: freePages(m),
    numperm: percent(m.fileCap.count * m.scale, history.setup.tuning.lruable),
    pi: (now.pi - last.pi) * scale,
    po: (now.po - last.po) * scale,
    fr: (now.fr - last.fr) * scale,
    sr: (now.sr - last.sr) * scale,
    slowest: slowestNow(m),
  });
  if (history.samples.length > KEPT_SECONDS) history.samples.shift();
}

/** The engine's `advance`, stopping to look at each whole second. */
export function advanceAndRecord({ machine: m, history }: Recorded, until: number, events?: number): boolean {
  noteChanges(m, history);
  for (let step = 0; events === undefined || step < MOST_STEPS; step++) {
    const next = (Math.floor(m.time / SECOND) + 1) * SECOND;
    if (!advance(m, Math.min(next, until), events)) return false;
    if (m.time < next) return true;
    takeSample(m, history);
  }
  return false;
}

/** The changes so far lose their marks. */
export function forgetChanges({ machine, history }: Recorded): void {
  noteChanges(machine, history);
  history.marks = [];
}

/** Oldest first. A change in the second that is under way is shown on the last sample until that second ends. */
export function historyOf({ state }: { state: Recorded }): Sample[] {
  noteChanges(state.machine, state.history);
  const samples = state.history.samples.map((sample) => ({ ...sample }));
  for (const { time, text } of state.history.marks) {
    const sample = samples.find((one) => one.time >= time) ?? samples.at(-1);
    if (sample && time >= samples[0].time) sample.marks = [...(sample.marks ?? []), text];
  }
  return samples;
}
