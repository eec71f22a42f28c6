// The larger text tools. Each, and the regular-expression engine, is loaded only when it runs.
import { type Command, onDemand, program } from '../command.ts';

export const PATTERN_FILTERS: Command[] = [
  program(
    'grep egrep fgrep',
    '[-E|-F] [-chilnpqvwx] [-e] Pattern [File...]',
    'show the lines that match; -p shows paragraphs',
    onDemand(() => import('./grep.ts'), 'run'),
  ),
  program(
    'expr',
    'Expression',
    'work out an expression',
    onDemand(() => import('./expr.ts'), 'expr'),
  ),
  program(
    'bc',
    '[-l] [File...]',
    'calculate with decimals; it has no loops or functions',
    onDemand(() => import('./bc.ts'), 'bc'),
  ),
  program(
    'sed',
    '[-n] [-e] Script [File...]',
    'edit lines: s y d p q = a i c n N h H g G x { }',
    onDemand(() => import('./sed.ts'), 'run'),
  ),
  program(
    'awk nawk',
    '[-F Separator] [-v Name=Value] Program [File...]',
    'POSIX awk, less RS and nextfile',
    onDemand(() => import('./awk/awk.ts'), 'run'),
  ),
];
