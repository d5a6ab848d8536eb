import { type Browser, type BrowserContextOptions, chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { findProgram } from '../../../../scripts/test-programs.js';

export const CHROMIUM = findProgram('chromium', 'chromium-browser', 'google-chrome');

const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
];

/** Starts Chromium for a suite, and gives the function that opens a page. A page that throws or loads anything else fails its test. */
export function withChromium() {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: CHROMIUM, args: [...QUIET, '--disable-gpu'] });
  }, 60_000);
  afterAll(() => browser.close(), 60_000);

  return async (url: string, options?: BrowserContextOptions) => {
    const page = await browser.newPage(options);
    const faults = [];
    page.on('pageerror', (error) => faults.push(error));
    page.on(
      'console',
      (message) => /Security Policy|Trusted/.test(message.text()) && faults.push(message.text()),
    );
    page.on(
      'request',
      (request) =>
        request.url() === page.url().split('#')[0] ||
        request.isNavigationRequest() ||
        faults.push(request.url()),
    );
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}

/** Polls with real timers, for as long as a loaded machine may need. */
export const eventually = (read) => expect.poll(read, { timeout: 20_000, interval: 30 });
