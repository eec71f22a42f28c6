import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Vi } from './vi.ts';

const NAMES = { '⎋': 'escape', '⏎': 'return' };
function edited(text, keys) {
  const vi = new Vi(text.split('/'));
  for (const key of keys) vi.press(NAMES[key] ?? key);
  return vi;
}

// Lines are separated by slashes. Each result is what POSIX's vi gives.
test.each([
  ['one two three', 'wcwTWO⎋', 'one TWO three'],
  ['one two three', '2dw', 'three'],
  ['one two/three', 'wdw', 'one /three'],
  ['a = "960"', 'f"lct"1⎋', 'a = "1"'],
  ['a b c', 'cwx⎋w.w.', 'x x x'],
  ['abcdef', '3xp', 'dabcef'],
  ['a/b/c', 'ddp', 'b/a/c'],
  ['a/b/c', '2yyGp', 'a/b/c/a/b'],
  ['a/b/c', 'jdG', 'a'],
  ['a/b/c', 'ddu', 'a/b/c'],
  ['a/b/c', 'dduu', 'b/c'],
  ['abc', '2rx$~', 'xxC'],
  ['abc', 'Rxy⎋Az⏎w⎋', 'xycz/w'],
  ['a/  b', 'J3i-⎋', 'a--- b'],
  ['one two', '$bDOtop⎋', 'top/one '],
  ['a.b c', 'dW', 'c'],
  ['a.b c', 'de', 'b c'],
  ['long line/x/long line', '$jjx', 'long line/x/long lin'],
])('%s after %s is %s', (text, keys, result) => {
  expect(edited(text, keys).lines.join('/')).toBe(result);
});

test('whatever is typed, the cursor stays in the text', () => {
  const keys = fc.array(fc.constantFrom(...'hjklwbeWBE0$^G2dcyxXpPuJ.~rfFtT;,iaoOAI<>⎋⎋⎋⏎ '), { maxLength: 60 });
  fc.assert(
    fc.property(keys, (typed) => {
      const { lines, row, column } = edited('one two//  a.b  /x', typed);
      expect(column >= 0 && column <= lines[row].length).toBe(true);
    }),
    { numRuns: 500 },
  );
});
