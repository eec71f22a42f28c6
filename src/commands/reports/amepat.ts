// amepat: what Active Memory Expansion would cost this load. Each row is a run of a copy that is booted at that size.
import { UserError } from '../../base/errors.ts';
import { largest, mean, percent, sum } from '../../base/numbers.ts';
import { formatSize, GB, MB, PAGE, PAGES_PER_MB, parseCount, parseNumber } from '../../base/sizes.ts';
import { left, lines, right, wrap } from '../../base/text.ts';
import { PAGING } from '../../diagnosis/thresholds.ts';
import { smtOf, virtualCpus } from '../../machine/devices/cores.ts';
import { memoryFigures, ratesSince, reading } from '../../machine/figures.ts';
import { expansionFigures, WORKING_ROOM } from '../../machine/memory/compression.ts';
import { WORKING } from '../../machine/memory/frames.ts';
import { checkExpansion, EXPANSION_STEP, leastForFullSystem, MOST_EXPANSION } from '../../machine/spec.ts';
import type { Machine } from '../../machine/state.ts';
import { SECOND } from '../../machine/timers.ts';
import { withHardware } from '../../store/machines.ts';
import type { Context } from '../command.ts';
import { exclusive, type Flags, misuse, parseFlags } from '../flags.ts';
import { lanesFor, runTrials, warmupOf } from '../sim/trial.ts';
import { hostnameOf } from '../system/identity.ts';
import { readRecording, writeRecording } from './amepat-file.ts';
import { cpuUse } from './intervals.ts';

const USUAL = { rows: 7, cpuPercent: 15 };
const MOST_ROWS = 32;
const TRIAL_SECONDS = 40;

interface Row {
  /** Bytes of true memory. */
  memory: number;
  factor: number;
  /** Physical processors. */
  cpu: number;
}

const gigabytes = (bytes: number): string => `${(bytes / GB).toFixed(2)} GB`;
const field = (label: string, value: string | number): string => `${left(label, 31)}: ${value}`;
const heading = (title: string): string[] => ['', title, '-'.repeat(title.length)];
/** Rounded up, so that true memory times the factor is not less than the expanded size. */
const factorFor = (expanded: number, memory: number): number => Math.ceil((100 * expanded) / memory - 1e-9) / 100;

/** How well the pages that can be compressed do, all together. */
function achievableRatio({ segments }: Machine): number {
  const own = segments.filter(({ kind, pinned }) => kind === WORKING && !pinned);
  const pages = own.map(({ virtual, psize }) => virtual << psize.shift);
  return sum(pages) / Math.max(1e-9, sum(own.map(({ ratio }, index) => pages[index] / ratio)));
}

/** True sizes, the largest first: those of -e, or evenly down to the least that could hold the expanded size. */
function sizesToTry(m: Machine, flags: Flags, expanded: number, ratio: number): number[] {
  const inSteps = (bytes: number): number => Math.ceil(bytes / EXPANSION_STEP - 1e-9) * EXPANSION_STEP;
  const fixed = memoryFigures(m).pinned * PAGE + (WORKING_ROOM + 0.03) * expanded;
  const floor = m.system ? leastForFullSystem(m.spec) : EXPANSION_STEP;
  const least = Math.max(floor, inSteps(fixed + Math.max(0, expanded - fixed) / ratio));
  const range = flags.value('e')?.split(':');
  if (range) {
    if (range.length > 3) throw new UserError('-e takes Start[:Stop[:Increment]]');
    const [start, stop = start] = range.slice(0, 2).map((text) => parseNumber(text, '-e', 1, MOST_EXPANSION));
    const step = parseNumber(range[2] ?? '0.5', "-e's increment", 0.01, MOST_EXPANSION);
    const count = Math.floor((stop - start) / step + 1e-9) + 1;
    if (count < 1 || count > MOST_ROWS)
      throw new UserError(`-e must give from 1 to ${MOST_ROWS} factors, the least first`);
    const sizes = Array.from({ length: count }, (_, index) => inSteps(expanded / (start + index * step)));
    return [...new Set(sizes)].filter((bytes) => bytes >= floor);
  }
  const count = parseCount(flags.value('n') ?? String(USUAL.rows), '-n', 1, MOST_ROWS);
  const most = expanded - Math.max(EXPANSION_STEP, parseCount(flags.value('m') ?? '0', '-m', 0, 2 ** 24) * MB);
  const sizes = Array.from({ length: count }, (_, index) =>
    inSteps(most - ((most - least) * index) / (count - 1 || 1)),
  );
  return most < least ? [] : [...new Set(sizes)];
}

/** A size at which the copy pages, or cannot run its work, is not achievable, and has no row. */
async function modelled(context: Context, sizes: number[], expanded: number): Promise<Row[]> {
  const { m } = context;
  const specs = sizes.map((bytes) => ({
    ...withHardware(m.spec, { memory: formatSize(bytes) }),
    expansion: factorFor(expanded, bytes),
  }));
  const plans = specs.map((spec) => ({
    commands: [],
    boot: { spec, settings: m.settings, warmup: warmupOf(m, TRIAL_SECONDS) },
    seconds: TRIAL_SECONDS,
  }));
  let done = 0;
  const tick = (): void => context.shell.progress('amepat', ++done / plans.length);
  const outcomes = await context
    .hold(runTrials(context, lanesFor(context, specs), plans, tick))
    .finally(() => context.shell.progress('amepat', undefined));
  return outcomes.flatMap((outcome, index) =>
    'refusal' in outcome || outcome.lost.length > 0 || outcome.whole.figures.po >= PAGING
      ? []
      : { memory: sizes[index], factor: specs[index].expansion, cpu: outcome.whole.rates.expansionTime / SECOND },
  );
}

function recommendation(best: Row | undefined, expanded: number, used: number): string {
  if (!best)
    return 'No size that was tried holds this load within the limit on CPU use, so expansion is not recommended.';
  const gain = Math.round(percent(expanded - best.memory, best.memory));
  return `Configure a memory size of ${gigabytes(best.memory)} and a memory expansion factor of ${best.factor.toFixed(2)}, for a memory gain of ${gain}%. Expansion would then take about ${best.cpu.toFixed(2)} physical processors, and the partition ${(used + best.cpu).toFixed(2)} at its peak.`;
}

async function planning(context: Context, flags: Flags, peakCpu: number): Promise<string[]> {
  const { m } = context;
  const cpus = virtualCpus(m.spec);
  const target = flags.value('t');
  const bytes = target ? parseCount(target, '-t', 256, 2 ** 24) * MB : memoryFigures(m).memory * PAGE;
  const expanded = Math.max(EXPANSION_STEP, bytes - (bytes % EXPANSION_STEP));
  const allowed = flags.has('C')
    ? parseNumber(flags.value('C') ?? '', '-C', 0, cpus)
    : (cpus * parseNumber(flags.value('c') ?? String(USUAL.cpuPercent), '-c', 0, 100)) / 100;
  const ratio = achievableRatio(m);
  const sizes = sizesToTry(m, flags, expanded, ratio);
  const rows = await modelled(context, sizes, expanded);
  const share = (value: number): string => `[${right(Math.round(value), 3)}%]`;
  const rowLine = ({ memory, factor, cpu }: Row): string =>
    `${right(factor.toFixed(2), 9)}    ${right(gigabytes(memory), 13)}    ${right(gigabytes(expanded - memory), 11)} ${share(percent(expanded - memory, memory))}    ${right(cpu.toFixed(2), 4)} ${share(percent(cpu, cpus))}`;
  const omitted = sizes.length - rows.length;
  return [
    ...heading('Active Memory Expansion Modeled Statistics:'),
    field('Modeled Expanded Memory Size', gigabytes(expanded)),
    field('Achievable Compression ratio', ratio.toFixed(2)),
    '',
    'Expansion    Modeled True     Modeled               CPU Usage',
    'Factor       Memory Size      Memory Gain           Estimate',
    '---------    -------------    ------------------    -----------',
    ...rows.map(rowLine),
    ...(sizes.length === 0 ? ['', 'No smaller true size could hold the pinned memory and a compressed pool.'] : []),
    ...(omitted > 0
      ? ['', `Left out, since the load paged or could not run: ${omitted} of ${sizes.length} sizes.`]
      : []),
    ...heading('Active Memory Expansion Recommendation:'),
    ...wrap(
      recommendation(
        rows.findLast(({ cpu }) => cpu <= allowed),
        expanded,
        peakCpu,
      ),
    ),
  ];
}

async function monitored(context: Context, minutes: number, count: number) {
  const samples: Record<string, number[]> = {};
  for (let sample = 0; sample < count; sample++) {
    const start = minutes > 0 ? reading(context.m) : context.m.checkpoints[0];
    await context.sleep(60 * minutes);
    const { m } = context;
    const { avm, memory, free, pinned, file } = memoryFigures(m);
    const sizes = {
      'Virtual Memory Size': avm,
      'True Memory In-Use': Math.min(memory - free, m.memoryFrames),
      'Pinned Memory': pinned,
      'File Cache Size': file,
      'Available Memory': free,
    };
    const values = [
      ['CPU Util (Phys. Processors)', cpuUse(ratesSince(m, start), m.spec).physical] as const,
      ...Object.entries(sizes).map(([label, pages]) => [`${label} (MB)`, Math.floor(pages / PAGES_PER_MB)] as const),
    ];
    for (const [label, value] of values) samples[label] = [...(samples[label] ?? []), value];
  }
  return Object.entries(samples);
}

export async function amepat(context: Context): Promise<void> {
  const flags = parseFlags(context, 'c:C:e:t:n:m:NR:P:', 'aFuvMO');
  for (const other of ['R', '']) exclusive(context, flags, 'P', other);
  for (const pair of ['cC', 'ce', 'Ce', 'en', 'em']) exclusive(context, flags, pair[0], pair[1]);
  if (flags.operands.length > 2) throw misuse(context, `Unexpected parameter: ${flags.operands[2]}`);
  if (context.shell.rehearsal && !flags.has('N')) throw new UserError('amepat cannot run inside a whatif');
  checkExpansion({ ...context.m.spec, expansion: 1 }, 'nothing to plan');
  const [first, second] = flags.operands;
  if (flags.has('R') && first === undefined) throw misuse(context, 'The -R flag needs a number of minutes.');
  const [source, target] = [flags.value('P'), flags.value('R')];
  const recorded = source === undefined ? undefined : readRecording(context, source);
  const minutes = recorded?.minutes ?? (first === undefined ? 0 : parseCount(first, 'the number of minutes', 1, 1440));
  const count = recorded?.count ?? parseCount(second ?? '1', 'the number of samples', 1, 1440);
  // Refused now, and not after the minutes of watching.
  sizesToTry(context.m, flags, context.m.memoryFrames * PAGE, 1);
  const samples = recorded?.samples ?? (await monitored(context, minutes, count));
  if (target !== undefined) return writeRecording(context, target, { minutes, count, samples });
  const { m } = context;
  const now = m.expansion && expansionFigures(m, m.expansion);
  const statistic = ([label, values]: (typeof samples)[number], index: number): string => {
    const pages = label.startsWith('True') ? m.memoryFrames : memoryFigures(m).memory;
    const whole = index === 0 ? virtualCpus(m.spec) : pages / PAGES_PER_MB;
    const cell = (value: number): string =>
      `${value.toFixed(index === 0 ? 2 : 0)} [${right(Math.round(percent(value, whole)), 3)}%]`;
    return (
      left(label, 31) +
      [mean(values), Math.min(...values), largest(values)].map((value) => right(cell(value), 16)).join('')
    );
  };
  await context.out(
    lines([
      '',
      field('Command Invoked', ['amepat', ...context.args].join(' ')),
      field('Total Monitored time', minutes ? `${minutes * count} mins` : 'NA'),
      field('Total Samples Collected', minutes ? count : 'NA'),
      ...heading('System Configuration:'),
      field('Partition Name', hostnameOf(m.spec)),
      field('Number Of Logical CPUs', m.spec.cpus),
      field('Processor Entitled Capacity', (m.spec.entitlement ?? virtualCpus(m.spec)).toFixed(2)),
      field('True Memory', gigabytes(m.memoryFrames * PAGE)),
      field('SMT Threads', smtOf(m.spec)),
      field('Active Memory Expansion', now ? 'Enabled' : 'Disabled'),
      ...(now
        ? [
            field('Target Expanded Memory Size', gigabytes(now.size * PAGE)),
            field('Target Memory Expansion factor', (m.spec.expansion ?? 1).toFixed(2)),
          ]
        : []),
      '',
      left('System Resource Statistics:', 31) + ['Average', 'Min', 'Max'].map((word) => right(word, 16)).join(''),
      left('-'.repeat(27), 31) + right('-'.repeat(11), 16).repeat(3),
      ...samples.map(statistic),
    ]),
  );
  if (!flags.has('N') && minutes > 0) await context.out(lines(await planning(context, flags, largest(samples[0][1]))));
}
