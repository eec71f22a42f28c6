// Scores the diagnosis and `sim tune` on drawn incidents, whose causes are known.
import { writeFileSync } from 'node:fs';
import { percent } from '../../src/base/numbers.ts';
import { lines, table } from '../../src/base/text.ts';
import type { Finding } from '../../src/diagnosis/evidence.ts';
import { completeMachine } from '../../src/input/machine-file.ts';
import { nodeHost } from '../../src/node/host.ts';
import { explainPartition } from '../../src/partition/measure.ts';
import { Partition } from '../../src/partition/partition.ts';
import { startDrill } from '../../src/practice/drill.ts';
import { readDrill } from '../../src/practice/drill-file.ts';
import { drawHealthyMachine, drawIncident } from '../../src/practice/incidents.ts';
import { Session } from '../../src/shell/session.ts';
import { newInstallation } from '../../src/store/installation.ts';
import { report } from './timing.ts';

/** The rules were written on seeds below this. */
const FIRST_SEED = 20_001;

export interface Score {
  planted: string[];
  found: string;
  /** Whether each passes the drill's check. The last two are undefined where tuning cannot cure it. */
  untouched: boolean;
  solution: boolean;
  advised?: boolean;
  tuned?: boolean;
}

async function scoreIncident(seed: number, withTune: boolean): Promise<Score> {
  const { planted, tunable, drill } = drawIncident(seed);
  const { signal } = new AbortController();
  const { partition, command } = await startDrill(
    { ...nodeHost, documents: { ...nodeHost.documents, update: async () => {} } },
    readDrill(nodeHost, 'random', seed),
    seed,
    signal,
  );
  const shell = new Session(partition, { extra: { Practice: [command] } });
  const json = async (commands: string) => JSON.parse((await shell.run(commands, signal)).stdout);
  const { findings } = await json('sim mark start; sim why --json');
  const cure: string[] | undefined = tunable && withTune ? (await json('sim tune --json')).commands : undefined;
  const passes = async (commands: string[]): Promise<boolean> =>
    (await shell.run(['sim rewind start', ...commands, 'drill check'].join('\n'), signal)).status === 0;
  const advice = (findings as Finding[])
    .filter(({ severity }) => severity !== 'info')
    .flatMap(({ commands }) => commands);
  const score = {
    planted,
    found: findings[0].id,
    untouched: await passes([]),
    solution: await passes([drill.solution.commands]),
    advised: tunable ? await passes(advice) : undefined,
    tuned: cure && (await passes(cure)),
  };
  await shell.close();
  return score;
}

async function warningsOnHealthy(seed: number): Promise<string[]> {
  const spec = completeMachine(nodeHost, 'healthy', drawHealthyMachine(seed), (_, check) => check());
  const { findings } = explainPartition(await Partition.boot(nodeHost, newInstallation(spec), seed));
  return findings.flatMap(({ id, severity }) => (severity === 'info' ? [] : id));
}

export async function benchDiagnosis(): Promise<void> {
  const first = Number(process.env.FIRST_SEED ?? FIRST_SEED);
  const count = Number(process.env.INCIDENTS ?? 300);
  const scores: Score[] = [];
  const alarms: string[][] = [];
  for (let seed = first; seed < first + count; seed++) {
    scores.push(await scoreIncident(seed, true));
    if (seed % 3 === 0) alarms.push(await warningsOnHealthy(seed));
    if (process.env.SCORES) writeFileSync(process.env.SCORES, JSON.stringify({ scores, alarms }));
  }
  const share = (some: Score[], holds: (score: Score) => boolean | undefined): string => {
    const known = some.map(holds).filter((result) => result !== undefined);
    return known.length ? `${known.filter(Boolean).length}/${known.length}` : '-';
  };
  const row = (label: string, some: Score[]): string[] => [
    label,
    share(some, ({ planted, found }) => planted.includes(found)),
    share(some, ({ found }) => found === 'healthy'),
    share(some, ({ untouched, solution }) => solution && !untouched),
    share(some, ({ advised }) => advised),
    share(some, ({ tuned }) => tuned),
  ];
  const causes = [...new Set(scores.map(({ planted }) => planted[0]))].sort();
  const rows = causes.map((cause) =>
    row(
      cause,
      scores.filter(({ planted }) => planted[0] === cause),
    ),
  );
  const heading = ['cause', 'named first', 'called healthy', 'sick and curable', 'advice passes', 'tune passes'];
  console.log(lines(table([heading, ...rows, row('all', scores)]).map((line) => `  ${line}`)));
  report(
    'healthy machines that get a warning',
    percent(alarms.filter(({ length }) => length > 0).length, alarms.length),
    '%',
    2,
  );
}

export async function benchTune(): Promise<void> {
  const { signal } = new AbortController();
  const spec = completeMachine(nodeHost, 'paging', { base: 'ibm-maxperm' }, (_, check) => check());
  const shell = new Session(await Partition.boot(nodeHost, newInstallation(spec), 1));
  const timed = async (commands: string): Promise<number> => {
    const start = performance.now();
    await shell.run(commands, signal);
    return performance.now() - start;
  };
  await timed('sleep 90');
  report(
    'sim tune / sim whatif',
    (await timed('sim tune')) / (await timed("sim whatif 'vmo -o lru_file_repage=0'")),
    'x',
    15,
  );
}
