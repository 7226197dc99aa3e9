// Right results while a WebAssembly module holds between 2 and 4 GiB, where its pointers reach JavaScript negative, and a
// plain message at the ceiling. It needs 6 GiB of free memory and some minutes, so it runs only when it is named.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const onlyWhenNamed = true;

const PRODUCTS = 4;
const SIDE = 6000;
const LITERALS = 3_000_000;
const LITERAL_BYTES = 1000;
const SAMPLED = 1000;

const range = (length) => Array.from({ length }, (_, i) => i);
const sortedLines = (text) => text.split('\n').slice(0, -1).sort();
const literal = (i) => `"${String(i).padStart(LITERAL_BYTES, 'x')}"`;

/** Distinct long literals, and then a sample of them again under another predicate. */
function* literals(count) {
  for (let start = 0; start < count; start += SAMPLED)
    yield range(SAMPLED)
      .map((i) => `<urn:s${start + i}> <urn:first> ${literal(start + i)} .\n`)
      .join('');
  for (let i = 0; i < count; i += SAMPLED) yield `<urn:t${i}> <urn:again> ${literal(i)} .\n`;
}

function assertLarge({ status, stderr }) {
  assert.equal(status, 0, stderr);
  const mebibytes = Number(/([\d,]+) MiB for facts and terms/.exec(stderr)[1].replaceAll(',', ''));
  // Memory grows by half at a time, so the peak of the process shows better how much of it was used.
  const peak = Number(/peak memory +([\d,]+) MiB/.exec(stderr)[1].replaceAll(',', ''));
  assert.ok(Math.min(mebibytes, peak) > 2300, `too little memory was used:\n${stderr}`);
}

function assertCeiling({ status, stdout, stderr }) {
  assert.deepEqual({ status, stdout }, { status: 3, stdout: '' }, stderr);
  assert.match(stderr, /^chasm: stopped: memory ran out .*incomplete.*\n$/);
}

export default async function ({ check, chasm }) {
  const folder = mkdtempSync(join(tmpdir(), 'chasm-large-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  const file = (name, text) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };

  await check('cross products that take over 2 GiB of the kernel', async () => {
    const last = SIDE - 1;
    // The third rule derives pairs again, so the check for duplicates must find them.
    const rules = range(PRODUCTS).map(
      (k) => `pair${k}(X, Y) :- n(X), n(Y).
        loop${k}(X) :- pair${k}(X, X).
        pair${k}(X, ${last}) :- loop${k}(X).
        [row${k}] ?(Y) :- pair${k}(${last}, Y).
        [diagonal${k}] ?(X) :- loop${k}(X).`,
    );
    const program = [...range(SIDE).map((i) => `n(${i}).`), ...rules].join('\n');
    const outcome = await chasm(['query', file('products.dlgp', program), '--stats']);
    assertLarge(outcome);
    const derived = PRODUCTS * (SIDE ** 2 + SIDE);
    assert.ok(outcome.stderr.includes(` ${derived.toLocaleString('en-US')} derived`), outcome.stderr);
    const answers = (k) => range(SIDE).flatMap((i) => [`row${k}\t${i}`, `diagonal${k}\t${i}`]);
    assert.deepEqual(sortedLines(outcome.stdout), range(PRODUCTS).flatMap(answers).sort());
  });

  const rule = file('same.n3', '{ ?s <urn:first> ?v. ?t <urn:again> ?v } => { ?s <urn:same> ?t; <urn:value> ?v }.');
  // N-Triples is written inside the dictionary's module, and TSV from terms that are decoded.
  const styles = {
    nt: (i) => [`<urn:s${i}> <urn:same> <urn:t${i}> .`, `<urn:s${i}> <urn:value> ${literal(i)} .`],
    tsv: (i) => [`<urn:same>\t<urn:s${i}>\t<urn:t${i}>`, `<urn:value>\t<urn:s${i}>\t${literal(i)}`],
  };
  for (const [format, linesOf] of Object.entries(styles))
    await check(`a join on literals that take over 2 GiB of the dictionary, written as ${format}`, async () => {
      const args = ['run', '-', rule, '--from', 'nt', '--to', format, '--stats'];
      const outcome = await chasm(args, { input: literals(LITERALS) });
      assertLarge(outcome);
      const expected = range(LITERALS / SAMPLED).flatMap((i) => linesOf(i * SAMPLED));
      assert.deepEqual(sortedLines(outcome.stdout), expected.sort());
    });

  await check('endless input ends at the ceiling of the dictionary', async () => {
    assertCeiling(await chasm(['run', '-', '--from', 'nt'], { input: literals(Infinity) }));
  });

  await check('an endless chase ends at the ceiling of the kernel', async () => {
    const program = 'node(root). [grow] children(P, L, R), node(L), node(R) :- node(P).';
    const outcome = await chasm(['run', file('endless.dlgp', program)]);
    assertCeiling(outcome);
    assert.match(outcome.stderr, /may be endless.*\[grow\]/);
  });
}
