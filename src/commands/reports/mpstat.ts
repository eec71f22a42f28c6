// mpstat. Its counts are totals, over the interval or since the boot.
import { sum } from '../../base/numbers.ts';
import { lines, right } from '../../base/text.ts';
import { smtOf, virtualCpus } from '../../machine/devices/cores.ts';
import type { Machine } from '../../machine/state.ts';
import type { Context } from '../command.ts';
import { exclusive, misuse, parseFlags } from '../flags.ts';
import { type Interval, intervalBetween, snapshot } from './activity.ts';
import { parseSampling, sample } from './intervals.ts';
import type { LogicalCpu } from './logical-cpus.ts';
import { parseRanking } from './ranking.ts';
import { configuration } from './sar.ts';

type Cells = Record<string, string | number>;

const DISPATCH = 'cs:6 ics:6 bound:6 rq:6 push:6 S3pull:6 S3grd:6 S0rd:5 S1rd:5 S2rd:5 S3rd:5 S4rd:5 S5rd:5';
const HOME = 'ilcs:6 vlcs:6 S3hrd:5 S4hrd:5 S5hrd:5';
/** Each column's heading and width. */
const LAYOUTS = {
  plain: 'cpu:3 min:4 maj:4 mpc:4 int:4 cs:4 ics:4 rq:4 mig:4 lpa:3 sysc:4 us:2 sy:2 wa:2 id:2 pc:4 %ec:4 lcs:4',
  d: `cpu:3 ${DISPATCH} ${HOME}`,
  i: 'cpu:3 mpcs:6 mpcr:6 dev:6 soft:6 dec:6 ph:6',
  h: 'cpu:3 pc:6 ilcs:6 vlcs:6',
  a: `cpu:3 min:6 maj:6 mpcs:6 mpcr:6 dev:6 soft:6 dec:6 ph:6 ${DISPATCH} sysc:6 us:5 sy:5 wa:5 id:5 pc:5 %ec:5 ${HOME}`,
};
const SHARED_ONLY = ['%ec', 'lcs'];
/** Nothing here binds, preempts or moves a thread, and the hypervisor is not simulated. */
const NEVER = {
  mpc: 0,
  mpcs: 0,
  mpcr: 0,
  ics: 0,
  mig: 0,
  bound: 0,
  push: 0,
  S3pull: 0,
  S3grd: 0,
  lcs: 0,
  lpa: 100,
  '%nsp': 100,
};

/** Of one CPU, or of them all. A column that has no cell is not simulated, and shows a dash. */
function cellsOf({ spec }: Machine, { rates, cpu }: Interval, places: number, one?: LogicalCpu): Cells {
  const part: LogicalCpu['partOf'] = (tally) => one?.partOf(tally) ?? 1;
  const total = (rate: number): number => Math.round(rate * rates.seconds);
  const major = Math.min(rates.faults, rates.ioWaits) * part('ioWaits');
  const interrupts = total(rates.interrupts / (one ? spec.cpus : 1));
  const switches = total(rates.switches * part('turns'));
  const use = one ?? cpu;
  const hasOneHome = (spec.srads?.filter(({ cpus }) => cpus > 0).length ?? 1) === 1;
  return {
    ...NEVER,
    ...(hasOneHome && switches > 0 ? { S3hrd: '100.0', S4hrd: '0.0', S5hrd: '0.0' } : {}),
    min: total(Math.max(0, rates.faults * part('faults') - major)),
    maj: total(major),
    int: interrupts,
    dev: interrupts,
    cs: switches,
    rq: Math.round(rates.runnable * part('runnable')),
    sysc: total(rates.syscalls * part('syscalls')),
    us: use.user.toFixed(places),
    sy: use.system.toFixed(places),
    wa: use.wait.toFixed(places),
    id: use.idle.toFixed(places),
    pc: use.physical.toFixed(2),
    '%ec': use.entitled.toFixed(1),
  };
}

/** The entitlement that was not used, which waits and idles as the whole machine does. */
function unusedRow({ spec }: Machine, { cpu }: Interval, places: number): Cells[] {
  const entitlement = spec.entitlement ?? virtualCpus(spec);
  const unused = entitlement - cpu.physical;
  if (!spec.entitlement || unused <= 0) return [];
  const share = (100 * unused) / entitlement;
  const wait = (share * cpu.wait) / (cpu.wait + cpu.idle || 1);
  const [wa, id] = [wait, share - wait].map((value) => value.toFixed(places));
  return [{ cpu: 'U', wa, id, pc: unused.toFixed(2), '%ec': share.toFixed(1) }];
}

/** -s: the share of a physical processor that each virtual one took, over that of each of its threads. */
function threadLines({ spec }: Machine, interval: Interval): string[] {
  const smt = smtOf(spec);
  const shares = interval.cpus().map(({ physical }) => 100 * physical);
  const centred = (text: string, width: number): string => text.padStart((width + text.length) >> 1).padEnd(width);
  const cores = Array.from({ length: virtualCpus(spec) }, (_, core) => {
    const own = shares.slice(core * smt, (core + 1) * smt);
    return [
      centred(`Proc${core * smt}`, 8 * own.length),
      centred(`${sum(own).toFixed(2)}%`, 8 * own.length),
      own.map((_, thread) => centred(`cpu${core * smt + thread}`, 8)).join(''),
      own.map((share) => centred(`${share.toFixed(2)}%`, 8)).join(''),
    ];
  });
  return [
    '',
    ...cores[0].map((_, row) =>
      cores
        .map((core) => core[row])
        .join('')
        .trimEnd(),
    ),
  ];
}

export async function mpstat(context: Context): Promise<void> {
  const flags = parseFlags(context, 'wadihsO:', 'EvX@');
  if (flags.has('a') && flags.has('d')) throw misuse(context, 'Give -a or -d, and not both.');
  exclusive(context, flags, 'a', 'd', 'i', 'h', 's');
  exclusive(context, flags, 's', 'O');
  const sampling = parseSampling(context, flags.operands);
  const { m } = context;
  if (flags.has('s')) {
    await context.out(lines(['', configuration(m)]));
    return sample(
      context,
      sampling,
      () => snapshot(m),
      (earlier, later) => lines(threadLines(m, intervalBetween(m, earlier, later))),
    );
  }
  const layout = (['a', 'd', 'i', 'h'] as const).find(flags.has) ?? 'plain';
  const withSpeed = m.spec.level.startsWith('7') && (layout === 'a' || layout === 'd');
  const columns = (LAYOUTS[layout] + (withSpeed ? ' %nsp:5' : ''))
    .split(' ')
    .map((column) => column.split(':'))
    .filter(([name]) => m.spec.entitlement || !SHARED_ONLY.includes(name));
  const row = (cells: Cells): string =>
    columns.map(([name, width]) => right(cells[name] ?? '-', Number(width))).join(' ');
  const heading = row(Object.fromEntries(columns.map(([name]) => [name, name])));
  const ranked = parseRanking(
    flags,
    columns.map(([name]) => name),
  );
  const places = layout === 'a' ? 1 : 0;
  await context.out(lines(['', configuration(m), '', heading]));
  await sample(
    context,
    sampling,
    () => snapshot(m),
    (earlier, later) => {
      const interval = intervalBetween(m, earlier, later);
      const rows = [
        ...ranked(
          interval.cpus().map((one, cpu): Cells => ({ cpu, ...cellsOf(m, interval, places, one) })),
          (cells, name) => cells[name],
        ),
        ...(layout === 'd' || layout === 'i' ? [] : unusedRow(m, interval, places)),
        { cpu: 'ALL', ...cellsOf(m, interval, places) },
      ];
      return lines([...rows.map(row), ...(earlier ? ['-'.repeat(Math.max(80, heading.length))] : [])]);
    },
  );
}
