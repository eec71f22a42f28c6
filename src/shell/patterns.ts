// ksh patterns, for file names, `case`, [[ ]] and ${name#pattern}. A backslash makes the next character literal.
// Matching follows every place where the text could have got to at once, so it never backtracks.

import { bracketEnd, bracketTest } from '../base/brackets.ts';
import { checkHeld } from '../partition/streams.ts';
import { LimitError, unsupported } from './errors.ts';

const LONGEST_PATTERN = 4096;
const MOST_STEPS = 8_000_000;

/** A group is ?(…), *(…), +(…), @(…) or !(…). */
type Group = { operator: string; alternatives: Step[][] };
type Step = '*' | Group | ((character: string) => boolean);

export const escapePattern = (text: string): string => text.replace(/[-\\*?[\]!^()|&+@{}~,]/g, '\\$&');
export const unescapePattern = (pattern: string): string => pattern.replace(/\\(.)/gs, '$1');
export const isPattern = (pattern: string): boolean => /[*?[(]/.test(pattern.replace(/\\./gs, ''));

function compile(pattern: string): Step[] {
  if (pattern.length > LONGEST_PATTERN)
    throw new LimitError(`a pattern may have at most ${LONGEST_PATTERN} characters`);
  let at = 0;
  const group = (operator: string): Group => {
    const alternatives = [sequence(true)];
    while (pattern[at++] === '|') alternatives.push(sequence(true));
    if (at > pattern.length) throw unsupported(`the open bracket in the pattern ${pattern}`);
    return { operator, alternatives };
  };
  const step = (inGroup: boolean): Step => {
    const start = at;
    const character = pattern[at++];
    if (('~}%'.includes(character) && pattern[at] === '(') || (inGroup && character === '&'))
      throw unsupported(`the pattern ${pattern}`);
    if ('?*+@!'.includes(character) && pattern[at] === '(') {
      at++;
      return group(character);
    }
    if (character === '(') return group('@');
    if (character === '*') return '*';
    if (character === '?') return () => true;
    const end = character === '[' ? bracketEnd(pattern, start, '!^', true) : -1;
    if (end > 0) {
      at = end + 1;
      return bracketTest(pattern.slice(start, at).replace(/^\[!/, '[^'));
    }
    const literal = character === '\\' && at < pattern.length ? pattern[at++] : character;
    return (other) => other === literal;
  };
  const sequence = (inGroup: boolean): Step[] => {
    const steps: Step[] = [];
    while (at < pattern.length && !(inGroup && '|)'.includes(pattern[at]))) steps.push(step(inGroup));
    return steps;
  };
  return sequence(false);
}

const reversed = (steps: Step[]): Step[] =>
  steps
    .map((step) => (typeof step === 'object' ? { ...step, alternatives: step.alternatives.map(reversed) } : step))
    .reverse();

/** The lengths of the starts of `text` that match, in order. With `backwards`, of its ends. */
function matchedLengths(steps: Step[], text: string, backwards = false, used = { work: 0 }): number[] {
  const spend = (count: number): void => {
    used.work += count;
    if (used.work > MOST_STEPS)
      throw new LimitError(`matching a pattern takes more than the limit of ${MOST_STEPS} steps`);
  };
  const onwards = (first: number): number[] => {
    spend(text.length - first);
    return Array.from({ length: text.length - first + 1 }, (_, index) => first + index);
  };
  const inOrder = (places: Iterable<number>): number[] => [...new Set(places)].sort((a, b) => a - b);
  const once = ({ alternatives }: Group, places: number[]): number[] =>
    inOrder(alternatives.flatMap((alternative) => after(alternative, places)));
  const afterGroup = (group: Group, places: number[]): number[] => {
    if (group.operator === '@') return once(group, places);
    if (group.operator === '?') return inOrder([...places, ...once(group, places)]);
    const reached = new Set(group.operator === '*' ? places : []);
    for (const place of group.operator === '!' ? places : []) {
      const excluded = new Set(once(group, [place]));
      for (const end of onwards(place)) if (!excluded.has(end)) reached.add(end);
    }
    for (let fresh = group.operator === '!' ? [] : places; fresh.length > 0; ) {
      fresh = once(group, fresh).filter((place) => !reached.has(place));
      for (const place of fresh) reached.add(place);
    }
    return inOrder(reached);
  };
  const after = (sequence: Step[], starts: number[]): number[] => {
    let places = starts;
    for (const step of sequence) {
      if (places.length === 0) break;
      spend(places.length * (typeof step === 'object' ? 16 : 1));
      if (step === '*') places = onwards(places[0]);
      else if (typeof step === 'object') places = afterGroup(step, places);
      else {
        const fits = (place: number): boolean =>
          place < text.length && step(text[backwards ? text.length - 1 - place : place]);
        places = places.filter(fits).map((place) => place + 1);
      }
    }
    return places;
  };
  return after(backwards ? reversed(steps) : steps, [0]);
}

export function matcher(pattern: string): (text: string) => boolean {
  if (!isPattern(pattern)) return (text) => text === unescapePattern(pattern);
  const steps = compile(pattern);
  return (text) => matchedLengths(steps, text).at(-1) === text.length;
}

/** ${name#pattern} and its kin: # and % take the shortest match from the start and the end, ## and %% the longest. */
export function trimmed(text: string, operator: string, pattern: string): string {
  const fromEnd = operator[0] === '%';
  const length = matchedLengths(compile(pattern), text, fromEnd).at(operator.length === 1 ? 0 : -1) ?? 0;
  return fromEnd ? text.slice(0, text.length - length) : text.slice(length);
}

/** ${name/pattern/text} replaces the first longest match; // all of them, /# one at the start and /% one at the end. */
export function replaced(text: string, operator: string, pattern: string, replacement: string): string {
  if (pattern === '' && operator.length === 2 && operator !== '//') throw unsupported(`${operator} with no pattern`);
  if (pattern === '') return text;
  const steps = compile(pattern);
  const used = { work: 0 };
  const longest = (rest: string): number => {
    const length = matchedLengths(steps, rest, operator === '/%', used).at(-1);
    if (length === 0 && replacement) throw unsupported(`replacing an empty match of ${pattern}`);
    return length ?? 0;
  };
  if (operator === '/#' || operator === '/%') {
    const length = longest(text);
    if (length === 0) return text;
    return operator === '/#' ? replacement + text.slice(length) : text.slice(0, -length) + replacement;
  }
  let [result, at] = ['', 0];
  do {
    const length = longest(text.slice(at));
    result += length > 0 ? replacement : text.charAt(at);
    checkHeld(result.length);
    at += length || 1;
    if (length > 0 && operator === '/') break;
  } while (at < text.length);
  return result + text.slice(at);
}
