import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatNotation, parseNotation } from './notation.ts';

test.each([
  [131072n, '128K'],
  [11010048n, '10752K'],
  [2097151n, '2M-1'],
  [6422527n, '6M-1'],
  [318276n, '318276'],
  [8808038n, '8601K'],
  [2n ** 63n - 1n, '8E-1'],
  [-1n, '-1'],
])('-L writes %i as %s', (value, text) => expect(formatNotation(value)).toBe(text));

test('a written number fits its column, and never reads back as more than it was', () => {
  fc.assert(
    fc.property(fc.bigInt(0n, 2n ** 63n - 1n), (value) => {
      expect(formatNotation(value).length).toBeLessThanOrEqual(7);
      expect(parseNotation(formatNotation(value))).toBeLessThanOrEqual(value);
    }),
  );
});
