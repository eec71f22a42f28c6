import { expect, test } from 'vitest';
import { boot } from '../../../scripts/testing/aix.ts';

/** 64 KB pages in use after each step, beyond those of the idle machine. */
async function promotedAfter(...steps) {
  const aix = await boot({ level: '7.1', memory: '2G', pagingSpace: '2G' });
  const counts = [];
  for (const step of [':', ...steps]) {
    await aix.out(step);
    counts.push(Number(await aix.out(`svmon -G | awk '$1 == "m" { print $5 }'`)));
  }
  return counts.slice(1).map((count) => count - counts[0]);
}

/** 128 MB of heap, and 40 MB of its own data. cron's children come and go by a few dozen. */
const [HEAP, DATA, SLACK] = [128 * 16, 40 * 16, 60];

test.each([
  ['sim start jvm size=128M', HEAP + DATA],
  ['sim start jvm size=128M warm=yes', HEAP + DATA],
  ['sim start jvm size=128M psize=4K', DATA],
  ['sim start heap size=128M', 0],
  ['sim start heap size=128M psize=mixed', HEAP],
  ['vmo -o vmm_default_pspa=-1; sim start jvm size=128M', 0],
])('%s promotes %i runs', async (command, runs) => {
  const [running, stopped] = await promotedAfter(`${command}; sleep 3`, 'sim stop all');
  expect(Math.abs(running - runs)).toBeLessThan(SLACK);
  expect(Math.abs(stopped)).toBeLessThan(SLACK);
});

test('a lower threshold promotes a run early, and saves the faults of its other pages', async () => {
  const faults = [];
  for (const pspa of [0, 50, 100]) {
    const aix = await boot({ level: '7.1', memory: '2G' });
    const taken = async () => (await aix.totals())['total address trans. faults'];
    const before = await taken();
    await aix.out(`vmo -o vmm_default_pspa=${pspa}; sim start heap size=256M psize=mixed; sleep 3`);
    faults.push(Math.round(((await taken()) - before) / (256 * 16)));
  }
  expect(faults).toEqual([16, 8, 1]);
});

test('idle pages are demoted to be paged out, and promoted again once they are back in use', async () => {
  const [whole, pressed, again] = await promotedAfter(
    'sim start heap size=200M psize=mixed warm=yes collect=45',
    'sim start heap name=big size=650M touch=20000; sleep 40',
    'sim stop big; sleep 200',
  );
  expect(pressed).toBeLessThan(whole / 2);
  expect(again - pressed).toBeGreaterThan(whole / 4);
});
