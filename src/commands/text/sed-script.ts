// Parses a sed script into a flat list of commands.

import { bracketEnd } from '../../base/brackets.ts';
import { UserError } from '../../base/errors.ts';
import { interpretEscapes } from './format.ts';
import { Regex } from './regex.ts';
import { translate } from './regex-syntax.ts';

const MOST_COMMANDS = 1000;

/** `again` is the empty pattern: whichever was used last. */
export type Pattern = Regex | 'again';
export type Address = number | '$' | Pattern;

export interface SedCommand {
  letter: string;
  from?: Address;
  to?: Address;
  negated: boolean;
  inRange: boolean;
  /** Whether its range has ever begun. */
  started: boolean;
  /** For `{`: the index of the command after its `}`. */
  skipTo: number;
  /** The text of a, i and c; the replacement of s; the targets of y. */
  text: string;
  regex?: Pattern;
  flags: string;
  /** The characters that y replaces. */
  sources: string;
}

const fail = (problem: string): UserError => new UserError(problem, 2);

class Reader {
  rest: string;
  private readonly extended: boolean;

  constructor(script: string, extended: boolean) {
    this.rest = script;
    this.extended = extended;
  }

  take(pattern: RegExp): string | undefined {
    const text = pattern.exec(this.rest)?.[0];
    this.rest = this.rest.slice(text?.length ?? 0);
    return text;
  }

  /** Reads up to an unescaped delimiter, and past it. */
  delimited(delimiter: string, isPattern = false): string {
    let text = '';
    for (let at = 0; at < this.rest.length; at++) {
      const character = this.rest[at];
      if (character === '\n') break;
      if (character === delimiter) {
        this.rest = this.rest.slice(at + 1);
        return text;
      }
      const end =
        character === '\\' ? at + 1 : isPattern && character === '[' ? Math.max(at, bracketEnd(this.rest, at)) : at;
      const isDelimiter = character === '\\' && this.rest[end] === delimiter;
      if (isDelimiter && isPattern && /[.*[^$|+?(){]/.test(delimiter))
        throw fail(`an escaped ${delimiter} between ${delimiter} marks is not supported`);
      text += isDelimiter && (isPattern || delimiter !== '&') ? delimiter : this.rest.slice(at, end + 1);
      at = end;
    }
    throw fail(`a closing ${delimiter} is missing`);
  }

  regex(pattern: string, ignoreCase = false): Pattern {
    if (!pattern) return 'again';
    return new Regex(
      translate(pattern, { extended: this.extended, letters: { n: '\n', t: '\t', r: '\r' } }),
      ignoreCase,
    );
  }

  address(): Address | undefined {
    const simple = this.take(/^(\d+|\$)/);
    if (Number(simple) === 0) throw fail('lines are numbered from 1');
    if (simple) return simple === '$' ? '$' : Number(simple);
    const opening = this.take(/^(\/|\\.)/);
    return opening === undefined ? undefined : this.regex(this.delimited(opening.slice(-1), true));
  }
}

function readOperands(reader: Reader, command: SedCommand): void {
  const { letter } = command;
  if ('aic'.includes(letter)) {
    reader.take(/^[ \t]*(\\\n?)?/);
    command.text = (reader.take(/^(\\.|[^\\\n])*/s) ?? '').replace(/\\(.)/gs, '$1');
  } else if (letter === 's' || letter === 'y') {
    const delimiter = reader.take(/^[^\\\n]/) ?? '/';
    const first = reader.delimited(delimiter, letter === 's');
    command.text = reader.delimited(delimiter);
    if (letter === 'y') {
      [command.sources, command.text] = [interpretEscapes(first), interpretEscapes(command.text)];
      if (command.sources.length !== command.text.length) throw fail('the two sides of y differ in length');
      return;
    }
    command.flags = reader.take(/^[gpI\d]*/) ?? '';
    command.regex = reader.regex(first, command.flags.includes('I'));
    if (!/^[gpI]*([1-9]\d*)?[gpI]*$/.test(command.flags)) throw fail(`${command.flags} are not flags of s`);
    const [strange] = command.text.replaceAll('\\\\', '').match(/\\(?![nt])[A-Za-z]/) ?? [];
    if (strange) throw fail(`${strange} in a replacement is not supported`);
    const groups = command.regex === 'again' ? 9 : command.regex.groups;
    if ([...command.text.matchAll(/\\(.)/gs)].some(([, digit]) => Number(digit) > groups))
      throw fail('the replacement names a group that the pattern lacks');
  } else if (!'dpq=nNhHgGx{'.includes(letter)) throw fail(`the command ${letter} is not supported`);
}

export function parseSed(script: string, extended: boolean): SedCommand[] {
  const reader = new Reader(script, extended);
  const commands: SedCommand[] = [];
  const open: SedCommand[] = [];
  for (reader.take(/^[\s;]*/); reader.rest; reader.take(/^[\s;]*/)) {
    if (reader.take(/^#.*/)) continue;
    if (reader.take(/^\}/)) {
      const block = open.pop();
      if (!block) throw fail('a } has no {');
      block.skipTo = commands.length;
      continue;
    }
    const from = reader.address();
    const ranged = from !== undefined && reader.take(/^\s*,\s*/);
    const to = ranged ? reader.address() : undefined;
    const negated = reader.take(/^\s*!?\s*/)?.includes('!') ?? false;
    const letter = reader.take(/^\S/);
    if (!letter || (ranged && to === undefined)) throw fail('a command is incomplete');
    const command: SedCommand = {
      letter,
      from,
      to,
      negated,
      inRange: false,
      started: false,
      skipTo: commands.length + 1,
      text: '',
      flags: '',
      sources: '',
    };
    readOperands(reader, command);
    if (letter === '{') open.push(command);
    else if (!/^[ \t]*([;\n}#]|$)/.test(reader.rest))
      throw fail(`"${reader.rest.slice(0, 20)}" after ${letter} is not supported`);
    if (letter === 'q' && to !== undefined) throw fail('q takes one address');
    if (commands.push(command) > MOST_COMMANDS) throw fail(`the limit is ${MOST_COMMANDS} commands`);
  }
  if (open.length > 0) throw fail('a { has no }');
  return commands;
}
