// One list of accesses through several replacement policies.
import { percent } from '../base/numbers.ts';
import { below, type Random, seeded } from '../base/random.ts';
import { parseChoice, parseCount } from '../base/sizes.ts';
import { labSettings } from './aix-policy.ts';
import { breathe, charted, type Experiment, either, type LabHost, type Options } from './experiment.ts';
import { POLICIES } from './policies.ts';
import type { Run } from './policy.ts';
import { Accesses, MOST_PAGES, readTrace } from './trace.ts';

const MOST_WORKLOAD_FRAMES = 2 ** 20;
const SLICE = 65_536;

type Add = (page: number, write: boolean, isFile: boolean) => void;

/** Each is sized from the number of frames. */
const WORKLOADS = {
  /** Round and round a quarter more pages than fit. */
  loop(frames: number, _: Random, add: Add): void {
    const pages = Math.ceil(frames * 1.25);
    for (let index = 0; index < 10 * pages; index++) add(index % pages, false, false);
  },
  /** Half of memory is used at random, while a file far larger than memory is read once. */
  'hot-scan'(frames: number, random: Random, add: Add): void {
    for (let index = 0; index < 6 * frames; index++) {
      for (let count = 0; count < 2; count++) add(below(random, Math.ceil(frames / 2)), false, false);
      add(frames + index, false, true);
    }
  },
  /** A database takes 60% of memory, and a backup reads files of 70% of it, again and again. */
  'db-backup'(frames: number, random: Random, add: Add): void {
    const [database, files] = [Math.ceil(frames * 0.6), Math.ceil(frames * 0.7)];
    for (let page = 0; page < database; page++) add(page, true, false);
    for (let index = 0; index < 10 * frames; index++) {
      add(below(random, database), below(random, 4) === 0, false);
      add(frames + (index % files), false, true);
    }
  },
};

const keysOf = <T extends object>(entries: T): (keyof T & string)[] => Object.keys(entries) as (keyof T & string)[];

/** A trace does not say what kind its pages are, so they are all working pages. */
async function gather(
  options: Options,
  host: LabHost,
  frames: number,
): Promise<Pick<Run, 'entries' | 'pages' | 'isFile'>> {
  const accesses = new Accesses();
  const kinds: boolean[] = [];
  if (either(options, 'trace', 'workload'))
    await readTrace(host, options.get('trace', String), (page, access) => accesses.add(page, access === 'write'));
  else {
    const name = options.get('workload', (text, what) => parseChoice(text, what, keysOf(WORKLOADS)));
    WORKLOADS[name](frames, seeded(options.seed), (page, write, isFile) => {
      accesses.add(page, write);
      if (kinds.length < accesses.pages) kinds.push(isFile);
    });
  }
  return { entries: accesses.entries, pages: accesses.pages, isFile: (page) => page < kinds.length && kinds[page] };
}

async function countFaults(name: keyof typeof POLICIES, run: Run, host: LabHost): Promise<number> {
  const policy = POLICIES[name](run);
  const { entries } = run;
  for (let start = 0; start < entries.length; start += SLICE) {
    await breathe(host, name, start / entries.length);
    const end = Math.min(entries.length, start + SLICE);
    for (let index = start; index < end; index++) policy.access(entries[index] >> 1, (entries[index] & 1) === 1, index);
  }
  return policy.faults();
}

export const compare: Experiment = {
  values: ['frames', 'trace', 'workload', 'policies', 'set'],
  async run(options, host) {
    const most = options.has('workload') ? MOST_WORKLOAD_FRAMES : MOST_PAGES;
    const frames = options.get('frames', (text, what) => parseCount(text, what, 1, most));
    const all = keysOf(POLICIES);
    const names = options.get(
      'policies',
      (list, what) => list.split(',').map((word) => parseChoice(word, what, all)),
      all.join(','),
    );
    const settings = labSettings(frames, options.all('set'));
    const run = { ...(await gather(options, host, frames)), frames, settings };
    const faults = new Map<string, number>();
    for (const name of new Set(names)) faults.set(name, await countFaults(name, run, host));
    const rows = [...faults].map(([name, count]) => [name, count, `${percent(count, run.entries.length).toFixed(1)}%`]);
    return {
      json: Object.fromEntries([...faults].map(([name, count]) => [name, { faults: count }])),
      lines: [
        `${run.entries.length} accesses to ${run.pages} pages, in ${frames} frames`,
        '',
        ...charted([['', 'faults', 'of accesses'], ...rows], [...faults.values()], 40),
      ],
    };
  },
};
