// Causes of drawn incidents that lie in the tuning or the size of a machine.
import { PAGES_PER_MB } from '../base/sizes.ts';
import {
  ANY,
  APP_IS_WELL,
  answers,
  type Cause,
  type Fault,
  MODERN,
  megabytes,
  NO_PAGING,
  type Site,
  SLOW,
  victim,
} from './scene.ts';

const CACHE_ADVICE = '-o minperm%=3 -o maxperm%=90 -o maxclient%=90';

/** An application that holds memory, and leaves the CPUs to others. */
const idle = (size: number): string => `heap name=app size=${megabytes(size)} touch=200 psize=4K warm=yes`;

function leaking({ job }: Site, kilobytes: number, symptom: string): Fault {
  const name = job();
  return {
    workloads: [`leak name=${name} rate=${Math.round(kilobytes)}K`],
    budget: { stop: [name] },
    goals: [{ figure: 'growth', atMost: 40 }],
    par: 1,
    symptom,
    fix: `sim stop ${name}`,
    why: `The job ${name} takes new pages and never gives one back.`,
  };
}

export const TUNING_CAUSES: Cause[] = [
  {
    finding: 'cache-pages-out-computational',
    levels: ['5.3'],
    tunable: true,
    plant: ({ room, between }) => ({
      workloads: [victim(0.55 * room), `reader name=reports size=${megabytes(room * between(0.62, 0.7))} rate=80M`],
      goals: APP_IS_WELL,
      par: 1,
      symptom: SLOW,
      fix: 'vmo -p -o lru_file_repage=0',
      advice: { commands: [`vmo -p -o lru_file_repage=0 ${CACHE_ADVICE}`], changes: 4 },
      why: 'The reports read their files again and again, and with lru_file_repage=1 lrud made room for them by paging programs out.',
    }),
  },
  {
    finding: 'legacy-tuning',
    levels: MODERN,
    tunable: true,
    plant: ({ room, memory, between }) => ({
      workloads: [victim(room - memory * between(0.07, 0.09)), 'backup rate=40M'],
      tunables: { 'minperm%': 20, 'maxperm%': 80, 'maxclient%': 80 },
      goals: APP_IS_WELL,
      par: 1,
      symptom: SLOW,
      fix: 'vmo -p -d minperm%',
      advice: { commands: [`vmo -p -y ${CACHE_ADVICE}`], changes: 3 },
      why: "AIX 5's minperm%=20 kept a fifth of memory for files, and the application needed some of that.",
    }),
  },
  {
    finding: 'overcommitted',
    levels: ANY,
    tunable: false,
    plant: ({ room, excess, memory, between }) => ({
      workloads: [
        victim(0.75 * room + excess + between(0, 40)),
        `heap name=batch size=${megabytes(0.25 * room)} touch=6000 warm=yes`,
      ],
      budget: { memory: megabytes(memory / 2) },
      goals: APP_IS_WELL,
      par: 1,
      symptom: SLOW,
      fix: `sim memory +${megabytes(memory / 2)}`,
      why: 'The programs use more pages than there are frames, and no tunable changes that.',
    }),
  },
  {
    finding: 'pinned-high',
    variant: 'idle large pages',
    levels: ANY,
    tunable: true,
    plant: ({ room, excess, largePages, between }) => ({
      workloads: [victim(0.7 * room)],
      tunables: { lgpg_regions: largePages + Math.round((0.3 * room + excess + between(0, 40)) / 16) },
      goals: APP_IS_WELL,
      par: 1,
      symptom: SLOW,
      fix: `vmo -p -o lgpg_regions=${largePages}`,
      why: 'Far more large pages were set aside than are used. They are pinned, so nothing else could have them.',
    }),
  },
  {
    finding: 'page-size-short',
    levels: ['6.1'],
    tunable: true,
    plant: ({ room, between }) => ({
      workloads: [
        `database name=db size=${megabytes(0.5 * room)} users=4 pin=yes psize=64K warm=yes`,
        victim(0.42 * room + between(105, 120)),
      ],
      goals: APP_IS_WELL,
      par: 1,
      symptom: SLOW,
      fix: 'vmo -p -o maxpin%=98',
      why: "The database's pinned 64 KB pages keep a reserve of free 64 KB frames, which the application's 4 KB pages cannot use. That real AIX keeps one is a hypothesis.",
    }),
  },
  {
    finding: 'paging-with-free-memory',
    levels: ANY,
    tunable: true,
    plant: ({ memory, between }) => ({
      workloads: [victim(memory * between(0.19, 0.24), 'class=batch')],
      classes: [{ name: 'batch', limit: 15 }],
      goals: APP_IS_WELL,
      par: 1,
      symptom: SLOW,
      fix: 'chclass -m hardmax=60 batch; wlmcntrl -u',
      why: 'The application is in a WLM class with a hard limit, and at its limit a class pages against itself.',
    }),
  },
  {
    finding: 'cache-capped',
    levels: ANY,
    tunable: true,
    plant: ({ room, memory, app, between }) => ({
      workloads: [
        app(0.2 * room),
        `reader name=lookups size=${megabytes(memory * between(0.08, 0.1))} rate=30M pattern=random threads=16`,
      ],
      tunables: { 'minperm%': 3, 'maxperm%': 5, 'maxclient%': 5 },
      goals: [answers('lookups', 10), { figure: 'fr', atMost: 50 }],
      par: 2,
      symptom: 'Lookups are slow, and the disk never rests.',
      fix: 'vmo -p -y -d maxperm% -d maxclient%',
      advice: { commands: [`vmo -p -y ${CACHE_ADVICE}`], changes: 3 },
      settle: 70,
      why: 'maxclient% is a hard limit on the JFS2 cache, and it was too low for the files in use.',
    }),
  },
  {
    finding: 'readahead-gap',
    levels: ['6.1', '7.1'],
    tunable: true,
    alone: true,
    plant: ({ room, between }) => ({
      workloads: [
        idle(room - between(370, 390)),
        'writer name=web size=4G fs=jfs pattern=random rate=200K request=1 every=0.02',
        `reader name=scan size=8G rate=${megabytes(between(70, 76))}`,
      ],
      machine: { cpuSpeed: 0.7 },
      tunables: {
        j2_maxPageReadAhead: 8192,
        // With lists, lrud refills an empty free list so soon that nobody feels it.
        page_steal_method: 0,
        // All but the gap is sized for the scan.
        minfree: 1800,
        maxfree: 2056,
        pv_min_pbuf: 8192,
        j2_dynamicBufferPreallocation: 256,
      },
      budget: { reboots: 1 },
      alsoCalled: ['free-list-starved', 'scan-heavy'],
      goals: [answers('web', 0.3)],
      seconds: 40,
      paced: ['scan', 'web'],
      par: 1,
      symptom: 'The web front end (web) stalls every few seconds.',
      fix: 'ioo -p -d j2_maxPageReadAhead',
      advice: {
        commands: ['vmo -p -o minfree=960 -o maxfree=9152', 'vmo -p -o minfree=960 -o maxfree=33728'],
        changes: 3,
      },
      why: 'One read-ahead took more frames than the free list ever held, and whoever needed one then waited while lrud walked the frame table.',
    }),
  },
  {
    finding: 'scan-heavy',
    levels: ['6.1', '7.1'],
    tunable: true,
    // A reboot would start a stopped leak again.
    alone: true,
    plant: ({ room, between }) => ({
      workloads: [
        idle(0.945 * room - between(90, 100)),
        'reader name=extract size=4G rate=64M',
        'writer name=orders size=4G pattern=random rate=200K request=1 every=0.02',
      ],
      machine: { cpus: 1, cpuSpeed: 0.25 },
      tunables: { page_steal_method: 0 },
      budget: { reboots: 1 },
      goals: [answers('orders', 2.5), { figure: 'sr/fr', atMost: 3 }],
      paced: ['orders', 'extract'],
      par: 1,
      symptom: 'Saving an order (orders) has become slow, and system CPU time is high.',
      fix: 'vmo -r -y -d page_steal_method; shutdown -Fr',
      advice: {
        commands: ['vmo -p -o minfree=2000 -o maxfree=2512; vmo -r -y -o page_steal_method=1; reboot'],
        changes: 3,
      },
      why: "lrud walked the whole frame table, past all of the application's frames, to find file pages.",
    }),
  },
  {
    finding: 'free-list-oversized',
    levels: MODERN,
    tunable: true,
    plant: ({ room, memory, between }) => {
      const minfree = 1000 * Math.round((memory * between(0.11, 0.13) * PAGES_PER_MB) / 1000);
      return {
        workloads: [victim(room - 0.125 * memory)],
        // A read-ahead that fits between the defaults.
        tunables: { minfree, maxfree: minfree + 2000, j2_maxPageReadAhead: 64 },
        goals: APP_IS_WELL,
        par: 2,
        symptom: SLOW,
        fix: 'vmo -p -d minfree -d maxfree',
        advice: { commands: ['vmo -p -o minfree=960 -o maxfree=1216'], changes: 2 },
        why: 'minfree and maxfree were sized for a far larger machine, and lrud paged programs out to keep that memory empty.',
      };
    },
  },
  {
    finding: 'kernel-caches-high',
    levels: ['6.1'],
    tunable: true,
    alone: true,
    plant: ({ room, memory, between }) => ({
      workloads: [victim(room - memory * between(0.06, 0.07))],
      setup: `sim start finder name=find files=${110 * memory} rate=20000; sleep 50; sim stop find`,
      goals: APP_IS_WELL,
      par: 2,
      symptom: SLOW,
      fix: 'ioo -p -o j2_inodeCacheSize=50 -o j2_metadataCacheSize=50',
      why: "A find has filled JFS2's inode and metadata caches, which are pinned, and shrink only when their ceilings are lowered.",
    }),
  },
  {
    finding: 'expansion-deficit',
    levels: ['7.1', '7.2', '7.3'],
    tunable: false,
    alone: true,
    plant: ({ room, memory, between }) => ({
      workloads: [
        `heap name=app size=${megabytes(room + memory * between(0.24, 0.28))} touch=12000 threads=16 compress=1.1`,
      ],
      machine: { expansion: 1.5 },
      budget: { memory: megabytes(memory / 2) },
      goals: [answers('app', 100), NO_PAGING],
      par: 2,
      symptom: SLOW,
      fix: `sim memory +${megabytes(memory / 2)}; sim expansion 1`,
      why: "A third of its memory was to come from compression, and the application's pages hardly compress.",
    }),
  },
  {
    finding: 'leak',
    variant: 'a process',
    levels: ANY,
    tunable: false,
    alone: true,
    plant: (site) => {
      const fault = leaking(site, site.between(2400, 2800), `${SLOW} After a boot it is well for a while.`);
      return {
        ...fault,
        workloads: [victim(site.room - 90), ...fault.workloads],
        goals: [...APP_IS_WELL, ...(fault.goals ?? [])],
      };
    },
  },
];

/** These bring no application of their own, and go with others. */
export const SIDE_CAUSES: Cause[] = [
  {
    finding: 'readahead-off',
    levels: ANY,
    tunable: true,
    plant: ({ level, between }) => ({
      workloads: [`reader name=export size=8G rate=${megabytes(between(44, 52))} fs=jfs`],
      tunables: { minpgahead: 0, maxpgahead: 0, lru_file_repage: 0 },
      paced: ['export'],
      par: 2,
      symptom: 'The export takes several times as long as it did.',
      fix: `ioo -p${level === '5.3' ? '' : ' -y'} -d minpgahead -d maxpgahead`,
      why: 'JFS read-ahead was off, so the export waited for the disk once for every page.',
    }),
  },
  {
    finding: 'leak',
    levels: ANY,
    tunable: false,
    plant: (site) =>
      leaking(site, site.between(300, 600), 'Monitoring also says that the memory in use only ever grows.'),
  },
];
