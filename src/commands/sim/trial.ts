// A trial is one run of a copy of the machine, on another thread. `sim tune` and `sim sweep` are made of them.
import { UserError } from '../../base/errors.ts';
import { type Host, inParallel } from '../../base/host.ts';
import { ShortOfMemory, withRoom } from '../../base/host-memory.ts';
import { GB } from '../../base/sizes.ts';
import type { Finding } from '../../diagnosis/evidence.ts';
import type { Workload } from '../../machine/behaviours/behaviours.ts';
import type { StreamRequest } from '../../machine/behaviours/stream.ts';
import { coldBoot, warmAt } from '../../machine/boot.ts';
import { startWorkload } from '../../machine/processes/launch.ts';
import { type MachineSpec, memoryFramesOf, scaleOf } from '../../machine/spec.ts';
import type { Machine } from '../../machine/state.ts';
import { SECOND } from '../../machine/timers.ts';
import type { Measurement } from '../../partition/measure.ts';
import { FRAME_BYTES, hostBytes, type State } from '../../partition/partition.ts';
import type { Settings } from '../../tunables/values.ts';
import type { Context } from '../command.ts';

/** The copies that run at once may take this much host memory between them; one always runs. */
const MOST_COPY_BYTES = 2 * GB;
const MOST_WARMUP = 120;

export interface Boot {
  spec: MachineSpec;
  settings: Settings;
  /** Seconds between the boot and the measurement. */
  warmup: number;
}

export interface Plan {
  commands: string[];
  /** The copy is booted before its commands, and its workloads start again. */
  boot?: Boot;
  reseed?: boolean;
  seconds: number;
}

export type TrialRequest = Plan & { state: State; seed: number };

export interface Trial {
  whole: Measurement;
  /** The second half, when a change has had time to work. */
  late: Measurement;
  findings: Finding[];
  /** The workloads that could not start again, or ended. */
  lost: string[];
}

export type Outcome = Trial | { refusal: string };

const frameBytesOf = (spec: MachineSpec): number => (FRAME_BYTES * memoryFramesOf(spec)) / scaleOf(spec);

/** A booted copy warms up for as long as this machine has run, within limits, and at least for one run. */
export const warmupOf = (m: Machine, seconds: number): number =>
  Math.max(warmAt(m.spec) / SECOND, Math.min(MOST_WARMUP, Math.max(seconds, m.time / SECOND)));

/** The machine at time 0, with as many of its present workloads as can start. */
export function bootedAgain(host: Host, old: Machine, { spec, settings }: Boot, seed: number): Machine {
  const m = withRoom(host, frameBytesOf(spec), `a machine of ${spec.memory}`, () => coldBoot(spec, settings, seed, []));
  for (const { name, kind, members } of old.workloads) {
    try {
      startWorkload(m, { name, kind, members: () => members as Workload[] });
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    }
  }
  return m;
}

/** How many copies can run at once. `specs` are machines that a copy may turn into. */
export function lanesFor({ partition: { host }, m }: Context, specs: MachineSpec[] = []): number {
  const bytes = hostBytes(m) + Math.max(hostBytes(m), ...specs.map(frameBytesOf));
  let lanes = Math.max(1, Math.min(host.workers.cores, Math.floor(MOST_COPY_BYTES / bytes)));
  // Twice over, since a thread may still hold its last copy when the next arrives.
  while (lanes > 0 && !host.hasRoom(2 * lanes * bytes, lanes)) lanes--;
  if (lanes === 0) throw new ShortOfMemory('a copy of the machine on another thread');
  return lanes;
}

export function runTrials(context: Context, lanes: number, plans: Plan[], finished: () => void): Promise<Outcome[]> {
  const { state, seed, host } = context.partition;
  // When one fails the rest stop, so that nothing runs on behind the prompt.
  const failed = new AbortController();
  const signal = AbortSignal.any([context.signal, failed.signal]);
  return inParallel(plans, lanes, async (plan) => {
    const request: TrialRequest = { ...plan, state, seed };
    const outcome = (await host.workers.run('trial', request, signal)) as Outcome;
    finished();
    return outcome;
  }).finally(() => failed.abort());
}

const STREAMS = ['reader', 'writer', 'backup', 'finder'];

/** A file that is used at random, or in requests of a stated size, has somebody waiting for each. */
const isAwaited = ({ pattern, request }: Partial<StreamRequest>): boolean =>
  request !== 'none' && (pattern === 'random' || request !== undefined);

/** Nobody waits for one request of these: they are judged by their rate. */
export const streamsOf = (m: Machine): string[] =>
  m.workloads
    .filter(({ kind, members }) => STREAMS.includes(kind) && !(members as StreamRequest[]).some(isAwaited))
    .map(({ name }) => name);
