// Searches for the script that passes most drills without reading a screen.
import { percent } from '../../src/base/numbers.ts';
import { nodeHost } from '../../src/node/host.ts';
import { breaches } from '../../src/practice/budget.ts';
import { changesBetween } from '../../src/practice/changes.ts';
import { startDrill } from '../../src/practice/drill.ts';
import { builtInDrills, type Drill, readDrill } from '../../src/practice/drill-file.ts';
import { Session } from '../../src/shell/session.ts';
import { report } from './timing.ts';

const FIRST_SEED = 40_001;
const REBOOT = 'bosboot -a; reboot';
const FOLKLORE = [
  ':',
  'vmo -p -y -D; ioo -p -y -D',
  'vmo -p -y -o lru_file_repage=0',
  'vmo -p -y -o minperm%=3',
  'vmo -p -y -o minperm%=3 -o maxperm%=90 -o maxclient%=90',
  'vmo -p -y -o minperm%=5 -o maxperm%=20 -o maxclient%=20',
  'vmo -p -y -o minfree=2000 -o maxfree=4048',
  'vmo -p -y -o minfree=100000 -o maxfree=101000',
  'vmo -p -y -o v_pinshm=1',
  'ioo -p -y -o j2_maxPageReadAhead=0 -o maxpgahead=0 -o minpgahead=0',
  'chps -s 32 hd6',
  'sim memory +1G',
  'wlmcntrl -o',
];
const MOST_PARTS = 4;

const forgetful = { ...nodeHost, documents: { ...nodeHost.documents, update: async () => {} } };

/** Grades scripts on one drill. Those that make the same changes are graded once, and none that is over budget. */
async function grader(drill: Drill, seed: number): Promise<(script: string) => Promise<boolean>> {
  const { signal } = new AbortController();
  const { partition: untouched, command } = await startDrill(forgetful, drill, seed, signal);
  const graded = new Map<string, boolean>();
  return async (script) => {
    if (script.endsWith(REBOOT) && !drill.budget?.reboots) return false;
    const partition = untouched.copy();
    const shell = new Session(partition, { extra: { Practice: [command] } });
    try {
      for (const line of script.split('\n')) await shell.run(line, signal);
      const changes = changesBetween(untouched, partition);
      if (drill.budget && breaches(drill.budget, untouched, partition, changes).length > 0) return false;
      const key = [...changes.map(({ description }) => description), script.endsWith(REBOOT)].join();
      if (!graded.has(key)) graded.set(key, (await shell.run('drill check', signal)).status === 0);
      return graded.get(key) === true;
    } finally {
      await shell.close();
    }
  };
}

/** Greedy: the best script so far takes each of the best single parts in turn, until none helps. */
async function bestScript(drills: [Drill, number][]): Promise<{ script: string; passed: string[] }> {
  const graders = [];
  for (const [drill, seed] of drills) graders.push({ id: drill.id, passes: await grader(drill, seed) });
  const solutions = drills.slice(0, 40).map(([{ solution }]) => solution.commands.trim());
  let parts = [...new Set([...FOLKLORE, ...solutions])];
  let best = { stem: '', script: '', passed: [] as string[] };
  for (let size = 1; size <= MOST_PARTS; size++) {
    const tried = [];
    for (const part of parts) {
      const stem = `${best.stem}${part}\n`;
      for (const script of [stem.trim(), stem + REBOOT]) {
        const passed = [];
        for (const { id, passes } of graders) if (await passes(script)) passed.push(id);
        tried.push({ part, stem, script, passed });
      }
    }
    tried.sort((a, b) => b.passed.length - a.passed.length);
    if (tried[0].passed.length <= best.passed.length) break;
    [best] = tried;
    console.log(`  ${size} part(s): ${best.passed.length} of ${drills.length}`);
    parts = [...new Set(tried.map(({ part }) => part))].slice(0, 12);
  }
  return best;
}

export async function benchBlind(): Promise<void> {
  const incidents = Array.from({ length: Number(process.env.INCIDENTS ?? 200) }, (_, index) => FIRST_SEED + index);
  const sets: Record<string, [Drill, number][]> = {
    drills: process.env.DRILLS === '0' ? [] : builtInDrills(nodeHost).map((drill) => [drill, 1]),
    incidents: incidents.map((seed) => [readDrill(nodeHost, 'random', seed), seed]),
  };
  for (const [name, drills] of Object.entries(sets)) {
    if (drills.length === 0) continue;
    const { script, passed } = await bestScript(drills);
    console.log(`  ${script.replaceAll('\n', '; ')}${name === 'drills' ? `\n  passes ${passed.join(' ')}` : ''}`);
    report(`${name} that the best blind script passes`, percent(passed.length, drills.length), '%', 20);
  }
}
