import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { writeRuleMl } from '../../../src/formats/ruleml/writer.js';
import { atom, emptyProgram } from '../../../src/model/program.js';
import { iri, literal } from '../../../src/model/term.js';
import { written } from '../dlgp/support.js';

/** What is inside the root element, without the layout. */
const content = (text: string): string =>
  written(writeRuleMl, text)
    .split('\n')
    .slice(2, -2)
    .map((line) => line.trim())
    .join('');
const unary = (relation: string, name: string): string => `<Atom><Rel>${relation}</Rel><Var>${name}</Var></Atom>`;

test('a rule is a universally quantified implication', () => {
  expect(content('[R] q(Y), r(X) :- p(X).')).toBe(
    `<Assert><!-- R --><Forall><Var>X</Var><Implies><if>${unary('p', 'X')}</if><then><Exists><Var>Y</Var>` +
      `<And>${unary('q', 'Y')}${unary('r', 'X')}</And></Exists></then></Implies></Forall></Assert>`,
  );
});

test('a constraint concludes the empty disjunction, and a query leaves its answer free', () => {
  expect(content('! :- p(X).')).toContain('<then><Or/></then>');
  expect(content('?(X) :- p(X), q(Y).')).toBe(
    `<Query><Exists><Var>Y</Var><And>${unary('p', 'X')}${unary('q', 'Y')}</And></Exists></Query>`,
  );
});

test('each variable of a fact is a new constant', () => {
  const names = [...content('p(X, X, <_null>). p(X).').matchAll(/<Ind>(.*?)</g)].map(([, name]) => name);
  expect(names).toEqual(['_null_2', '_null_2', '_null', '_null_3']);
});

test('IRIs and literals keep their types', () => {
  expect(content('<http://e/p?a&b>(1.5, "x"@en, "y"^^<urn:t>, "z"^^<http://www.w3.org/2001/XMLSchema#integer>).')).toBe(
    '<Assert><Atom><Rel iri="http://e/p?a&amp;b"/><Data xsi:type="xs:decimal">1.5</Data><Data xml:lang="en">x</Data>' +
      '<Data datatype="urn:t">y</Data><Data datatype="http://www.w3.org/2001/XMLSchema#integer">z</Data></Atom></Assert>',
  );
});

test('an equality beside other conclusions is an implication of its own', () => {
  expect(content('X = Y, q(Z) :- p(X, Y).').match(/<then><(\w+)/g)).toEqual(['<then><Equal', '<then><Exists']);
});

test('text and labels cannot break out', () => {
  const hostile = ' </Data> ]]> &amp; --> <x a="1"/> \r\n\t---';
  const facts = [{ label: hostile, atoms: [atom('p', literal(hostile), iri('<&>'))] }];
  const parser = new SaxesParser();
  const [tags, texts]: string[][] = [[], []];
  parser.on('opentag', ({ name }) => tags.push(name));
  parser.on('text', (text) => text.trim() && texts.push(text));
  parser.write(written(writeRuleMl, { ...emptyProgram(), facts })).close();
  expect(tags).toEqual(['RuleML', 'Assert', 'Atom', 'Rel', 'Data', 'Ind']);
  expect(texts).toEqual(['p', hostile, '<&>']);
});

test.each([
  ['[n] p(X) :- q(X), not r(X).', 'RuleML cannot express negation (not r(X)), in the rule [n]'],
  ['p("\\u0001").', 'the characters of "\\u0001"'],
  ['?(a) :- p(a).', 'a constant or a repeated variable as an answer'],
  ['p(Y), X = Y :- q(X).', 'an equality with an existential variable'],
])('refuses %s', (text, message) => {
  expect(() => content(text)).toThrow(message);
});
