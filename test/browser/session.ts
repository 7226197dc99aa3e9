import { fileURLToPath } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import { launchChromium, serveFolders } from '../../scripts/browser.js';

export const inProject = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export interface Session {
  page: Page;
  url: string;
  /** The files that this test has fetched. */
  served: string[];
}

/** Gives each test of a file a fresh page of a plain static host. An uncaught error there fails the test. */
export function useChromium(): Session {
  const session = {} as Session;
  const errors: Error[] = [];
  let browser: Browser;
  let close: () => void;

  beforeAll(async () => {
    const host = await serveFolders({ dist: inProject('dist'), playground: inProject('playground/dist') });
    ({ url: session.url, served: session.served, close } = host);
    browser = await launchChromium();
  });
  beforeEach(async () => {
    session.served.length = 0;
    session.page = await browser.newPage({ viewport: { width: 1280, height: 760 } });
    session.page.on('pageerror', (error) => errors.push(error));
  });
  afterEach(async () => {
    await session.page.close();
    expect(errors.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    close();
    await browser.close();
  });
  return session;
}
