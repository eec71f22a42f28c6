import { once } from 'node:events';
import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import {
  describeWithChromium,
  describeWithFirefox,
  launchChromium,
  launchFirefox,
} from '../../scripts/testing/browser.ts';
import { aixsim, output } from '../../scripts/testing/cli.ts';
import { inBrowser } from '../../scripts/testing/in-browser.ts';
import { PAGE_PROMPT } from '../../scripts/testing/page.ts';
import { recording } from '../../scripts/testing/recording.ts';
import { scratch, scratchFile } from '../../scripts/testing/scratch.ts';

const HOSTILE = '</script><img src=x onerror=alert(1)>';
const DRILL = `title: "${HOSTILE}"
ticket: "Fix \\e]0;x\\a <b>this</b>"
machine: { memory: 128M, workloads: [heap name=app size=10M] }
solution: { commands: ':', why: nothing }
check: { settle: 1, seconds: 1, mustRun: { app: 0 } }`;
const BATCH =
  'sim start database size=1G users=3; sim start reader size=2G rate=60M; sleep 40; vmstat -Iw 2 3; svmon -P -t 2; vmo -L minfree; sim why; awk "BEGIN { print exp(1) }"; nonesuch';
const SMALL = '#memory=256M';

const path = join(scratch(), 'aixsim.html');
beforeAll(() => output(['web', '--out', path, '--drill', scratchFile('class.yaml', DRILL)]));

test('the page is one file within 3 MB, which replaces only its own kind, and a bad drill is refused', async () => {
  expect(statSync(path).size).toBeLessThan(3_000_000);
  await output(['web', '--out', path, '--drill', scratchFile('class.yaml', DRILL)]);
  const other = scratchFile('index.html', '<p>mine</p>');
  for (const [args, cause] of [
    [['--out', other], 'would replace'],
    [['--out', path, '--drill', scratchFile('bad.yaml', 'title: [')], 'bad.yaml'],
    [['--out', path, '--drill', scratchFile('leak.yaml', DRILL)], 'already a drill'],
  ]) {
    const { status, stderr } = await aixsim(['web', ...args]);
    expect([status > 0, stderr]).toEqual([true, expect.stringContaining(cause)]);
  }
  expect(readFileSync(other, 'utf8')).toBe('<p>mine</p>');
});

function everyBrowser(open) {
  test('a seeded batch prints the same bytes as under Node', async () => {
    const { run } = await open(SMALL);
    expect(await run(BATCH, { level: '7.2', memory: '2G', seed: '5' })).toEqual(
      await aixsim(['--level', '7.2', '--memory', '2G', '--seed', '5', '-c', BATCH]),
    );
  });

  test("the course's menu starts an example in place, and exit comes back", async () => {
    const { page, enter, until } = await open(SMALL);
    await enter('learn', /^> free-list/m);
    await page.keyboard.press('Enter');
    await until(/^Type: {2}vmstat 1 1\n#\n/m);
    await enter('vmstat 1 1', /ok +Free frames.*\n.*most of 262144/);
    await enter('exit', /back on your own machine/);
    await enter('vmstat', /mem=256MB/);
  });

  test('vmo -p and the history outlast a reload', async () => {
    const { page, enter, until } = await open();
    await enter('vmo -p -o minfree=1001', /^Setting minfree to 1001$/m);
    await page.reload();
    await until(PAGE_PROMPT);
    await enter('vmo -o minfree', /^minfree = 1001/m);
    for (const _ of [1, 2]) await page.keyboard.press('ArrowUp');
    expect(await until(/^# vmo -p/m)).toContain('# vmo -p -o minfree=1001\n');
  });
}

describeWithFirefox('the page in Firefox', () => everyBrowser(inBrowser(launchFirefox, path)));

describeWithChromium('the page in Chromium', () => {
  const open = inBrowser(launchChromium, path);
  const notice = (page) => page.locator('#notice:not([hidden])').innerText();
  const asksToStay = (page) => page.evaluate("!dispatchEvent(new Event('beforeunload', { cancelable: true }))");
  const inMachines = async (page, selector) => {
    await page.click('#open-machines');
    await page.click(selector);
  };
  const DEFAULT_PROFILE = '#profile-list button';
  const send = (page, type, text, name = 'day.nmon') =>
    page.evaluate(
      ([kind, content, file]) => {
        const data = new DataTransfer();
        if (kind === 'drop') data.items.add(new File([content], file));
        else data.setData('text/plain', content);
        const init = { bubbles: true, cancelable: true, dataTransfer: data, clipboardData: data };
        document.activeElement.dispatchEvent(new (kind === 'drop' ? DragEvent : ClipboardEvent)(kind, init));
      },
      [type, text, name],
    );

  everyBrowser(open);

  test('the dashboard, topas, nmon and vi work by keys, through a resize and a flood', async () => {
    const { page, enter, until } = await open('#level=7.2&memory=2G&speed=max');
    await page.keyboard.press('Alt+t');
    await until(/F2 closes/);
    await page.keyboard.press('F2');
    for (const [command, sign] of [
      ['topas', /Topas Monitor/],
      ['nmon', /topas_nmon/],
    ]) {
      await enter(command, sign);
      await page.setViewportSize({ width: command === 'topas' ? 900 : 1366, height: 700 });
      await page.keyboard.press('q');
      await until(PAGE_PROMPT);
    }
    await enter('vi /tmp/note', /^~$/m);
    await page.keyboard.type('ihello');
    await page.keyboard.press('Escape');
    await page.keyboard.type(':wq\n');
    await until(PAGE_PROMPT);
    await enter('yes', /^y\ny$/m);
    await page.keyboard.press('Control+c');
    await until(PAGE_PROMPT);
    expect(await enter('cat /tmp/note', /^hello$/m)).toContain('| max');
    expect(await page.inputValue('#speed')).toBe('max');
  });

  test("two tabs keep each other's changes", async () => {
    const tabs = [await open(), await open()];
    await Promise.all(
      ['vmo -p -o minfree=1001', 'ioo -p -o maxpgahead=16'].map((command, index) =>
        tabs[index].enter(`${command}; for n in 1 2 3 4 5; do echo ${index}$n >> /log; done; echo saved`, /^saved$/m),
      ),
    );
    const { enter } = await open();
    expect(await enter('vmo -o minfree; ioo -o maxpgahead', /^maxpgahead =/m)).toContain(
      'minfree = 1001\nmaxpgahead = 16',
    );
  });

  test.each([
    ['full', "Storage.prototype.setItem = () => { throw new DOMException('', 'QuotaExceededError'); }"],
    [
      'blocked',
      "Object.defineProperty(window, 'localStorage', { get() { throw new DOMException('', 'SecurityError'); } })",
    ],
  ])('with storage %s, it says so and goes on', async (state, script) => {
    const { page, enter } = await open('', { script });
    await enter('echo $((6 * 7))', /^42$/m);
    expect(await asksToStay(page)).toBe(false);
    await enter('vmo -p -o minfree=1001; reboot; vmo -o minfree', /^minfree = 1001/m);
    expect(await notice(page)).toContain(`storage is ${state}`);
    expect(await asksToStay(page)).toBe(true);
    await Promise.all([page.waitForEvent('download'), inMachines(page, '#download')]);
    expect(await asksToStay(page)).toBe(false);
  });

  test('whatever would drop changes in vi asks first, and only then', async () => {
    const { page, enter, until, surprises } = await open('#machine=ibm-doc');
    const answering = async (answer, action) => {
      const asked = page.waitForEvent('dialog').then((dialog) => dialog[answer]().then(() => dialog.type()));
      return (await Promise.all([asked, action()]))[0];
    };
    await enter('vi /tmp/note', /^~$/m);
    expect(await asksToStay(page)).toBe(false);
    await page.keyboard.type('ihello');
    await page.keyboard.press('Escape');
    await until(/^hello$/m);
    const pick = () => inMachines(page, DEFAULT_PROFILE);
    expect(await answering('dismiss', () => page.evaluate('location.reload()'))).toBe('beforeunload');
    for (const action of [
      pick,
      () => inMachines(page, '#seed').then(() => page.press('#seed', 'Enter')),
      () => page.evaluate("location.hash = 'cpus=2'"),
    ])
      expect(await answering('dismiss', action)).toBe('confirm');
    expect(await page.evaluate('location.hash')).toBe('#machine=ibm-doc');
    await enter(':w', /1 line, 6 characters/);
    expect(await asksToStay(page)).toBe(false);
    await page.keyboard.type('x');
    await until(/^hell$/m);
    await answering('accept', pick);
    await until(PAGE_PROMPT);
    expect(await asksToStay(page)).toBe(false);
    expect(surprises.splice(0)).toEqual([
      '',
      ...Array(4).fill('vi has not written its changes to /tmp/note. Drop them?'),
    ]);
  });

  test('every damaged profile is kept, under the name that its message gives', async () => {
    const { page, until } = await open(SMALL);
    const folders = ['damaged', 'damaged-2', 'damaged-3'];
    for (const folder of folders) {
      await page.evaluate(`localStorage['aixsim/profiles/default'] = '${folder}'`);
      await inMachines(page, DEFAULT_PROFILE);
      await page.locator('#notice').getByText(`kept as this browser's ${folder}/profiles/default;`).waitFor();
      await until(PAGE_PROMPT);
    }
    for (const folder of folders)
      expect(await page.evaluate(`localStorage['aixsim/${folder}/profiles/default']`)).toBe(folder);
  });

  test('a profile goes to the command line and back, and loading replaces none', async () => {
    const { page, enter, until } = await open();
    await enter('vmo -p -o minfree=1001', /^Setting minfree to 1001$/m);
    const [download] = await Promise.all([page.waitForEvent('download'), inMachines(page, '#download')]);
    const file = join(process.env.AIXSIM_HOME, 'profiles', download.suggestedFilename());
    mkdirSync(join(file, '..'), { recursive: true });
    await download.saveAs(file);
    expect(await output(['-c', 'vmo -o minfree; vmo -p -o minfree=1002 >/dev/null'])).toBe('minfree = 1001\n');
    await page.setInputFiles('#profile-file', file);
    await until(/Profile default-2[\s\S]*^#$/m);
    await enter('vmo -o minfree', /^minfree = 1002/m);
    writeFileSync(file, '{"version": 2}');
    await page.setInputFiles('#profile-file', file);
    expect(await notice(page)).toContain('default.json is not a profile');
  });

  test('a dropped script lands in /tmp, and can be downloaded', async () => {
    const { page, until } = await open(SMALL);
    await until(PAGE_PROMPT);
    await send(page, 'drop', '#!/bin/ksh\r\necho $((6 * 7))\r\n', 'check');
    expect(await notice(page)).toContain('/tmp/check');
    await page.click('#download-file');
    await page.selectOption('#file-list', '/tmp/check');
    const [download] = await Promise.all([page.waitForEvent('download'), page.click('#file-save')]);
    expect(readFileSync(await download.path(), 'utf8')).toBe('#!/bin/ksh\necho $((6 * 7))\n');
  });

  test('a dropped recording gives advice, charts, a size and a twin', async () => {
    const { page, until } = await open(SMALL);
    const day = recording({ host: HOSTILE, at: () => ({ comp: 96 }) });
    await send(page, 'drop', day);
    await page.getByText(/The replays point to/).waitFor();
    expect(await page.textContent('#hosts')).toBe(
      `${HOSTILE}, AIX 7.1, 16.0 GB: Programs have filled nearly all of memory`,
    );
    expect([await page.locator('dialog canvas').count(), await page.locator('img').count()]).toEqual([5, 0]);
    await page.getByRole('button', { name: 'Boot the twin' }).click();
    await until(/AIX 7.1, 16G memory[\s\S]*twin of your machine/);
    const cut = gzipSync(recording({ count: 200 })).subarray(0, -300);
    await page.setInputFiles('#capture-files', [scratchFile('cut.gz', cut), scratchFile('mail.txt', 'Dear all,\n')]);
    await page.getByText('Memory is healthy: the programs fit.').waitFor();
    expect(await page.textContent('#analysis-status')).toContain('mail.txt: nothing in it was recognised');
  });

  test('a pasted log is analysed, and pasted commands are run', async () => {
    const { page, until } = await open(SMALL);
    await send(page, 'paste', 'vmo -o minfree=1000\nvmstat -v | head -1\n');
    await until(/65536 memory pages/);
    await send(
      page,
      'paste',
      await output(['--memory', '256M', '-c', 'sim start heap size=300M touch=900; sleep 9; vmstat 1 3']),
    );
    expect(await page.locator('#analysis .finding').first().textContent()).toContain('overcommitted');
  });

  test('a bad link gets a message that stays text, and stores nothing', async () => {
    const { page } = await open('#level=9');
    expect(await notice(page)).toContain('level');
    for (const [fragment, cause] of [
      ['#memory=99T', 'memory'],
      ['#c=reboot', '"c" is not an option'],
      [`#drill=${encodeURIComponent(HOSTILE)}`, HOSTILE],
      ['#profile=new&level=7.2', 'no profile "new"'],
    ]) {
      await page.evaluate(`location.hash = ${JSON.stringify(fragment)}`);
      await page.locator('#notice').getByText(cause).waitFor();
    }
    expect(await page.evaluate('localStorage.length')).toBe(0);
  });

  test('a machine for which the tab has no memory gets a message', async () => {
    const scarce = 'Int32Array = class extends Int32Array { constructor(n, ...r) { super(n > 1e7 ? -1 : n, ...r); } };';
    const script = `Blob = class extends Blob { constructor(p, o) { super([${JSON.stringify(scarce)}, ...p], o); } }`;
    expect(await notice((await open('#memory=64G', { script })).page)).toContain('too large for this tab');
  });

  test('it works from a static host, and may not make a request', async () => {
    const asked = [];
    const server = createServer((request, response) => {
      asked.push(request.url);
      response.setHeader('content-type', 'text/html').end(readFileSync(path));
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    try {
      const { page, surprises } = await open(SMALL, { where: `http://127.0.0.1:${server.address().port}/a.html` });
      expect(await page.evaluate("fetch('/leak').then(() => 'sent', () => 'refused')")).toBe('refused');
      expect([asked, surprises.splice(0)[0]]).toEqual([
        ['/a.html'],
        expect.stringContaining('Content Security Policy'),
      ]);
    } finally {
      server.close();
    }
  });
});
