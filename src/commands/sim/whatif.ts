// sim whatif: two copies of the machine run forward, one of them after the user's commands.
import { describeMilliseconds } from '../../base/durations.ts';
import { UserError } from '../../base/errors.ts';
import { round } from '../../base/numbers.ts';
import { parseNumber } from '../../base/sizes.ts';
import { json, lines, table } from '../../base/text.ts';
import { type Figure, type Figures, measure, roundedFigures } from '../../partition/measure.ts';
import type { Context } from '../command.ts';
import { misuse } from '../flags.ts';

const LABELS: Record<Figure, string> = {
  pi: 'pi    paged in',
  po: 'po    paged out',
  fr: 'fr    frames freed',
  sr: 'sr    frames scanned',
  fi: 'fi    file pages read',
  fo: 'fo    file pages written',
  waits: 'waits for a free frame',
  done: 'done  page accesses',
  fre: 'fre   free list (mean)',
  numperm: 'numperm % (mean)',
};

function changeBetween(before: number, after: number): string {
  if (Math.abs(after - before) < 0.05) return '';
  if (before < 0.05) return 'from none';
  const change = Math.round((100 * (after - before)) / before);
  return after >= 3 * before ? `x${round(after / before, 1)}` : `${change >= 0 ? '+' : ''}${change}%`;
}

export const figure = (value: number): string => value.toFixed(value > 0 && value < 100 ? 1 : 0);

export function takeDuration(words: string[]): { seconds: number; rest: string[] } {
  const rest = words.flatMap((word) => (word.startsWith('--for=') ? ['--for', word.slice(6)] : word));
  const at = rest.indexOf('--for');
  const seconds = at < 0 ? 60 : parseNumber(rest.splice(at, 2)[1] ?? '', '--for', 1, 86_400);
  return { seconds, rest };
}

function parseRequest(context: Context, words: string[]): { seconds: number; commands: string } {
  const { seconds, rest } = takeDuration(words);
  if (rest.length !== 1 || rest[0].startsWith('-'))
    throw misuse(context, 'whatif takes its commands as one quoted word');
  return { seconds, commands: rest[0] };
}

async function runCopy(context: Context, commands: string, seconds: number, part: number): Promise<Figures> {
  const copy = context.partition.copy();
  const shell = context.shell.subshell(copy);
  try {
    context.shell.progress('whatif', part / 2);
    const { status, stderr } = await shell.run(commands, context.signal);
    context.signal.throwIfAborted();
    if (status !== 0) throw new UserError(`the commands failed, so there is nothing to compare\n${stderr}`.trimEnd());
    await context.err(stderr);
    const { figures } = await measure(copy, seconds, context.signal, (share) =>
      context.shell.progress('whatif', (part + share) / 2),
    );
    return roundedFigures(figures);
  } finally {
    context.shell.progress('whatif', undefined);
    await shell.close();
  }
}

export async function whatif(context: Context, words: string[], asJson: boolean): Promise<void> {
  if (context.shell.rehearsal) throw new UserError('whatif cannot run inside a whatif');
  const { seconds, commands } = parseRequest(context, words);
  const both = async () => {
    const changed = await runCopy(context, commands, seconds, 0);
    return { without: await runCopy(context, '', seconds, 1), with: changed };
  };
  const result = await context.hold(both());
  return context.out(asJson ? json(result) : lines(comparisonLines(result.without, result.with, seconds)));
}

function responseRows(without: Figures['response'], changed: Figures['response']): string[][] {
  const [before, after] = [without, changed].map((all) => new Map(Object.entries(all)));
  return [...new Set([...before.keys(), ...after.keys()])].flatMap((name) =>
    (['mean', 'p95'] as const).map((which) => {
      const [was, is] = [before, after].map((all) => all.get(name)?.[which]);
      const shown = [before, after].map((all) => {
        const time = all.get(name)?.[which];
        return time !== undefined ? describeMilliseconds(time) : all.has(name) ? 'no answer' : '-';
      });
      return [`${name} ${which}`, ...shown, was && is ? changeBetween(was, is) : ''];
    }),
  );
}

export function comparisonLines(without: Figures, changed: Figures, seconds: number): string[] {
  const rows = (Object.keys(LABELS) as Figure[]).map((name) => {
    const [before, after] = [without[name], changed[name]];
    return [LABELS[name], figure(before), figure(after), changeBetween(before, after)];
  });
  const heading = (what: string): string[] => [what, 'without', 'with', 'change'];
  const times = responseRows(without.response, changed.response);
  const felt = times.length > 0 ? [heading('time for a request'), ...times, ['', '', '', '']] : [];
  return table([...felt, heading(`a second, over the next ${seconds} s`), ...rows]);
}
