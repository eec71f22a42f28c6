import { LARGE_PAGE_BYTES } from '../base/sizes.ts';
import type { FindingId } from '../diagnosis/evidence.ts';
import type { LevelName } from '../tunables/levels.ts';
import type { Goal } from './goal.ts';

export interface Scene {
  level: LevelName;
  /** Megabytes: all of memory, and what the system leaves for the work. */
  memory: number;
  room: number;
  between(least: number, most: number): number;
  /** The main application, of about this many megabytes. */
  app(size: number, extra?: string): string;
}

export interface Fault {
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
export const ANY = ['5.3', ...MODERN] as const;
const NO_PAGING: Goal[] = [{ figure: 'po', atMost: 5 }];
const SLOW = 'Users say that the application (app) has slowed to a crawl.';
export const megabytes = (count: number): string => `${Math.round(count)}M`;

export const CAUSES: Cause[] = [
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
      why: "The database's pinned 64 KB pages keep a reserve of free 64 KB frames, which the application's 4 KB pages cannot use. That real AIX keeps one is a hypothesis.",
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
export const SIDE_CAUSES = CAUSES.slice(-2);
