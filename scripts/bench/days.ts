// Scores advise, size and replay where the truth is known: each drawn day is judged from its recording alone, and the
// verdict is then carried out on the machine itself.
import { advise } from '../../src/analysis/advice/advise.ts';
import { factsOf } from '../../src/analysis/facts/facts.ts';
import { Capture } from '../../src/analysis/read/capture.ts';
import { readText } from '../../src/analysis/read/read.ts';
import { replay } from '../../src/analysis/replay/replay.ts';
import { sizeOfDay, sizingOver } from '../../src/analysis/size/size.ts';
import { UserError } from '../../src/base/errors.ts';
import { mean } from '../../src/base/numbers.ts';
import { below, fraction, seeded } from '../../src/base/random.ts';
import { MB, parseSize } from '../../src/base/sizes.ts';
import { PAGING } from '../../src/diagnosis/thresholds.ts';
import { completeMachine } from '../../src/input/machine-file.ts';
import type { MachineSpec } from '../../src/machine/spec.ts';
import { nodeHost } from '../../src/node/host.ts';
import { Partition } from '../../src/partition/partition.ts';
import { drawHealthyMachine, drawIncident } from '../../src/practice/incidents.ts';
import { Session } from '../../src/shell/session.ts';
import { newInstallation } from '../../src/store/installation.ts';

const FIRST_SEED = 30_001;
const [EVERY, COUNT] = [600, 49];
/** One simulated frame for this many, so that a day takes seconds. */
const SAMPLE = 32;

interface DrawnDay {
  spec: MachineSpec;
  setup: string;
  /** What happens five hours in. A change of memory is left out of a run at a size that was recommended. */
  event: string;
  growth: string;
  isHealthy: boolean;
}

function drawDay(seed: number): DrawnDay {
  const random = seeded(Math.imul(seed, 0x85ebca6b) >>> 1);
  const incident = seed % 2 ? drawIncident(seed).drill : undefined;
  const file = { ...(incident?.machine ?? drawHealthyMachine(seed)), sample: SAMPLE };
  // At an incident's rate a leak would end the day in its first hour.
  const workloads = file.workloads.map((line) => line.replace(/^(leak .*rate=\d+)\dK/, '$1K'));
  const spec = completeMachine(nodeHost, 'day', { ...file, workloads }, (_, check) => check());
  const batch = Math.round((parseSize(spec.memory, 'memory') / MB) * (0.05 + 0.4 * fraction(random)));
  const hasBatch = below(random, 3) === 0;
  return {
    spec,
    setup: incident?.setup ?? '',
    event: hasBatch ? `sim start heap name=night size=${batch}M touch=3000 grow=2M life=5400` : ':',
    growth: below(random, 6) === 0 ? 'sim memory +1G' : ':',
    isHealthy: !incident,
  };
}

async function record({ spec, setup, event, growth }: DrawnDay, seed: number, commands: string[] = []) {
  const shell = new Session(await Partition.boot(nodeHost, newInstallation(spec), seed));
  const script = [
    `{ :\n${[setup, ...commands].join('\n')}\nsleep 900; } >/dev/null`,
    `nmon -t -F day -s ${EVERY} -c ${COUNT}; sleep 10800; ${growth} >/dev/null; sleep 7200; ${event}; wait`,
    'until cat day; do sleep 1; done',
  ];
  const { stdout } = await shell.run(script.join('\n'), new AbortController().signal);
  await shell.close();
  const capture = new Capture();
  await readText(capture, [stdout]);
  const facts = factsOf(capture);
  return { facts, pages: facts.day.paging > 0, po: mean([...facts.day.intervals()].map(({ po }) => po)) };
}

const MEASURES = {
  size: 'it does not page at a reliable recommended size (goal 99%)',
  whatIf: 'a reliable what-if is right on whether it pages (goal 95%)',
  run: 'a Run line does not make it worse (goal 100%)',
  healthy: 'whole healthy days that are called reliable (goal 90%)',
};
type Score = Partial<Record<keyof typeof MEASURES, boolean>>;

async function scoreDay(seed: number): Promise<Score> {
  const day = drawDay(seed);
  const { facts, pages, po } = await record(day, seed);
  const sized = (bytes: number): DrawnDay => ({ ...day, spec: { ...day.spec, memory: `${bytes / MB}M` }, growth: ':' });
  const sizing = sizingOver([sizeOfDay(facts)]);
  const memory = parseSize(day.spec.memory, 'memory') * [0.75, 1.25, 1.5][seed % 3];
  const asked = Math.round(memory / MB / 64) * 64 * MB;
  const score: Score = { healthy: day.isHealthy && !pages ? sizing?.reliable : undefined };
  if (sizing?.reliable) score.size = !(await record(sized(sizing.recommended), seed)).pages;
  const commands = advise(facts).findings.flatMap((finding) => finding.commands);
  if (commands.length > 0) score.run = (await record(day, seed, commands)).po <= 1.1 * po + PAGING;
  try {
    const { whatIf, intervals } = replay(facts, { memory: asked, set: [] });
    const predicted = intervals.some(({ simulated }) => simulated.po >= PAGING);
    if (whatIf?.reliable) score.whatIf = predicted === (await record(sized(asked), seed)).pages;
  } catch (error) {
    // What is pinned does not fit in that size, and a refusal is no verdict.
    if (!(error instanceof UserError)) throw error;
  }
  return score;
}

export async function benchDays(): Promise<void> {
  const first = Number(process.env.FIRST_SEED ?? FIRST_SEED);
  const scores: Score[] = [];
  for (let seed = first; seed < first + Number(process.env.DAYS ?? 300); seed++) {
    scores.push(await scoreDay(seed));
    if (process.env.SCORES) console.log(seed, JSON.stringify(scores.at(-1)));
  }
  for (const [name, words] of Object.entries(MEASURES)) {
    const known = scores.flatMap((score) => score[name as keyof Score] ?? []);
    console.log(`  ${known.filter(Boolean).length} of ${known.length}: ${words}`);
  }
}
