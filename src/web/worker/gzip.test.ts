import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { scratchFile } from '../../../scripts/testing/scratch.ts';
import { hostFiles } from '../../node/files.ts';
import { gunzipped } from './gzip.ts';

const DAMAGED = 'its gzip data is damaged';
const TEXT = Array.from({ length: 20_000 }, (_, row) => `MEM,T${row},${(row * row) % 9973}\n`).join('');
const [WHOLE, SHORT] = [gzipSync(TEXT), gzipSync('end\n')];
const flipped = (bytes, at) => bytes.map((byte, index) => (index === bytes.length + at ? byte ^ 1 : byte));
/** With an extra field, a name and a comment. */
const NAMED = Buffer.from([0x1f, 0x8b, 8, 28, 0, 0, 0, 0, 0, 3, 2, 0, 0, 0, 97, 0, 98, 0]);

async function textOf(stream) {
  const pieces = [];
  try {
    for await (const piece of stream) pieces.push(piece);
  } catch (error) {
    return error.message;
  }
  return Buffer.concat(pieces).toString();
}

async function* inPieces(bytes, size) {
  for (let start = 0; start < bytes.length; start += size) yield bytes.subarray(start, start + size);
}

const inPage = (bytes, size = 2 ** 20) => textOf(gunzipped(inPieces(bytes, size)));
const inNode = (bytes) => textOf(hostFiles.stream(scratchFile('day.gz', bytes), () => {}));

test.each([
  ['one member', [WHOLE], TEXT],
  ['a header with every text', [NAMED, SHORT.subarray(10)], 'end\n'],
  ['stored blocks', [gzipSync(TEXT, { level: 0 })], TEXT],
  ['several members', [WHOLE, gzipSync(''), SHORT], `${TEXT}end\n`],
  ['padding', [WHOLE, SHORT, Buffer.alloc(10_240)], `${TEXT}end\n`],
  ['a cut trailer', [WHOLE.subarray(0, -5)], TEXT],
  ['a cut second header', [WHOLE, SHORT.subarray(0, 6)], TEXT],
  ['a wrong checksum', [flipped(WHOLE, -8)], DAMAGED],
  ['a wrong length', [flipped(WHOLE, -1)], DAMAGED],
  ['a wrong checksum in the first member', [flipped(SHORT, -6), WHOLE], DAMAGED],
  ['a wrong checksum before padding', [flipped(SHORT, -6), Buffer.alloc(512)], DAMAGED],
  ['a changed byte', [flipped(WHOLE, -9000)], DAMAGED],
  ['text after the end', [SHORT, Buffer.from('regards')], DAMAGED],
])('the page and the command line agree on a gzip with %s', async (_, parts, expected) => {
  const bytes = Buffer.concat(parts);
  const results = [await inNode(bytes), await inPage(bytes), await inPage(bytes, bytes.length > 1000 ? 61 : 1)];
  expect(results.map((text) => text === expected)).toEqual([true, true, true]);
});

test('a gzip that was cut anywhere keeps what the command line keeps', async () => {
  const bytes = gzipSync(TEXT.slice(0, 600));
  for (let length = 2; length <= bytes.length; length++)
    expect(await inPage(bytes.subarray(0, length)), `${length}`).toBe(await inNode(bytes.subarray(0, length)));
});
