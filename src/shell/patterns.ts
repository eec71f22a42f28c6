// Shell patterns, for file names, `case` and ${name#pattern}. A backslash makes the next character literal.
import type { Files } from '../partition/files.ts';
import { bracketEnd, bracketTest } from './brackets.ts';

type Step = '*' | ((character: string) => boolean);

export const escapePattern = (text: string): string => text.replace(/[\\*?[]/g, '\\$&');

function compile(pattern: string): Step[] {
  const steps: Step[] = [];
  for (let at = 0; at < pattern.length; at++) {
    const end = pattern[at] === '[' ? bracketEnd(pattern, at, '!^') : -1;
    if (end > 0) {
      steps.push(bracketTest(pattern.slice(at, end + 1).replace(/^\[!/, '[^')));
      at = end;
    } else if (pattern[at] === '*') steps.push('*');
    else if (pattern[at] === '?') steps.push(() => true);
    else {
      const literal = pattern[at] === '\\' && at + 1 < pattern.length ? pattern[++at] : pattern[at];
      steps.push((character) => character === literal);
    }
  }
  return steps;
}

/** Goes back only to the last star, so no pattern can take more than quadratic time. */
export function matcher(pattern: string): (text: string) => boolean {
  const steps = compile(pattern);
  return (text) => {
    let [step, at, star, resume] = [0, 0, -1, 0];
    while (at < text.length) {
      const current = steps[step];
      if (current === '*') [star, resume] = [step++, at];
      else if (current?.(text[at])) [step, at] = [step + 1, at + 1];
      else if (star < 0) return false;
      else [step, at] = [star + 1, ++resume];
    }
    return steps.slice(step).every((rest) => rest === '*');
  };
}

export const isPattern = (pattern: string): boolean => /[*?[]/.test(pattern.replace(/\\./gs, ''));

export function glob(files: Files, pattern: string): string[] {
  let paths = [pattern.startsWith('/') ? '/' : ''];
  for (const part of pattern.split('/').filter(Boolean)) {
    const matches = matcher(part);
    const wanted = (name: string): boolean => matches(name) && (!name.startsWith('.') || part.startsWith('.'));
    const names = (path: string): string[] =>
      isPattern(part) ? files.list(path || '.').filter(wanted) : [part.replace(/\\(.)/gs, '$1')];
    paths = paths.flatMap((path) => names(path).map((name) => (path ? `${path.replace(/\/$/, '')}/${name}` : name)));
  }
  return paths.filter((path) => files.find(path));
}
