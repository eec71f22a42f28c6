// The page's first screen, its panel and its map, in Chromium.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import axe from 'axe-core';
import { beforeAll, expect, test } from 'vitest';
import { describeWithChromium, launchChromium } from '../../scripts/testing/browser.ts';
import { output } from '../../scripts/testing/cli.ts';
import { inBrowser } from '../../scripts/testing/in-browser.ts';
import { scratch, scratchFile } from '../../scripts/testing/scratch.ts';

const HOSTILE = '</script><img src=x onerror=alert(1)>';
const DRILL = `title: "${HOSTILE}"
ticket: "Fix \\e]0;x\\a <b>this</b>"
machine: { memory: 256M, workloads: [heap name=app size=10M touch=50] }
setup: vmo -p -o minperm%=7; sleep 5
budget: { changes: 1, memory: 64M }
hints: [Look <i>closer</i>]
cause: [healthy]
solution: { commands: ':', why: nothing }
check: { settle: 1, seconds: 1, mustRun: { app: 0 } }`;
const OWN = '#drill=my+class&seed=7';

describeWithChromium('the course on the page', () => {
  const path = join(scratch(), 'aixsim.html');
  beforeAll(() => output(['web', '--out', path, '--drill', scratchFile('my class.yaml', DRILL)]));
  const open = inBrowser(launchChromium, path);
  const shows = (page, selector, text) =>
    page.locator(selector).filter({ hasText: text, visible: true }).first().waitFor();
  const focused = (page) => page.evaluate('document.activeElement.id || document.activeElement.className');

  async function press(page, ...keys) {
    for (const key of keys) await page.keyboard.press(key);
  }

  async function expectAccessible(page) {
    if (!(await page.evaluate("'axe' in window"))) await page.evaluate(axe.source);
    const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'] })");
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect(serious.map(({ id, nodes }) => [id, nodes.map(({ html }) => html)])).toEqual([]);
  }

  test('the first screen leads through an example by keyboard alone, and the map follows', async () => {
    const { page, until, enter } = await open('#memory=256M');
    expect(await focused(page)).toBe('xterm-helper-textarea');
    await expectAccessible(page);
    await press(page, 'F6', 'Enter');
    await shows(page, '.command', 'vmstat 1 1');
    await press(page, 'F6', 'Enter');
    await shows(page, '#news', 'What will fre do?');
    await expectAccessible(page);
    await press(page, 'Tab', 'Enter');
    for (const command of ['sim start reader', 'vmstat 5 4']) {
      await shows(page, '.command', command);
      await press(page, 'Enter');
    }
    await shows(page, '#news', 'As you expected');
    await until(/^# vmstat 5 4$/m);
    await shows(page, '#marks', 'reader started');
    expect([await focused(page), await page.evaluate('location.hash')]).toEqual(['next', '#example=free-list']);
    await press(page, 'F6', 'Enter');
    await shows(page, '.stop.done', 'What is the free list?');
    expect(await page.innerText('.stop:focus')).toMatch(/^Make a machine page[\s\S]*next/);
    await expectAccessible(page);
    await press(page, 'Escape');
    await page.waitForSelector('#terminal :focus', { state: 'attached' });
    await enter('exit', /back on your own machine/);
    await shows(page, '#offer-course', 'Go on with the course');
    expect(await page.evaluate('location.hash')).toBe('#memory=256M');
  });

  test("a trainer's drill stays text, spends its budget live, restarts, and is handed in", async () => {
    const { page, until, enter } = await open('#memory=256M');
    await page.emulateMedia({ colorScheme: 'dark' });
    await page.click('#offer-map');
    await page.getByRole('button', { name: HOSTILE }).click();
    expect(await until(/Ticket: <\/script>[\s\S]*^#$/m)).toContain('Fix ^[]0;x^G <b>this</b>');
    await shows(page, '#brief', '<b>this</b>');
    expect(await page.innerText('#marks')).toBe('');
    await enter('printf "%080d\\n" 0; vmo -o maxfree=2000; sim memory +32M; reboot; vmo -o maxfree=2001', /^0{80}$/m);
    await shows(page, '#budget', /Changes2 of 1 allowed.*32M of 64M allowed.*Reboots1 of 0 allowed.*Over budget/);
    await page.click('#hint');
    await shows(page, '#news', 'Look <i>closer</i>');
    await page.click('#check');
    await shows(page, '#news .bad', 'rebooted once');
    await expectAccessible(page);
    await page.click('#again');
    await shows(page, '#budget', 'Changes0 of 1 allowed');
    await page.selectOption('#cause', 'healthy');
    await page.click('#answer');
    await until(/^Yes: healthy/m);
    await page.click('#check');
    await until(/^# drill check$[\s\S]*^PASS$/m);
    await shows(page, '#open-course', '1 of');
    await page.click('#link');
    await shows(page, '#notice', 'aixsim.html#drill=my+class&seed=1');
    await page.click('#open-course');
    expect(await page.locator('.stop.done .earned').allInnerTexts()).toEqual(['par', 'diagnosis']);
    await page.fill('#learner', '=A <b>');
    const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download-progress')]);
    const text = readFileSync(await download.path(), 'utf8');
    expect(text).toMatch(/^aixsim: progress in the course, of =A <b>\n1 of \d+ done/);
    expect(text).toMatch(/drill +my class +passed, par, diagnosis +<\/script>/);
  });

  test('a button keeps a half-typed line, interrupts a command, and types nothing into vi', async () => {
    const { page, until, enter, screen } = await open(OWN);
    await shows(page, '#practice-kind', 'seed 7');
    await page.keyboard.type('echo hal');
    await page.click('#hint');
    await until(/^# drill hint\nHint 1 of 1[\s\S]*^# echo hal$/m);
    await enter('f; vmstat 1', /^half$[\s\S]*kthr/m);
    await page.click('#hint');
    await until(/\^C[\s\S]*^There are no more hints/m);
    await enter('vi /tmp/note', /^~$/m);
    await page.keyboard.type('ihello');
    await page.click('#again');
    await shows(page, '#notice', '"learn again" was not typed');
    await press(page, 'Escape');
    await enter(':wq', /^#$/m);
    expect(await screen()).not.toContain('# learn again');
    await enter('cat /tmp/note', /^hello$/m);
    await page.click('#next');
    await shows(page, '#practice-title', 'What is the free list?');
  });

  test("an example's link opens it, though a drill has its name and it is done", async () => {
    const script = `localStorage['aixsim/progress'] = '{"version":1,"passed":["needs-memory"],"examples":["leak"]}'`;
    const { page, until } = await open('#example=leak', { script });
    await until(/^Example: /m);
    await shows(page, '#news', 'Step 1 of');
    await shows(page, '#open-course', '2 of');
  });

  test('a notice above a full terminal takes none of its lines', async () => {
    const { page, enter, until } = await open('#memory=256M');
    await enter("awk 'BEGIN { while (n < 60) print ++n }'", /^60\n#$/m);
    await page.click('#link');
    await shows(page, '#notice', 'aixsim.html#');
    await page.click('#terminal');
    await enter('echo end', /^end$/m);
    expect(await until(/^end\n#$/m)).toContain('58\n59\n60\n# echo end');
  });

  test('the sample is called so, and its report finds the backup that pages the database out', async () => {
    const { page } = await open('#memory=256M');
    await page.click('#sample');
    await shows(page, '#analysis', 'The simulator made it');
    await page.locator('#result').getByText('lru_file_repage=0').first().waitFor();
    expect(await page.textContent('#hosts')).toContain('simulated-sample');
    await expectAccessible(page);
  });
});
