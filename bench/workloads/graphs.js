// Plain Datalog over graphs. The answer is the number of derived facts.
import { countLines, readNumber } from '../answers.js';
import { graphProblem } from '../data/graphs.js';

export const graph = (name) => () => {
  const { rules, edges, program, derived } = graphProblem(name);
  const answer = (stdout) => countLines(stdout, (line) => line.startsWith('result('));
  return {
    expected: derived,
    chasm: { tool: 'chasm', args: ['run', rules, edges, '--count'], answer: readNumber },
    gringo: () => ({ args: [program], checkArgs: ['--text', program], answer }),
  };
};
