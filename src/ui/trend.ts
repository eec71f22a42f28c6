// The recent past of a machine, a sample for each look at it.
import { ratesBetween } from '../machine/figures.ts';
import { SECOND } from '../machine/timers.ts';
import type { Picture } from '../partition/picture.ts';

const MOST_SAMPLES = 400;

export const SERIES = ['fre', 'pi', 'po', 'fr', 'sr', 'ms'] as const;
export type Sample = Record<(typeof SERIES)[number], number> & { tuned: boolean };

export class Trend {
  samples: Sample[] = [];
  private last: Picture | undefined;

  add(picture: Picture, moved = false): void {
    const { last } = this;
    const { time, counters } = picture.now;
    const restarted = !last || moved || time < last.now.time || counters.switches < last.now.counters.switches;
    if (!restarted && time - last.now.time < 0.9 * SECOND) return;
    this.last = picture;
    if (restarted) {
      this.samples = [];
      return;
    }
    const rates = ratesBetween(last.now, picture.now, picture.cpus);
    const { pagingIns: pi, pagingOuts: po, stolen: fr, scanned: sr } = rates;
    const sample = {
      fre: picture.memory.free,
      pi,
      po,
      fr,
      sr,
      ms: picture.slowest?.milliseconds ?? 0,
      tuned: picture.settings !== last.settings,
    };
    this.samples = [...this.samples.slice(1 - MOST_SAMPLES), sample];
  }
}
