// Checks the built product against the corpus. Usage: node conformance/index.js [--corpus DIR] [suite…]
// A suite is a file in suites/ whose default export takes { corpus, check, chasm }. One that exports
// `onlyWhenNamed` is left out unless it is named, and needs no corpus.
import { spawn } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const COMMAND_LIMIT_MS = 10 * 60_000;
const MAX_REPORT_CHARACTERS = 2000;

function refuse(message) {
  console.error(`conformance: ${message}`);
  process.exit(2);
}

function parseArguments() {
  try {
    const options = { corpus: { type: 'string', default: here('../../shared/corpus') } };
    return parseArgs({ options, allowPositionals: true });
  } catch (error) {
    return refuse(`${error.message}\nusage: npm run conformance -- [--corpus DIR] [suite…]`);
  }
}

async function chasm(args, { input = [] } = {}) {
  const child = spawn(process.execPath, [here('../dist/chasm.js'), ...args], { timeout: COMMAND_LIMIT_MS });
  // A command that fails early does not read its input.
  Readable.from(input, { highWaterMark: 1 }).pipe(child.stdin.on('error', () => {}));
  const ended = new Promise((done, fail) => child.on('close', done).on('error', fail));
  const [status, stdout, stderr] = await Promise.all([ended, text(child.stdout), text(child.stderr)]);
  return { status, stdout, stderr };
}

const load = (suite) => import(`./suites/${suite}.js`);

/** A suite that cannot be loaded counts as ordinary, so that running it reports why. */
const isOrdinary = (suite) =>
  load(suite).then(
    ({ onlyWhenNamed }) => !onlyWhenNamed,
    () => true,
  );

async function runSuite(suite, corpus) {
  const tally = { passed: 0, failed: 0 };
  const fail = (name, error) => {
    tally.failed++;
    const report = String(error?.message ?? error).slice(0, MAX_REPORT_CHARACTERS);
    console.log(`FAIL ${suite}: ${name}\n${report.replace(/^/gm, '    ')}`);
  };
  const check = async (name, body) => {
    try {
      await body();
      tally.passed++;
    } catch (error) {
      fail(name, error);
    }
  };
  try {
    const { default: run } = await load(suite);
    await run({ corpus, check, chasm });
    if (tally.passed + tally.failed === 0) throw new Error('it made no check');
  } catch (error) {
    fail('the suite itself', error);
  }
  return tally;
}

const { values, positionals } = parseArguments();
const corpus = resolve(values.corpus);
const known = readdirSync(here('suites'))
  .filter((file) => file.endsWith('.js'))
  .map((file) => basename(file, '.js'));
for (const suite of positionals)
  if (!known.includes(suite)) refuse(`there is no suite "${suite}". The suites are: ${known.join(', ')}.`);

const candidates = positionals.length > 0 ? positionals : known;
const ordinary = await Promise.all(candidates.map(isOrdinary));
if (ordinary.includes(true) && !existsSync(corpus))
  refuse(`there is no corpus at ${corpus}, so nothing was checked. Name it with --corpus DIR.`);

const total = { passed: 0, failed: 0 };
for (const suite of candidates.filter((_, i) => positionals.length > 0 || ordinary[i])) {
  const start = performance.now();
  const { passed, failed } = await runSuite(suite, corpus);
  console.log(`${suite}: ${passed} of ${passed + failed} in ${((performance.now() - start) / 1000).toFixed(1)} s`);
  total.passed += passed;
  total.failed += failed;
}
console.log(`${total.passed} passed, ${total.failed} failed`);
process.exitCode = total.failed > 0 ? 1 : 0;
