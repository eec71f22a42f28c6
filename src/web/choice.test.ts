import fc from 'fast-check';
import { expect, test } from 'vitest';
import { UserError } from '../base/errors.ts';
import { nodeHost } from '../node/host.ts';
import { builtInMachine, withOptions } from '../store/machines.ts';
import { fragmentOf, parseFragment, wordsFor } from './choice.ts';

const menu = { machines: [{ name: 'aix7-small' }], examples: [{ name: 'leak' }], drills: [{ name: 'a & b' }] };

test('a link comes back as it was written', () => {
  for (const choice of [
    { drill: 'a & b', words: { seed: '7' } },
    { example: 'leak', words: {} },
    { words: { level: '7.2', memory: '8G' } },
  ])
    expect(parseFragment(fragmentOf(choice), menu, [])).toEqual(choice);
});

test("a machine's link holds only what differs from the built-in one", () => {
  const spec = withOptions(builtInMachine(nodeHost, 'aix7-small'), { memory: '8G' });
  expect(wordsFor(nodeHost, spec)).toEqual({ machine: 'aix7-small', memory: '8G' });
});

test('any fragment gives options or a plain error, and never an unknown example or a new profile', () => {
  const word = fc.oneof(fc.constantFrom('example', 'profile', 'drill', 'seed', '__proto__', 'twin', '%'), fc.string());
  fc.assert(
    fc.property(fc.array(fc.tuple(word, word), { maxLength: 3 }), (pairs) => {
      try {
        const { words, example, twin } = parseFragment(pairs.map((pair) => pair.join('=')).join('&'), menu, []);
        expect([words.profile, example, twin]).toEqual([undefined, undefined, undefined]);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
      }
    }),
  );
});
