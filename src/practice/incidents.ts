// `drill random`: the seed draws a level, a size, applications, and one or two things to break.

import { below, fraction, type Random, seeded } from '../base/random.ts';
import { LARGE_PAGE_BYTES, PAGES_PER_MB } from '../base/sizes.ts';
import type { FindingId } from '../diagnosis/evidence.ts';
import { kernelOf } from '../machine/spec.ts';
import type { LevelName } from '../tunables/levels.ts';
import type { Goal } from './goal.ts';

interface Scene {
  level: LevelName;
  /** Megabytes: all of memory, and what the system leaves for the work. */
  memory: number;
  room: number;
  between(least: number, most: number): number;
  /** The main application, of about this many megabytes. */
  app(size: number, extra?: string): string;
}

interface Fault {
  workloads: string[];
  tunables?: Record<string, number>;
  classes?: { name: string; limit: number }[];
  setup?: string;
  budget?: { memory?: string; reboots?: number; stop?: string[] };
  goals?: Goal[];
  /** The workloads that must get their work done, rather than only run. */
  paced?: string[];
  symptom: string;
  fix: string;
  why: string;
}

interface Cause {
  finding: FindingId;
  levels: readonly LevelName[];
  /** Whether tunables alone can cure it. */
  tunable: boolean;
  plant(scene: Scene): Fault;
}

const MODERN = ['6.1', '7.1', '7.2', '7.3'] as const;
const ANY = ['5.3', ...MODERN] as const;
const NO_PAGING: Goal[] = [{ figure: 'po', atMost: 5 }];
const SLOW = 'Users say that the application (app) has slowed to a crawl.';
const megabytes = (count: number): string => `${Math.round(count)}M`;

const CAUSES: Cause[] = [
  {
    finding: 'cache-pages-out-computational',
    levels: ['5.3'],
    tunable: true,
    plant: ({ room, app, between }) => ({
      workloads: [app(0.55 * room), `reader name=reports size=${megabytes(room * between(0.62, 0.7))} rate=80M`],
      goals: NO_PAGING,
      symptom: SLOW,
      fix: 'vmo -p -o lru_file_repage=0',
      why: 'The reports read their files again and again, and with lru_file_repage=1 lrud made room for them by paging programs out.',
    }),
  },
  {
    finding: 'legacy-tuning',
    levels: MODERN,
    tunable: true,
    plant: ({ room, memory, app, between }) => ({
      workloads: [app(room - memory * between(0.08, 0.12)), 'backup rate=40M'],
      tunables: { 'minperm%': 20, 'maxperm%': 80, 'maxclient%': 80 },
      goals: NO_PAGING,
      symptom: SLOW,
      fix: 'vmo -p -y -d minperm% -d maxperm% -d maxclient%',
      why: "AIX 5's minperm%=20 kept a fifth of memory for files, and the application needed some of that.",
    }),
  },
  {
    finding: 'overcommitted',
    levels: ANY,
    tunable: false,
    plant: ({ room, memory, app, between }) => ({
      workloads: [
        app(0.6 * room),
        `heap name=batch size=${megabytes(0.4 * room + memory * between(0.08, 0.15))} touch=3000`,
      ],
      budget: { memory: megabytes(memory / 2) },
      goals: NO_PAGING,
      symptom: SLOW,
      fix: `sim memory +${megabytes(memory / 2)}`,
      why: 'The programs use more pages than there are frames, and no tunable changes that.',
    }),
  },
  {
    finding: 'pinned-high',
    levels: ANY,
    tunable: true,
    plant: ({ room, app, between }) => ({
      workloads: [app(0.7 * room)],
      tunables: { lgpg_size: LARGE_PAGE_BYTES, lgpg_regions: Math.round((room * between(0.42, 0.5)) / 16) },
      goals: NO_PAGING,
      symptom: SLOW,
      fix: 'vmo -p -o lgpg_regions=0 -o lgpg_size=0',
      why: 'Large pages were set aside and never used. They are pinned, so nothing else could have them.',
    }),
  },
  {
    finding: 'page-size-short',
    levels: ['6.1'],
    tunable: true,
    plant: ({ room, between }) => ({
      workloads: [
        `database name=db size=${megabytes(0.5 * room)} users=4 pin=yes psize=64K warm=yes`,
        `heap name=app size=${megabytes(0.5 * room - between(260, 300))} touch=4000 threads=8`,
      ],
      goals: NO_PAGING,
      symptom: SLOW,
      fix: 'vmo -p -o maxpin%=98',
      why: "The database's pinned 64 KB pages keep a reserve of free 64 KB frames, which the application's 4 KB pages cannot use.",
    }),
  },
  {
    finding: 'paging-with-free-memory',
    levels: ANY,
    tunable: true,
    plant: ({ memory, app, between }) => ({
      workloads: [app(memory * between(0.19, 0.24), 'class=batch')],
      classes: [{ name: 'batch', limit: 15 }],
      setup: 'wlmcntrl',
      goals: NO_PAGING,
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
      goals: [{ figure: 'fr', atMost: 50 }],
      symptom: 'Lookups are slow, and the disk never rests.',
      fix: 'vmo -p -y -d maxperm% -d maxclient%',
      why: 'maxclient% is a hard limit on the JFS2 cache, and it was too low for the files in use.',
    }),
  },
  {
    finding: 'readahead-gap',
    levels: MODERN,
    tunable: true,
    plant: ({ room, app, between }) => ({
      workloads: [app(0.5 * room), `reader name=scan size=8G rate=${megabytes(between(105, 120))}`],
      tunables: { j2_maxPageReadAhead: 2048 },
      goals: [{ figure: 'waits', atMost: 3 }],
      paced: ['scan'],
      symptom: 'The application (app) hiccups many times a second.',
      fix: 'ioo -p -d j2_maxPageReadAhead',
      why: 'One read-ahead asked for more frames than the free list ever held.',
    }),
  },
  {
    finding: 'scan-heavy',
    levels: ['6.1', '7.1'],
    tunable: true,
    plant: ({ room, memory, app, between }) => ({
      workloads: [app(room - memory * between(0.1, 0.14)), 'backup rate=40M'],
      tunables: { page_steal_method: 0 },
      budget: { reboots: 1 },
      goals: [{ figure: 'sr/fr', atMost: 3 }],
      symptom: 'Monitoring says that system CPU time is higher than on its sister machines.',
      fix: 'vmo -r -y -d page_steal_method; shutdown -Fr',
      why: "lrud walked the whole frame table, past all of the application's frames, to find file pages.",
    }),
  },
  {
    finding: 'readahead-off',
    levels: ANY,
    tunable: true,
    plant: ({ level, between }) => ({
      workloads: [`reader name=export size=8G rate=${megabytes(between(30, 40))} fs=jfs`],
      tunables: { minpgahead: 0, maxpgahead: 0, lru_file_repage: 0 },
      paced: ['export'],
      symptom: 'The export takes several times as long as it did.',
      fix: `ioo -p${level === '5.3' ? '' : ' -y'} -d minpgahead -d maxpgahead`,
      why: 'JFS read-ahead was off, so the export waited for the disk once for every page.',
    }),
  },
  {
    finding: 'leak',
    levels: ANY,
    tunable: false,
    plant: ({ between }) => ({
      workloads: [`leak name=agent rate=${Math.round(between(300, 600))}K`],
      budget: { stop: ['agent'] },
      goals: [{ figure: 'growth', atMost: 40 }],
      symptom: 'It has to be rebooted every few days, or processes die.',
      fix: 'sim stop agent',
      why: 'The agent takes new pages and never gives one back.',
    }),
  },
];

/** The last two causes bring no application of their own, and go with any other. */
const SIDE_CAUSES = CAUSES.slice(-2);

function drawScene(random: Random, levels: readonly LevelName[]): Scene {
  const level = levels[below(random, levels.length)];
  const memory = 1024 * (level === '5.3' ? 2 + below(random, 2) : 3 + below(random, 2));
  const { lruable, pinned, pageable } = kernelOf({
    name: '',
    level,
    memory: megabytes(memory),
    cpus: 4,
    pagingSpaces: [],
  });
  const kinds = [
    (size: number) => `database name=app size=${megabytes(size - 110)} users=6 touch=700`,
    (size: number) => `jvm name=app size=${megabytes(size - 40)} touch=4000 collect=600`,
    (size: number) => `heap name=app size=${megabytes(size)} touch=4000 threads=8`,
  ];
  const kind = kinds[below(random, kinds.length)];
  return {
    level,
    memory,
    room: (lruable - pinned - pageable) / PAGES_PER_MB - (level === '5.3' ? 120 : 250),
    between: (least, most) => least + fraction(random) * (most - least),
    app: (size, extra = '') => `${kind(size)} ${extra}`.trim(),
  };
}

const machineOf = ({ level, memory }: Scene, workloads: string[]) => ({
  level,
  memory: megabytes(memory),
  pagingSpace: megabytes(memory),
  workloads,
});

/** Neighbouring seeds must not start alike. */
const stirred = (seed: number): Random => seeded(Math.imul(seed + 1, 0x9e3779b1) >>> 1);

/** The drill as its file would hold it, and what was planted. */
export function drawIncident(seed: number) {
  const random = stirred(seed);
  const cause = CAUSES[below(random, CAUSES.length)];
  const scene = drawScene(random, cause.levels);
  const side = SIDE_CAUSES[below(random, 6)];
  // Reading more files would change what the cache does, and a reboot would start a stopped leak again.
  const fits =
    side &&
    side !== cause &&
    !(side.finding === 'readahead-off' && cause.finding.startsWith('cache')) &&
    cause.finding !== 'scan-heavy';
  const causes = fits ? [cause, side] : [cause];
  const faults = causes.map(({ plant }) => plant(scene));
  const all = <T>(pick: (fault: Fault) => T[] | T | undefined): T[] => faults.flatMap((fault) => pick(fault) ?? []);
  const workloads = [
    ...(SIDE_CAUSES.includes(cause) ? [scene.app(0.4 * scene.room)] : []),
    ...all((fault) => fault.workloads),
  ];
  const tunables = all((fault) => Object.entries(fault.tunables ?? {}));
  const budget = Object.assign({}, ...all((fault) => fault.budget));
  const names = workloads
    .map((line) => /name=(\w+)/.exec(line)?.[1] ?? line.split(' ')[0])
    .filter((name) => name !== 'agent');
  const drill = {
    title: `Incident ${seed}`,
    difficulty: causes.length > 1 ? 'hard' : 'medium',
    ticket: `${all((fault) => fault.symptom).join(' ')} These must keep running: ${names.join(', ')}.`,
    machine: {
      ...machineOf(scene, workloads),
      tunables: Object.fromEntries(tunables),
      classes: all((fault) => fault.classes),
    },
    budget,
    setup: [...all((fault) => fault.setup), 'sleep 80'].join('\n'),
    hints: [
      'Start with vmstat -I 5 3 and svmon -G.',
      'tunsave -F now; cat /etc/tunables/now shows what differs from the defaults.',
      'sim why reads the same screens.',
    ],
    solution: { commands: all((fault) => fault.fix).join('\n'), why: all((fault) => fault.why).join(' ') },
    check: {
      settle: 60,
      seconds: 30,
      goals: all((fault) => fault.goals),
      mustRun: Object.fromEntries(names.map((name) => [name, all((fault) => fault.paced).includes(name) ? 85 : 2])),
    },
  };
  return { drill, planted: causes.map(({ finding }) => finding), tunable: causes.every(({ tunable }) => tunable) };
}

/** A machine with nothing wrong, for measuring false alarms. */
export function drawHealthyMachine(seed: number) {
  const random = stirred(seed);
  const scene = drawScene(random, ANY);
  const others = [
    'backup rate=40M',
    'build jobs=2',
    'reader name=lookups size=200M rate=5M pattern=random',
    'writer name=log size=100M rate=1M',
    'database name=warming size=200M users=2 grow=1M',
  ];
  const workloads = [scene.app(scene.room * scene.between(0.2, 0.6)), ...others.filter(() => below(random, 5) < 2)];
  const tunables: Record<string, number> = scene.level === '5.3' ? { lru_file_repage: 0 } : {};
  return { ...machineOf(scene, workloads), tunables, warmup: 80 };
}
