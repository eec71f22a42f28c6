// Parsing, by unbash. The whole text is checked before any of it runs.
import { type ParsedScript, parse, type Word, type WordPart } from 'unbash';
import { MB } from '../base/sizes.ts';
import { LimitError, Refusal, ShellError, unsupported } from './errors.ts';

export const LONGEST_SCRIPT = MB;

export function checkSyntax(script: ParsedScript | undefined, source = ''): ParsedScript {
  const [error] = script?.errors ?? [];
  if (script && !error) return script;
  const line = source.includes('\n') && error ? ` at line ${source.slice(0, error.pos).split('\n').length}` : '';
  throw new ShellError(`syntax error${line}: ${error?.message ?? 'commands are nested too deeply'}`, 2);
}

/** Refuses a script whose #! line names something other than a shell. */
export function checkInterpreter(source: string, path = 'SCRIPT'): void {
  const [, program] = /^#![ \t]*(?:\S*\/env[ \t]+(?:-\S+[ \t]+)*)?(?:\S*\/)?([^\s/]+)/.exec(source.slice(0, 256)) ?? [];
  if (program === undefined || /^(r?k|b|ba|da|p)?sh(93|_64)?$/.test(program)) return;
  throw new Refusal(
    `a script for ${program} is not supported in this shell; try aixsim exec --sandbox -- ${program} ${path}`,
  );
}

export function parseScript(source: string): ParsedScript {
  if (source.length > LONGEST_SCRIPT) throw new LimitError('the commands are longer than the limit of 1M');
  return checkSyntax(parse(source), source);
}

/** The literal text and the expansions in text that is read as a here-document is. */
export function partsOfText(text: string): readonly WordPart[] {
  const { command } = parseScript(`: <<END_OF_TEXT\n${text}\nEND_OF_TEXT`).commands[0];
  const [redirection] = command.type === 'Command' ? command.redirects : [];
  if (redirection?.type !== 'HereDoc' || !redirection.body.parts) throw unsupported(`the arithmetic in ${text}`);
  return redirection.body.parts;
}

/** Text that is read as the value of an assignment is. */
export function wordOf(text: string): Word {
  const { command } = parseScript(`a=${text}`).commands[0];
  const [only] = command.type === 'Command' && !command.name ? command.prefix : [];
  if (only?.type !== 'Assignment' || only.value.type !== 'Word') throw unsupported(`the subscript or value ${text}`);
  return only.value;
}

/** Whether more lines could finish this text: an open quote, loop, pipe or here-document. */
export function isUnfinished(source: string): boolean {
  if (source.length > LONGEST_SCRIPT) return false;
  if ((/\\+$/.exec(source.slice(-200))?.[0].length ?? 0) % 2 === 1) return true;
  const { errors = [], commands } = parse(`${source}\n`);
  const atEnd = ({ message, pos }: { message: string; pos: number }): boolean =>
    message.startsWith('unterminated') || (pos >= source.trimEnd().length && !message.includes('redirect'));
  if (errors.length > 0) return errors.every(atEnd);
  // An open here-document swallows whatever follows it.
  return source.includes('<<') && parse(`${source}\n:\n`).commands.length === commands.length;
}

/** Drops the prompt from a line copied out of a manual. Before anything but a command, `#` starts a comment. */
export function withoutPrompt(line: string, isCommand: (name: string) => boolean): string {
  const match = /^\s*[#$][ \u00a0]+(\S+)/.exec(line);
  return match && isCommand(match[1]) ? line.slice(match[0].length - match[1].length).replaceAll('\u00a0', ' ') : line;
}
