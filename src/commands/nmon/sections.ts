// The sections of an nmon recording: each one's heading, and its row for an interval.

import { percent, sum } from '../../base/numbers.ts';
import { PAGE, PAGES_PER_LARGE_PAGE, PAGES_PER_MB } from '../../base/sizes.ts';
import { virtualCpus } from '../../machine/devices/cores.ts';
import { namedDisksOf } from '../../machine/devices/disk.ts';
import { memoryFigures, pageSizeFigures, pagingOf, type Rates } from '../../machine/figures.ts';
import { visibleFrames } from '../../machine/memory/compression.ts';
import type { PageSize, Segment } from '../../machine/memory/types.ts';
import type { Machine } from '../../machine/state.ts';
import { largePagePool, largePagesInUse, tuningOf } from '../../machine/tuning.ts';
import { fileSystemSpaces, type MountedSpace } from '../../partition/file-system-spaces.ts';
import { numberOf } from '../../tunables/values.ts';
import type { Context } from '../command.ts';
import { type DiskActivity, type Interval, packetsIn } from '../reports/activity.ts';
import { physicalCpus } from '../reports/lparstat.ts';
import { usageOfSpace } from '../storage/file-systems.ts';

export interface Section {
  name: string;
  /** HOST stands for the host's name. */
  title: string;
  columns: string[];
  /** The flag that asks for it, if it is not always there. */
  flag?: string;
  /** Numbers get one decimal. */
  values(interval: Interval): (number | string)[];
}

const section = (name: string, heading: string, values: Section['values'], flag?: string): Section => {
  const [title, ...columns] = heading.split(',');
  return { name, title, columns, values, flag };
};
const whole = (...values: number[]): string[] => values.map((value) => String(Math.round(value)));

/** Memory as nmon divides it, in 4 KB pages. Compressed pages are their owner's, and a deficit is the system's. */
export function memoryUse(m: Machine) {
  const figures = memoryFigures(m);
  const owned = m.segments.filter(
    ({ use }) => !['kernel', 'kernel heap', 'compressed pool', 'library text', 'file'].includes(use),
  );
  const others = m.processes.filter(({ role }) => role !== 'workload' && (role !== 'system' || !m.system));
  const notTheirs = new Set(others.flatMap(({ segments }) => segments));
  const inuse = (one: Segment): number =>
    ((one.resident + one.packedPages) << one.psize.shift) * m.scale + one.largePages * PAGES_PER_LARGE_PAGE;
  const process = sum(owned.filter((segment) => !notTheirs.has(segment)).map(inuse));
  return { ...figures, process, system: figures.memory - figures.free - figures.file - process };
}

function cpuSections(m: Machine): Section[] {
  const shares = ({ user, system, wait, idle }: Pick<Rates, 'user' | 'system' | 'wait' | 'idle'>) => [
    user,
    system,
    wait,
    idle,
  ];
  const width = Math.max(2, String(m.spec.cpus).length);
  const each = [...Array(Math.min(m.spec.cpus, MOST_CPU_SECTIONS)).keys()].map((cpu) =>
    section(`CPU${String(cpu + 1).padStart(width, '0')}`, `CPU ${cpu + 1} HOST,User%,Sys%,Wait%,Idle%`, ({ cpus }) =>
      shares(cpus()[cpu]),
    ),
  );
  return [
    ...each,
    section('CPU_ALL', 'CPU Total HOST,User%,Sys%,Wait%,Idle%,Busy,PhysicalCPUs ', ({ cpu }) => [
      ...shares(cpu),
      '',
      ...whole(m.spec.cpus),
    ]),
  ];
}

/** A text file has a limit. */
const MOST_CPU_SECTIONS = 16;

function memorySections(m: Machine): Section[] {
  const share = (pages: number): number => percent(pages, visibleFrames(m));
  const limit = (name: string): number => numberOf(tuningOf(m), name);
  const spaces = m.pagingSpaces.filter(({ active }) => active);
  return [
    section(
      'MEM',
      'Memory HOST,Real Free %,Virtual free %,Real free(MB),Virtual free(MB),Real total(MB),Virtual total(MB)',
      () => {
        const { memory, free, pagingSpace, pagingUsed } = memoryFigures(m);
        const spare = pagingSpace - pagingUsed;
        return [
          share(free),
          percent(spare, pagingSpace),
          ...[free, spare, memory, pagingSpace].map((pages) => pages / PAGES_PER_MB),
        ];
      },
    ),
    section('MEMNEW', 'Memory New HOST,Process%,FScache%,System%,Free%,Pinned%,User%', () => {
      const { process, file, system, free, pinned } = memoryUse(m);
      return [process, file, system, free, pinned, process + file].map(share);
    }),
    section(
      'MEMUSE',
      'Memory Use HOST,%numperm,%minperm,%maxperm,minfree,maxfree,%numclient,%maxclient, lruable pages',
      () => {
        const { file, client, lruable } = memoryFigures(m);
        const freeList = whole(limit('minfree'), limit('maxfree'));
        return [
          share(file),
          limit('minperm%'),
          limit('maxperm%'),
          ...freeList,
          share(client),
          limit('maxclient%'),
          lruable,
        ];
      },
    ),
    section('PAGE', 'Paging HOST,faults,pgin,pgout,pgsin,pgsout,reclaims,scans,cycles', ({ rates }) => {
      const { faults, fileIns, fileOuts, pagingIns, pagingOuts, stolen, scanned } = rates;
      return [
        faults,
        fileIns + pagingIns,
        fileOuts + pagingOuts,
        pagingIns,
        pagingOuts,
        stolen,
        scanned,
        scanned / m.poolFrames,
      ];
    }),
    section(
      'PAGING',
      `PagingSpace MB Free HOST,${spaces.map(({ name }) => name)}`,
      () => whole(...spaces.map(({ size, used }) => (size - used * m.scale) / PAGES_PER_MB)),
      'P',
    ),
    section(
      'LARGEPAGE',
      'Large Page Use HOST,Freepages,Usedpages,Pages,HighWater,SizeMB',
      () => {
        const [pool, used] = [largePagePool(m), largePagesInUse(m)];
        return [...whole(pool - used, used, pool, used), 16];
      },
      'L',
    ),
  ];
}

function activitySections(): Section[] {
  return [
    section(
      'PROC',
      'Processes HOST,Runnable,Swap-in,pswitch,syscall,read,write,fork,exec,sem,msg,asleep_bufio,asleep_rawio,asleep_diocio',
      ({ rates, calls }) => [
        rates.runnable.toFixed(2),
        rates.blocked.toFixed(2),
        ...whole(rates.switches, rates.syscalls, calls.reads, calls.writes, rates.forks, rates.forks, 0, 0, 0, 0, 0),
      ],
    ),
    section('FILE', 'File I/O HOST,iget,namei,dirblk,readch,writech,ttyrawch,ttycanch,ttyoutch', ({ rates }) =>
      whole(0, 0, 0, rates.pagesRead * PAGE, rates.pagesWritten * PAGE, 0, 0, 0),
    ),
    section('NET', 'Network I/O HOST,en0-read-KB/s,lo0-read-KB/s,en0-write-KB/s,lo0-write-KB/s', ({ network }) => [
      network.read,
      0,
      network.written,
      0,
    ]),
    section('NETPACKET', 'Network Packets HOST,en0-reads/s,lo0-reads/s,en0-writes/s,lo0-writes/s', ({ network }) =>
      [network.read, 0, network.written, 0].map(packetsIn),
    ),
  ];
}

function storageSections(context: Context): Section[] {
  const names = namedDisksOf(context.m).map(({ name }) => name);
  const perDisk = (name: string, title: string, value: (disk: DiskActivity) => number, flag?: string): Section =>
    section(name, `${title} HOST,${names}`, ({ disks }) => disks.slice(0, names.length).map(value), flag);
  const local = (): MountedSpace[] => fileSystemSpaces(context).filter(({ vfs }) => vfs !== 'nfs');
  const points = local().map(({ mountPoint }) => mountPoint);
  return [
    perDisk('DISKBUSY', 'Disk %Busy', ({ busy }) => busy),
    perDisk('DISKREAD', 'Disk Read KB/s', ({ read }) => read),
    perDisk('DISKWRITE', 'Disk Write KB/s', ({ written }) => written),
    perDisk('DISKXFER', 'Disk transfers per second', ({ transfers }) => transfers),
    perDisk('DISKBSIZE', 'Disk Block Size', ({ read, written, transfers }) =>
      transfers > 0 ? (read + written) / transfers : 0,
    ),
    perDisk('DISKSERV', 'Disk Service Time msec/xfer', ({ service }) => service, 'd'),
    perDisk('DISKREADSERV', 'Disk Read Service Time msec/xfer', ({ readService }) => readService, 'd'),
    perDisk('DISKWRITESERV', 'Disk Write Service Time msec/xfer', ({ writeService }) => writeService, 'd'),
    perDisk('DISKWAIT', 'Disk Wait Queue Time msec/xfer', ({ wait }) => wait, 'd'),
    section('IOADAPT', 'Disk Adapter HOST,vscsi0_read-KB/s,vscsi0_write-KB/s,vscsi0_xfer-tps', ({ disks }) =>
      (['read', 'written', 'transfers'] as const).map((key) => sum(disks.map((disk) => disk[key]))),
    ),
    section('JFSFILE', `JFS Filespace %Used HOST,${points}`, () => local().map((space) => usageOfSpace(space).space)),
    section('JFSINODE', `JFS Inode %Used HOST,${points}`, () => local().map((space) => usageOfSpace(space).inodes)),
  ];
}

function partitionSection(m: Machine): Section {
  const { spec } = m;
  const columns =
    'PhysicalCPU,virtualCPUs,logicalCPUs,poolCPUs,entitled,weight,PoolIdle,usedAllCPU%,usedPoolCPU%,SharedCPU,Capped';
  const shares = ['EC', 'VP'].flatMap((base) => ['User', 'Sys', 'Wait', 'Idle'].map((use) => `${base}_${use}%`));
  const shared = Number(spec.entitlement !== undefined);
  return section('LPAR', `Logical Partition HOST,${columns},${shares},Folded,Pool_id`, ({ cpu, rates }) => {
    const ofPool = percent(cpu.physical, physicalCpus(m));
    const hundredths = (...values: number[]): string[] => values.map((value) => value.toFixed(2));
    return [
      cpu.physical.toFixed(3),
      ...whole(virtualCpus(spec), spec.cpus, physicalCpus(m)),
      ...hundredths(spec.entitlement ?? virtualCpus(spec)),
      ...whole(128 * shared),
      ...hundredths(0, ofPool, ofPool),
      ...whole(shared, 1 - shared),
      ...hundredths(cpu.user, cpu.system, cpu.wait, cpu.idle, rates.user, rates.system, rates.wait, rates.idle),
      ...whole(0, 0),
    ];
  });
}

const PAGE_SIZE_COLUMNS =
  `numframes numfrb numclient numcompress numperm numvpages minfree maxfree numpout numremote numwseguse
numpseguse numclseguse numwsegpin numpsegpin numclsegpin numpgsp_pgs numralloc pfrsvdblks pfavail pfpinavail numpermio system_pgs
nonsys_pgs pgexct pgrclm pageins pageouts pgspgins pgspgouts numsios numiodone zerofills exfills scans cycles pgsteals`.split(
    /\s/,
  );

/** By MEMPAGES's names, in pages of that size. What the model lacks is left out, and reads 0. */
export function pageSizeValues(m: Machine, psize: PageSize, rates: Rates): Record<string, number> {
  const { size, free, virtual, pinned, pagingUsed, inuse } = pageSizeFigures(m, psize);
  const { pi, po, fr, sr } = pagingOf(m, psize, rates);
  const small = Number(psize === m.small);
  const { file, client, persistent, compressed, text } = memoryFigures(m);
  const reserve = Math.round(size * (1 - m.limits.maxpinShare));
  const files = {
    numclient: client,
    numcompress: compressed,
    numperm: file,
    numpseguse: persistent,
    numclseguse: client + text,
  };
  return {
    ...(small ? { ...files, pgexct: rates.faults, zerofills: rates.zeroFills, exfills: rates.executableFills } : {}),
    ...{
      numframes: size,
      numfrb: free,
      numvpages: virtual,
      numwseguse: inuse - small * (file + text),
      numwsegpin: pinned,
    },
    ...{ minfree: psize.minfree * m.scale, maxfree: psize.maxfree * m.scale, numpgsp_pgs: pagingUsed },
    ...{ pfrsvdblks: reserve, pfavail: size - pinned, pfpinavail: Math.max(0, size - reserve - pinned) },
    ...{ pageins: pi + small * rates.fileIns, pageouts: po + small * rates.fileOuts },
    ...{ pgspgins: pi, pgspgouts: po, scans: sr, pgsteals: fr },
  };
}

function pageSizeSections(m: Machine): Section[] {
  const large = (): Record<string, number> => {
    const [pool, used] = [largePagePool(m), largePagesInUse(m)];
    return { numframes: pool, numfrb: pool - used, numvpages: used, numwseguse: used, numwsegpin: used };
  };
  const sizes: Record<string, (rates: Rates) => Record<string, number>> = {
    '4KB': (rates) => pageSizeValues(m, m.small, rates),
    '64KB': (rates) => pageSizeValues(m, m.medium, rates),
    '16MB': large,
    '16GB': () => ({}),
  };
  return Object.entries(sizes).map(([name, valuesOf]) =>
    section(
      `MEMPAGES${name}`,
      `MemoryPages,${PAGE_SIZE_COLUMNS}`,
      ({ rates }) => {
        const values = valuesOf(rates);
        return whole(...PAGE_SIZE_COLUMNS.map((column) => Math.max(0, values[column] ?? 0)));
      },
      'M',
    ),
  );
}

export function sectionsOf(context: Context): Section[] {
  const { m } = context;
  return [
    ...cpuSections(m),
    ...memorySections(m),
    ...activitySections(),
    ...storageSections(context),
    partitionSection(m),
    ...pageSizeSections(m),
  ];
}
