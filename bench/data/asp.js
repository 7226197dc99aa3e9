// ChaseBench scenarios as gringo programs, written as a person would: one fact a line, Skolem terms over the frontier
// for existential variables. Chasm's own translator is not used, so that gringo's answers are independent of it.
import { basename, join } from 'node:path';
import { cached, filesIn, linesOf, readText, writeParts } from './cache.js';
import { copiesOf } from './lubm.js';

/** Gringo takes a capital for a variable. */
const predicateOf = (name) => (/^[a-z]/.test(name) ? name : `c${name}`);
const constantOf = (text) => (text.startsWith('"') ? text : `"${text.trim()}"`);
const cellsOf = (row) => row.match(/"[^"]*"|[^,\s][^,]*/g);
const isVariable = (term) => term.startsWith('V');

function atomsOf(text) {
  return [...text.matchAll(/(\w+)\s*\(([^)]*)\)/g)].map(([, name, args]) => ({
    name: predicateOf(name),
    args: cellsOf(args).map((arg) => (arg.startsWith('?') ? `V${arg.trim().slice(1)}` : constantOf(arg))),
  }));
}

const formatAtom = ({ name, args }) => `${name}(${args.join(',')})`;

function ruleOf(body, head, index) {
  const bound = new Set(body.flatMap(({ args }) => args));
  const frontier = [...new Set(head.flatMap(({ args }) => args))].filter((arg) => isVariable(arg) && bound.has(arg));
  const skolemised = (arg) => (isVariable(arg) && !bound.has(arg) ? `sk${index}${arg}(${frontier.join(',')})` : arg);
  const premise = body.map(formatAtom).join(', ');
  return head.map(({ name, args }) => `${formatAtom({ name, args: args.map(skolemised) })} :- ${premise}.\n`).join('');
}

function* programOf(dependencies, data, copies) {
  yield '#show.\n';
  const tgds = dependencies.flatMap((file) => readText(file).split(/\.\s*$/m)).filter((text) => text.includes('->'));
  for (const [index, tgd] of tgds.entries()) {
    const [body, head] = tgd.split('->').map(atomsOf);
    yield ruleOf(body, head, index);
  }
  for (const file of data) {
    const name = predicateOf(basename(file, '.csv'));
    const facts = linesOf(readText(file)).map(
      (row) => `${formatAtom({ name, args: cellsOf(row).map(constantOf) })}.\n`,
    );
    yield* copiesOf(facts.join(''), copies);
  }
}

/** Shows the certain answers: in gringo's order of terms, strings come before `a(0)` and Skolem terms after it. */
function queryOf(file) {
  const [head, ...body] = atomsOf(readText(file));
  const terms = [head, ...body].flatMap(({ args }) => args);
  // Gringo projects `_` away.
  const anonymised = (arg) => (isVariable(arg) && terms.indexOf(arg) === terms.lastIndexOf(arg) ? '_' : arg);
  const atoms = body.map(({ name, args }) => formatAtom({ name, args: args.map(anonymised) }));
  const premise = [...atoms, ...head.args.map((arg) => `${arg} < a(0)`)].join(', ');
  return `${formatAtom(head)} :- ${premise}.\n#show ${head.name}/${head.args.length}.\n`;
}

/** A scenario without EGDs as `program`, and its `queries`. `copies` is for LUBM. */
export function scenarioAsAsp(scenario, copies = 1) {
  const [dependencies, data, queries] = ['dependencies', 'data', 'queries'].map((part) =>
    filesIn(join(scenario, part)),
  );
  const sources = [new URL(import.meta.url), new URL('lubm.js', import.meta.url), ...dependencies, ...data, ...queries];
  const folder = cached(`${basename(scenario)}-x${copies}-asp`, sources, (draft) => {
    writeParts(join(draft, 'program.lp'), programOf(dependencies, data, copies));
    writeParts(join(draft, 'queries.lp'), queries.map(queryOf));
  });
  return { program: join(folder, 'program.lp'), queries: join(folder, 'queries.lp') };
}
