// The work that may be sent to another thread.

import type { ExamineRequest } from '../analysis/fleet/fleet.ts';
import type { Host } from '../base/host.ts';
import { below, seeded } from '../base/random.ts';
import type { Outcome, TrialRequest } from '../commands/sim/trial.ts';
import { recorded } from '../partition/history.ts';
import { explainPartition, measure, roundedFigures } from '../partition/measure.ts';
import { Partition } from '../partition/partition.ts';

type Job = (host: Host, input: never, signal: AbortSignal) => Promise<unknown>;

async function trial(host: Host, request: TrialRequest, signal: AbortSignal): Promise<Outcome> {
  const { state, seed, reseed, boot, commands, seconds } = request;
  const [{ Session }, { bootedAgain }] = await Promise.all([
    import('../shell/session.ts'),
    import('../commands/sim/trial.ts'),
  ]);
  const names = state.machine.workloads.map(({ name }) => name);
  const { machine, history } = boot ? recorded(bootedAgain(host, state.machine, boot, seed)) : state;
  if (reseed)
    for (const holder of [machine, ...machine.processes]) holder.random = seeded(below(holder.random, 2 ** 30) + 1);
  const copy = Partition.from(host, { ...state, machine, history }, seed);
  const shell = new Session(copy, { rehearsal: true });
  try {
    const { status, stderr } = await shell.run(['set -e', ...commands].join('\n'), signal);
    if (status !== 0) return { refusal: stderr.trim() };
    if (boot) await copy.clock.sleep(boot.warmup, signal);
    const [whole, late] = await Promise.all([
      measure(copy, seconds, signal),
      copy.clock.sleep(seconds / 2, signal).then(() => measure(copy, seconds / 2, signal)),
    ]);
    return {
      whole: { ...whole, figures: roundedFigures(whole.figures) },
      late,
      findings: explainPartition(copy).findings,
      lost: names.filter((name) => !whole.work.has(name)),
    };
  } finally {
    await shell.close();
  }
}

const JOBS: Record<string, Job> = {
  trial,
  examine: async (host, request: ExamineRequest) => (await import('../analysis/fleet/fleet.ts')).examine(host, request),
};

export const runJob = (host: Host, job: string, input: unknown, signal: AbortSignal): Promise<unknown> =>
  JOBS[job](host, input as never, signal);
