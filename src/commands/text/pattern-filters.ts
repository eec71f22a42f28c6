// grep, sed and awk. They need the regular-expression engine, which is loaded only when one of them runs.
import type { Builtin, ShellContext } from '../../shell/invoke.ts';
import { filter } from './input.ts';

const lazily =
  (load: () => Promise<{ run(context: ShellContext): Promise<number> }>) =>
  async (context: ShellContext): Promise<number> =>
    (await context.hold(load())).run(context);

export const PATTERN_FILTERS: Builtin[] = [
  filter(
    'grep egrep fgrep',
    '[-E|-F] [-chilnpqvwx] [-e] Pattern [File...]',
    'show the lines that match; -p shows paragraphs',
    lazily(() => import('./grep.ts')),
  ),
  filter(
    'sed',
    '[-n] [-e] Script [File...]',
    'edit lines: s y d p q = a i c n N h H g G x { }',
    lazily(() => import('./sed.ts')),
  ),
  filter(
    'awk nawk',
    '[-F Separator] [-v Name=Value] Program [File...]',
    'POSIX awk, less getline, system, pipes and RS',
    lazily(() => import('./awk/awk.ts')),
  ),
];
