// Workloads in N3. Their answer is the number of derived triples without blank nodes.
import { join } from 'node:path';
import { Parser } from 'n3';
import { countLines, readNumber } from '../answers.js';
import { scenarioAsAsp } from '../data/asp.js';
import { readText } from '../data/cache.js';
import { deepTaxonomy } from '../data/deep-taxonomy.js';
import { lubmCopies } from '../data/lubm.js';
import { lubmRules } from '../data/lubm-rules.js';
import { RESULT_FILE } from '../measure.js';

/** By number of copies, from the corpus's README. */
export const LUBM_TRIPLES = { 1: 138_478, 13: 1_776_720 };

const countGround = (file) => countLines(file, (line) => !/^_:| _:\S+ \.$/.test(line));

/** Whether a line of gringo's text output is a fact without Skolem terms. */
const isCertain = (line) => !/[(,]sk\d+V\w+\(/.test(line) && !line.startsWith('#');

/** EYE prints a blank node as a Skolem IRI. */
export function countEyeGround(file) {
  const isGround = ({ termType, value }) => termType !== 'BlankNode' && !value.includes('/.well-known/genid/');
  const quads = new Parser({ format: 'text/n3' }).parse(readText(file));
  return quads.filter(({ subject, object }) => isGround(subject) && isGround(object)).length;
}

/** `rules` is a key of `lubmRules`. Nothing is published for the `datalog` ones, so there the peers must agree. */
export const lubmFromN3 =
  (copies, { rules = 'specific', writes } = {}) =>
  (corpus) => {
    const inputs = [lubmRules(corpus)[rules], lubmCopies(corpus, copies, 'nt')];
    const write = ['run', ...inputs, '--to', 'nt'];
    return {
      expected: rules === 'datalog' ? undefined : LUBM_TRIPLES[copies],
      chasm: writes
        ? { tool: 'chasm', args: [...write, '-o', RESULT_FILE], answer: () => countGround(RESULT_FILE) }
        : { tool: 'chasm', args: ['run', ...inputs, '--count'], checkArgs: write, answer: countGround },
      // The same rules and facts, without the namespace.
      gringo() {
        const { program } = scenarioAsAsp(join(corpus, 'chasebench/lubm'), copies);
        const answer = (stdout) => countLines(stdout, (line) => isCertain(line) && !line.startsWith('src_'));
        return { args: [program], checkArgs: ['--text', program], answer };
      },
      EYE: () => ({ args: [inputs[0], '--turtle', inputs[1], '--pass-only-new'], answer: countEyeGround }),
      'N3.js': () => ({ args: inputs, answer: readNumber }),
    };
  };

export const lubmIncrement = (copies) => (corpus) => {
  const figures = (stdout) => JSON.parse(readText(stdout));
  const args = [lubmRules(corpus).specific, lubmCopies(corpus, copies, 'nt')];
  return { expected: 250, chasm: { tool: 'incremental', args, figures, answer: (stdout) => figures(stdout).answer } };
};

export const taxonomy =
  (depth, { shuffled } = {}) =>
  () => {
    const { rules, goal, derived } = deepTaxonomy(depth, shuffled);
    return {
      expected: derived,
      chasm: { tool: 'chasm', args: ['run', rules, '--count'], answer: readNumber },
      // EYE cannot count, and printing every fact would handicap it. So it is asked for the last class alone.
      EYE: () => ({ args: [rules, '--query', goal], expected: 1, answer: countEyeGround }),
      'N3.js': () => ({ args: [rules], answer: readNumber }),
    };
  };
