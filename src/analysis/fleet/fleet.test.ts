import { execFile, execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { describeWithChromium, withChromium } from '../../../scripts/testing/browser.ts';
import { aixsim, outputJson } from '../../../scripts/testing/cli.ts';
import { recording } from '../../../scripts/testing/recording.ts';
import { scratch, scratchFile } from '../../../scripts/testing/scratch.ts';
import { runJob } from '../../link/jobs.ts';
import { nodeHost } from '../../node/host.ts';
import { surveyFleet } from './fleet.ts';

const GB = 2 ** 30;
const HOSTILE = '=1+1<img src=x onerror=alert(1)>';
const thrashing = (index) => ({ comp: 98, po: 900, used: 2000 + index });

function fleet() {
  const folder = mkdtempSync(join(scratch(), 'fleet-'));
  const files = {
    'a.nmon': recording({ host: 'calm', date: '07-JAN-2026' }),
    'older/z.nmon': recording({ host: 'CALM.example.com', date: '06-JAN-2026' }),
    'b.nmon': recording({ host: 'sick', at: thrashing }),
    'c.nmon': recording({ host: HOSTILE, at: () => ({ comp: 96 }) }),
    'notes.txt': 'Dear all,\n',
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

test('a folder is grouped by host, worst first, and a bad file is named without stopping the rest', async () => {
  const { status, stdout, stderr } = await aixsim(['advise', fleet(), '--json']);
  const { hosts, findings } = JSON.parse(stdout);
  expect([status, stderr]).toEqual([1, expect.stringContaining('notes.txt')]);
  expect(hosts.map(({ host }) => host)).toEqual(['sick', HOSTILE, 'calm']);
  expect(hosts[2].days.map(({ start }) => start.slice(0, 10))).toEqual(['2026-01-06', '2026-01-07']);
  expect(findings).toEqual(hosts.flatMap((host) => host.findings));
});

const survey = (paths, host = nodeHost) => surveyFleet(host, paths, false, new AbortController().signal, () => {});
const inThisThread = (run = runJob) => ({
  ...nodeHost,
  workers: { cores: 2, run: (...request) => run(nodeHost, ...request) },
});

test.each([
  [['db01.prod.example.com', 'db01.test.example.com'], 2],
  [['db01', 'DB01.prod', 'db01.prod.example.com'], 1],
  [['db01', 'db01.prod.example.com', 'db01.test.example.com'], 3],
])('%s are %i hosts', async (names, count) => {
  const paths = names.map((host) => scratchFile(host, recording({ host })));
  expect((await survey(paths, inThisThread())).hosts).toHaveLength(count);
});

test('a worker that dies loses only its file', async () => {
  const paths = ['a', 'b', 'c'].map((host) => scratchFile(host, recording({ host })));
  const dying = (host, job, request, signal) =>
    request.paths[0] === paths[1] ? Promise.reject(new Error('out of memory')) : runJob(host, job, request, signal);
  const { hosts, errors } = await survey(paths, inThisThread(dying));
  expect(hosts.map(({ host }) => host)).toEqual(['a', 'c']);
  expect(errors).toEqual([`${paths[1]}: the thread that read it stopped: out of memory`]);
});

test("a host's logs are not read again for each of its recordings, and count for all", async () => {
  const days = [1, 2, 3, 4].map((day) => scratchFile(`day${day}`, recording({ date: `0${day}-JAN-2026` })));
  const log = scratchFile('log', 'minperm% = 20\nmaxperm% = 80\nmaxclient% = 80\n');
  const opened = [];
  const stream = (path, progress) => opened.push(path) && nodeHost.files.stream(path, progress);
  const counting = (host, ...request) => runJob({ ...host, files: { ...host.files, stream } }, ...request);
  const host = inThisThread(counting);
  const [report] = (await survey([...days, log], host)).hosts;
  expect(opened.filter((path) => path === log)).toHaveLength(2);
  expect(report.days.map(({ finding }) => finding)).toEqual(Array(4).fill('legacy-tuning'));
});

test.skipIf(process.platform === 'win32')('a FIFO is opened once, though it is read for the report too', async () => {
  const [fifo, page] = ['fifo', 'piped.html'].map((name) => join(scratch(), name));
  execFileSync('mkfifo', [fifo]);
  execFile('cp', [scratchFile('piped', recording()), fifo]);
  expect((await aixsim(['advise', fifo, '--html', page])).status).toBe(0);
  expect(readFileSync(page, 'utf8')).toContain('Memory report: prod');
});

test('a report in the folder that it is about is not read', async () => {
  const folder = mkdtempSync(join(scratch(), 'own-'));
  writeFileSync(join(folder, 'day.nmon'), recording());
  for (const _ of [1, 2])
    expect(await aixsim(['advise', folder, '--html', join(folder, 'r.html')])).toMatchObject({ status: 0, stderr: '' });
});

test('a name is no formula in the CSV', async () => {
  expect((await aixsim(['advise', fleet(), '--csv'])).stdout.split('\n')[2]).toBe(
    `'${HOSTILE},warning,computational-high,,1,yes`,
  );
});

test('size finds the memory at which the programs just fit, and can ask for more than there is', async () => {
  const paths = [recording({ host: 'calm' }), recording({ host: 'sick', at: thrashing })].map((text, index) =>
    scratchFile(`day${index}`, text),
  );
  const [sick, calm] = (await outputJson(['size', ...paths])).hosts;
  // The programs and the kernel have 8 GiB, of which the kernel's tables shrink with memory. Paging starts near 97%.
  expect(calm).toMatchObject({ host: 'calm', current: 16 * GB, hours: 2, reliable: false });
  expect(calm.least / GB).toSatisfy((least) => least > 7.5 && least < 8.6);
  expect(calm.recommended / calm.least).toSatisfy((ratio) => ratio >= 1.2 && ratio < 1.35);
  expect(sick.least).toBeGreaterThan(16 * GB);
});

test('a machine that pages for its cache needs room for the files that it reads again', async () => {
  const work = 'sim start heap size=280M touch=3000; sim start reader size=330M rate=30M; sleep 30';
  const { stdout } = await aixsim([
    '--memory',
    '512M',
    '--system',
    'bare',
    '-c',
    `${work}; nmon -F day -s 20 -c 12; wait; cat day`,
  ]);
  const [{ least }] = (await outputJson(['size', scratchFile('cache', stdout)])).hosts;
  // The heap and the file are 610 MB. The file's size is not recorded, and is taken to be nearly that of memory.
  expect(least / 2 ** 20).toSatisfy((megabytes) => megabytes > 610 && megabytes < 900);
});

test('size is not reliable where the replay cannot explain the paging', async () => {
  const odd = recording({ at: (index) => ({ comp: 40, po: index % 2 ? 3000 : 0 }) });
  expect((await outputJson(['size', scratchFile('odd', odd)])).hosts[0].reliable).toBe(false);
});

describeWithChromium("a fleet's page", () => {
  test('sorts, opens a host, and keeps names as text', async () => {
    const path = join(scratch(), 'fleet.html');
    await aixsim(['advise', fleet(), '--html', path]);
    await withChromium(async (context) => {
      const page = await context.newPage();
      await page.setContent(readFileSync(path, 'utf8'));
      const names = () => page.locator('tbody a').allTextContents();
      expect([await names(), await page.locator('img').count()]).toEqual([['sick', HOSTILE, 'calm'], 0]);
      await page.getByRole('button', { name: 'host' }).click();
      expect(await names()).toEqual([HOSTILE, 'calm', 'sick']);
      await page.getByRole('link', { name: 'sick' }).click();
      expect(await page.locator('details[open] h3').first().textContent()).toMatch(/^The programs needed more memory/);
      expect(await page.textContent('h1')).toBe('Of 3 hosts, 1 is in trouble, 1 needs attention and 1 is healthy.');
    });
  });
});
