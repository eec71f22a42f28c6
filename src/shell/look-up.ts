// Finds what a command's first word names.

import { baseName, folderName } from '../base/paths.ts';
import { type Builtin, type Environment, filesOf } from './environment.ts';

/** Finds a command by its name, or by a path under /usr/bin, /usr/sbin or their short forms. */
export function findCommand(commands: ReadonlyMap<string, Builtin>, word: string): Builtin | undefined {
  const command = commands.get(baseName(word));
  return !word.includes('/') ||
    (command && command.folder !== '/usr/samples/kernel' && /^(\/usr)?\/s?bin\/[^/]+$/.test(word))
    ? command
    : undefined;
}

export type Found = { command: Builtin; path?: string } | { script: string; path: string };

/** What a word names: a builtin, or the first program or script of that name on the PATH. */
export function lookUp(env: Environment, word: string): Found | undefined {
  const command = findCommand(env.session.commands, word);
  if (command && (!command.folder || word.includes('/')))
    return { command, path: word.includes('/') ? word : undefined };
  const files = filesOf(env);
  const folders = (env.state.variables.get('PATH') ?? '/usr/bin').split(':', 100);
  const paths = word.includes('/') ? [word] : folders.map((folder) => `${folder || '.'}/${word}`);
  for (const path of paths.filter(({ length }) => length < 1000)) {
    const folder = folderName(files.resolve(path)).replace(/^\/bin$/, '/usr/bin');
    const program = env.session.commands.get(baseName(path));
    const { level } = env.session.partition.machine.spec;
    if (program?.folder === folder && (program.level ?? level) === level) return { command: program, path };
    const entry = files.find(path);
    if (entry?.kind === 'text') return { script: entry.text, path };
  }
  return undefined;
}
