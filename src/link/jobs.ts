// The work that may be sent to another thread.

import type { ExamineRequest } from '../analysis/fleet/fleet.ts';
import type { Host } from '../base/host.ts';
import { below, seeded } from '../base/random.ts';
import type { Trial, TrialRequest } from '../commands/sim/tune.ts';
import { explainPartition, measure } from '../partition/measure.ts';
import { Partition } from '../partition/partition.ts';

type Job = (host: Host, input: never, signal: AbortSignal) => Promise<unknown>;

async function trial(
  host: Host,
  { state, seed, reseed, commands, seconds }: TrialRequest,
  signal: AbortSignal,
): Promise<Trial | undefined> {
  const { Session } = await import('../shell/session.ts');
  const copy = Partition.from(host, state, seed);
  if (reseed)
    for (const holder of [copy.machine, ...copy.machine.processes])
      holder.random = seeded(below(holder.random, 2 ** 30) + 1);
  const shell = new Session(copy, { rehearsal: true });
  const { status } = await shell.run(['set -e', ...commands].join('\n'), signal);
  const halves =
    status === 0 ? [await measure(copy, seconds / 2, signal), await measure(copy, seconds / 2, signal)] : [];
  await shell.close();
  return halves.length > 0 ? { halves, findings: explainPartition(copy).findings } : undefined;
}

const JOBS: Record<string, Job> = {
  trial,
  examine: async (host, request: ExamineRequest) => (await import('../analysis/fleet/fleet.ts')).examine(host, request),
};

export const runJob = (host: Host, job: string, input: unknown, signal: AbortSignal): Promise<unknown> =>
  JOBS[job](host, input as never, signal);
