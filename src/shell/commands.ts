// The shell's own commands, under the headings that `help` shows.

import { onDemand } from '../commands/command.ts';
import { FILE_COMMANDS } from '../commands/files/file-commands.ts';
import { getopt } from '../commands/text/getopt.ts';
import { paste } from '../commands/text/paste.ts';
import { PATTERN_FILTERS } from '../commands/text/pattern-filters.ts';
import { sort } from '../commands/text/sort.ts';
import { TEXT_FILTERS } from '../commands/text/text-filters.ts';
import { tr } from '../commands/text/tr.ts';
import { DECLARATIONS } from './builtins/declarations.ts';
import { HELP } from './builtins/help.ts';
import { JOB_CONTROL } from './builtins/job-control.ts';
import { LANGUAGE } from './builtins/language.ts';
import { PRINTERS } from './builtins/print.ts';
import { test } from './builtins/test.ts';
import { type Builtin, builtin } from './environment.ts';

const runner = (...definition: Parameters<typeof builtin>): Builtin => ({
  ...builtin(...definition),
  folder: '/usr/bin',
});
const runners = () => import('./builtins/runners.ts');

const find = runner(
  'find',
  'Path... [-name|-path|-type|-size Value] [-o|!] [-print|-ls|-exec ...]',
  'look for files',
  onDemand(() => import('./builtins/find.ts'), 'find'),
);
const RUNNERS = [
  runner(
    'env',
    '[-i] [Name=Value...] [Command]',
    'list the environment, or run a command in another',
    onDemand(runners, 'env'),
  ),
  runner(
    'xargs',
    '[-t] [-n Words|-L Lines|-I Text] [Command]',
    'run a command on words from the input',
    onDemand(runners, 'xargs'),
  ),
  runner('nohup', 'Command', 'run a command with its output in nohup.out', onDemand(runners, 'nohup')),
];

export const SHELL_COMMANDS: Record<string, Builtin[]> = {
  Text: [...PATTERN_FILTERS, ...TEXT_FILTERS, sort, tr, paste, getopt, ...PRINTERS],
  Files: [...FILE_COMMANDS, find],
  Shell: [...HELP, ...JOB_CONTROL, ...LANGUAGE, ...DECLARATIONS, ...RUNNERS, test],
};
