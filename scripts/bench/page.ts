// The page in Chromium, against the same work under Node.

import { join } from 'node:path';
import { hostProgram } from '../testing/host-program.ts';
import { openPage, PAGE_PROMPT } from '../testing/page.ts';
import { hasTerminal, openTerminal } from '../testing/terminal.ts';
import { median, report, runAixsim } from './timing.ts';

const WORK = 'sleep 1500';

async function elapsed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export async function benchPage(folder: string): Promise<void> {
  const executablePath = hostProgram('chromium', 'chromium-browser', 'google-chrome');
  if (!executablePath || !hasTerminal) return console.log("  skipped: Chromium or util-linux's script is absent");
  const path = join(folder, 'aixsim.html');
  runAixsim(['web', '--out', path]);
  const { chromium } = await import('playwright-core');
  const browser = await chromium.launch({ executablePath });
  const [inPage, inTerminal, engineInPage, engineInNode]: number[][] = [[], [], [], []];
  for (let run = 0; run < 5; run++) {
    const context = await browser.newContext();
    const tab = await openPage(context, path);
    await tab.until(PAGE_PROMPT);
    inPage.push(await tab.page.evaluate('performance.now()'));
    engineInPage.push(await elapsed(() => tab.run(WORK, { machine: 'ibm-maxperm' })));
    await context.close();
    engineInNode.push(runAixsim(['--machine', 'ibm-maxperm', '-c', WORK]).time);
    const start = performance.now();
    const terminal = openTerminal([]);
    await terminal.until(PAGE_PROMPT);
    inTerminal.push(performance.now() - start);
    terminal.type('\x04');
    await terminal.exited;
  }
  await browser.close();
  report('the engine in the page / under Node', median(engineInPage) / median(engineInNode), 'x', 1.5);
  report("the page's prompt / the terminal's", median(inPage) / median(inTerminal), 'x', 3);
}
