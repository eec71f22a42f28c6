// Scores the diagnosis and `sim tune` on drawn incidents, whose causes are known.
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { percent } from '../../src/base/numbers.ts';
import { lines } from '../../src/base/text.ts';
import { completeMachine } from '../../src/input/machine-file.ts';
import { nodeHost } from '../../src/node/host.ts';
import { explainPartition } from '../../src/partition/measure.ts';
import { Partition } from '../../src/partition/partition.ts';
import { startDrill } from '../../src/practice/drill.ts';
import { readDrill } from '../../src/practice/drill-file.ts';
import type { Grade, Grader } from '../../src/practice/grader.ts';
import { drawHealthyMachine, drawIncident } from '../../src/practice/incidents.ts';
import { Session } from '../../src/shell/session.ts';
import { newInstallation } from '../../src/store/installation.ts';
import { TIMES_SLOWER, timesWorse } from '../testing/ticket.ts';
import { report } from './timing.ts';

/** The rules and the causes were written on seeds below this. */
const FIRST_SEED = 21_001;

const { signal } = new AbortController();

interface Score {
  seed: number;
  cause: string;
  named: boolean;
  calledHealthy: boolean;
  /** It misses a goal untouched, and passes with its solution. */
  curable: boolean;
  isTrue: boolean;
  /** Whether each passes the check. Undefined where it was not tried. */
  usual?: boolean;
  advised?: boolean;
  tuned?: boolean;
  /** Whether the healthy machine of the same seed gets a warning. */
  alarm?: boolean;
}

async function runOn(partition: Partition, commands: string): Promise<string> {
  const shell = new Session(partition);
  const { stdout } = await shell.run(commands, signal);
  await shell.close();
  return stdout;
}

/** Scripts that make the same changes are graded once, where a change's words say all about it. */
function gradingOnce(grader: Grader): (commands: string) => Promise<Grade> {
  const graded = new Map<string, Grade>();
  return async (commands) => {
    const copy = grader.untouched.copy();
    await runOn(copy, commands);
    const { changes } = grader.account(copy);
    const key = changes.every(({ command }) => command) ? changes.map(({ command }) => command).join() : commands;
    const grade = graded.get(key) ?? (await grader.grade(copy, signal));
    graded.set(key, grade);
    return grade;
  };
}

async function warnsOnHealthy(seed: number): Promise<boolean> {
  const spec = completeMachine(nodeHost, 'healthy', drawHealthyMachine(seed), (_, check) => check());
  const { findings } = explainPartition(await Partition.boot(nodeHost, newInstallation(spec), seed));
  return findings.some(({ severity }) => severity !== 'info');
}

async function scoreIncident(seed: number, withTune: boolean): Promise<Score> {
  const { name, planted, drill } = drawIncident(seed);
  const { partition, grader } = await startDrill(nodeHost, readDrill(nodeHost, 'random', seed), seed, signal);
  const grade = gradingOnce(grader);
  const passes = async (commands: string[]): Promise<boolean> => (await grade(commands.join('\n'))).passed;
  const { findings } = explainPartition(partition);
  const { before, after, passed } = await grade(drill.solution.commands);
  const suffered = after.lines.filter((line, index) => {
    const { value, met } = before.lines[index];
    return !met && timesWorse({ ...line, before: value }) >= TIMES_SLOWER;
  });
  const victims = new Set(suffered.map(({ label }) => label.split(':')[0]));
  // `before` may be measured sooner than a check would measure the untouched machine.
  const untouched = drill.check.settleBefore === undefined ? before : (await grade(':')).after;
  const usual = [];
  for (const cure of drill.cures) usual.push(await passes([cure]));
  const advice = findings.flatMap(({ severity, commands }) => (severity === 'info' ? [] : commands));
  // `sim why` leaves it to the administrator to add or remove memory.
  const isResized = drill.budget.memory || drill.check.goals.some(({ figure }) => figure === 'memory');
  return {
    seed,
    cause: name,
    named: planted.includes(findings[0]?.id),
    calledHealthy: findings[0]?.id === 'healthy',
    curable: passed && untouched.lines.some(({ met }) => !met),
    // A leak beside another cause is too slow to have a victim yet.
    isTrue: victims.size >= (planted[1] === 'leak' ? 1 : planted.length),
    usual: usual.length > 0 ? usual.every(Boolean) : undefined,
    advised: isResized ? undefined : await passes(advice),
    tuned: withTune ? await passes(JSON.parse(await runOn(partition, 'sim tune --json')).commands) : undefined,
    alarm: seed % 3 === 0 ? await warnsOnHealthy(seed) : undefined,
  };
}

const COLUMNS = {
  isTrue: 'Ticket true',
  curable: 'Solution',
  usual: 'Usual advice',
  named: 'Named first',
  advised: '`sim why`',
  tuned: '`sim tune`',
} as const;

function share(scores: Score[], field: keyof Score): string {
  const tried = scores.filter((score) => score[field] !== undefined);
  return tried.length > 0 ? `${tried.filter((score) => score[field]).length} of ${tried.length}` : '';
}

function printScores(scores: Score[]): void {
  const fields = Object.keys(COLUMNS) as (keyof typeof COLUMNS)[];
  const row = (label: string, some: Score[]): string[] => [label, ...fields.map((field) => share(some, field))];
  const rows = [...new Set(scores.map(({ cause }) => cause))].sort().map((name) =>
    row(
      name.replace(/^[^,]+/, '`$&`'),
      scores.filter(({ cause }) => cause === name),
    ),
  );
  const [heading, ...body] = [['Planted cause', ...Object.values(COLUMNS)], ...rows, row('All', scores)].map((cells) =>
    `| ${cells.join(' | ')} |`.replace(/ {2}/g, ' '),
  );
  console.log(lines([heading, `|${'---|'.repeat(fields.length + 1)}`, ...body]));
  console.log(
    `${share(scores, 'calledHealthy')} incidents were called healthy, and ${share(scores, 'alarm') || 'no'} healthy machines got a warning.\n`,
  );
  for (const field of fields) {
    const missed = scores.flatMap((score) => (score[field] === false ? score.seed : []));
    if (missed.length > 0) console.log(`  ${COLUMNS[field]}: missed on seeds ${missed.join(' ')}`);
  }
  const alarms = scores.flatMap(({ alarm }) => alarm ?? []);
  report('healthy machines that get a warning', percent(alarms.filter(Boolean).length, alarms.length), '%', 2);
}

/** SCORES names a file with a line for each seed. Its seeds are not run again, and `cat` merges two such files. */
export async function benchDiagnosis(): Promise<void> {
  const { FIRST_SEED: from = FIRST_SEED, INCIDENTS: count = 300, TUNE_EVERY: every = 1, SCORES: file } = process.env;
  const kept = file && existsSync(file) ? readFileSync(file, 'utf8').split('\n').filter(Boolean) : [];
  const scores = new Map(kept.map((line): Score => JSON.parse(line)).map((score) => [score.seed, score]));
  const [known, start] = [scores.size, process.cpuUsage()];
  let tunables = 0;
  for (let seed = Number(from); seed < Number(from) + Number(count); seed++) {
    const withTune = drawIncident(seed).tunable && tunables++ % Number(every) === 0;
    if (scores.has(seed)) continue;
    const score = await scoreIncident(seed, withTune);
    scores.set(seed, score);
    if (file) appendFileSync(file, `${JSON.stringify(score)}\n`);
  }
  printScores([...scores.values()]);
  const { user, system } = process.cpuUsage(start);
  if (scores.size > known) report('CPU time for an incident', (user + system) / 1e6 / (scores.size - known), 's');
}

export async function benchTune(): Promise<void> {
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
