// The dashboard's rows, from real machines, against vmstat and the guide's rules.
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { nodeHost } from '../../node/host.ts';
import { temporaryPartition } from '../../partition/open.ts';
import { pictureOf } from '../../partition/picture.ts';
import { Session } from '../../shell/session.ts';
import { useColour } from '../paint.ts';
import { dashboardRows, mapCells } from './dashboard.ts';
import { EXPLANATIONS } from './explanations.ts';
import { ruler } from './ruler.ts';

const SMALL = { columns: 80, rows: 24 };
const BUSY = 'sim start reader size=2G rate=90M; sim start heap size=150M name=db; sleep 8';

async function open(commands, options = {}) {
  const partition = await temporaryPartition(nodeHost, { level: '5.3', memory: '512M', ...options });
  const session = new Session(partition);
  const run = async (text) => {
    const { stdout, stderr, status } = await session.run(text, new AbortController().signal);
    expect([status, stderr]).toEqual([0, '']);
    return stdout;
  };
  const rows = (size = SMALL, part = undefined) =>
    dashboardRows(pictureOf(partition, mapCells(pictureOf(partition, 0), size, part)), size, part);
  await run(commands);
  return {
    run,
    rows,
    text: (size = SMALL) => rows(size).join('\n'),
    words: () => rows().join(' ').replace(/ +/g, ' '),
  };
}

const machines = [];
beforeAll(async () => {
  useColour(false);
  machines.push(
    await open(BUSY),
    await open('sleep 1', { level: '7.2', memory: '8G', cpus: 96 }),
    await open('sim start heap size=2G; sleep 3', { level: '7.2', memory: '2G', expansion: 1.5 }),
  );
});

test('at any size no row is too wide, and the prompt and status line keep their rows', () => {
  const size = fc.record({ columns: fc.integer({ min: 2, max: 260 }), rows: fc.integer({ min: 4, max: 70 }) });
  const part = fc.option(fc.nat(EXPLANATIONS.length - 1), { nil: undefined });
  const fits = fc.property(fc.constantFrom(0, 1, 2), size, part, (machine, size, part) => {
    const rows = machines[machine].rows(size, part);
    expect(rows.length).toBeLessThanOrEqual(size.rows - 3);
    expect(rows.filter((row) => row.length >= size.columns || /NaN|undefined/.test(row))).toEqual([]);
  });
  fc.assert(fits, { seed: 1, numRuns: 150 });
});

test("its figures are vmstat's, after any sleep", async () => {
  const agrees = fc.asyncProperty(fc.constantFrom(0, 2), fc.nat(2), async (machine, seconds) => {
    const { run, text } = machines[machine];
    const row = (await run(`sleep ${seconds}; vmstat 1 1`)).trim().split('\n').at(-1).trim().split(/ +/);
    const shown = text({ columns: 120, rows: 35 });
    for (const [name, column] of Object.entries({ fre: 3, pi: 5, po: 6, fr: 7, sr: 8 }))
      expect(shown).toMatch(new RegExp(`\\(${name}\\) +${row[column]} `));
    expect(shown).toMatch(new RegExp(`^ numperm +${/(\S+) numperm/.exec(await run('vmstat -v'))[1]}%`, 'm'));
  });
  await fc.assert(agrees, { seed: 1, numRuns: 4 });
});

test("it names the guide's rule as the limits move round numperm", async () => {
  const { run, words } = await open(BUSY);
  for (const [tuning, rule] of [
    ['lru_file_repage=0', /steals only file pages: numperm \S+ is above minperm 20%, and lru_file_repage is 0/],
    ['maxperm%=99 -o maxclient%=99 -o minperm%=98', /steals any page: numperm \S+ is below minperm 98%/],
    ['minperm%=5 -o maxclient%=10', /steals only client pages: numclient \S+ is held under maxclient 10%/],
  ]) {
    await run(`vmo -o ${tuning}; sleep 2`);
    expect(words()).toMatch(rule);
  }
  await run('sim stop all; sleep 7');
  expect(words()).toMatch(/lrud is idle/);
});

test('at 80x24 each part is highlighted in turn, and explained in three rows', () => {
  for (const [part, { title, text }] of EXPLANATIONS.entries()) {
    const rows = machines[0].rows(SMALL, part);
    expect(rows[0]).toContain(title);
    expect(rows.slice(-3).join('').replaceAll('▌', '').trim()).toBe(text);
    expect(rows.slice(1, -3).some((row) => row.startsWith('▌'))).toBe(true);
  }
});

test('a ruler has a caret at each point, and names or counts them all', () => {
  const points = fc.array(fc.tuple(fc.integer({ min: 20, max: 69 }), fc.stringMatching(/^[A-Z]{1,25}$/)));
  const marks = fc.property(points, (points) => {
    const row = ruler(points, 80);
    expect(row.length).toBeLessThanOrEqual(80);
    expect(new Set([...row.matchAll(/\^/g)].map(({ index }) => index))).toEqual(new Set(points.map(([at]) => at)));
    expect((row.match(/[A-Z]+/g)?.length ?? 0) + Number(/(\d+) more/.exec(row)?.[1] ?? 0)).toBe(points.length);
  });
  fc.assert(marks, { seed: 1, numRuns: 200 });
});
