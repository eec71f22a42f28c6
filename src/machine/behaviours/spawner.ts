// A process that forks: each child grows a heap, works in it for a while, and exits.

import { fraction } from '../../base/random.ts';
import { parseCount, parseNumber } from '../../base/sizes.ts';
import { canFork, FORK_RETRIES } from '../processes/fork.ts';
import { type Activity, IDLE, type Thread } from '../processes/process.ts';
import type { Request } from '../processes/request.ts';
import type { Machine } from '../state.ts';
import { TICK } from '../timers.ts';
import type { Behaviour } from './behaviour.ts';
import type { HeapRequest } from './heap-state.ts';
import { parseExtent, parseRate, parseSeconds, parseWord, requireOption } from './options.ts';

export interface SpawnerRequest extends Request {
  kind: 'spawner';
  /** A child's heap and its seconds of life. Each child gets from a half to one and a half of them. */
  size?: number;
  life?: number;
  /** The most children at once. */
  jobs?: number;
  /** The children's programs, taken in turn. */
  runs?: string[];
  touch?: number;
  grow?: number;
}

interface Spawner extends Activity {
  request: SpawnerRequest;
  forked: number;
  /** How often the fork in hand has been put off for lack of paging space. */
  retries: number;
}

function run(m: Machine, { process }: Thread, spawner: Spawner): number {
  const {
    size = 0,
    life = 1,
    jobs = 1,
    runs = ['sh'],
    touch,
    grow,
    cpu,
    calls,
    login,
    bits,
    request,
  } = spawner.request;
  const varied = (amount: number): number => amount * (0.5 + fraction(process.random));
  if (process.demand.credit >= 1 && process.children < jobs) {
    if (!canFork(m) && spawner.retries++ < FORK_RETRIES) {
      process.demand.nextBatch = m.time + m.limits.pacefork * TICK;
      return IDLE;
    }
    spawner.retries = 0;
    const name = runs[spawner.forked++ % runs.length];
    const seconds = varied(life);
    // A child with no work to do sleeps through its life, which costs the simulation nothing.
    const pace = touch || grow ? { every: Math.min(0.05, seconds) } : { every: seconds, warm: true };
    const child: HeapRequest = {
      kind: 'heap',
      name,
      program: name,
      size: varied(size),
      life: seconds,
      threads: 1,
      touch,
      grow,
      cpu,
      calls,
      mixed: spawner.request.mixed,
      login,
      compress: spawner.request.compress,
      // Its heap then fails as it grows, and its fork does not.
      bits: bits ?? 64,
      request,
      ...pace,
    };
    m.forks.push(child);
  }
  process.demand.credit %= 1;
  return IDLE;
}

export const spawner: Behaviour<SpawnerRequest, Spawner> = {
  options: {
    size: parseExtent,
    life: parseSeconds,
    jobs: (text, name) => parseCount(text, name, 1, 2000),
    runs: (text, name) => text.split(',').map((word) => parseWord(word, name)),
    touch: (text, name) => parseNumber(text, name, 0, 100_000_000),
    grow: parseRate,
  },
  check: (request) => requireOption(request, request.size, 'size=SIZE'),
  start: (_, request) => ({
    activity: { kind: request.kind, request, forked: 0, retries: 0 },
    segments: [],
    demand: { rate: 1 / (request.every ?? 0.01) },
  }),
  run,
  weights: (_, { request }) => [request.size ?? 0, request.jobs ?? 1, request.life ?? 1],
};
