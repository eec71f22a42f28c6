// One browser for a file's tests of the page.
import { pathToFileURL } from 'node:url';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { openPage, PAGE_PROMPT } from './page.ts';
import { scratchFile } from './scratch.ts';

/** Each test starts with empty storage, and fails on any error, dialog or request. */
export function inBrowser(launch, path) {
  const state = { browser: undefined, context: undefined, tabs: [] };
  beforeAll(async () => {
    state.browser = await launch();
    state.context = await state.browser.newContext({ viewport: { width: 1366, height: 768 } });
    // It keeps the window open between tests, and shares their storage.
    state.keeper = await state.context.newPage();
    await state.keeper.goto(pathToFileURL(scratchFile('empty.html', '')).href);
  });
  afterEach(async () => {
    const tabs = state.tabs.splice(0);
    for (const { page } of tabs) await page.close();
    await state.keeper.evaluate('localStorage.clear()');
    expect(tabs.flatMap((tab) => tab.surprises)).toEqual([]);
  });
  afterAll(() => state.browser.close());
  return async (fragment = '', { where = path, script = '' } = {}) => {
    const tab = await openPage(state.context, where, fragment, script);
    state.tabs.push(tab);
    await tab.until(PAGE_PROMPT);
    return tab;
  };
}
