// The DLGP files of the corpus, the running example of the DLGP paper, and the DLGP cases.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { linesOf, readText } from '../../bench/data/cache.js';
import { output } from '../scenarios.js';

const CAUSES = { 'dlgp1-univ-bench.dlp': /DLGP 1/, 'ecompleto-diabetes.dlgp': /disjunctive/ };
const SECTIONS = ['facts', 'rules', 'constraints', 'queries'];

/** `translate` writes one statement on each line, in sections. */
function statementCounts(dlgp) {
  const counts = SECTIONS.map(() => 0);
  let section = -1;
  for (const line of linesOf(dlgp)) {
    if (line.startsWith('@')) section = SECTIONS.indexOf(line.slice(1));
    else counts[section]++;
  }
  return counts;
}

export default async function ({ corpus, check, chasm }) {
  const [, ...rows] = linesOf(readText(join(corpus, 'dlgp/index.tsv'))).map((line) => line.split('\t'));
  for (const [name, , , , verdict, ...counts] of rows) {
    const args = ['translate', join(corpus, 'dlgp', name), '--to', 'dlgp'];
    await check(`${name} is ${verdict}`, async () => {
      if (verdict === 'accepted') {
        const dlgp = await output(chasm, args);
        assert.deepEqual(statementCounts(dlgp), counts.slice(0, 4).map(Number));
        assert.equal(await output(chasm, ['translate', '-', '--from', 'dlgp', '--to', 'dlgp'], { input: dlgp }), dlgp);
      } else {
        const { status, stderr } = await chasm(args);
        assert.equal(status, 2);
        assert.match(stderr, CAUSES[name]);
      }
    });
  }

  await check('the running example: Q1 is {a}, Q2 is yes', async () => {
    // The published file has a slip: `sm` for `sw`.
    const input = readText(join(corpus, 'dlgp/graal-site-example2.dlp')).replace(/\bsm\b/, 'sw');
    assert.deepEqual(linesOf(await output(chasm, ['query', '-', '--from', 'dlgp'], { input })), ['Q1\ta', 'Q2']);
  });

  const cases = readText(join(corpus, 'cases.md'));
  const caseText = (number) => new RegExp(`## ${number}\\n[^]*?\`\`\`dlgp\\n([^]*?)\`\`\``).exec(cases)[1];
  const derived = async (input) => {
    const dlgp = await output(chasm, ['run', '-', '--from', 'dlgp'], { input });
    return [...dlgp.matchAll(/\w+\(.*?\)/g)].map(([atom]) => atom.replace(/\bN\d+/g, 'n').replaceAll(' ', '')).sort();
  };
  await check('case 1', async () => {
    assert.deepEqual(await derived(caseText(1)), []);
    assert.deepEqual(await derived(caseText(1).replace('guard(ines).', '')), ['guard(n)']);
  });
  await check('case 2', async () => {
    assert.deepEqual(await derived(caseText(2)), ['hop(harbour,n,blue)', 'hop(n,n,blue)', 'stop(n)']);
  });
  for (const chase of ['restricted', 'skolem']) {
    await check(`case 3, ${chase} chase`, async () => {
      const args = ['run', '-', '--from', 'dlgp', '--count', '--chase', chase, '--timeout', '1'];
      const { status, stderr } = await chasm(args, { input: caseText(3) });
      assert.equal(status, 3);
      assert.match(stderr, /incomplete/);
    });
  }
  await check('case 4', async () => assert.deepEqual(await derived(caseText(4)), ['homeCrew(oslo)']));
}
