// Damages the simulator's screens as mail, forums, tickets and scripts do, and sees what `advise` makes of them.
import { advise } from '../../src/analysis/advice/advise.ts';
import { factsOf } from '../../src/analysis/facts/facts.ts';
import { Capture } from '../../src/analysis/read/capture.ts';
import { readText } from '../../src/analysis/read/read.ts';
import { UserError } from '../../src/base/errors.ts';
import { below, type Random, seeded } from '../../src/base/random.ts';

type Damage = (lines: string[], random: Random) => string[];

const pick = <T>(random: Random, items: readonly T[]): T => items[below(random, items.length)];
const squeezed = (line: string): string => line.trim().replace(/ +/g, ' ');

/** Changes one of the lines that match. */
const oneLine =
  (pattern: RegExp, change: (line: string, random: Random) => string[]): Damage =>
  (lines, random) => {
    const places = lines.flatMap((line, index) => (pattern.test(line) ? index : []));
    const place = pick(random, places);
    return lines.flatMap((line, index) => (index === place ? change(line, random) : line));
  };

function replaceOne(line: string, random: Random, pattern: RegExp, text: string): string[] {
  const { index, 0: old } = pick(random, [...line.matchAll(pattern)]);
  return [line.slice(0, index) + text + line.slice(index + old.length)];
}

function wrapped(line: string, width: number): string[] {
  const at = line.lastIndexOf(' ', width);
  return line.length <= width || at <= 0 ? [line] : [line.slice(0, at), ...wrapped(line.slice(at + 1), width)];
}

const PREFIXES = ['> ', '> > ', '# ', '// ', '| ', 'db01: ', '[db01] ', '10:02:11 ', '2024-03-12T10:02:11Z '];
const FENCES = [
  ['```', '```'],
  ['[code]', '[/code]'],
  ['<pre>', '</pre>'],
  ['{noformat}', '{noformat}'],
];
const OVERFLOWS = ['2147483647', '4294967295', '-2147483648', '-1', '18446744073709551615', '*****'];

/** These lose nothing, so the verdict should not change. In the order in which they can befall a text. */
const HARMLESS: Record<string, Damage> = {
  'headings run together': (lines) =>
    lines.map((line) => (/ avm /.test(line) ? line.replace(/r +b/, 'rb').replace(/pi +po/, 'pipo') : line)),
  'squeezed blanks': (lines) => lines.map(squeezed),
  'wrapped lines': (lines, random) => {
    const width = pick(random, [60, 65, 72, 76]);
    return lines.flatMap((line) => wrapped(line, width));
  },
  tabs: (lines) => lines.map((line) => line.replace(/ {2,}/g, '\t')),
  'double spacing': (lines) => lines.flatMap((line) => [`${line}\r`, '']),
  prefixes: (lines, random) => {
    const prefix = pick(random, PREFIXES);
    return lines.map((line) => prefix + line);
  },
  fences: (lines, random) => {
    const [start, end] = pick(random, FENCES);
    return ['Here is what it shows:', start, ...lines, end, 'Any ideas?'];
  },
};

const LOSSES: Record<string, Damage> = {
  'digits run together': oneLine(/\d +\d/, (line, random) => replaceOne(line, random, /(?<=\d) +(?=\d)/g, '')),
  'a lost line': oneLine(/\w/, () => []),
  'a lost column': (lines, random) => {
    const column = below(random, 12);
    const without = (words: string[]): string[] => words.filter((_, index) => index !== column);
    return lines.map((line) => (/\d +\d+ +\d/.test(line) ? without(squeezed(line).split(' ')).join(' ') : line));
  },
  'an overflowed counter': oneLine(/(?<!\S)\d+(?!\S)/, (line, random) =>
    replaceOne(line, random, /(?<!\S)\d+(?!\S)/g, pick(random, OVERFLOWS)),
  ),
};

function damage(text: string, seed: number, losses = LOSSES): { text: string; kinds: string[] } {
  const random = seeded(seed);
  const lost = Object.entries(losses).filter(() => below(random, 5) === 0);
  const chosen = [...lost, ...Object.entries(HARMLESS).filter(() => below(random, 3) === 0)];
  const lines = chosen.reduce((sofar, [, change]) => change(sofar, random), text.split('\n'));
  return { text: lines.join('\n'), kinds: chosen.map(([kind]) => kind) };
}

const MACHINES = [
  { level: '7.2', start: 'sim start heap size=100M' },
  { level: '7.1', start: 'sim start heap size=600M touch=20' },
  { level: '6.1', start: 'sim start heap size=600M touch=20; sleep 20; sim stop heap' },
  { level: '5.3', start: 'sim start heap size=550M touch=20' },
  { level: '5.2', start: 'sim start heap size=50M' },
] as const;
const SCREENS = [
  'vmstat 1 5',
  'vmstat -It 1 5',
  'vmstat -wl 1 5; lsps -s',
  'vmstat -v; vmstat 1 4',
  'vmstat -s',
  'svmon -G',
  'svmon -G -O unit=MB; lsps -a',
  'svmon -G -O unit=auto; vmstat -P all 1 3',
  'svmon -P -t 2',
  'oslevel -s; lparstat -i; vmo -L; ps gv; vmstat -vs; vmstat -I 1 4; svmon -G',
];

type Boot = (options: {
  level: (typeof MACHINES)[number]['level'];
  memory: string;
}) => Promise<{ run(commands: string): Promise<{ stdout: string }> }>;

/** Each screen, from machines that are well, that page and that have paged. */
export async function cleanScreens(boot: Boot, count: number = MACHINES.length): Promise<string[]> {
  const texts: string[] = [];
  for (const { level, start } of MACHINES.slice(0, count)) {
    const aix = await boot({ level, memory: '512M' });
    await aix.run(`${start}; sleep 20`);
    for (const commands of SCREENS) texts.push((await aix.run(commands)).stdout);
  }
  return texts;
}

interface Verdict {
  /** The first finding. */
  id?: string;
  /** It names what it could not read, is not certain, or gives no finding. */
  isGuarded: boolean;
}

async function verdictOn(text: string): Promise<Verdict> {
  const capture = new Capture();
  try {
    await readText(capture, [text]);
  } catch (error) {
    if (error instanceof UserError) return { isGuarded: true };
    throw error;
  }
  const { findings, problems } = advise(factsOf(capture));
  const first: { id: string; certain?: boolean } | undefined = findings[0];
  return { id: first?.id, isGuarded: !first || first.certain === false || problems.length > 0 };
}

export interface Tally {
  read: number;
  refused: number;
  wrong: { seed: number; kinds: string[]; clean?: string; found?: string; text: string }[];
}

/** A screen that gives no finding when it is clean is left out, since reading it would prove nothing. */
export async function tally(screens: string[], count: number, losses = LOSSES): Promise<Tally> {
  const all = await Promise.all(screens.map(async (text) => ({ text, id: (await verdictOn(text)).id })));
  const judged = all.filter(({ id }) => id !== undefined);
  const result: Tally = { read: 0, refused: 0, wrong: [] };
  for (let seed = 0, done = 0; done < count; seed++) {
    const clean = judged[seed % judged.length];
    const { text, kinds } = damage(clean.text, seed, losses);
    if (text === clean.text) continue;
    done++;
    const { id, isGuarded } = await verdictOn(text);
    if (id === clean.id) result.read++;
    else if (isGuarded) result.refused++;
    else result.wrong.push({ seed, kinds, clean: clean.id, found: id, text });
  }
  return result;
}
