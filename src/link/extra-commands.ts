// The commands that come from above the shell's own layer.
import { labCommand } from '../lab/command.ts';
import { drillCommand, learnCommand } from '../practice/course-commands.ts';
import { noDrill } from '../practice/drill-command.ts';
import type { Builtin } from '../shell/environment.ts';

export const extraCommands = (drill = noDrill): Record<string, Builtin[]> => ({
  Practice: [learnCommand, drillCommand(drill), labCommand],
});
