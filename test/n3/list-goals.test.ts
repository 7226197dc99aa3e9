import { describe, expect, it } from 'vitest';
import { reason, type Warning } from '../../src/index.js';
import { PREFIXES } from './support.js';

const HEADER = `${PREFIXES} @prefix list: <http://www.w3.org/2000/10/swap/list#>.
  @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>.`;
const LAST = '{ ?l :last ?x } <= { ?l rdf:first ?x; rdf:rest () }. { ?l :last ?x } <= { ?l rdf:rest [ :last ?x ] }.';

async function run(text: string): Promise<{ answers: string[]; warnings: string[] }> {
  const warnings: string[] = [];
  const quads = await reason(HEADER + text, { onWarning: ({ code }: Warning) => warnings.push(code) });
  const answers = quads.filter(({ predicate }) => predicate.value.endsWith('answer')).map(({ object }) => object.value);
  return { answers, warnings };
}

describe('a backward rule that takes a list apart', () => {
  it('works on a list that is in a fact, and warns that it sees no other', async () => {
    const result = await run(`${LAST} :a :p (1 2 3). { :a :p ?l. ?l :last ?x } => { :a :answer ?x }.`);
    expect(result).toEqual({ answers: ['3'], warnings: ['backward', 'backward'] });
  });

  it.each([
    '{ (1 2 3) :last ?x } => { :a :answer ?x }.',
    '{ :a :p ?v. (1 ?v) :last ?x } => false.',
    '{ :a :p ?l. ?l list:reverse ?r. ?r :last ?x } => { :a :answer ?x }.',
    '{ ?s log:notIncludes { (1 2) :last 2 } } => { :a :answer 0 }.',
  ])('refuses the goal in %s', async (rule) => {
    await expect(run(`${rule} ${LAST}`)).rejects.toThrow('gives a list as a goal to a backward rule');
  });

  it('is left alone when its premise binds the list', async () => {
    const result = await run(`:a :p (1 2). { ?l :head ?x } <= { :a :p ?l. ?l rdf:first ?x }.
      { (1 2) :head ?x } => { :a :answer ?x }.`);
    expect(result).toEqual({ answers: ['1'], warnings: [] });
  });
});
