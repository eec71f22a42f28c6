// sim status and sim why.
import { json, lines, table, wrap } from '../../base/text.ts';
import { explain } from '../../diagnosis/why.ts';
import { workloadsOf } from '../../machine/processes/lifecycle.ts';
import { SECOND } from '../../machine/timers.ts';
import { describeMachine } from '../../store/machines.ts';
import type { Context } from '../command.ts';

export function status(context: Context, asJson: boolean): Promise<void> {
  const { m } = context;
  const report = {
    time: m.time / SECOND,
    scale: m.scale,
    pools: m.pools.map((pool) => ({ frames: pool.frames * m.scale, free: pool.free * m.scale })),
    workloads: workloadsOf(m).map(({ name, activity: { kind }, pid, done, suspended }) => ({
      name,
      kind,
      pid,
      done: done * m.scale,
      suspended,
    })),
    sigdangers: m.counters.sigdangers,
    marks: [...context.partition.marks.keys()],
  };
  if (asJson) return context.out(json(report));
  const workloads = report.workloads.map(({ name, kind, pid, done, suspended }) => [
    name,
    kind,
    pid,
    done,
    suspended ? 'suspended' : '',
  ]);
  return context.out(
    lines([
      `${describeMachine(context.partition.installation.spec)}; up ${Math.floor(report.time)} s`,
      m.scale > 1
        ? `Sampled: one simulated frame stands for ${m.scale} real ones.`
        : 'Exact: every frame is simulated.',
      ...(report.sigdangers
        ? [`Times that paging space fell below npswarn, sending SIGDANGER: ${report.sigdangers}`]
        : []),
      ...(report.marks.length ? [`Marks: ${report.marks.join(', ')}`] : []),
      '',
      ...table([['pool', 'frames', 'free'], ...report.pools.map(({ frames, free }, index) => [index, frames, free])]),
      '',
      ...(workloads.length
        ? table([['workload', 'kind', 'pid', 'done'], ...workloads], 2)
        : ['No workloads; sim start adds one.']),
    ]),
  );
}

export function why(context: Context, asJson: boolean): Promise<void> {
  const { lrud, findings } = explain(context.m);
  const [first, ...others] = findings;
  const paragraphs = [lrud];
  if (first) paragraphs.push(`${first.evidence} ${first.advice}`);
  paragraphs.push(...others.flatMap((finding) => (finding.id === 'healthy' ? [] : `Also: ${finding.evidence}`)));
  const tunables = [...new Set(findings.flatMap((finding) => finding.tunables))];
  if (tunables.length > 0) paragraphs.push(`Tunables that matter now: ${tunables.join(', ')}.`);
  if (asJson) return context.out(json({ finding: first?.id ?? 'healthy', text: paragraphs.join(' '), findings }));
  const commands = first?.commands.map((command) => `  ${command}`) ?? [];
  return context.out(
    lines([...paragraphs.flatMap((paragraph) => wrap(paragraph)), ...(commands.length ? ['Try:', ...commands] : [])]),
  );
}
