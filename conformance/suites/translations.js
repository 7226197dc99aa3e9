// Translations, checked by running them: in Chasm, in gringo, and through xmllint.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { linesOf, readText } from '../../bench/data/cache.js';
import { expectedCounts, output, scenario, withFiles } from '../scenarios.js';

const AWKWARD = String.raw`
  @prefix xsd: <http://www.w3.org/2001/XMLSchema#>
  @top thing
  [a--b-] text("</Data> ]]> & \" \\ \n % :- é", "<a>", <a>, "x"@en-GB, "\t", <urn:x?a&b>, <a+b:c>, <c:d>, not).
  typed(1, -0, 1.50, 1e3, true, 123456789012345678901234567890, "2020-02-29"^^xsd:date, "2021-02-29"^^xsd:date).
  typed("x"^^<urn:type>, "x"^^xsd:integer, "1"^^xsd:byte, "INF"^^xsd:double, "", " ", <Upper>, <0>).
  knows(ann, X), knows(X, bob), knows(bob, ann).
  parent(X, Y), <Person>(Y) :- knows(X, Z).
  always(a) :- .
  ! :- knows(X, X).
  [things] ?(X) :- thing(X).
  [parents] ?(X) :- parent(X, Y), <Person>(Y).
  [same] ?(X, Y) :- knows(X, Z), Z = Y.
  [none] ? :- parent(X, X).`;

const NEGATION = `
  age(ann, 30). age(bob, 12). age(cy, old). age(di, "40"). likes(ann, bob). likes(bob, bob). likes(cy, ann).
  adult(X) :- age(X, N), N >= 18.
  [adults] ?(X) :- adult(X).
  [loners] ?(X) :- age(X, N), not likes(X, Y).
  [modest] ?(X) :- age(X, N), not (likes(X, Y), Y = X).
  [picky] ?(X) :- likes(X, Z), not (likes(X, Y), not adult(Y)).
  [pairs] ?(X, Y) :- likes(X, Y), X != Y, 20 > N, age(Y, N).`;

const EQUALITY = `
  passport(ann, 7). passport(anne, 7). passport(N, 7), lives(N, oslo). knows(bob, anne). cy = 42.
  X = Y :- passport(X, N), passport(Y, N).
  [homes] ?(X, Y) :- lives(X, Y).
  [names] ?(X, Y) :- knows(bob, X), X = Y.
  [numbers] ?(X) :- X = 42.
  [one] ? :- ann = anne.
  [two] ? :- ann = bob.`;

function isInstalled(program) {
  if (!spawnSync(program, ['--version']).error) return true;
  console.log(`translations: ${program} is not installed, so nothing was checked against it`);
  return false;
}

function run(program, args) {
  const { status, stdout, stderr } = spawnSync(program, args, { encoding: 'utf8', maxBuffer: 2 ** 29 });
  assert.equal(status, 0, `${program}: ${stderr}`);
  return stdout;
}

/** How many answers gringo finds for each query, as lines of `label<TAB>count`. */
function gringoCounts(file) {
  const facts = linesOf(run('gringo', ['-W', 'none', '--text', file]));
  assert.ok(!facts.some((line) => line.startsWith(':-')), 'gringo finds a constraint violated');
  return [...readText(file).matchAll(/^#show (\w+)\//gm)].map(
    ([, name]) => `${name}\t${facts.filter((fact) => fact.startsWith(`${name}(`) || fact === `${name}.`).length}`,
  );
}

export default async function ({ corpus, check, chasm }) {
  const counts = async (inputs) => linesOf(await output(chasm, ['query', ...inputs, '--count']));
  const lubm = ['rules.n3', 'facts.nt.gz'].map((name) => join(corpus, 'lubm-n3', name));

  await withFiles(async (save) => {
    const translated = async (inputs, to, ...flags) =>
      save(`translated${flags.join('')}.${to}`, await output(chasm, ['translate', ...inputs, '--to', to, ...flags]));
    const [awkward, negation] = [save('awkward.dlgp', AWKWARD), save('negation.dlgp', NEGATION)];

    await check('the LUBM queries, translated to DLGP, give the same counts over the N3 form', async () => {
      const queries = await output(chasm, ['translate', ...scenario(corpus, 'lubm', ['queries']), '--to', 'dlgp']);
      const file = save('queries.dlgp', `@base <http://example.org/lubm#>\n${queries}`);
      assert.deepEqual(await counts([...lubm, file]), expectedCounts(corpus, 'lubm'));
    });

    for (const name of ['lubm', 'deep-100', 'doctors-10k']) {
      await check(`${name} gives its answers as one DLGP file`, async () => {
        assert.deepEqual(
          await counts([await translated(scenario(corpus, name), 'dlgp')]),
          expectedCounts(corpus, name),
        );
      });
    }

    for (const flags of [[], ['--tr']]) {
      await check(`the LUBM rules are equivalent after N3 to DLGP ${flags} and back`, async () => {
        const there = await translated([lubm[0]], 'dlgp', ...flags);
        for (const other of [there, await translated([there], 'n3')]) {
          assert.match(await output(chasm, ['equivalent', lubm[0], other]), /^yes/);
        }
      });
    }

    await check('the LUBM rules and data entail what is derived from them', async () => {
      const derived = linesOf(await output(chasm, ['run', ...lubm, '--to', 'nt'])).filter(
        (line) => !line.includes('_:'),
      );
      const premise = save('lubm.n3', lubm.map(readText).join('\n'));
      assert.match(await output(chasm, ['entails', premise, save('derived.nt', derived.join('\n'))]), /^yes/);
    });

    if (isInstalled('gringo')) {
      for (const name of ['lubm', 'deep-100', 'doctors-10k']) {
        await check(`gringo gives the answers of ${name}`, async () => {
          assert.deepEqual(gringoCounts(await translated(scenario(corpus, name), 'asp')), expectedCounts(corpus, name));
        });
      }
      for (const file of [awkward, negation, save('equality.dlgp', EQUALITY)]) {
        await check(`gringo gives our answers on ${file}`, async () => {
          assert.deepEqual(gringoCounts(await translated([file], 'asp')), await counts([file]));
        });
      }
    }

    if (isInstalled('xmllint')) {
      const accepted = linesOf(readText(join(corpus, 'dlgp/index.tsv'))).filter((line) =>
        line.includes('\taccepted\t'),
      );
      const files = accepted.map((line) => join(corpus, 'dlgp', line.split('\t')[0]));
      for (const file of [
        awkward,
        lubm[0],
        ...scenario(corpus, 'doctors-10k', ['dependencies', 'queries']),
        ...files,
      ]) {
        await check(`the RuleML of ${file} is valid`, async () => {
          const schema = join(corpus, 'ruleml/datalogplus_min.xsd');
          run('xmllint', ['--nonet', '--noout', '--schema', schema, await translated([file], 'ruleml')]);
        });
      }
    }
  });
}
