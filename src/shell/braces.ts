// Brace expansion: {a,b} and {1..5}. As in ksh93, it follows splitting, so the braces may come from a variable.
import { unsupported } from './errors.ts';
import { checkFieldCount } from './fields.ts';

const INNERMOST = /\{([^{}]*(?:,|\.\.)[^{}]*)\}/;

function alternatives(inside: string): string[] | undefined {
  if (inside.includes(',')) return inside.split(',');
  const [, first, last, by = '1'] = /^(-?(?:0|[1-9]\d*))\.\.(-?\d+)(?:\.\.([1-9]\d*))?$/.exec(inside) ?? [];
  const distance = Number(last) - Number(first);
  if (first === undefined || (distance < 0 && by !== '1')) return undefined;
  const length = Math.floor(Math.abs(distance) / Number(by)) + 1;
  checkFieldCount(length);
  return Array.from({ length }, (_, index) => String(Number(first) + Math.sign(distance) * index * Number(by)));
}

/** The patterns that one pattern stands for. A backslash quotes the next character. */
export function withoutBraces(pattern: string, results: string[] = []): string[] {
  const masked = pattern.replace(/\\./gs, '__');
  const match = INNERMOST.exec(masked);
  if (!match) {
    checkFieldCount(results.push(pattern));
    return results;
  }
  const [before, after] = [pattern.slice(0, match.index), pattern.slice(match.index + match[0].length)];
  const inside = pattern.slice(match.index + 1, match.index + match[0].length - 1);
  const words = inside.includes('\\,') || before.includes('{') ? undefined : alternatives(inside);
  if (!words) throw unsupported(`the brace expansion in ${pattern}`);
  for (const word of words) withoutBraces(before + word + after, results);
  return results;
}
