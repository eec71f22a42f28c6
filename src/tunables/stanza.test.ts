import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readTunablesFile } from './files.ts';
import { editStanza, parseStanzas } from './stanza.ts';

const line = fc.oneof(
  fc.constantFrom(
    'vmo:',
    'ioo:',
    'odd:',
    '',
    '# note',
    '\tminfree = "1000"',
    ' maxfree=8 # why',
    'maxperm% = "DEFAULT"',
    'minfree = "x"',
    'npswarn = "-1"',
  ),
  fc.string(),
);
const file = fc.array(line).map((lines) => lines.join('\n'));

test('the first occurrence of a stanza or a name wins', () => {
  const { stanzas } = parseStanzas('vmo:\r\n\tminfree = "1"  # one\r\n\tminfree = "2"\r\nvmo:\r\n\tmaxfree = "3"\r\n');
  expect([...stanzas.get('vmo')]).toEqual([['minfree', { value: '1', comment: 'one' }]]);
});

test('an edit takes effect in any file, and keeps the comments on other lines', () => {
  fc.assert(
    fc.property(file, (text) => {
      const edited = editStanza(text, 'vmo', new Map([['minfree', '77']]));
      expect(parseStanzas(edited).stanzas.get('vmo').get('minfree').value).toBe('77');
      expect(edited.split('# note').length).toBe(text.split('# note').length);
    }),
  );
});

test('whatever a file holds, what is accepted from it keeps minfree below maxfree', () => {
  const tuning = {
    level: '5.3',
    settings: {},
    frames: 2 ** 20,
    lruable: 1e6,
    pinned: 0,
    numpsblks: 2 ** 17,
    cpus: 4,
    pools: 1,
    defaultPools: 1,
  };
  fc.assert(
    fc.property(file, (text) => {
      const values = Object.fromEntries(
        readTunablesFile(tuning, text).changes.map(({ tunable, value }) => [tunable.name, value]),
      );
      expect(values.minfree ?? 960n).toBeLessThan(values.maxfree ?? 1088n);
    }),
  );
});
