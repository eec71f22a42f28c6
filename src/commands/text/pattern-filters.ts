// grep, sed and awk. They need the regular-expression engine, which is loaded only when one of them runs.
import { type Command, type Context, program } from '../command.ts';

const lazily =
  (load: () => Promise<{ run(context: Context): Promise<number> }>) =>
  async (context: Context): Promise<number> =>
    (await context.hold(load())).run(context);

export const PATTERN_FILTERS: Command[] = [
  program(
    'grep egrep fgrep',
    '[-E|-F] [-chilnpqvwx] [-e] Pattern [File...]',
    'show the lines that match; -p shows paragraphs',
    lazily(() => import('./grep.ts')),
  ),
  program(
    'sed',
    '[-n] [-e] Script [File...]',
    'edit lines: s y d p q = a i c n N h H g G x { }',
    lazily(() => import('./sed.ts')),
  ),
  program(
    'awk nawk',
    '[-F Separator] [-v Name=Value] Program [File...]',
    'POSIX awk, less getline, system, pipes and RS',
    lazily(() => import('./awk/awk.ts')),
  ),
];
