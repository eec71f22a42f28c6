import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { average, boot, labelled, total } from '../../scripts/testing/aix.ts';
import { aixsim, output, outputJson } from '../../scripts/testing/cli.ts';
import { captured, describeWithShared, sharedPath } from '../../scripts/testing/outside.ts';
import { scratchFile } from '../../scripts/testing/scratch.ts';
import { UserError } from '../base/errors.ts';
import { nodeHost } from '../node/host.ts';
import { advise } from './advice/advise.ts';
import { factsOf } from './facts/facts.ts';
import { Capture } from './read/capture.ts';
import { readCapture, readText } from './read/read.ts';
import { twinOf } from './twin/twin.ts';

const ids = ({ findings }) => findings.map(({ id }) => id);
const rows = ({ intervals }, which) => intervals.map((interval) => interval[which]);
function unfittedRatio(result, name) {
  const rest = (which) => average(rows(result, which).slice(result.fitted.intervals), name);
  return rest('simulated') / rest('recorded');
}
async function understood(content) {
  const capture = await readCapture(nodeHost, [scratchFile('saved', content)]);
  return {
    advice: advise(factsOf(capture)),
    twin: twinOf(factsOf(capture), []),
    intervals: [...factsOf(capture).day.intervals()],
  };
}

let log: string;
/** Computational memory climbs from 60% to over 97% and back, beside a file stream. */
let peak: string;
beforeAll(async () => {
  const sick = await boot({ memory: '512M', pagingSpace: '1G' });
  await sick.out(
    'vmo -o minfree=1000 -o maxfree=2048; sim start heap size=300M touch=5000; sim start reader size=350M rate=40M; sleep 60',
  );
  const commands = [
    'oslevel -s',
    'vmo -L',
    'ioo -a',
    'vmstat -Iw 2 15',
    'vmstat -v',
    'svmon -G -O unit=MB',
    'lsps -a',
    'lparstat -i',
  ];
  log = await sick.out(commands.map((command) => `echo 'root@prod:/> ${command}'; ${command}`).join('\n'));
  const aix = await boot({ level: '6.1', memory: '2G', pagingSpace: '2G', system: 'bare' });
  const steps = [300, 300, 130, 110].map(
    (size, index) => `sim start heap name=h${index} size=${size}M touch=300 grow=10M; sleep 300`,
  );
  const back = [3, 2, 1, 0].map((index) => `sim stop h${index}; sleep 300`);
  peak = await aix.out(
    `sim start heap size=1050M touch=1000; sim start reader size=8G rate=8M; sleep 300; nmon -f -s 60 -c 45; sleep 270; ${[...steps, ...back].join('; ')}; wait; cat *.nmon`,
  );
});

const eachLine = (change) => (text) => text.split('\n').map(change).join('\n');
const AS_SAVED = {
  'CRLF and a byte-order mark': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16 big-endian, unmarked': (text) => Buffer.from(text, 'utf16le').swap16(),
  gzip: (text) => gzipSync(text),
  'a title above': (text) => `=~=~= PuTTY log 2026.01.05 =~=~=\nMemory on prod, as asked:\n\n${text}`,
  'e-mail quoting': eachLine((line) => `> > ${line}`),
  'colour codes and backspaces': eachLine((line) => `\x1b[1;32mx\b \b${line}\x1b[0m\r`),
  'collapsed spacing': eachLine((line) => line.replace(/ +/g, ' ').trim()),
  'non-breaking spaces': (text) => text.replaceAll(' ', '\u00a0'),
};

describe('files as people save them', () => {
  test.each(Object.entries(AS_SAVED))('%s reads like the clean file', async (_, save) => {
    for (const clean of [log, peak]) expect(await understood(save(clean))).toEqual(await understood(clean));
  });

  test.each([
    ['with a heading left blank', (text) => text.replace('Real Free %', '')],
    ['sorted', (text) => text.split('\n').sort().join('\n')],
    [
      'with semicolons and decimal commas',
      eachLine((line) =>
        line.startsWith('BBBP') ? line : line.replaceAll(',', ';').replace(/(;\d+)\.(\d+)(?=;|$)/g, '$1,$2'),
      ),
    ],
    [
      'with its headings repeated',
      (text) => text.replace(/^ZZZZ,T0020/m, (tag) => `${text.match(/^\w+,(Memory|Paging).*\n/gm).join('')}${tag}`),
    ],
  ])('a recording %s reads like the clean one', async (_, save) => {
    expect(await understood(save(peak))).toEqual(await understood(peak));
  });

  test('a recording cut off in a line, even inside gzip, keeps its whole intervals', async () => {
    const { intervals } = await understood(peak);
    expect((await understood(peak.slice(0, peak.indexOf('PAGE,T0031') + 25))).intervals).toEqual(
      intervals.slice(0, 30),
    );
    const kept = (await understood(gzipSync(peak).subarray(0, -300))).intervals;
    expect(kept).toEqual(intervals.slice(0, Math.max(20, kept.length)));
  });

  test.each([
    ['AAA,progname,nmon\nAAA,OS,Linux,5.4\n', 'Linux nmon'],
    [' r  b   swpd   free   buff  cache   si   so\n', 'Linux vmstat'],
    ['Dear all,\n', 'nothing in it was recognised'],
    ['', 'nothing in it was recognised'],
    ['x'.repeat(2 ** 21), 'longer than the limit'],
    [gzipSync('\n'.repeat(40 * 2 ** 20)), 'expands more than'],
  ])('bad input %# is refused by its cause', async (content, cause) => {
    expect(await aixsim(['advise', scratchFile('bad', content)])).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining(cause),
    });
  });

  test('a rounded -L value never overrides an exact one', async () => {
    const [exact, rounded] = ['maxfree = 1234567\n', 'maxfree 1205K 1088 1088 16 8601K 4KB pages D\n'];
    for (const text of [exact + rounded, rounded + exact])
      expect((await readCapture(nodeHost, [scratchFile('log', text)])).tunables.get('maxfree').value).toBe(1234567n);
  });

  test('any damage gives advice or a plain error', async () => {
    const edit = fc.tuple(
      fc.nat(),
      fc.nat(300),
      fc.constantFrom('', '0', '-', '99999999999999', '\n', ',', '.', ' ', 'e9'),
    );
    await fc.assert(
      fc.asyncProperty(fc.boolean(), fc.array(edit, { maxLength: 40, size: 'max' }), async (which, edits) => {
        const text = edits.reduce(
          (whole, [at, cut, added]) =>
            whole.slice(0, at % (whole.length + 1)) + added + whole.slice((at % (whole.length + 1)) + cut),
          which ? log : peak,
        );
        const capture = new Capture();
        try {
          await readText(capture, [text]);
          expect(JSON.stringify([advise(factsOf(capture)), twinOf(factsOf(capture), [])])).not.toMatch(
            /NaN|Infinity|undefined/,
          );
        } catch (error) {
          if (!(error instanceof UserError)) throw error;
        }
      }),
    );
  });
});

describe('advise and import', () => {
  test("a log's finding has commands that cure its twin, and others that undo them", async () => {
    const [finding] = (await outputJson(['advise', '-'], { input: log })).findings;
    expect(finding).toMatchObject({
      id: 'cache-pages-out-computational',
      commands: ['vmo -p -o lru_file_repage=0 -o minperm%=3'],
      undo: ['vmo -p -o lru_file_repage=1 -o minperm%=20'],
    });
    await output(['import', '-', '--profile', 'twin'], { input: log });
    expect(await output(['--profile', 'twin', '-c', `${finding.commands} >/dev/null; vmo -o maxfree; oslevel`])).toBe(
      'maxfree = 2048\n5.3.0.0\n',
    );
    expect(await aixsim(['import', '-', '--profile', 'twin'], { input: log })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('exists'),
    });
  });

  test('a counter from boot raises no alarm until it is seen to grow', async () => {
    const reading = (count) =>
      `1048576 memory pages\n500000 free pages\n${count} pending disk I/Os blocked with no pbuf\n`;
    const once = (await understood(reading(9_000_000))).advice;
    expect([ids(once), once.collect.join()]).toEqual([[], expect.stringContaining('vmstat -v again')]);
    expect(ids((await understood(reading(9_000_000) + reading(9_005_000))).advice)).toEqual(['buffers-blocked']);
  });

  test('it says how much memory would help when tuning cannot', async () => {
    const aix = await boot({ level: '7.1', memory: '1G', pagingSpace: '2G' });
    const { advice } = await understood(await aix.out('sim start heap size=1400M touch=5000; sleep 60; vmstat 1 5'));
    expect(advice.findings[0]).toMatchObject({
      id: 'overcommitted',
      commands: [],
      advice: expect.stringContaining('1.6 GB in all'),
    });
  });
});

describe('replay', () => {
  test('a recording that peaks at 97% pages only near its peak', async () => {
    const result = await outputJson(['replay', scratchFile('peak.nmon', peak)]);
    const [recorded, simulated] = [rows(result, 'recorded'), rows(result, 'simulated')];
    const nearPeak = (index) => recorded.slice(Math.max(0, index - 1), index + 2).some(({ comp }) => comp > 96);
    expect([result.explained, total(simulated, 'po') > 0]).toEqual([true, true]);
    expect(simulated.filter(({ po }, index) => po > 0 && !nearPeak(index))).toEqual([]);
    expect(result.error.numperm).toBeLessThan(3);
    expect(
      total(rows(await outputJson(['replay', scratchFile('peak.nmon', peak), '--memory', '3G']), 'simulated'), 'po'),
    ).toBe(0);
  });

  test('the cache and lrud are predicted: changing them in the part not fitted changes nothing simulated', async () => {
    const forged = peak
      .replace(/^(PAGE,T00[34]\d(?:,[^,]*){5}),[^,]*,[^,]*/gm, '$1,1.0,9.0')
      .replace(/^(MEMNEW,T00[34]\d,[^,]*),[^,]*/gm, '$1,1.0');
    const [real, changed] = await Promise.all(
      [peak, forged].map((text) => outputJson(['replay', scratchFile('day.nmon', text)])),
    );
    expect(rows(changed, 'recorded')).not.toEqual(rows(real, 'recorded'));
    expect(rows(changed, 'simulated')).toEqual(rows(real, 'simulated'));
  });

  test('--set is checked as vmo would, and acts', async () => {
    const path = scratchFile('peak.nmon', peak);
    expect((await aixsim(['replay', path, '--set', 'maxperm%=10'])).status).toBe(2);
    const capped = await outputJson(['replay', path, '--set', 'maxperm%=10', '--set', 'maxclient%=10']);
    expect(Math.max(...rows(capped, 'simulated').map(({ numperm }) => numperm))).toBeLessThan(10);
  });
});

describeWithShared('real machines', () => {
  const nmon = (name) => sharedPath(`captures/${name}.nmon`);

  test('aix71-healthy is healthy, and its replay does not page until memory is cut to 11G', async () => {
    expect(ids(await outputJson(['advise', nmon('aix71-healthy')]))).toEqual(['healthy']);
    const result = await outputJson(['replay', nmon('aix71-healthy')]);
    const simulated = rows(result, 'simulated');
    expect([result.explained, total(simulated, 'po'), result.unfittedError.numperm < 2]).toEqual([true, 0, true]);
    for (const name of ['fr', 'sr']) expect(Math.abs(unfittedRatio(result, name) - 1), name).toBeLessThan(0.25);
    expect(average(simulated, 'sr') / average(simulated, 'fr')).toSatisfy((ratio) => ratio > 1.5 && ratio < 3);
    expect(
      total(rows(await outputJson(['replay', nmon('aix71-healthy'), '--memory', '11G']), 'simulated'), 'po'),
    ).toBeGreaterThan(100);
  });

  test('aix61-paging pages with memory free, and the replay predicts its second half', async () => {
    const advice = await outputJson(['advise', nmon('aix61-paging')]);
    expect(ids(advice)).toEqual(['paging-with-free-memory', 'pool-short', 'pinned-high', 'bosboot-pending']);
    expect(advice.findings.map(({ evidence }) => evidence).join()).toMatch(/faults: oracle.*set 32\.0 GB aside/);
    expect(JSON.stringify(advice)).not.toContain('maxperm%');
    expect(advice.growth.map(({ what }) => what)).toEqual(['paging space in use', 'oracle']);
    const result = await outputJson(['replay', nmon('aix61-paging')]);
    expect([result.explained, result.intervals.length]).toEqual([true, 31]);
    expect(result.fittedTo).toContain('fre');
    expect(Math.abs(Math.log(unfittedRatio(result, 'po')))).toBeLessThan(Math.log(3));
  });

  test.each(['aix71-healthy.nmon', 'aix71-healthy.txt', 'aix61-paging.nmon'])(
    'the twin of %s starts with its vmstat -v',
    async (file) => {
      await output(['import', sharedPath(`captures/${file}`), '--profile', file]);
      const twin = labelled(await output(['--profile', file, '-c', 'vmstat -v']));
      for (const [label, value] of Object.entries(
        labelled(captured(`captures/${file.replace('nmon', 'txt')}`, 'vmstat -v')),
      )) {
        if (/^(memory|lruable)/.test(label)) expect(twin[label], label).toBe(value);
        if (label.includes('percentage')) expect(Math.abs(twin[label] - value), label).toBeLessThan(1);
      }
    },
  );
});
