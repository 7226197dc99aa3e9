import { onTestFinished } from 'vitest';
import { Reasoner } from '../../src/index.js';

export const N3_PREFIXES = ['log', 'math', 'list', 'string']
  .map((name) => `@prefix ${name}: <http://www.w3.org/2000/10/swap/${name}#> . `)
  .concat('@prefix : <http://example.org/t#> . @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . ')
  .join('');

export const dlgp = (source) => ({ source, name: 'test.dlgp' });
export const dls = (source) => ({ source, name: 'test.dls' });
export const n3 = (text) => ({ source: N3_PREFIXES + text, name: 'test.n3' });
export const ttl = (text) => ({ source: N3_PREFIXES + text, name: 'test.ttl' });

/** A reasoner that holds the documents, and is disposed of after the test. */
export async function loaded(documents, options = {}) {
  const reasoner = await Reasoner.create(options);
  onTestFinished(() => reasoner.dispose());
  for (const { source, ...read } of [documents].flat()) await reasoner.load(source, read);
  return reasoner;
}

export async function ran(documents, options = {}) {
  const reasoner = await loaded(documents, options);
  await reasoner.run();
  return reasoner;
}

function show(term) {
  if (term.termType === 'List') return `(${term.items.map(show).join(' ')})`;
  if (term.termType === 'Set') return `{${term.members.map(show).sort().join(' ')}}`;
  return term.termType === 'BlankNode' ? '_' : term.value.replace(/^.*#/, '');
}

/** The facts, sorted, with local names and with `_` for every null. */
export function factsOf(reasoner, select = 'derived') {
  return [...reasoner.facts(select)]
    .map(({ predicate, args }) => `${show(predicate)}(${args.map(show).join(',')})`)
    .sort();
}

export async function derive(documents, options = {}) {
  return factsOf(await ran(documents, options));
}

export function answersOf(reasoner, query) {
  return [...reasoner.query(query)].map((row) => row.map(show).join(',')).sort();
}

export const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
