// Tab completion of commands, flags, tunables and paths.
import { pathWithin } from '../base/paths.ts';
import { Files } from '../partition/files.ts';
import { findCommand } from './look-up.ts';
import type { Session } from './session.ts';

export interface Completion {
  /** The unfinished word at the end of the text, and the words that it could become. */
  word: string;
  candidates: string[];
}

const KEYWORDS = ['#', 'do', 'then', 'else', 'if', 'while', 'until', '{', '!'];

function paths(session: Session, word: string): string[] {
  const files = new Files(session.partition, session.state.folder, session.user);
  const folder = word.slice(0, word.lastIndexOf('/') + 1);
  const mark = (path: string): string => (files.find(path)?.kind === 'folder' ? `${path}/` : path);
  return files.list(folder || '.').map((name) => mark(folder ? pathWithin(folder, name) : name));
}

function candidatesFor(session: Session, [name, ...before]: string[], word: string): string[] {
  const commands = [...session.commands.keys()];
  if (name === undefined) return word.includes('/') ? paths(session, word) : commands;
  if (['man', 'help', 'which'].includes(name)) return commands;
  const command = findCommand(session.commands, name);
  if (word.startsWith('-')) return command?.synopsis.join(' ').match(/(?<![\w-])(--[a-z-]+|-[A-Za-z])/g) ?? [];
  const [, option = '', value] = /^(\w+=)?(.*)$/s.exec(word) ?? [];
  const own = command?.complete?.(before, session.partition) ?? [];
  return own.length > 0 && !(option && value.startsWith('/'))
    ? own
    : paths(session, value).map((path) => option + path);
}

export function complete(session: Session, text: string): Completion {
  const expected = session.visit?.expected?.();
  if (expected?.startsWith(text)) return { word: text, candidates: [expected] };
  const words = (
    text
      .slice(-500)
      .split(/[;|&('\n]/)
      .at(-1) ?? ''
  )
    .trimStart()
    .split(/[\s<>]+/);
  const word = words.pop() ?? '';
  while (KEYWORDS.includes(words[0])) words.shift();
  const candidates = candidatesFor(session, words, word).filter((candidate) => candidate.startsWith(word));
  return { word, candidates: [...new Set(candidates)].sort() };
}
