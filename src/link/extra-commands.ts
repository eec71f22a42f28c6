import type { Command } from '../commands/command.ts';
import { labCommand } from '../lab/command.ts';
import { noDrill } from '../practice/drill-command.ts';

/** The commands that live above the shell. */
export const extraCommands = (drill = noDrill): Record<string, Command[]> => ({ Practice: [drill, labCommand] });
