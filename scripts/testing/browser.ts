// Real browsers, where there are any.
import { type BrowserContext, chromium } from 'playwright-core';
import { hostProgram } from './host-program.ts';
import { describeWith } from './outside.ts';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

export const describeWithChromium = describeWith(...NAMES);

export const launchChromium = () => chromium.launch({ executablePath: hostProgram(...NAMES), args: ['--disable-gpu'] });

const FIREFOXES = ['firefox-esr', 'firefox'];

export const describeWithFirefox = describeWith(...FIREFOXES);

/** Playwright needs a Firefox of its own, and Puppeteer drives an ordinary one. Their pages are alike enough. */
export async function launchFirefox() {
  const { launch } = await import('puppeteer-core');
  const browser = await launch({ browser: 'firefox', executablePath: hostProgram(...FIREFOXES) });
  return { newContext: () => browser.createBrowserContext(), close: () => browser.close() };
}

export async function withChromium(use: (context: BrowserContext) => Promise<void>) {
  const browser = await launchChromium();
  try {
    await use(await browser.newContext());
  } finally {
    await browser.close();
  }
}
