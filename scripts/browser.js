// Chromium and a static host on loopback, for the browser tests and the benchmark.
import { once } from 'node:events';
import { createReadStream, existsSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, extname, join } from 'node:path';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };
const BLANK_PAGE = '<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><title>Blank</title>';

/** The program that `CHROMIUM` names, or else one on the PATH. */
export function findChromium() {
  const folders = process.env.PATH.split(delimiter);
  const onPath = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  return process.env.CHROMIUM || onPath.find((path) => existsSync(path));
}

export async function launchChromium() {
  const executablePath = findChromium();
  if (!executablePath) throw new Error('Chromium is missing: install it, or set CHROMIUM to its program');
  const { chromium } = await import('playwright-core');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}

/** Serves each of `folders` under its key, and a blank page at the root. `served` lists the files that were sent. */
export async function serveFolders(folders, headers = {}) {
  const served = [];
  const server = createServer((request, response) => {
    // Parsing has resolved every `..` in the path.
    const [, key, ...path] = new URL(request.url, 'http://127.0.0.1').pathname.split('/');
    if (key === '') return response.writeHead(200, { 'content-type': 'text/html' }).end(BLANK_PAGE);
    const file = Object.hasOwn(folders, key) && join(folders[key], path.join('/') || 'index.html');
    if (!file || !statSync(file, { throwIfNoEntry: false })?.isFile()) return response.writeHead(404).end();
    served.push(file);
    response.writeHead(200, { 'content-type': TYPES[extname(file)] ?? 'application/octet-stream', ...headers });
    return createReadStream(file).pipe(response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => server.close().closeAllConnections();
  return { url: `http://127.0.0.1:${server.address().port}/`, served, close };
}
