import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { describeWithChromium, withChromium } from '../../../scripts/testing/browser.ts';
import { output, outputJson } from '../../../scripts/testing/cli.ts';
import { recording } from '../../../scripts/testing/recording.ts';
import { scratch, scratchFile } from '../../../scripts/testing/scratch.ts';
import { columnsOf, gapsIn, Thinner } from './thinning.ts';

const MIDNIGHT = Date.UTC(2026, 0, 5) / 1000;
const burst = (index) => ({ 7: { comp: 98, po: 400 }, 8: { comp: 99, po: 90 } })[index] ?? {};

async function report(command, texts, ...options) {
  const path = join(scratch(), 'report.html');
  const files = texts.map((text, index) => scratchFile(`file${index}`, text));
  const printed = await output([command, ...files, ...options, '--html', path]);
  const html = readFileSync(path, 'utf8');
  const charts = JSON.parse(/id="data">(.*?)<\/script>/.exec(html)[1]);
  return { html, charts, files, printed, sentence: /<h1.*?>(.*?)<\/h1>/.exec(html)[1] };
}
const valuesOf = ({ series }, name) => series.find(({ label }) => label === name)?.values;

describe('the chart of memory', () => {
  test('adds up to the size, where that changes and where the recording does not add up', async () => {
    const text = recording({ at: burst })
      .replace(/^(MEM,T002\d,.*),16384.0,/gm, '$1,24576.0,')
      .replace('MEMNEW,T0003,40.0,49.9', 'MEMNEW,T0003,40.0,52.0')
      .replace('MEMNEW,T0004,40.0,49.9', 'MEMNEW,T0004,40.0,30.0');
    const { memory } = (await report('advise', [text])).charts;
    const areas = memory.series.filter(({ isArea }) => isArea);
    expect(valuesOf(memory, 'Size')).toEqual([...Array(19).fill(16384), ...Array(5).fill(24576)]);
    for (const [index, size] of valuesOf(memory, 'Size').entries())
      expect(areas.reduce((total, { values }) => total + values[index], 0)).toBeCloseTo(size, 0);
    expect([valuesOf(memory, 'Kernel')[0], valuesOf(memory, 'Programs')[0]]).toEqual([1638.4, 6553.6]);
    expect(valuesOf(memory, 'Not accounted for')[3]).toBeCloseTo(0.2 * 16384 - 16, 0);
  });

  test('marks the interval that advise judged, on the day that it judged, and leaves the time between days blank', async () => {
    const days = [recording({ date: '06-JAN-2026' }), recording({ at: burst })];
    const { charts, printed, sentence } = await report('advise', days);
    expect(printed.replace(/\s+/g, ' ')).toContain('at 2026-01-05 00:35:00');
    expect(charts.memory.marks.map(({ x }) => x)).toEqual([MIDNIGHT + 7 * 300]);
    expect(valuesOf(charts.memory, 'Size')).toEqual([...Array(24).fill(16384), null, ...Array(24).fill(16384)]);
    expect(sentence).toBe(
      'The programs needed more memory than the machine had; the paging stopped before the recording ended.',
    );
  });

  test('invents no kernel, no programs and no CPU time', async () => {
    const { charts, html } = await report('advise', [recording({ at: () => ({ system: 0 }) })]);
    expect(charts.memory.series.map(({ label }) => label)).toEqual([
      'Kernel and programs',
      'File cache',
      'Free',
      'Size',
    ]);
    expect(charts.memory.title).toContain('does not tell the kernel from programs');
    expect(html).toMatch(/does not list processes.*does not show CPU time/s);
  });
});

test('CPU time and programs are drawn where they were recorded, and not in between', async () => {
  const text = recording({
    count: 4,
    at: (index) => ({
      top:
        index === 2
          ? []
          : [
              [1, 'db', 100],
              [2, 'db', 50],
            ],
    }),
  });
  const { charts } = await report('advise', [`${text}CPU_ALL,T0001,30.0,5.0,12.0,53.0\n`]);
  expect(valuesOf(charts.programs, 'db')).toEqual([150, 150, null, 150]);
  expect(charts.cpu.series.map(({ label, values }) => [label, values[0], values[1]])).toEqual([
    ['System', 5, null],
    ['User', 30, null],
    ['Waiting for I/O', 12, null],
  ]);
});

test('a log has no chart over time, and a guess is not put as a fact', async () => {
  const log = await output(['--machine', 'ibm-maxperm', '-c', 'sleep 60; vmstat -v; vmstat 2 3']);
  const { charts, sentence, html } = await report('advise', [log]);
  expect([charts, sentence]).toEqual([{}, expect.stringMatching(/^It may be that /)]);
  expect(html).toMatch(/Not certain.*Memory, 4.0 GB/s);
  expect(html).not.toContain('<dt>Run');
});

test('thinning keeps every figure’s peak at its own time, and a burst stays one interval wide', () => {
  const figures = fc.array(fc.tuple(fc.nat(1000), fc.nat(1000)), { minLength: 200, maxLength: 600 });
  fc.assert(
    fc.property(figures, fc.nat(197), (rows, before) => {
      const thinner = new Thinner(rows.length, 10);
      const all = rows.with(before + 1, [5000, 0]);
      for (const [at, [a, b]] of all.entries()) thinner.add({ at, values: { a, b } }, false);
      const { x, column } = columnsOf(thinner.points());
      expect(x.length).toBeLessThanOrEqual(50);
      expect(x).toEqual(expect.arrayContaining([before, before + 1, before + 2]));
      expect(column('a')).toEqual(x.map((at) => all[at][0]));
      expect(Math.max(...column('b'))).toBe(Math.max(...all.map(([, b]) => b)));
    }),
    { seed: 26, numRuns: 50 },
  );
});

test('a lost snapshot or a long silence is a gap, and a late snapshot is not', () => {
  const gaps = (times, indexes = [...times.keys()]) =>
    gapsIn(
      times.map((at, place) => ({ at, index: indexes[place] })),
      60,
    );
  expect(gaps([0, 60, 180, 240])).toEqual([]);
  expect(gaps([0, 60, 180, 240], [0, 1, 3, 4])).toEqual([[60, 180]]);
  expect(gaps([0, 60, 4000, 4060])).toEqual([[60, 4000]]);
});

test('size draws replays on both sides of the least size, and says first that it is not reliable', async () => {
  const { charts, files, sentence } = await report('size', [recording({ count: 6 })]);
  const [{ current, least, recommended }] = (await outputJson(['size', ...files])).hosts;
  const { x, marks, series } = charts.sizes;
  expect(marks.map((mark) => mark.x * 2 ** 20)).toEqual([current, least, recommended]);
  expect(series[0].values[0]).toBeGreaterThan(5);
  expect(series[0].values.slice(x.indexOf(least / 2 ** 20))).toEqual([0, 0, 0]);
  expect(sentence).toContain('cannot say reliably');
});

describeWithChromium('the report, in a browser', () => {
  test("shares a cursor and a zoom, loads nothing, and keeps the file's text as text", async () => {
    const name = '</title></script><img src=x onerror=alert(1)>';
    const text = recording({
      host: `${name}\x1b]0;x\x07`,
      at: () => ({
        top: [
          [1, name, 900],
          [2, '__proto__', 80],
        ],
      }),
    });
    const { html, printed } = await report('replay', [text], '--memory', '12G');
    expect(printed).not.toContain('\x1b');
    await withChromium(async (context) => {
      const page = await context.newPage();
      const events = [];
      for (const event of ['request', 'pageerror', 'dialog', 'console']) page.on(event, () => events.push(event));
      await page.setContent(html);
      expect(await page.textContent('h1')).toBe('With memory 12G, the machine would not page.');
      expect(await page.textContent('.masthead')).toContain(name);
      expect(await page.locator('.key').first().textContent()).toMatch(/recorded.*simulated.*what-if/);
      expect(await page.textContent('figure:has([data-chart=programs]) .key')).toBe(`${name}__proto__`);
      const moments = async () => [...new Set(await page.locator('.moment').allTextContents())];
      const reset = page.getByRole('button', { name: /Show all/ });
      const chart = page.locator('.u-over').first();
      const { width } = await chart.boundingBox();
      const at = (minutes) => ({ position: { x: (width * minutes) / 115, y: 40 } });
      await chart.hover(at(30.5));
      await expect.poll(moments).toEqual(['2026-01-05 00:30']);
      await page.mouse.down();
      await chart.hover(at(60.5));
      await page.mouse.up();
      expect(await reset.textContent()).toContain('00:30 to 01:00');
      await page
        .locator('.u-over')
        .last()
        .hover({ position: { x: 2, y: 40 } });
      await expect.poll(moments).toEqual(['2026-01-05 00:30']);
      await reset.click();
      await page.focus('[data-chart=memory]');
      for (const key of ['ArrowRight', 'ArrowRight', '+']) await page.keyboard.press(key);
      // It starts at the marked interval, which on a level day is the first.
      expect([await moments(), await reset.textContent()]).toEqual([
        ['2026-01-05 00:10'],
        expect.stringContaining('00:05 to 01:02'),
      ]);
      await page.keyboard.press('0');
      expect([await reset.count(), await page.locator('img').count(), events]).toEqual([0, 0, []]);
    });
  });
});
