// `drill random`: the seed draws a level, a size, applications, and one or two things to break.

import { sum } from '../base/numbers.ts';
import { below, fraction, type Random, seeded } from '../base/random.ts';
import { LARGE_PAGE_BYTES, PAGES_PER_MB } from '../base/sizes.ts';
import { kernelOf } from '../machine/spec.ts';
import type { LevelName } from '../tunables/levels.ts';
import { SIDE_CAUSES, TUNING_CAUSES } from './causes.ts';
import { PROGRAM_CAUSES } from './program-causes.ts';
import { ANY, type Cause, type Fault, megabytes, type Scene, type Site, SLOW } from './scene.ts';

/** A slow leak has no victim yet, so it only goes with another cause. */
const CAUSES = [...TUNING_CAUSES, ...PROGRAM_CAUSES, ...SIDE_CAUSES.filter(({ finding }) => finding !== 'leak')];
const nameOf = ({ finding, variant }: Cause): string => (variant ? `${finding}, ${variant}` : finding);
export const CAUSE_NAMES = CAUSES.map(nameOf);
const JOBS = ['feed', 'loader', 'pricing'];

function drawScene(random: Random, levels: readonly LevelName[]): Scene {
  const level = levels[below(random, levels.length)];
  const memory = (level === '5.3' ? 1536 : 3072) + 256 * below(random, 3);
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
    excess: level === '5.3' ? 140 : level === '6.1' ? 260 : 430,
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

/** Sound values that are not the defaults, so that setting a tunable without looking always costs a change. */
function siteTunables(random: Random, level: LevelName): Record<string, number> {
  const minfree = 992 + 32 * below(random, 8);
  const maxperm = (level === '5.3' ? 81 : 91) + below(random, 5);
  return {
    minfree,
    maxfree: minfree + 512,
    'minperm%': level === '5.3' ? 16 + below(random, 4) : 1 + below(random, 2),
    'maxperm%': maxperm,
    'maxclient%': maxperm,
    j2_maxPageReadAhead: 128 << below(random, 3),
    // The journal needs this: without it, each sync runs out of buffers.
    maxrandwrt: 32,
    minpgahead: 2 << below(random, 3),
    maxpgahead: 16 << below(random, 3),
  };
}

/** The drill as its file would hold it, and what was planted. */
export function drawIncident(seed: number) {
  const random = stirred(seed);
  const cause = CAUSES[below(random, CAUSES.length)];
  const scene = drawScene(random, cause.levels);
  const side = SIDE_CAUSES[below(random, 3)];
  // Reading more files would change what the cache does.
  const fits =
    side && side !== cause && !cause.alone && !(side.finding === 'readahead-off' && cause.finding.startsWith('cache'));
  const causes = fits ? [cause, side] : [cause];
  const jobs = [...JOBS];
  const largePages = 1 + below(random, 4);
  const site: Site = {
    ...scene,
    room: scene.room - 16 * largePages,
    largePages,
    job: () => jobs.splice(below(random, jobs.length), 1)[0],
  };
  const faults = causes.map(({ plant }) => plant(site));
  const all = <T>(pick: (fault: Fault) => T[] | T | undefined): T[] => faults.flatMap((fault) => pick(fault) ?? []);
  const workloads = [
    ...(SIDE_CAUSES.includes(cause) ? [site.app(0.4 * site.room)] : []),
    ...all((fault) => fault.workloads),
  ];
  const bystanders = [
    `heap name=quotes size=${16 * largePages}M psize=16M touch=0`,
    'writer name=journal size=24M rate=600K fs=jfs pattern=random request=none',
    ...jobs.map((name) => `heap name=${name} size=2M touch=0`),
  ];
  const tunables = {
    ...siteTunables(random, site.level),
    ...{ lgpg_size: LARGE_PAGE_BYTES, lgpg_regions: largePages },
    ...Object.fromEntries(all((fault) => Object.entries(fault.tunables ?? {}))),
  };
  const stop = all((fault) => fault.budget?.stop);
  const par = sum(all((fault) => fault.par));
  const changes = Math.max(par + 1, sum(all((fault) => fault.advice?.changes ?? fault.par)));
  const advised = (index: number): string => all(({ advice, fix }) => advice?.commands[index] ?? fix).join('\n');
  const cures = Math.max(...faults.map(({ advice }) => advice?.commands.length ?? 0));
  const names = [
    ...workloads.map((line) => /name=(\w+)/.exec(line)?.[1] ?? line.split(' ')[0]),
    ...all((fault) => fault.started),
  ].filter((name) => !stop.includes(name));
  const isPaging = faults[0].symptom.startsWith(SLOW);
  const planted = causes.map(({ finding }) => finding);
  const drill = {
    title: `Incident ${seed}`,
    difficulty: causes.length > 1 ? 'hard' : 'medium',
    ticket: all((fault) => fault.symptom).join(' '),
    machine: {
      ...machineOf(site, [...workloads, ...bystanders]),
      ...faults[0].machine,
      tunables,
      classes: faults[0].classes ?? [{ name: 'batch', limit: 70 + below(random, 20) }],
    },
    budget: { ...faults[0].budget, stop, changes, par },
    // A boot leaves WLM off, which would count as a change.
    setup: [...(faults[0].budget?.reboots ? [] : ['wlmcntrl']), ...all((fault) => fault.setup), 'sleep 60'].join('\n'),
    cause: [...planted, ...all((fault) => fault.alsoCalled)],
    hints: [
      'Start with vmstat -I 5 3 and svmon -G.',
      'tunsave -F now; cat /etc/tunables/now shows what differs from the defaults. Most of that is sound.',
      'sim why reads the same screens.',
    ],
    solution: { commands: all((fault) => fault.fix).join('\n'), why: all((fault) => fault.why).join(' ') },
    cures: Array.from({ length: cures }, (_, index) => advised(index)),
    check: {
      settle: Math.max(isPaging ? 105 : 45, ...all((fault) => fault.settle)),
      // Paging is dear to simulate, and the untouched machine has no cure to wait for.
      settleBefore: isPaging ? 15 : undefined,
      seconds: faults[0].seconds ?? 20,
      goals: all((fault) => fault.goals),
      tolerates: all((fault) => fault.tolerates),
      mustRun: Object.fromEntries(names.map((name) => [name, all((fault) => fault.paced).includes(name) ? 85 : 2])),
    },
  };
  return { drill, name: nameOf(cause), planted, tunable: causes.every(({ tunable }) => tunable) };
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
