import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { boot } from '../../scripts/testing/aix.ts';
import { aixsim, output, outputJson, start } from '../../scripts/testing/cli.ts';
import { someOf } from '../../scripts/testing/effort.ts';
import { describeWith } from '../../scripts/testing/outside.ts';
import { scratch, scratchFile } from '../../scripts/testing/scratch.ts';
import { UserError } from '../base/errors.ts';
import { nodeHost } from '../node/host.ts';
import { runLab } from './lab.ts';
import { PUBLISHED } from './mmap-miss.ts';
import { ACTIVE, CACHE, FREE, PageDaemon } from './page-daemon.ts';

const lab = (line) => outputJson(['lab', ...line.split(' ')]);
const onTrace = async (line, text) => {
  const host = { time: nodeHost.time, signal: new AbortController().signal, progress() {}, read: () => [text] };
  return JSON.parse(await runLab([...line.split(' '), '--trace', 't', '--json'], host));
};

describe('fault clustering', () => {
  test("gives the document's two examples", async () => {
    expect(await lab('cluster --pages 32 --access 4,28,16')).toMatchObject({
      legacy: { faults: 3, reads: [12, 12, 8], neverAccessed: 29 },
      aligned: { faults: 2, reads: [16, 16] },
    });
    expect(await lab('cluster --pages 32 --access 8,24,16 --superpage 16')).toMatchObject({
      legacy: { faults: 2, superpages: 2 },
      aligned: { faults: 2 },
    });
  });

  test('aligned clusters fault once for each block that is touched', async () => {
    await fc.assert(
      fc.asyncProperty(fc.array(fc.nat(199), { minLength: 1 }), async (pages) => {
        const { aligned, legacy } = await onTrace('cluster --pages 200', pages.join('\n'));
        expect(aligned.faults).toBe(new Set(pages.map((page) => page >> 4)).size);
        expect(legacy.reads.reduce((a, b) => a + b) - legacy.neverAccessed).toBe(new Set(pages).size);
      }),
    );
  });
});

describeWith('valgrind')('a real program', () => {
  test('faults less with aligned clusters', async () => {
    const trace = join(scratch(), 'trace');
    await start('valgrind', ['--tool=lackey', '--trace-mem=yes', `--log-file=${trace}`, 'ls', '-l', '/']).done;
    const { legacy, aligned } = await lab(`cluster --trace ${trace}`);
    expect(aligned.faults).toSatisfy((faults) => faults > 10 && faults < legacy.faults);
  });
});

test.concurrent.each(someOf(Object.entries(PUBLISHED)))(
  'mmap_miss on %s is within 3%% of the published figures',
  async (name, published) => {
    const [file, pattern] = name.split(' ');
    const result = await lab(`mmap-miss --file ${file} --pattern ${pattern}`);
    for (const [variant, gib] of Object.entries(published))
      expect(Math.abs(result[variant].gibRead / gib - 1), variant).toBeLessThan(0.03);
  },
);

test('mmap_miss with other sizes: a stride past the window reads one window an access until it is stopped', async () => {
  // 524 accesses of 1 MiB each, less the half window before page 0; patched, 100 windows and then single pages.
  const result = await lab('mmap-miss --file 2G --memory 4G --read-ahead 1M --pattern stride:1000 --touch 0.1%');
  expect(result.baseline.gibRead * 2 ** 18).toBeCloseTo(524 * 256, -1);
  expect(result.p1p2.gibRead * 2 ** 18).toBeCloseTo(100 * 256 + 424, -1);
});

describe('the page queues', () => {
  const filled = (changes = [], options = {}) => {
    const daemon = new PageDaemon(1000, 2000, { changes, ...options });
    for (let page = 0; page < 100; page++) daemon.access(page, page % 2 === 0);
    return daemon;
  };
  const scansUntilCached = (daemon) => {
    let scans = 0;
    for (; daemon.queues.sizes[CACHE] === 0; scans++) daemon.periodicScan();
    return scans;
  };

  test('nothing moves while memory is not short', () => {
    expect([...filled().queues.sizes]).toEqual([900, 100, 0, 0]);
  });

  test('idle pages are written ahead of need, and come back without a fault', () => {
    const scans = [];
    const daemon = filled([], { onScan: (scan) => scans.push(scan) });
    // A count of 5, plus 3 for the first reference, falls by one a scan; one more scan empties the inactive queue.
    expect(scansUntilCached(daemon)).toBe(1 + 8 + 1);
    expect(scans.at(-1)).toMatchObject({ inactive: 100, cached: 50, flushed: 50 });
    daemon.access(7, false);
    expect([daemon.faults, daemon.reactivations, daemon.queues.of[daemon.frame(7)]]).toEqual([100, 1, ACTIVE]);
  });

  test("each of FAT CHANCE's changes can be made alone", () => {
    expect(scansUntilCached(filled(['halve']))).toBe(1 + 4 + 1);
    expect([filled().period, filled(['period']).period]).toEqual([600, 10]);
    const front = filled(['front']);
    scansUntilCached(front);
    expect(front.queues.front(CACHE)).toBe(99);
    for (const [page, first] of [
      [4, 4],
      [5, 100],
    ]) {
      const daemon = filled(['parity']);
      daemon.invalidate(page);
      daemon.periodicScan();
      expect(daemon.queues.front(FREE)).toBe(first);
    }
  });

  test('an emulated referenced bit costs one fault after each clearing', () => {
    const daemon = filled([], { emulateReferenced: true });
    daemon.periodicScan();
    for (const page of [1, 1, 2]) daemon.access(page, false);
    expect(daemon.emulationFaults).toBe(2);
  });

  test('FAT CHANCE scans more and moves more, and its log adds up', async () => {
    const log = join(scratch(), 'scans.csv');
    const { freebsd, 'fat-chance': changed } = await lab(`pageout --log ${log}`);
    for (const name of ['totalScanned', 'deactivated', 'cached'])
      expect(changed[name], name).toBeGreaterThan(freebsd[name]);
    const rows = readFileSync(log, 'utf8')
      .trim()
      .split('\n')
      .map((row) => row.split(','));
    expect(rows[0]).toHaveLength(12);
    expect(rows.reduce((sum, row) => sum + (row[0] === 'freebsd' ? Number(row[10]) : 0), 0)).toBe(
      freebsd.activeScanned + freebsd.inactiveScanned,
    );
  });
});

describe('compare', () => {
  const TEXTBOOK = [7, 0, 1, 2, 0, 3, 0, 4, 2, 3, 0, 3, 2, 1, 2, 0, 1, 7, 0, 1];
  const FAULTS = { opt: { faults: 9 }, lru: { faults: 12 }, fifo: { faults: 15 } };

  test.each([
    ['plain', TEXTBOOK.join('\n')],
    [
      'with CRLF, marks and a comment',
      `# mine\r\n${TEXTBOOK.map((page, index) => ` ${page}\t${'Rw'[index % 2]} \r\n`).join('')}\r\n`,
    ],
    ['with 64-bit numbers one apart', TEXTBOOK.map((page) => 2n ** 63n + BigInt(page)).join('\n')],
    [
      'from lackey',
      `==1== Lackey\n${TEXTBOOK.map((page, index) => `${['I ', ' L', ' S'][index % 3]} 7ff0000${page}a${index + 10},4`).join('\n')}`,
    ],
  ])('the textbook string, %s', async (_, text) => {
    expect(await onTrace('compare --frames 3', text)).toMatchObject(FAULTS);
  });

  test('no policy beats the optimum, or faults more often than there are accesses', async () => {
    const access = fc.tuple(fc.nat(25), fc.constantFrom('R', 'W')).map((parts) => parts.join(' '));
    await fc.assert(
      fc.asyncProperty(
        fc.array(access, { minLength: 1, maxLength: 300, size: 'max' }),
        fc.integer({ min: 1, max: 30 }),
        async (trace, frames) => {
          const result = await onTrace(`compare --frames ${frames}`, trace.join('\n'));
          for (const { faults } of Object.values(result))
            expect(faults).toSatisfy((count) => count >= result.opt.faults && count <= trace.length);
        },
      ),
      { numRuns: 150 },
    );
  });

  test('the AIX row obeys --set, inside the shell too', async () => {
    const aix = await boot({ memory: '64M' });
    const faults = async (words) =>
      (await aix.json(`lab compare --frames 2048 --workload db-backup --policies aix --json ${words}`)).aix.faults;
    expect(await faults('--set lru_file_repage=0')).toBeLessThan(0.9 * (await faults('')));
    expect(await aix.out('printf "1\\n2\\n1\\n" > t; lab compare --frames 2 --trace t')).toMatch(/^opt +2 /m);
  });

  test('a bad line is reported with its number', async () => {
    const path = scratchFile('trace', '1\n2\n\x1b[2Jx\n');
    expect(await aixsim(['lab', 'compare', '--frames', '2', '--trace', path])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/line 3: .*"\^\[\[2Jx"/),
    });
    expect(await output(['lab', 'compare', '--frames', '1', '--trace', '-'], { input: '5\n5\n' })).toMatch(/^lru +1 /m);
  });

  test('any trace gives counts or a plain error', async () => {
    const line = fc.oneof(
      fc.string(),
      fc.bigInt().map(String),
      fc.constantFrom('I  0400,4', ' M ffffffffffffffff,8', '0x10 w', '1 X', ''),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(line), fc.constantFrom('compare --frames 2', 'cluster'), async (lines, experiment) => {
        expect(await onTrace(experiment, lines.join('\n')).catch((error) => error)).toSatisfy(
          (result) => result instanceof UserError || !(result instanceof Error),
        );
      }),
    );
  });
});
