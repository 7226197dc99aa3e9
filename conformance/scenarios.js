// What the suites for existential rules share.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { linesOf, readText } from '../bench/data/cache.js';

/** The output of a command that must succeed. */
export async function output(chasm, args, options) {
  const { status, stdout, stderr } = await chasm(args, options);
  assert.equal(status, 0, `chasm ${args[0]} ended with status ${status}: ${stderr}`);
  return stdout;
}

/** The folders of a ChaseBench scenario. */
export function scenario(corpus, name, parts = ['schema', 'dependencies', 'data', 'queries']) {
  return parts.map((part) => join(corpus, 'chasebench', name, part));
}

/** Lines of `label<TAB>count`. */
export function expectedCounts(corpus, name, file = 'answers.tsv') {
  return linesOf(readText(join(corpus, 'chasebench', name, file)));
}

/** Runs `work` with a function that saves a text under a name, and returns its path. */
export async function withFiles(work) {
  const folder = mkdtempSync(join(tmpdir(), 'chasm-conformance-'));
  try {
    return await work((name, text) => {
      writeFileSync(join(folder, name), text);
      return join(folder, name);
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
