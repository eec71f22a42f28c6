// The shell's own commands, under the headings that `help` shows.
import { FILE_COMMANDS } from '../commands/files/file-commands.ts';
import { PATTERN_FILTERS } from '../commands/text/pattern-filters.ts';
import { sort } from '../commands/text/sort.ts';
import { TEXT_FILTERS } from '../commands/text/text-filters.ts';
import { tr } from '../commands/text/tr.ts';
import { HELP } from './builtins/help.ts';
import { JOB_CONTROL } from './builtins/job-control.ts';
import { LANGUAGE } from './builtins/language.ts';
import { PRINTERS } from './builtins/print.ts';
import { test } from './builtins/test.ts';
import type { Builtin } from './environment.ts';

export const SHELL_COMMANDS: Record<string, Builtin[]> = {
  Text: [...PATTERN_FILTERS, ...TEXT_FILTERS, sort, tr, ...PRINTERS],
  Files: FILE_COMMANDS,
  Shell: [...HELP, ...JOB_CONTROL, ...LANGUAGE, test],
};
