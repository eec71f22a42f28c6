// The shell's own commands, under the headings that `help` shows.
import { HELP } from './builtins/help.ts';
import { JOB_CONTROL } from './builtins/job-control.ts';
import { LANGUAGE } from './builtins/language.ts';
import { test } from './builtins/test.ts';
import { FILE_COMMANDS } from './filters/file-commands.ts';
import { PATTERN_FILTERS } from './filters/pattern-filters.ts';
import { PRINTERS } from './filters/print.ts';
import { sort } from './filters/sort.ts';
import { TEXT_FILTERS } from './filters/text-filters.ts';
import { tr } from './filters/tr.ts';
import type { Builtin } from './invoke.ts';

export const SHELL_COMMANDS: Record<string, Builtin[]> = {
  Text: [...PATTERN_FILTERS, ...TEXT_FILTERS, sort, tr, ...PRINTERS],
  Files: FILE_COMMANDS,
  Shell: [...HELP, ...JOB_CONTROL, ...LANGUAGE, test],
};
