// A real Chromium, where there is one.
import { chromium } from 'playwright-core';
import { describeWith, hostProgram } from './outside.ts';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

export const describeWithChromium = describeWith(...NAMES);

export const launchChromium = () => chromium.launch({ executablePath: hostProgram(...NAMES) });

export async function withChromium(use) {
  const browser = await launchChromium();
  try {
    await use(await browser.newContext());
  } finally {
    await browser.close();
  }
}
