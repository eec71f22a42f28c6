// The page in a browser, driven by keys and read from its screen. The tests, the bench and the README's picture use it.
import { pathToFileURL } from 'node:url';
import type { BrowserContext } from 'playwright-core';

const PATIENCE_MS = 30_000;
/** Evaluated in the browser. */
const SCREEN = `[...document.querySelectorAll('.xterm-rows > div')].map((row) => row.textContent.replaceAll('\\u00a0', ' ').trimEnd()).join('\\n').trimEnd()`;

export const PAGE_PROMPT = /^#\n.*AIX /m;

/** `script` runs before the page's own. */
export async function openPage(context: BrowserContext, path: string, fragment = '', script = '') {
  const page = await context.newPage();
  if (script) await page.addInitScript(script);
  /** Errors, dialogs, and requests for anything but the page and its workers. */
  const surprises: string[] = [];
  const url = path.startsWith('http') ? path : pathToFileURL(path).href;
  page.on('pageerror', (error) => surprises.push(error.message));
  page.on('dialog', (dialog) => surprises.push(dialog.message()));
  page.on('console', (message) => message.type() === 'error' && surprises.push(message.text().slice(0, 200)));
  page.on(
    'request',
    (request) =>
      /^(blob:|data:,$)/.test(request.url()) || request.url().startsWith(url) || surprises.push(request.url()),
  );
  await page.goto(url + fragment);
  const screen = (): Promise<string> => page.evaluate(SCREEN);

  async function until(pattern: RegExp): Promise<string> {
    const deadline = Date.now() + PATIENCE_MS;
    for (let text = await screen(); ; text = await screen()) {
      if (pattern.test(text)) return text;
      if (Date.now() > deadline) throw new Error(`the screen never showed ${pattern}:\n${text}\n${surprises}`);
      await new Promise((later) => setTimeout(later, 20));
    }
  }

  async function enter(line: string, awaited: RegExp): Promise<string> {
    await page.keyboard.type(line);
    await page.keyboard.press('Enter');
    return until(awaited);
  }

  const run = (commands: string, words: object): Promise<{ stdout: string; stderr: string; status: number }> =>
    page.evaluate(`aixsim.run(${JSON.stringify(commands)}, ${JSON.stringify(words)})`);

  return { page, surprises, screen, until, enter, run };
}
