// Scores `sim tune` on causes that no rule knows: random tunables at random legal values, on small loaded machines.
import { mean, percent } from '../../src/base/numbers.ts';
import { below, type Random, seeded } from '../../src/base/random.ts';
import { changeableTunables } from '../../src/commands/sim/settings.ts';
import { streamsOf } from '../../src/commands/sim/trial.ts';
import { completeMachine } from '../../src/input/machine-file.ts';
import { runJob } from '../../src/link/jobs.ts';
import type { MachineSpec } from '../../src/machine/spec.ts';
import { tuningOf } from '../../src/machine/tuning.ts';
import { nodeHost } from '../../src/node/host.ts';
import { measure } from '../../src/partition/measure.ts';
import { Partition } from '../../src/partition/partition.ts';
import { Session } from '../../src/shell/session.ts';
import { newInstallation } from '../../src/store/installation.ts';
import { completed } from '../../src/tunables/check.ts';
import { evaluate, type Tuning } from '../../src/tunables/values.ts';
import { median, report } from './timing.ts';

/** The search was written on seeds below this. */
const FIRST_SEED = 52_001;
const DRAWS_PER_MACHINE = 20;
/** A case hurts if some workload takes this much longer. */
const HURT = 1.25;
/** Added to each response time, since fractions of a millisecond double from one half minute to the next. */
const FLOOR_MS = 1;

const { signal } = new AbortController();
/** Every copy runs on this thread, so that the time is one core's, as a what-if's is. */
const host: typeof nodeHost = {
  ...nodeHost,
  workers: { cores: 1, run: (job, input) => runJob(nodeHost, job, structuredClone(input), signal) },
};

const between = (random: Random, least: number, most: number): number => least + below(random, most - least + 1);
const oneOf = <T>(random: Random, items: readonly T[]): T => items[below(random, items.length)];

function drawMachine(random: Random): MachineSpec {
  const level = oneOf(random, ['5.3', '6.1', '7.1', '7.2'] as const);
  const fs = (): string => oneOf(random, ['jfs2', 'jfs2', 'jfs']);
  const size = between(random, 55, 80);
  const workloads = [
    oneOf(random, [`heap name=app size=${size}M touch=1000`, `database name=app size=${size}M users=2`]),
    oneOf(random, [
      `reader size=1G rate=${oneOf(random, [5, 10, 30])}M fs=${fs()}`,
      `reader size=${between(random, 15, 30)}M rate=2M pattern=random fs=${fs()}`,
    ]),
    ...(below(random, 2) ? [`writer size=15M rate=1M fs=${fs()} pattern=${oneOf(random, ['seq', 'random'])}`] : []),
  ];
  const tunables: Record<string, number> = level === '5.3' ? { lru_file_repage: 0, 'minperm%': 5 } : {};
  const machine = { level, memory: '128M', pagingSpaces: [{ name: 'hd6', size: '512M' }], tunables, workloads };
  return completeMachine(nodeHost, 'loaded', { ...machine, warmup: 30 }, (_, check) => check());
}

/** Even over a short range, and even in the logarithm over a long one. Dependent tunables move along. */
function drawSettings(random: Random, tuning: Tuning): Record<string, number> {
  const asked = Array.from({ length: between(random, 1, 2) }, () => {
    const tunable = oneOf(random, changeableTunables(tuning));
    const [least, most] = [tunable.min, tunable.max].map((field) => Number(evaluate(tuning, field) ?? 0));
    const span = Math.min(most - least, 2 ** 31);
    const step = span <= 100 ? between(random, 0, span) : Math.floor((span + 1) ** (below(random, 1000) / 999)) - 1;
    return { tunable, value: BigInt(least + step) };
  });
  return Object.fromEntries(
    (completed(tuning, asked) ?? []).map(({ tunable, value }) => [tunable.name, Number(value)]),
  );
}

/** Each workload's time for a request, or for a page if it is a stream, some seconds after the commands. */
async function timesAfter(partition: Partition, commands: string[], settle = 60, seconds = 30) {
  const copy = partition.copy();
  const shell = new Session(copy);
  await shell.run([...commands, `sleep ${settle}`].join('\n'), signal);
  const { figures, work } = await measure(copy, seconds, signal);
  await shell.close();
  const streams = streamsOf(copy.machine);
  const timeOf = (name: string, rate: number): number =>
    streams.includes(name) ? 1 / (rate + 1) : FLOOR_MS + (figures.response[name]?.mean ?? 30_000);
  return new Map([...work].map(([name, rate]) => [name, timeOf(name, rate)]));
}

async function score(partition: Partition, lossOf: (times: Map<string, number>) => number, loss: number) {
  const shell = new Session(partition);
  const timed = async (commands: string) => {
    const start = process.cpuUsage();
    const { stdout } = await shell.run(commands, signal);
    return { stdout, time: process.cpuUsage(start).user };
  };
  const [tune, whatif] = [await timed('sim tune --json'), await timed('sim whatif true')];
  await shell.close();
  const { commands } = JSON.parse(tune.stdout);
  const wonBack = 1 - lossOf(await timesAfter(partition, commands)) / loss;
  // What was paged out comes back only as it is touched.
  const wonLater = 1 - lossOf(await timesAfter(partition, commands, 300)) / loss;
  return { commands, wonBack, wonLater, whatifs: tune.time / whatif.time };
}

export async function benchSearch(): Promise<void> {
  const count = Number(process.env.CASES ?? 200);
  const scores: Awaited<ReturnType<typeof score>>[] = [];
  for (let seed = Number(process.env.FIRST_SEED ?? FIRST_SEED); scores.length < count; seed++) {
    const random = seeded(seed * 7919);
    const spec = drawMachine(random);
    const healthy = await Partition.boot(host, newInstallation(spec), seed);
    const well = await timesAfter(healthy, []);
    const slowdowns = (times: Map<string, number>): number[] =>
      [...well].map(([name, time]) => Math.max(1, (times.get(name) ?? Number.POSITIVE_INFINITY) / time));
    const lossOf = (times: Map<string, number>): number => mean(slowdowns(times)) - 1;
    for (let draw = 0; draw < DRAWS_PER_MACHINE && scores.length < count; draw++) {
      const planted = drawSettings(random, tuningOf(healthy.machine));
      const installation = newInstallation({ ...spec, tunables: { ...spec.tunables, ...planted } });
      const partition = await Partition.boot(host, installation, seed);
      // Most draws do no harm, which a glance shows.
      if (Math.max(...slowdowns(await timesAfter(partition, [], 0, 10))) < HURT) continue;
      const sick = await timesAfter(partition, []);
      // No tuning brings back a workload that was killed.
      if (sick.size < well.size || Math.max(...slowdowns(sick)) < HURT) continue;
      const result = await score(partition, lossOf, lossOf(sick));
      scores.push(result);
      if (process.env.SHOW_CASES) console.log(JSON.stringify({ seed, planted, loss: lossOf(sick), ...result }));
    }
  }
  const share = (holds: (one: (typeof scores)[0]) => boolean): number =>
    percent(scores.filter(holds).length, scores.length);
  const won = share(({ wonBack }) => wonBack >= 0.9);
  const inTime = share(({ wonBack, whatifs }) => wonBack >= 0.9 && whatifs <= 30);
  report(`of ${scores.length} cases, 90% of the loss won back`, won, '%');
  report('and within the time of 30 what-ifs', inTime, '%', 90, true);
  report(
    '90% won back after five minutes',
    share(({ wonLater }) => wonLater >= 0.9),
    '%',
  );
  report('sim tune / sim whatif, median', median(scores.map(({ whatifs }) => whatifs)), 'x');
}
