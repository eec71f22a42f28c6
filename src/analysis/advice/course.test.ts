// What happens in the course of a recording: a verdict is of its whole, and says what is over.
import { expect, test } from 'vitest';
import { recording } from '../../../scripts/testing/recording.ts';
import { factsOf } from '../facts/facts.ts';
import { Capture } from '../read/capture.ts';
import { readText } from '../read/read.ts';
import { adviceAnswer } from '../report/findings.ts';
import { advise } from './advise.ts';

async function adviceOn(...texts) {
  const capture = new Capture();
  for (const text of texts) await readText(capture, [text]);
  const advice = advise(factsOf(capture));
  const found = (id) => advice.findings.find((one) => one.id === id);
  return { ...advice, first: advice.findings[0], found, answer: adviceAnswer(advice, '') };
}

test('a zero in vmstat -s yields to the rows after it', async () => {
  const zeros = '0 paging space page outs\n0 pages examined by clock\n';
  const said = async (reads) => (await adviceOn(zeros, recording({ at: () => ({ reads }) }))).first.evidence;
  expect(await said(0)).toContain('to scan');
  expect(await said(3500)).not.toContain('to scan');
});

/** 400 MB an interval, all of it onto the 8 GB of paging space. */
const leaking = (index) => ({ comp: 98, po: 340, used: 400 * index, top: [[77, 'lk', 8000 + 400 * index]] });

test.each([23, 30])('a leak that ends as paging space fills gets no size to buy (%i intervals)', async (count) => {
  const at = (index) => (index <= 20 ? leaking(index) : { used: 2048 });
  const { first, found } = await adviceOn(recording({ count, at }));
  expect(first).toMatchObject({ id: 'leak', certain: false, evidence: expect.stringMatching(/01:40:00.*98% full/) });
  expect(found('overcommitted').advice).not.toMatch(/\d [MG]B/);
  expect(found('paging-space-low').evidence).toMatch(/was 98% full.*end.*25% full/);
});

test('a program that grows and ends with paging space to spare is no leak', async () => {
  const { found } = await adviceOn(recording({ at: (index) => (index <= 8 ? leaking(index) : {}) }));
  expect(found('leak')).toBeUndefined();
});

test('a live leak is decided well within the time left, and no size is promised', async () => {
  const { first, found, answer } = await adviceOn(recording({ count: 17, at: leaking }));
  const [, step, count] = /-i (\d+) (\d+)/.exec(first.seenWith);
  expect(step * count).toBeLessThan((((8192 - 6400) / 400) * 300) / 3);
  expect(answer.sentence).toMatch(/^Memory use keeps growing.*22 minutes/);
  expect(answer.actionHtml).toMatch(/^<p>To buy time/);
  expect(found('overcommitted').advice).toContain('If it stops here');
});

test('paging that stopped says when, and paging that only pauses does not', async () => {
  const tunables = '5300-12-09-1341\nlru_file_repage = 1\nminperm% = 20\n';
  const paging = (pages) =>
    adviceOn(tunables, recording({ at: (index) => ({ po: pages(index) ? 900 : 0 }) }).replace('7.1.4.30', '5.3.12.9'));
  const { first, answer } = await paging((index) => index < 6);
  expect(first.evidence).toMatch(/stopped at 2026-01-05 00:25:00.*90 minutes/);
  expect(answer.sentence).toMatch(/^Programs were.*stopped/);
  expect(answer.actionHtml).toMatch(/check them first.*Run.*Undo/s);
  expect((await paging((index) => index % 6 === 0)).first.evidence).not.toContain('stopped');
});

test('a shortage reads as cured only if paging ended with the added memory', async () => {
  const grown = (until) =>
    recording({ at: (index) => ({ comp: index < 8 ? 99 : 50, po: index < until ? 900 - index : 0 }) }).replace(
      /^(MEM,T00(?:09|[12]\d),.*)16384/gm,
      '$132768',
    );
  expect((await adviceOn(grown(8))).answer.sentence).toContain('cured');
  expect((await adviceOn(grown(16))).answer.sentence).not.toContain('cured');
});

test('page-ins alone are programs waiting now, on the host that the prompts name', async () => {
  const { machine, answer } = await adviceOn(`root@erp01:/ # vmstat 5 2
System configuration: lcpu=16 mem=32768MB
 r  b   avm   fre  re  pi  po  fr   sr  cy  in   sy  cs us sy id wa
 3  4 7110200  5210   0 410   0 2100 4300   0 900 12000 5000 20 10 40 30
 2  5 7110250  5100   0 520   0 2300 4500   0 910 12100 5100 21 10 37 32
`);
  expect([machine, answer.sentence]).toEqual([
    expect.stringMatching(/^erp01,/),
    expect.stringContaining('waiting now'),
  ]);
});
