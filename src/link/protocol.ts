// The messages between a running machine and its clients.

import type { Menu, ScreenFrame } from '../commands/command.ts';
import type { Picture } from '../partition/picture.ts';
import type { Completion } from '../shell/complete.ts';

/** Texts by path, a size for a large file, and null for a file that is not there. A path that ends in / is a folder. */
export type FileChanges = Record<string, string | number | null>;

/** One of a sandbox's own processes. Its age is in the machine's seconds. */
export interface OwnProcess {
  pid: number;
  /** Without one, its parent is the login shell. */
  ppid?: number;
  name: string;
  text: string;
  age: number;
}

/** `readAt` is the host's time before the files were read. */
export interface SandboxState {
  files: FileChanges;
  readAt: number;
  processes: OwnProcess[];
}

export type Request =
  /** One command, as a shim was called. From a sandbox, with its current folder and what else it may need. */
  | { type: 'words'; words: string[]; folder?: string; sandbox?: SandboxState }
  /** Shell commands, in this connection's own shell. */
  | { type: 'line'; text: string }
  /** The answer to a `read`; without text, the end of the input. */
  | { type: 'input'; text?: string }
  | { type: 'interrupt' }
  /** A key's name, while a program has the whole screen. */
  | { type: 'key'; name: string }
  /** Asks for a shell with a person at it, and says how large the screen is. */
  | { type: 'terminal'; rows: number; columns: number }
  | { type: 'complete'; text: string }
  | { type: 'look'; cells: number };

export type Reply =
  | { type: 'out' | 'err' | 'hint' | 'notice'; text: string }
  /** A command wants a line of standard input, or with a prompt, one key, or with a menu, a row's index. */
  | { type: 'read'; prompt?: string; menu?: Menu }
  | { type: 'exit'; status: number; ended: boolean; user: string; vi?: boolean }
  /** Without a frame, the program has given the screen back. */
  | { type: 'screen'; frame?: ScreenFrame }
  /** Keys that came too late for it. */
  | { type: 'unread'; keys: string[] }
  | { type: 'progress'; label: string; share?: number }
  /** For a sandbox, before `exit`: the files that have changed on the machine. */
  | { type: 'files'; files: FileChanges }
  /** `explain` steps the dashboard's explanation on, as its key does. */
  | { type: 'clear' | 'dashboard' | 'explain' }
  | { type: 'completion'; completion: Completion }
  | { type: 'picture'; picture: Picture };
