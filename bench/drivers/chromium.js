// Runs library-job.js in a page, on files that the user has picked. Usage: node chromium.js index.js|worker.js FILE…
// Prints JSON, with the longest time that the page did not respond, and the gzipped size of the code that was fetched.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { launchChromium, serveFolders } from '../../scripts/browser.js';

const [entry, ...paths] = process.argv.slice(2);
const DIST = fileURLToPath(new URL('../../dist', import.meta.url));
/** A browser that has just started keeps the cores busy for a while. */
const SETTLE_MS = 2000;

async function inPage(url) {
  const { timeJob } = await import('/drivers/library-job.js');
  const documents = Array.from(document.querySelector('input').files, (file) => ({ source: file, name: file.name }));
  let [stall, lastTick] = [0, performance.now()];
  const tick = () => {
    stall = Math.max(stall, performance.now() - lastTick);
    lastTick = performance.now();
  };
  const timer = setInterval(tick, 10);
  const { seconds, countGround } = await timeJob(url, documents);
  tick();
  clearInterval(timer);
  globalThis.countGround = countGround;
  return { seconds, stall };
}

const host = await serveFolders({ dist: DIST, drivers: fileURLToPath(new URL('.', import.meta.url)) });
const browser = await launchChromium();
try {
  const page = await browser.newPage();
  await page.goto(host.url);
  await page.setContent('<input type="file" multiple>');
  await page.setInputFiles('input', paths);
  await page.waitForTimeout(SETTLE_MS);
  const figures = await page.evaluate(inPage, `/dist/${entry}`);
  const fetched = [...new Set(host.served)].filter((file) => file.startsWith(DIST));
  const kilobytes = fetched.reduce((sum, file) => sum + gzipSync(readFileSync(file)).length, 0) / 1000;
  console.log(JSON.stringify({ ...figures, kilobytes, answer: await page.evaluate('countGround()') }));
} finally {
  host.close();
  await browser.close();
}
