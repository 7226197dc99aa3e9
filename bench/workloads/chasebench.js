// ChaseBench scenarios. Their answer is the number of certain answers to each query.
import { join } from 'node:path';
import { isCertain, tallyLines } from '../answers.js';
import { scenarioAsAsp } from '../data/asp.js';
import { linesOf, readText } from '../data/cache.js';
import { lubmCopies } from '../data/lubm.js';

function readCounts(file) {
  const rows = linesOf(readText(file)).map((line) => line.split('\t'));
  return Object.fromEntries(rows.map(([label, count]) => [label, Number(count)]));
}

/** The corpus has answers for ×1 and ×13. At other sizes the queries whose counts stay or scale are checked. */
function lubmAnswers(folder, copies) {
  const [one, thirteen] = ['answers.tsv', 'answers-x13.tsv'].map((file) => readCounts(join(folder, file)));
  if (copies === 1 || copies === 13) return copies === 1 ? one : thirteen;
  const known = Object.entries(one).filter(([label, count]) => [count, 13 * count].includes(thirteen[label]));
  return Object.fromEntries(known.map(([label, count]) => [label, thirteen[label] === count ? count : copies * count]));
}

function contestants(folder, { data, copies, expected, timesQueries }) {
  const inputs = [join(folder, 'dependencies'), data];
  const query = ['query', ...inputs, join(folder, 'queries'), '--count'];
  const expectedOf = (counts) => Object.fromEntries(Object.keys(expected).map((label) => [label, counts[label] ?? 0]));
  const runs = timesQueries ? { args: query } : { args: ['run', ...inputs, '--count'], checkArgs: query };
  return {
    expected,
    chasm: { tool: 'chasm', ...runs, answer: (stdout) => expectedOf(readCounts(stdout)) },
    gringo() {
      const { program, queries } = scenarioAsAsp(folder, copies);
      const labelOf = (line) => isCertain(line) && /^q\d+/.exec(line)?.[0];
      const answer = async (stdout) => expectedOf(await tallyLines(stdout, labelOf));
      return { args: [program], checkArgs: ['--text', program, queries], answer };
    },
  };
}

export const scenario =
  (name, { timesQueries } = {}) =>
  (corpus) => {
    const folder = join(corpus, 'chasebench', name);
    const expected = readCounts(join(folder, 'answers.tsv'));
    return contestants(folder, { data: join(folder, 'data'), expected, timesQueries });
  };

export const lubmFromCsv = (copies) => (corpus) => {
  const folder = join(corpus, 'chasebench/lubm');
  return contestants(folder, { data: lubmCopies(corpus, copies), copies, expected: lubmAnswers(folder, copies) });
};
