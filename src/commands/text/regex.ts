// Regular expressions on RE2: matching never backtracks, and finds the leftmost longest match.
import { RE2JS } from 're2js';
import { messageOf, UserError } from '../../base/errors.ts';
import { checkHeld, joinHeld } from '../../partition/streams.ts';
import type { Translation } from './regex-syntax.ts';

/** A search takes up to a step for each character and each instruction of the expression. */
const MOST_STEPS = 40_000_000;
/** Each of many searches may read to the end of the line, and RE2 does not say how far it read. So this one is a time. */
const MOST_MILLISECONDS = 1000;
const MOST_INSTRUCTIONS = 20_000;

export interface Match {
  start: number;
  end: number;
  group(index: number): string;
}

export class Regex {
  readonly groups: number;
  private readonly program: RE2JS;
  private readonly size: number;
  private readonly translation: Translation;

  constructor(translation: Translation, ignoreCase = false) {
    const { source, endsWord } = translation;
    const flags = RE2JS.LONGEST_MATCH | RE2JS.DOTALL | (ignoreCase ? RE2JS.CASE_INSENSITIVE : 0);
    const repeats = [...source.matchAll(/\{(?:\d+,)?(\d+),?\}/g)].reduce(
      (total, [, count]) => total + Number(count),
      0,
    );
    if (
      source.length + repeats > MOST_INSTRUCTIONS ||
      (repeats > 0 && source.includes('){') && source.length * repeats > 50 * MOST_INSTRUCTIONS)
    )
      throw new UserError(`the patterns are past the limit of ${MOST_INSTRUCTIONS} parts`, 2);
    try {
      // The end of a word is a boundary with no word character after it.
      this.program = RE2JS.compile(endsWord ? `(${source})(?:\\W|$)` : source, flags);
    } catch (error) {
      throw new UserError(`bad regular expression: ${messageOf(error).replace('error parsing regexp: ', '')}`, 2);
    }
    this.translation = translation;
    this.size = this.program.programSize();
    this.groups = this.program.groupCount() - Number(endsWord);
  }

  /** The most steps that one search of this text can take. */
  cost(text: string): number {
    return text.length * this.size;
  }

  test(text: string): boolean {
    if (this.translation.startsWord) return !this.matches(text).next().done;
    this.checkSteps(this.cost(text));
    return this.program.test(text);
  }

  /** As in sed and awk, an empty match directly after another match does not count. */
  *matches(text: string): Generator<Match> {
    const { startsWord, endsWord } = this.translation;
    const whole = Number(endsWord);
    const found = this.program.matcher(text);
    const deadline = performance.now() + MOST_MILLISECONDS;
    this.checkSteps(this.cost(text));
    for (let [from, previousEnd] = [0, -1]; from <= text.length && found.find(from); ) {
      if (performance.now() > deadline)
        throw new UserError('matching one line takes more than the limit of a second', 2);
      const [start, end] = [found.start(whole), found.end(whole)];
      const counts = !startsWord || /\w/.test(text.charAt(start));
      if (counts && end !== previousEnd) yield { start, end, group: (index) => found.group(index + whole) ?? '' };
      if (counts) previousEnd = end;
      from = counts && end > start ? end : start + 1;
    }
  }

  private checkSteps(steps: number): void {
    if (steps > MOST_STEPS)
      throw new UserError(`matching one line could take more than the limit of ${MOST_STEPS} steps`, 2);
  }
}

/** Replaces the matches from the `first` to the `last`, counting from 1. */
export function replace(
  regex: Regex,
  text: string,
  first: number,
  last: number,
  replacement: (match: Match) => string[],
) {
  let [result, from, seen, count] = ['', 0, 0, 0];
  for (const match of regex.matches(text)) {
    if (++seen < first) continue;
    result += text.slice(from, match.start) + joinHeld(replacement(match));
    checkHeld(result.length);
    from = match.end;
    count++;
    if (seen === last) break;
  }
  return { text: result + text.slice(from), count };
}
