import type { Command } from '../src/commands/command.ts';
import type { Copy } from '../src/partition/copy-in.ts';

export interface ShellRequest {
  commands?: string;
  /** A script's path, then its arguments. */
  script?: string[];
  /** What --copy has read. */
  copies?: Copy[];
  speed?: number;
  /** The `drill` command, when a drill is under way. */
  drill?: Command;
  /** What the interactive shell shows first, in place of its suggestions. */
  greeting?: string[];
  /** A command that the interactive shell starts with. */
  first?: string;
}
