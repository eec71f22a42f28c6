import fc from 'fast-check';
import { expect, test } from 'vitest';
import { boot } from '../../../scripts/testing/aix.ts';

const STEPS = [
  'sim start database size=300M users=2',
  'sim start database size=200M users=1 pin=yes psize=64K',
  'sim start jvm size=280M',
  'sim start heap size=300M psize=64K touch=500',
  'sim start backup rate=50M',
  'sim start build jobs=2 size=20M',
  'vmo -o minfree=2000 -o maxfree=3000',
  'vmo -o scrub=1',
  "kill -9 $(ps -eo pid,comm | awk '/oracle|java/ { print $1; exit }')",
  'sim stop all',
  'sim mark here',
  'sim rewind here',
];
const words = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/));
const add = (numbers) => numbers.reduce((a, b) => a + b, 0);

/** Each segment row's four figures, in 4 KB pages. */
const segmentsIn = (text) =>
  words(text)
    .filter((row) => /^(work|clnt|pers)$/.test(row[2]))
    .map((row) => {
      const [inuse, pin, pgsp, virtual] = row
        .slice(-4)
        .map((cell) => (Number(cell) || 0) * (row.at(-5) === 'm' ? 16 : 1));
      return { text: row.join(' '), inuse, pin, pgsp, virtual };
    });

async function checkSums(aix) {
  const global = words(await aix.out('svmon -G'));
  const line = (label, from) =>
    global
      .find(([first]) => first === label)
      .slice(from)
      .map(Number);
  const [[size, inuse, free, pin, virtual], [, pgsp], [, , , other]] = [
    line('memory', 1),
    line('pg', 2),
    line('pin', 1),
  ];
  const [small, medium] = [line('s', 4), line('m', 4)];
  expect(small.map((pages, column) => pages + 16 * medium[column])).toEqual([inuse, pgsp, pin, virtual]);

  const [fourK, sixtyFourK] = words(await aix.out('vmstat -P all'))
    .slice(-2)
    .map((row) => row.slice(1, 4).map(Number));
  expect(fourK.map((pages, column) => pages + 16 * sixtyFourK[column])).toEqual([size, virtual, free]);

  const segments = segmentsIn(await aix.out('svmon -S'));
  const total = (name) => add(segments.map((segment) => segment[name]));
  expect([total('inuse') + other, total('pin') + other, total('virtual') + other, total('pgsp')]).toEqual([
    inuse,
    pin,
    virtual,
    pgsp,
  ]);

  for (const [pid, , , , , sizeKb, rss] of words(await aix.out('ps v')).slice(1, 4)) {
    const own = segmentsIn(await aix.out(`svmon -P ${pid}`)).filter(({ text }) =>
      /private|storage|library data|code/.test(text),
    );
    expect([Number(sizeKb), Number(rss)]).toEqual(
      ['virtual', 'inuse'].map((name) => 4 * add(own.map((one) => one[name]))),
    );
  }
}

test('page sizes, segments and processes add up, over random loads, tunings, kills and rewinds', async () => {
  const steps = fc.array(fc.tuple(fc.constantFrom(...STEPS), fc.integer({ min: 1, max: 4000 })), {
    minLength: 4,
    maxLength: 7,
  });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom('6.1', '7.2'), steps, async (level, script) => {
      const aix = await boot({ level, memory: '2G', pagingSpace: '2G' });
      for (const [command, milliseconds] of script) {
        await aix.run(`${command}\nsleep ${milliseconds / 1000}`);
        await checkSums(aix);
      }
      await aix.close();
    }),
    { numRuns: 10 },
  );
});

test('no segment holds more than 256 MB, and the categories make up the total', async () => {
  const aix = await boot({ level: '7.2', memory: '8G' });
  await aix.out('sim start database size=3G users=2 warm=yes');
  const report = await aix.out('svmon -C oracle -O segment=category');
  expect(segmentsIn(report).filter(({ text, virtual }) => text.includes('shmat') && virtual === 65536)).toHaveLength(
    12,
  );
  const [whole, ...parts] = [...report.matchAll(/Virtual\n(?:oracle)? {20,}(\d+)/g)].map(([, pages]) => Number(pages));
  expect([parts.length, add(parts)]).toEqual([3, whole]);
});

test.each(['svmon -P 99', 'svmon -C nothing', 'svmon -U nobodyhere', 'svmon -S fff', 'svmon -O unit=TB', 'svmon -t 3'])(
  '%s is refused',
  async (command) => {
    const { status, stdout } = await (await boot({ memory: '256M' })).run(command);
    expect([status > 0, stdout]).toEqual([true, '']);
  },
);
