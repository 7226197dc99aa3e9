// ChaseBench's scenarios, run as they are published.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { filesIn, linesOf, readText } from '../../bench/data/cache.js';
import { lubmCopies } from '../../bench/data/lubm.js';
import { expectedCounts, output, scenario } from '../scenarios.js';

/**
 * Its source has s(1, 88, 40) and s(1, 88, 44). A TGD copies both to t1, and an EGD then equates 40 and 44. The
 * published solution lacks t1(1, 88, 44), so it does not satisfy that TGD.
 */
const UNSOLVABLE = 'tgdsEgdsLarge';

/** Facts are arrays of a predicate and its arguments. A null starts with `_`. */
function mapsInto(facts, target, image = new Map()) {
  if (facts.length === 0) return true;
  const fits = (fact, other) => {
    const extended = new Map(image);
    const matches = fact.every((term, at) => {
      if (term.startsWith('_') && !extended.has(term)) extended.set(term, other[at]);
      return (extended.get(term) ?? term) === other[at];
    });
    return matches && fact.length === other.length ? [extended] : [];
  };
  // Facts that share no open null with the others cannot spoil their match, so they are never tried again.
  const isOpen = (term) => term.startsWith('_') && !image.has(term);
  const group = new Set([facts[0]]);
  for (const fact of group) {
    for (const other of facts) if (other.some((term) => isOpen(term) && fact.includes(term))) group.add(other);
  }
  const [first, ...rest] = group;
  const others = facts.filter((fact) => !group.has(fact));
  const options = target.flatMap((other) => fits(first, other));
  return options.some((extended) => mapsInto(rest, target, extended)) && mapsInto(others, target, image);
}

function solutionOf(folder) {
  return filesIn(folder).flatMap((file) =>
    linesOf(readText(file)).map((line) => [basename(file, '.csv'), ...line.split(',')]),
  );
}

function factsOf(dlgp) {
  return [...dlgp.matchAll(/<?(\w+)>?\((.*?)\)/g)].map(([, predicate, args]) => [
    predicate.toLowerCase(),
    ...args.split(', ').map((term) => term.replace(/^N\d+$/, '_$&').replace(/^<(.*)>$/, '$1')),
  ]);
}

export default async function ({ corpus, check, chasm }) {
  const counts = async (inputs) => linesOf(await output(chasm, ['query', ...inputs, '--count']));
  for (const name of readdirSync(join(corpus, 'chasebench')).filter((folder) => folder !== 'correctness')) {
    await check(`the answers of ${name}`, async () => {
      assert.deepEqual(await counts(scenario(corpus, name)), expectedCounts(corpus, name));
    });
  }

  await check('the answers of LUBM ×13', async () => {
    const inputs = [...scenario(corpus, 'lubm', ['dependencies', 'queries']), lubmCopies(corpus, 13, 'csv')];
    assert.deepEqual(await counts(inputs), expectedCounts(corpus, 'lubm', 'answers-x13.tsv'));
  });

  for (const name of readdirSync(join(corpus, 'chasebench/correctness'))) {
    const [solution, ...inputs] = scenario(corpus, `correctness/${name}`, ['solution', 'dependencies', 'data']);
    if (name === UNSOLVABLE) {
      await check(`${name} has no solution`, async () => {
        const { status, stderr } = await chasm(['run', ...inputs]);
        assert.equal(status, 1);
        const [data, published] = [solutionOf(inputs[1]), solutionOf(solution)].map((facts) => facts.map(String));
        const clash = factsOf(stderr.slice(stderr.indexOf('facts that match'))).map(([, ...args]) => String(args));
        assert.equal(clash.length, 2);
        assert.ok(
          clash.every((args) => data.includes(`s,${args}`)),
          'both facts are copies of source rows',
        );
        assert.ok(!clash.every((args) => published.includes(`t1,${args}`)), 'the published solution leaves one out');
      });
      continue;
    }
    await check(`the solution of ${name}, up to homomorphism`, async () => {
      const [ours, theirs] = [factsOf(await output(chasm, ['run', ...inputs])), solutionOf(solution)];
      assert.ok(ours.length > 0 && mapsInto(ours, theirs), 'a fact of ours is not in the solution');
      assert.ok(mapsInto(theirs, ours), 'a fact of the solution is missing');
    });
  }
}
