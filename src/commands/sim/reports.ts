// sim status and sim why.
import { describeMilliseconds } from '../../base/durations.ts';
import { formatSize } from '../../base/sizes.ts';
import { json, left, lines, table, wrap } from '../../base/text.ts';
import { poolFigures } from '../../machine/figures.ts';
import { processesOf } from '../../machine/processes/lifecycle.ts';
import { WINDOW_SECONDS } from '../../machine/processes/timings.ts';
import { leastForFullSystem } from '../../machine/spec.ts';
import type { Machine } from '../../machine/state.ts';
import { SECOND } from '../../machine/timers.ts';
import { explainPartition } from '../../partition/measure.ts';
import {
  BAR_LEGEND,
  describeFelt,
  describeRate,
  type Felt,
  feltBy,
  millisecondsOf,
  spentBar,
} from '../../partition/responses.ts';
import { describeMachine } from '../../store/machines.ts';
import type { Context } from '../command.ts';
import { figure } from './whatif.ts';

function systemLines({ system, spec }: Machine): string[] {
  if (system) return [];
  const least = formatSize(leastForFullSystem(spec));
  return [
    spec.system === 'bare'
      ? 'A bare system: a token kernel and daemons.'
      : `A bare system, since the full one needs ${least} of memory.`,
  ];
}

const BAR = 20;

function responseLines(felt: Felt[]): string[] {
  if (felt.length === 0) return [];
  const rows = felt.map(({ name, response, rate, oldest }) => {
    const pace = rate ? describeRate(rate) : `${figure(response?.perSecond ?? 0)}/s`;
    const times = response ? [response.mean, response.p95].map(describeMilliseconds) : ['-', '-'];
    const waiting = oldest > 0 ? `oldest: ${describeMilliseconds(oldest)}` : '';
    return [name.slice(0, 16), pace, ...times, left(response ? spentBar(response, BAR) : waiting, BAR)];
  });
  const heading = [`last ${WINDOW_SECONDS} s`, 'requests', 'mean', 'p95', left('where the time went', BAR)];
  return ['', ...table([heading, ...rows]), BAR_LEGEND];
}

export function status(context: Context, asJson: boolean): Promise<void> {
  const { m } = context;
  const felt = feltBy(m);
  const report = {
    time: m.time / SECOND,
    scale: m.scale,
    system: m.system ? 'full' : 'bare',
    pools: poolFigures(m),
    workloads: m.workloads.map((workload) => {
      const processes = processesOf(m, workload);
      const { name, kind, pid } = workload;
      const { response = null, inProgress = 0, rate } = felt.find((one) => one.name === name) ?? {};
      return {
        ...{ name, kind, pid, response, inProgress, rate },
        done: workload.done * m.scale,
        suspended: processes.some((one) => one.suspended),
        processes: processes.length,
        stuck: processes.find((one) => one.stuck)?.stuck,
      };
    }),
    ended: m.ended.map(({ name, pid, time, cause }) => ({ name, pid, time: time / SECOND, cause })),
    sigdangers: m.counters.sigdangers,
    marks: [...context.partition.marks.keys()],
  };
  if (asJson) return context.out(json(report));
  const ended = report.ended
    .slice(-10)
    .map(({ name, cause, pid, time }) => [
      name,
      cause.length > 44 ? cause.split(':')[0] : cause,
      pid,
      Math.floor(time),
    ]);
  const workloads = report.workloads.map(({ name, kind, pid, done, suspended }) => [
    name,
    kind,
    pid,
    done,
    suspended ? 'suspended' : '',
  ]);
  return context.out(
    lines([
      `${describeMachine(context.partition.installation.spec)}; ${Math.floor(report.time)} s simulated`,
      m.scale > 1
        ? `Sampled: one simulated frame stands for ${m.scale} real ones.`
        : 'Exact: every frame is simulated.',
      ...systemLines(m),
      ...(report.sigdangers
        ? [`Times that paging space fell below npswarn, sending SIGDANGER: ${report.sigdangers}`]
        : []),
      ...(report.marks.length ? [`Marks: ${report.marks.join(', ')}`] : []),
      '',
      ...table(
        [
          ['pool', 'frames', 'free', 'srad'],
          ...report.pools.map(({ frames, free, srad }, index) => [index, frames, free, srad]),
        ].map((row) => (m.spec.srads ? row : row.slice(0, 3))),
      ),
      '',
      ...(workloads.length
        ? table([['workload', 'kind', 'pid', 'done'], ...workloads], 2)
        : ['No workloads; sim start adds one.']),
      ...report.workloads.flatMap(({ name, stuck }) => (stuck ? wrap(`${name} is stuck: ${stuck}.`) : [])),
      ...responseLines(felt),
      ...(ended.length ? ['', ...table([['ended', 'cause', 'pid', 'at (s)'], ...ended], 2)] : []),
    ]),
  );
}

const MOST_TOLD = 3;
/** About the period that the rest of `sim why` describes. */
const FELT_SECONDS = 12;

export function why(context: Context, asJson: boolean): Promise<void> {
  context.partition.help.consulted = true;
  const { lrud, findings } = explainPartition(context.partition);
  const [first, ...others] = findings;
  const felt = feltBy(context.m, FELT_SECONDS).sort((a, b) => millisecondsOf(b) - millisecondsOf(a));
  const waits = felt.flatMap((one) => describeFelt(one) ?? []).slice(0, MOST_TOLD);
  const paragraphs = waits.length > 0 ? [waits.join(' '), lrud] : [lrud];
  if (first) paragraphs.push(`${first.evidence} ${first.advice}`);
  paragraphs.push(
    ...others.flatMap((finding) =>
      finding.id === 'healthy'
        ? []
        : `Also${finding.certain ? '' : ', though not certain'}: ${finding.evidence} (See ${finding.seenWith}.)`,
    ),
  );
  const tunables = [...new Set(findings.flatMap((finding) => finding.tunables))];
  if (tunables.length > 0) paragraphs.push(`Tunables that matter now: ${tunables.join(', ')}.`);
  const how = first?.certain
    ? 'On a real machine you would see it with:'
    : 'This is not certain. On the real machine, this decides:';
  const seen = first ? [how, `  ${first.seenWith}`] : [];
  const text = [...paragraphs, ...seen.map((line) => line.trim())].join(' ');
  if (asJson) return context.out(json({ finding: first?.id ?? 'paging', text, findings }));
  const commands = first?.commands.map((command) => `  ${command}`) ?? [];
  return context.out(
    lines([
      ...paragraphs.flatMap((paragraph) => wrap(paragraph)),
      ...seen,
      ...(commands.length ? ['Try:', ...commands] : []),
    ]),
  );
}
