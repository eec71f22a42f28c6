// nmon's recording mode, cut to the sections about memory and the CPUs.
import { percent, sum } from '../../base/numbers.ts';
import { PAGES_PER_MB, parseCount } from '../../base/sizes.ts';
import { lines } from '../../base/text.ts';
import { memoryFigures, type Rates, ratesSince, reading } from '../../machine/figures.ts';
import { userProcesses } from '../../machine/processes/lifecycle.ts';
import { ownSegments } from '../../machine/processes/process.ts';
import { editionOf } from '../../machine/spec.ts';
import type { Machine } from '../../machine/state.ts';
import { tuningOf } from '../../machine/tuning.ts';
import { catalogue } from '../../tunables/catalogue.ts';
import { LEVELS } from '../../tunables/levels.ts';
import { numberOf } from '../../tunables/values.ts';
import type { Command, Context } from '../command.ts';
import { notSimulated, parseCall } from '../flags.ts';
import { formatDate } from '../system/dates.ts';
import { hostnameOf } from '../system/identity.ts';
import { characteristics } from '../tuning/listings.ts';
import { cpuUse } from './intervals.ts';
import { partitionLines } from './lparstat.ts';
import { memoryLines } from './vmstat-totals.ts';

const SECTIONS = {
  CPU_ALL: 'CPU Total HOST,User%,Sys%,Wait%,Idle%,Busy,PhysicalCPUs',
  MEM: 'Memory HOST,Real Free %,Virtual free %,Real free(MB),Virtual free(MB),Real total(MB),Virtual total(MB)',
  MEMNEW: 'Memory New HOST,Process%,FScache%,System%,Free%,Pinned%,User%',
  MEMUSE: 'Memory Use HOST,%numperm,%minperm,%maxperm,minfree,maxfree,%numclient,%maxclient, lruable pages',
  PAGE: 'Paging HOST,faults,pgin,pgout,pgsin,pgsout,reclaims,scans,cycles',
};

function valuesOf(m: Machine, rates: Rates): Record<keyof typeof SECTIONS, (number | string)[]> {
  const { memory, lruable, free, file, client, pinned, pagingSpace, pagingUsed } = memoryFigures(m);
  const tuning = tuningOf(m);
  const share = (pages: number): number => percent(pages, memory);
  const limit = (name: string): number => numberOf(tuning, name);
  const user = sum(
    userProcesses(m)
      .flatMap(ownSegments)
      .map(({ resident }) => resident * m.scale),
  );
  const cpu = cpuUse(rates, m.spec);
  const spare = pagingSpace - pagingUsed;
  return {
    CPU_ALL: [cpu.user, cpu.system, cpu.wait, cpu.idle, '', String(m.spec.cpus)],
    MEM: [
      share(free),
      percent(spare, pagingSpace),
      ...[free, spare, memory, pagingSpace].map((pages) => pages / PAGES_PER_MB),
    ],
    MEMNEW: [user, file, memory - free - file - user, free, pinned, user + file].map(share),
    MEMUSE: [
      share(file),
      limit('minperm%'),
      limit('maxperm%'),
      numberOf(tuning, 'minfree'),
      numberOf(tuning, 'maxfree'),
      share(client),
      limit('maxclient%'),
      lruable,
    ],
    PAGE: [
      rates.faults,
      rates.fileIns + rates.pagingIns,
      rates.fileOuts + rates.pagingOuts,
      rates.pagingIns,
      rates.pagingOuts,
      rates.stolen,
      rates.scanned,
      rates.scanned / lruable,
    ],
  };
}

function preamble(context: Context, interval: number, count: number): string[] {
  const { m, partition } = context;
  const host = hostnameOf(m.spec);
  const views = { current: tuningOf(m), nextboot: partition.nextboot() };
  const listing = (command: 'vmo' | 'ioo'): string[] =>
    characteristics(
      views,
      catalogue(editionOf(m.spec), command).filter((one) => one.visibility !== 'hidden'),
      false,
    );
  const outputs = {
    'lparstat -i': partitionLines(m),
    'vmo -L': listing('vmo'),
    'ioo -L': listing('ioo'),
    'vmstat -v': memoryLines(m),
  };
  const quoted = Object.entries(outputs).flatMap(([command, rows]) => [
    command,
    ...rows.map((row) => `${command},"${row.replace(/^-/, 'n')}"`),
  ]);
  const facts = {
    progname: 'nmon',
    version: 'aixsim',
    host,
    AIX: LEVELS[m.spec.level].fileset,
    time: formatDate(partition.date(), '%T'),
    date: formatDate(partition.date(), '%d-%b-%Y').toUpperCase(),
    interval,
    snapshots: count,
    cpus: `${m.spec.cpus},${m.spec.cpus}`,
  };
  return [
    ...Object.entries(facts).map(([name, value]) => `AAA,${name},${value}`),
    ...Object.entries(SECTIONS).map(([name, columns]) => `${name},${columns.replace('HOST', host)}`),
    ...quoted.map((row, index) => `BBBP,${String(index).padStart(3, '0')},${row}`),
  ];
}

export const nmon: Command = {
  name: 'nmon',
  folder: '/usr/bin',
  synopsis: ['-f [-s Seconds] [-c Count]', '-F File [-s Seconds] [-c Count]'],
  summary: 'record memory and CPU figures to an nmon file',
  manual:
    'Records in the background, as on AIX, into HOST_YYMMDD_HHMM.nmon in the current folder, or into File. `wait` waits for it to finish. The defaults are -s 300 -c 288.',
  async run(context) {
    const flags = parseCall(context, 'fF:s:c:', 'AdDEgGIJKlLmMNOpPrRStTVwWxXyYzZ');
    if (!flags.has('f') && !flags.has('F')) throw notSimulated('the interactive screen (topas has one)');
    const interval = parseCount(flags.value('s') ?? '300', '-s', 1, 86_400);
    const count = parseCount(flags.value('c') ?? '288', '-c', 1, 10_000);
    const { m, partition } = context;
    const file = context.files.open(
      flags.value('F') ?? `${hostnameOf(m.spec)}_${formatDate(partition.date(), '%y%m%d_%H%M')}.nmon`,
      false,
    );
    file.write(lines(preamble(context, interval, count)));
    let last = reading(m);
    context.shell.detach(['nmon', ...context.args].join(' '), async (signal) => {
      try {
        for (let snapshot = 1; snapshot <= count; snapshot++) {
          await partition.clock.sleep(interval, signal);
          const tag = `T${String(snapshot).padStart(4, '0')}`;
          const rows = Object.entries(valuesOf(m, ratesSince(m, last))).map(([name, values]) =>
            [name, tag, ...values.map((value) => (typeof value === 'number' ? value.toFixed(1) : value))].join(','),
          );
          last = reading(m);
          file.write(lines([`ZZZZ,${tag},${formatDate(partition.date(), '%T,%d-%b-%Y').toUpperCase()}`, ...rows]));
        }
      } finally {
        await file.close();
      }
    });
  },
};
