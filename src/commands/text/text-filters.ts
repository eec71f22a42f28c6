// head, tail, wc, cut, uniq, tee and more.
import { byteLength } from '../../base/encoding.ts';
import { UserError } from '../../base/errors.ts';
import { parseCount } from '../../base/sizes.ts';
import { lines, printable, right } from '../../base/text.ts';
import type { FileWriter } from '../../partition/files.ts';
import { checkHeld } from '../../partition/streams.ts';
import { type Command, type Context, program } from '../command.ts';
import { misuse, notSimulated, parseFlags } from '../flags.ts';
import { chomp, chunks, rawLines, readable } from './input.ts';

/** Accepts the old `-5`, `-5l` and `+5` for `-n 5` and `-n +5`. */
function lineCount(context: Context, known: string, lacking: string) {
  const args = context.args.map((word, index) =>
    index === Number(context.args[0] === '-r') && /^[-+]\d+l?$/.test(word) ? `-n${word.replace(/[-l]/g, '')}` : word,
  );
  const flags = parseFlags(context, known, lacking, args);
  const reversed = flags.has('r');
  const text = flags.value('n') ?? (reversed ? '+1' : '10');
  const count = parseCount(text.replace(context.name === 'tail' ? /^[-+]/ : /^\+/, ''), '-n', 0, 2 ** 31);
  return { count, fromStart: text.startsWith('+'), reversed, operands: flags.operands };
}

async function head(context: Context): Promise<number> {
  const { count, operands } = lineCount(context, 'n:', 'c');
  const { names, status } = await readable(context, operands);
  for (const [index, name] of names.entries()) {
    if (operands.length > 1)
      await context.out(`${index ? '\n' : ''}==> ${name === '-' ? 'standard input' : name} <==\n`);
    let left = count;
    for await (const line of count > 0 ? rawLines(context, [name]) : []) {
      await context.out(line);
      if (--left === 0) break;
    }
  }
  return status;
}

async function tail(context: Context): Promise<void> {
  const { count, fromStart, reversed, operands } = lineCount(context, 'n:r', 'bcfkm');
  if (operands.length > 1) throw misuse(context, 'Give one file.');
  // A ring of the last lines.
  const kept: string[] = [];
  const room = fromStart ? 2 ** 31 : count;
  let [seen, stored, held] = [0, 0, 0];
  for await (const line of rawLines(context, operands)) {
    if (fromStart && ++seen < count) continue;
    if (fromStart && !reversed) await context.out(line);
    else if (room > 0) {
      held += line.length - (kept[stored % room]?.length ?? 0);
      checkHeld(held + 16 * kept.length);
      kept[stored++ % room] = line;
    }
  }
  const oldest = stored > room ? stored % room : 0;
  const last = kept.slice(oldest).concat(kept.slice(0, oldest));
  await context.out(reversed ? lines(last.reverse().map(chomp)) : last.join(''));
}

async function wc(context: Context): Promise<number> {
  const flags = parseFlags(context, 'lwcm', 'k');
  const chosen = [...'lwmc'].filter((flag) => flags.has(flag));
  const shown = (chosen.length ? chosen : [...'lwc']) as ('l' | 'w' | 'm' | 'c')[];
  const total = { l: 0, w: 0, m: 0, c: 0 };
  const report = (counts: typeof total, name: string): Promise<void> =>
    context.out(
      `${shown.map((flag) => ` ${right(counts[flag], 7)}`).join('')}${flags.operands.length ? ` ${name}` : ''}\n`,
    );
  const { names, status } = await readable(context, flags.operands);
  for (const name of names) {
    const counts = { l: 0, w: 0, m: 0, c: 0 };
    for await (const line of rawLines(context, [name])) {
      counts.l += Number(line.endsWith('\n'));
      counts.w += line.match(/[^\t-\r ]+/g)?.length ?? 0;
      counts.m += line.length;
      counts.c += byteLength(line);
    }
    for (const flag of shown) total[flag] += counts[flag];
    await report(counts, name);
  }
  if (flags.operands.length > 1) await report(total, 'total');
  return status;
}

function positions(list: string): (index: number) => boolean {
  if (list.length > 1024) throw new UserError('a list may have at most 1024 characters', 2);
  const ranges = list.split(/[, ]/).map((range) => {
    const match = /^(\d*)(-?)(\d*)$/.exec(range);
    const from = Number(match?.[1] || 1);
    const to = match?.[2] ? Number(match[3] || Number.POSITIVE_INFINITY) : from;
    if (!match || !/\d/.test(range) || to < Math.max(1, from))
      throw new UserError(`${list} is not a list of positions`, 2);
    return [from, to];
  });
  return (index) => ranges.some(([from, to]) => index + 1 >= from && index + 1 <= to);
}

async function cut(context: Context): Promise<number> {
  const flags = parseFlags(context, 'c:b:f:d:s', 'n');
  const list = flags.value('f') ?? flags.value('c') ?? flags.value('b');
  if (list === undefined) throw misuse(context, 'A list is required.');
  if (flags.tokens.filter(({ flag }) => /[cbf]/.test(flag)).length > 1) throw misuse(context, 'Give one list.');
  if (!flags.has('f') && (flags.has('d') || flags.has('s'))) throw misuse(context, 'The -d and -s flags need -f.');
  const wanted = positions(list);
  // AIX takes the first character of a longer delimiter, and a range that starts at 0.
  const delimiter = flags.has('f') ? (flags.value('d') ?? '\t').slice(0, 1) : '';
  if (flags.has('f') && delimiter.length !== 1) throw misuse(context, 'The delimiter must be one character.');
  const { names, status } = await readable(context, flags.operands);
  for await (const raw of names.length ? rawLines(context, names) : []) {
    const line = chomp(raw);
    if (line.includes(delimiter))
      await context.out(
        `${line
          .split(delimiter)
          .filter((_, index) => wanted(index))
          .join(delimiter)}\n`,
      );
    else if (!flags.has('s')) await context.out(`${line}\n`);
  }
  return status;
}

async function uniq(context: Context): Promise<void> {
  const flags = parseFlags(context, 'cdu', 'fs');
  if (flags.operands.length > 1) throw notSimulated('an output file');
  let [last, count] = ['', 0];
  // Without flags a line goes out at once, which keeps a live stream live.
  const waits = flags.tokens.some(({ flag }) => flag);
  const isWanted = (): boolean => waits && count > 0 && !flags.has(count > 1 ? 'u' : 'd');
  const endRun = (): unknown => isWanted() && context.out(`${flags.has('c') ? `${right(count, 4)} ` : ''}${last}\n`);
  for await (const raw of rawLines(context, flags.operands)) {
    if (count > 0 && chomp(raw) === last) count++;
    else {
      await endRun();
      [last, count] = [chomp(raw), 1];
      if (!waits) await context.out(`${last}\n`);
    }
  }
  await endRun();
}

/** The files are emptied first, so one that fails must not keep the text from the others. */
async function tee(context: Context): Promise<number> {
  const flags = parseFlags(context, 'a', 'i');
  const writers: FileWriter[] = [];
  const failed = new Set<FileWriter>();
  let status = 0;
  const attempt = async (work: () => unknown): Promise<boolean> => {
    try {
      await work();
      return true;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      await context.err(`tee: ${printable(error.message)}\n`);
      status = error.status;
      return false;
    }
  };
  try {
    for (const name of flags.operands) await attempt(() => writers.push(context.files.open(name, flags.has('a'))));
    for await (const text of chunks(context, [])) {
      for (const writer of writers)
        if (!failed.has(writer) && !(await attempt(() => writer.write(text)))) failed.add(writer);
      // With every file full, an endless input would otherwise never end.
      if (failed.size > 0 && failed.size === writers.length) break;
      await context.out(text);
    }
  } finally {
    for (const writer of writers) await attempt(() => writer.close());
  }
  return status;
}

async function more(context: Context): Promise<void> {
  const terminal = context.stdout.kind === 'terminal' ? context.shell.terminal : undefined;
  const screenful = (): number => Math.max(1, (terminal?.size().rows ?? 0) - 2);
  let left = screenful();
  for await (const line of rawLines(context, parseFlags(context, '', 'cdeHilnNpstuvWxz').operands)) {
    if (terminal && left <= 0) {
      const key = await terminal.readKey('--More-- (space, Enter, q)', context.signal);
      if (key === 'q') return;
      left = key === '\r' ? 1 : screenful();
    }
    left -= Math.ceil(Math.max(1, line.length - 1) / (terminal?.size().columns ?? 80));
    await context.out(line);
  }
}

export const TEXT_FILTERS: Command[] = [
  program('head', '[-n Count] [File...]', 'show the first lines', head),
  program('tail', '[-r] [-n [+]Count] [File]', 'show the last lines', tail),
  program('wc', '[-l] [-w] [-c|-m] [File...]', 'count lines, words and bytes', wc),
  program('cut', '-c List | -f List [-d Character] [-s] [File...]', 'keep some columns', cut),
  program('uniq', '[-c|-d|-u] [File]', 'drop repeated lines', uniq),
  program('tee', '[-a] File...', 'copy input to files', tee),
  program('more pg', '[File...]', 'show a screen at a time', more),
];
