// lparstat -E. The processors keep their nominal speed, so the actual and the normalised figures are the same.
import { lines, right } from '../../base/text.ts';
import { virtualCpus } from '../../machine/devices/cores.ts';
import { atBoot, ratesBetween, reading } from '../../machine/figures.ts';
import type { Checkpoint } from '../../machine/state.ts';
import type { Context } from '../command.ts';
import { CLOCK_MHZ } from '../system/devices.ts';
import { cpuUse, type Sampling, sample } from './intervals.ts';

const STATES = ['user', 'system', 'wait', 'idle'] as const;

export async function speedReport(context: Context, sampling: Sampling, withShares: boolean): Promise<void> {
  const { m } = context;
  const width = withShares ? 12 : 5;
  const side = (cells: string[]): string => cells.map((cell) => right(cell, width)).join(' ');
  const row = (cells: string[], middle: string): string => `${side(cells)} ${right(middle, 12)} ${side(cells)}`;
  const title = (text: string): string => right(text, 2 * width + 13).padEnd(4 * width + 3);
  await context.out(
    lines([
      '',
      'Physical Processor Utilisation:',
      '',
      `${title('--------Actual--------')}${' '.repeat(14)}${title('------Normalised------')}`.trimEnd(),
      row(['user', 'sys', 'wait', 'idle'], 'freq   '),
      row(Array(4).fill('----'), '--------- '),
    ]),
  );
  const report = (earlier: Checkpoint | undefined, later: Checkpoint): string => {
    const cpu = cpuUse(ratesBetween(earlier ?? atBoot(m), later, m.spec.cpus), m.spec);
    const whole = Math.max(m.spec.entitlement ?? virtualCpus(m.spec), cpu.physical);
    const cells = STATES.map(
      (state) => ((cpu[state] * whole) / 100).toFixed(3) + (withShares ? `[${Math.round(cpu[state])}%]` : ''),
    );
    return lines([row(cells, `${(CLOCK_MHZ / 1000).toFixed(1)}GHz[100%]`)]);
  };
  return sample(context, sampling, () => reading(m), report);
}
