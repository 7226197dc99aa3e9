// ChaseBench scenarios. Their answer is the number of certain answers to each query.
import { join } from 'node:path';
import { tallyLines } from '../answers.js';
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

const only = (labels, counts) => Object.fromEntries(labels.map((label) => [label, counts[label] ?? 0]));

function contestants(folder, { data, copies, expected, timesQueries }) {
  const labels = Object.keys(expected);
  const inputs = [join(folder, 'dependencies'), data];
  const ask = ['query', ...inputs, join(folder, 'queries'), '--count'];
  const runs = timesQueries ? { args: ask } : { args: ['run', ...inputs, '--count'], checkArgs: ask };
  return {
    expected,
    chasm: { tool: 'chasm', ...runs, answer: (stdout) => only(labels, readCounts(stdout)) },
    gringo() {
      const { program, queries } = scenarioAsAsp(folder, copies);
      // How aspif shows an atom. As text, Deep's nested Skolem terms would take minutes to print.
      const labelOf = (line) => /^4 \d+ (\w+)/.exec(line)?.[1];
      return {
        args: [program],
        checkArgs: [program, queries],
        answer: async (stdout) => only(labels, await tallyLines(stdout, labelOf)),
      };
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
