// `npm run docs`: rewrites the transcripts and the page of tunables. `npm run docs -- picture` redraws the pictures too.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { packagePath } from '../../src/node/package-files.ts';
import { runAixsim } from '../bench/timing.ts';
import { hostProgram } from '../testing/host-program.ts';
import { openPage, PAGE_PROMPT } from '../testing/page.ts';
import { openTerminal } from '../testing/terminal.ts';
import { screenshot } from './screenshot.ts';
import { PAGES, rerun } from './transcripts.ts';
import { tunablesPage } from './tunables-page.ts';

writeFileSync(packagePath('docs', 'tunables.md'), tunablesPage());
for (const page of PAGES) writeFileSync(packagePath(page), rerun(readFileSync(packagePath(page), 'utf8')));

if (process.argv.includes('picture')) {
  const store = mkdtempSync(join(tmpdir(), 'aixsim-docs-'));
  const shell = openTerminal(['--level', '5.3', '--memory', '1G', '--speed', '20'], {
    columns: 104,
    rows: 36,
    env: { AIXSIM_HOME: store },
  });
  await shell.until(/AIX 5.3 \|/);
  shell.type(
    [
      'sim start database name=db size=400M users=8 touch=1000',
      'sim start reader name=backup size=850M rate=60M',
      'sleep 45; dashboard',
      'vmo -o lru_file_repage=0',
      'sleep 75\r',
    ].join('\r'),
  );
  await shell.until(/sleep 75\n[\s\S]*^#\n/m);
  writeFileSync(packagePath('docs', 'dashboard.svg'), screenshot(shell.terminal));
  shell.type('\x04');
  await shell.exited;
  const file = join(store, 'aixsim.html');
  runAixsim(['web', '--out', file]);
  const browser = await chromium.launch({ executablePath: hostProgram('chromium') });
  const tab = await openPage(
    await browser.newContext({ viewport: { width: 1366, height: 768 } }),
    file,
    '#drill=backup-pages-out-db&speed=pause',
  );
  await tab.until(PAGE_PROMPT);
  await tab.enter(
    'sim speed 20; sleep 15; vmo -p -o lru_file_repage=0; sleep 70; sim speed 1',
    /sim speed 1\n[\s\S]*^#\n/m,
  );
  await tab.enter('drill check', /^PASS\n#\n/m);
  await tab.page.waitForSelector('.callout.good');
  await tab.page.screenshot({ path: packagePath('docs', 'page.png') });
  await browser.close();
  rmSync(store, { recursive: true });
}
