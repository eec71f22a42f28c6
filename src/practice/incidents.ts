// `drill random`: the seed draws a level, a size, applications, and one or two things to break.

import { below, fraction, type Random, seeded } from '../base/random.ts';
import { PAGES_PER_MB } from '../base/sizes.ts';
import { kernelOf } from '../machine/spec.ts';
import type { LevelName } from '../tunables/levels.ts';
import { ANY, CAUSES, type Fault, megabytes, type Scene, SIDE_CAUSES } from './causes.ts';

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
