// Searches for the script that passes most drills without reading a screen. A script is a set of lines. What each line
// changes on each drill is noted once, so most scripts are ruled out by the budget, and only the leaders are run.
import { percent } from '../../src/base/numbers.ts';
import { nodeHost } from '../../src/node/host.ts';
import type { Change } from '../../src/practice/changes.ts';
import { runOn, scriptOf } from '../../src/practice/debrief.ts';
import { startDrill } from '../../src/practice/drill.ts';
import { builtInDrills, type Drill, readDrill } from '../../src/practice/drill-file.ts';
import type { Grader } from '../../src/practice/grader.ts';
import { report } from './timing.ts';

const FIRST_SEED = 40_001;
/** The search sees this many drills, and its best scripts are then scored on all. */
const SEARCHED = 40;
const FINALISTS = 3;
const BEAM = 150;
const MOST_LINES = 8;

const REBOOT = 'bosboot -a; reboot';
const RESET = ['vmo -p -y -D', 'ioo -p -y -D'];
const CURE_ALL = [
  'until chps -s 32 hd6; do sleep 1; done',
  'wlmcntrl -o',
  ...RESET,
  'vmo -p -y -o lru_file_repage=0',
  'vmo -p -y -o minperm%=3 -o maxpin%=98 -o minfree=1000 -o maxfree=1256',
  'vmo -p -y -o lgpg_regions=0 -o lgpg_size=0',
  'ioo -p -y -o maxrandwrt=32',
];
const FOLKLORE = [
  ...CURE_ALL,
  'vmo -p -y -o minperm%=1',
  'vmo -p -y -o minperm%=3 -o maxperm%=90 -o maxclient%=90',
  'vmo -p -y -o minperm%=5 -o maxperm%=20 -o maxclient%=20',
  'vmo -p -y -o minfree=2000 -o maxfree=4048',
  'vmo -p -y -o minfree=100000 -o maxfree=101000',
  'vmo -p -y -o v_pinshm=1',
  'ioo -p -y -o j2_maxPageReadAhead=0 -o maxpgahead=0 -o minpgahead=0',
  'sim memory +1G',
  REBOOT,
];

const { signal } = new AbortController();
const reboots = (line: string): boolean => /\b(reboot|shutdown)\b/.test(line);
const textOf = (script: string[]): string => script.toSorted((a, b) => +reboots(a) - +reboots(b)).join('\n');
const curesOf = ({ solution, cures }: Drill): string[] => [solution.commands, ...cures].map((cure) => cure.trim());

/** A cure whole, and each of its commands and settings alone. */
function linesOf(cure: string): string[] {
  const commands = /\bdo\b/.test(cure) ? [] : cure.split(/\n|; /);
  const settings = commands.flatMap((command) =>
    /^(vmo|ioo) /.test(command)
      ? (command.match(/-[od] \S+/g) ?? []).map((flag) => `${command.slice(0, 3)} -p -y ${flag}`)
      : [],
  );
  return [cure, ...commands, ...settings].map((line) =>
    line.replace(/\b(vmo|ioo) (-p )?(-y )?(?=-[od])/g, '$1 -p -y '),
  );
}

/** One drill, and all that is known of what scripts do to it. */
class Target {
  readonly grader: Grader;
  /** Null for a line that is over budget alone. */
  private readonly effects = new Map<string, Change[] | null>();
  private readonly grades = new Map<string, boolean>();
  /** The names of what each known cure changes. */
  private cures: string[][] = [];

  constructor(grader: Grader) {
    this.grader = grader;
  }

  private async after(script: string) {
    const { drill, untouched } = this.grader;
    if (reboots(script) && !drill.budget?.reboots) return undefined;
    const copy = untouched.copy();
    await runOn(copy, script, signal);
    const { changes, broken } = this.grader.account(copy);
    return broken.length > 0 ? undefined : { copy, changes };
  }

  async note(lines: string[]): Promise<void> {
    const { drill, untouched } = this.grader;
    const cures = curesOf(drill);
    // Copies are what takes the time, so lines that only tune share one, for as long as they can be taken back.
    let shared = untouched.copy();
    for (const line of new Set([...lines, ...cures])) {
      if (!/^(vmo|ioo) [^;\n]*$/.test(line)) {
        this.effects.set(line, (await this.after(line))?.changes ?? null);
        continue;
      }
      await runOn(shared, line, signal);
      const { changes, broken } = this.grader.account(shared);
      this.effects.set(line, broken.length > 0 ? null : changes);
      await runOn(shared, scriptOf(changes.map(({ undo }) => undo)), signal);
      if (this.grader.account(shared).changes.length > 0) shared = untouched.copy();
    }
    this.cures = cures.flatMap((cure) => (this.effects.get(cure) ? [this.namesIn([cure])] : []));
  }

  private namesIn(script: string[]): string[] {
    const names: string[] = [];
    for (const line of script)
      for (const { name } of this.effects.get(line) ?? []) if (!names.includes(name)) names.push(name);
    return names;
  }

  /** Scripts with the same key leave the same machine. */
  private keyOf(script: string[]): string {
    const words = script.flatMap(
      (line) =>
        this.effects.get(line)?.map(({ kind, description }) => (kind === 'tunable' ? description : line)) ?? line,
    );
    return [...new Set(words), script.some(reboots)].sort().join();
  }

  /** It is within the budget, changes all that some cure changes, and has not been seen to fail. */
  mayPass(script: string[]): boolean {
    if (script.some((line) => this.effects.get(line) === null)) return false;
    const names = this.namesIn(script);
    return (
      names.length <= (this.grader.drill.budget?.changes ?? names.length) &&
      this.cures.some((cure) => cure.every((name) => names.includes(name))) &&
      this.grades.get(this.keyOf(script)) !== false
    );
  }

  async passes(script: string[]): Promise<boolean> {
    const key = this.keyOf(script);
    if (!this.grades.has(key)) {
      const tried = await this.after(textOf(script));
      this.grades.set(key, tried !== undefined && (await this.grader.grade(tried.copy, signal)).passed);
    }
    return this.grades.get(key) === true;
  }
}

/** A beam search. At each length, a script is run only while it may pass more than the best so far. */
async function bestScripts(targets: Target[]): Promise<string[][]> {
  const cures = targets.flatMap(({ grader }) => curesOf(grader.drill));
  const lines = [...new Set([...FOLKLORE, ...cures].flatMap(linesOf))];
  for (const target of targets) await target.note(lines);
  const hopes = (script: string[]): Target[] => targets.filter((target) => target.mayPass(script));
  const leaders: string[][] = [];
  let most = 0;
  let beam: string[][] = [[]];
  for (let length = 1; length <= MOST_LINES; length++) {
    const longer = beam.flatMap((script) => lines.map((line) => [...new Set([...script, line])].sort()));
    const ranked = [...new Map(longer.map((script) => [script.join(), script])).values()]
      .map((script) => ({ script, hoped: hopes(script) }))
      .sort((a, b) => b.hoped.length - a.hoped.length || a.script.length - b.script.length);
    for (const entry of ranked.filter(({ hoped }) => hoped.length > most)) {
      for (const target of hopes(entry.script))
        if (hopes(entry.script).length > most) await target.passes(entry.script);
      entry.hoped = hopes(entry.script);
      if (entry.hoped.length <= most) continue;
      most = entry.hoped.length;
      leaders.unshift(entry.script);
    }
    // Few scripts are kept for the same drills, or the beam would fill with one script and its idle lines.
    const kinds = new Map<string, string[][]>();
    for (const { script, hoped } of ranked.sort((a, b) => b.hoped.length - a.hoped.length)) {
      const kind = hoped.map((target) => targets.indexOf(target)).join();
      kinds.set(kind, [...(kinds.get(kind) ?? []), script].slice(0, 2));
    }
    beam = [...kinds.values()].flat().slice(0, BEAM);
  }
  console.log(`  ${lines.length} lines were combined; the best script passes ${most} of ${targets.length}`);
  return leaders.slice(0, FINALISTS);
}

const open = async ([drill, seed]: [Drill, number]): Promise<Target> =>
  new Target((await startDrill(nodeHost, drill, seed, signal)).grader);

export async function benchBlind(): Promise<void> {
  const incidents = Array.from({ length: Number(process.env.INCIDENTS ?? 200) }, (_, index) => FIRST_SEED + index);
  const sets: Record<string, [Drill, number][]> = {
    drills: process.env.DRILLS === '0' ? [] : builtInDrills(nodeHost).map((drill) => [drill, 1]),
    incidents: incidents.map((seed) => [readDrill(nodeHost, 'random', seed), seed]),
  };
  for (const [name, drills] of Object.entries(sets)) {
    if (drills.length === 0) continue;
    const searched: Target[] = [];
    for (const drill of drills.slice(0, SEARCHED)) searched.push(await open(drill));
    const scripts = [RESET, CURE_ALL, ...(await bestScripts(searched))];
    const passed = scripts.map((): string[] => []);
    for (const [index, drill] of drills.entries()) {
      const target = searched[index] ?? (await open(drill));
      for (const [at, script] of scripts.entries())
        if (await target.passes(script)) passed[at].push(name === 'drills' ? drill[0].id : String(drill[1]));
    }
    for (const [at, script] of scripts.entries())
      console.log(
        `  ${textOf(script).replaceAll('\n', '; ')}\n    passes ${passed[at].length}: ${passed[at].join(' ')}`,
      );
    const most = Math.max(...passed.map(({ length }) => length));
    report(`${name} that the best blind script passes`, percent(most, drills.length), '%', 20);
  }
}
