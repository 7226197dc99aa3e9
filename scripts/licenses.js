// The notices that must travel with the libraries that are bundled.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Its standard library is compiled into the WebAssembly modules. */
const COMPILER = 'node_modules/assemblyscript';

/** One text for all packages that the `files` of a bundle come from. */
export function noticesFor(files) {
  const folders = files.flatMap((file) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
  const notices = new Set([COMPILER, ...folders].sort().map(noticeOf));
  return ['This build of Chasm contains code from the packages below.\n', ...notices].join(`\n${'='.repeat(79)}\n`);
}

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  const fallback = `By ${author?.name ?? author}. The package has no licence file; see https://spdx.org/licenses/${license}.html`;
  return `${name} ${version} (${license})\n\n${texts.join('\n\n') || fallback}\n`;
}
