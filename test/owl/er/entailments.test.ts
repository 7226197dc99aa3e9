import { describe, expect, it } from 'vitest';
import { InconsistencyError, Reasoner } from '../../../src/index.js';
import { NS, ofn, ttl } from '../../support/owl.js';

/** Runs `use` on the chase of some axioms, with Turtle data beside them. */
async function chased<T>(axioms: string, data: string, use: (reasoner: Reasoner, warnings: string[]) => T): Promise<T> {
  const warnings: string[] = [];
  const reasoner = await Reasoner.create({ maxFacts: 100_000, onWarning: ({ message }) => warnings.push(message) });
  try {
    await reasoner.load(ofn(axioms), { format: 'ofn' });
    await reasoner.load(ttl(data), { format: 'ttl' });
    await reasoner.run();
    return use(reasoner, warnings);
  } finally {
    reasoner.dispose();
  }
}

const holds = (reasoner: Reasoner, atoms: string): boolean => reasoner.query(`? :- ${atoms}.`).size > 0;

function isConsistent(axioms: string, data = ''): Promise<boolean> {
  return chased(axioms, data, () => true).catch((error) =>
    error instanceof InconsistencyError ? false : Promise.reject(error),
  );
}

const many = (count: number, item: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => item(index)).join(' ');
const ADULT = 'DatatypeRestriction(xsd:integer xsd:minInclusive "18"^^xsd:integer)';

/** Axioms, data, what must follow, and what must not. */
const INSIDE: [string, string, string, string][] = [
  ['SubClassOf(:A :B)', ':a a :A. :b a :B.', ':B(:a)', ':A(:b)'],
  ['EquivalentClasses(:A :B :C)', ':a a :B. :b a :D.', ':A(:a), :C(:a)', ':A(:b)'],
  ['SubClassOf(owl:Thing :A) Declaration(NamedIndividual(:c))', ':a :d 1.', ':A(:a), :A(:c)', ':d(:a, V), :A(V)'],
  ['SubClassOf(owl:Thing :A)', '', ':A(X)', ':B(X)'],
  ['SubClassOf(ObjectIntersectionOf(:A :B) :C)', ':a a :A, :B. :b a :A.', ':C(:a)', ':C(:b)'],
  ['SubClassOf(:C ObjectIntersectionOf(:A :B))', ':a a :C. :b a :A, :B.', ':A(:a), :B(:a)', ':C(:b)'],
  ['SubClassOf(ObjectUnionOf(:A :B) :C)', ':a a :A. :b a :B.', ':C(:a), :C(:b)', ':B(:a)'],
  ['SubClassOf(ObjectOneOf(:a :b) :C)', ':c a :A.', ':C(:a), :C(:b)', ':C(:c)'],
  ['SubClassOf(:A ObjectOneOf(:b))', ':a a :A. :b a :B. :c a :C.', ':B(:a)', ':B(:c)'],
  ['SubClassOf(ObjectSomeValuesFrom(:r :A) :B)', ':a :r [ a :A ]. :b :r :c.', ':B(:a)', ':B(:b)'],
  ['SubClassOf(:A ObjectSomeValuesFrom(:r :B))', ':a a :A; :r :b.', ':r(:a, Y), :B(Y)', ':B(:b)'],
  [
    'SubClassOf(:A ObjectSomeValuesFrom(:r ObjectAllValuesFrom(ObjectInverseOf(:r) :B)))',
    ':a a :A. :b :r :c.',
    ':B(:a)',
    ':B(:b)',
  ],
  ['SubClassOf(:A ObjectAllValuesFrom(:r :B))', ':a a :A; :r :b. :c :r :a.', ':B(:b)', ':B(:c)'],
  ['EquivalentClasses(:A ObjectHasValue(:r :v))', ':a a :A. :b :r :v. :c :r :w.', ':r(:a, :v), :A(:b)', ':A(:c)'],
  ['EquivalentClasses(:A ObjectHasSelf(:r))', ':a a :A. :b :r :b. :c :r :a.', ':r(:a, :a), :A(:b)', ':A(:c)'],
  [
    'EquivalentClasses(:A ObjectMinCardinality(1 :r :B))',
    ':a a :A. :b :r [ a :B ]. :c :r :a.',
    ':r(:a, Y), :B(Y), :A(:b)',
    ':A(:c)',
  ],
  [
    'SubClassOf(:A ObjectMaxCardinality(1 :r ObjectUnionOf(:B :C)))',
    ':a a :A; :r :b, :c, :e. :b a :B. :c a :C.',
    ':C(:b)',
    ':B(:e)',
  ],
  [
    'SubClassOf(:A ObjectExactCardinality(1 :r :B))',
    ':a a :A; :r :b, :c. :b a :B. :e a :A.',
    ':r(:e, Y), :B(Y)',
    ':B(:c)',
  ],
  ['SubObjectPropertyOf(:r ObjectInverseOf(:s))', ':a :r :b.', ':s(:b, :a)', ':s(:a, :b)'],
  [
    'SubObjectPropertyOf(ObjectPropertyChain(:r :s :r) :t)',
    ':a :r :b. :b :s :c. :c :r :e.',
    ':t(:a, :e)',
    ':t(:a, :c)',
  ],
  ['EquivalentObjectProperties(:r :s :t)', ':a :s :b.', ':r(:a, :b), :t(:a, :b)', ':r(:b, :a)'],
  ['InverseObjectProperties(:r :s)', ':a :r :b. :c :s :e.', ':s(:b, :a), :r(:e, :c)', ':s(:a, :b)'],
  ['ObjectPropertyDomain(:r :A)', ':a :r :b.', ':A(:a)', ':A(:b)'],
  ['ObjectPropertyRange(:r :A)', ':a :r :b.', ':A(:b)', ':A(:a)'],
  ['FunctionalObjectProperty(:r)', ':a :r :b, :c. :e :r :b. :b a :B. :e a :E.', ':B(:c)', ':E(:a)'],
  ['InverseFunctionalObjectProperty(:r)', ':a :r :b, :c. :e :r :b. :b a :B. :e a :E.', ':E(:a)', ':B(:c)'],
  ['ReflexiveObjectProperty(:r)', ':a :s :b.', ':r(:a, :a), :r(:b, :b)', ':r(:a, :b)'],
  ['SymmetricObjectProperty(:r)', ':a :r :b.', ':r(:b, :a)', ':r(:a, :a)'],
  ['TransitiveObjectProperty(:r)', ':a :r :b. :b :r :c.', ':r(:a, :c)', ':r(:c, :a)'],
  [
    'SubObjectPropertyOf(ObjectPropertyChain(:r owl:topObjectProperty :s) :t)',
    ':a :r :b. :c :s :e.',
    ':t(:a, :e)',
    ':t(:b, :e)',
  ],
  ['ObjectPropertyRange(owl:topObjectProperty :A)', ':a :d 1.', ':A(:a)', ':d(:a, V), :A(V)'],
  ['SameIndividual(:a :b :c)', ':b a :B. :e a :E.', ':B(:a), :B(:c)', ':B(:e)'],
  ['ClassAssertion(ObjectSomeValuesFrom(:r :B) :a) ClassAssertion(:A :b)', '', ':r(:a, Y), :B(Y), :A(:b)', ':B(:b)'],
  ['ObjectPropertyAssertion(ObjectInverseOf(:r) :a :b)', '', ':r(:b, :a)', ':r(:a, :b)'],
  [
    'ClassAssertion(ObjectAllValuesFrom(:r :B) _:x) ObjectPropertyAssertion(:r _:x :b)',
    '_:x :r :c.',
    ':B(:b)',
    ':B(:c)',
  ],
  ['HasKey(:A (:r) ())', ':a a :A, :B; :r :k. :b a :A; :r :k. :c :r :k.', ':B(:b)', ':B(:c)'],
  ['HasKey(:A (:r) ())', ':a a :A, :B; :r :k, _:v. [] a :A, :C; :r :k. :b a :A; :r _:v.', ':B(:a)', ':B(X), :C(X)'],
  ['HasKey(:A (:r) ())', ':a a :A, :B; :r _:v. :b a :A; :r _:v.', ':B(:a)', ':B(:b)'],
  [
    'HasKey(owl:Thing () (:d :e))',
    ':a a :B; :d 1; :e "x". :b :d "01"^^xsd:int; :e "x". :c :d 1; :e "y".',
    ':B(:b)',
    ':B(:c)',
  ],
  ['DataPropertyAssertion(:d :a "x"@en)', '', ':d(:a, "x"@en)', ':d(:a, "x")'],
  ['SubDataPropertyOf(:d :e) SubDataPropertyOf(:e owl:topDataProperty)', ':a :d 1. :b :e 2.', ':e(:a, 1)', ':d(:b, 2)'],
  ['EquivalentDataProperties(:d :e)', ':a :d 1. :b :e 2.', ':e(:a, 1), :d(:b, 2)', ':d(:a, 2)'],
  ['DataPropertyDomain(:d :A)', ':a :d 1. :b :e 1.', ':A(:a)', ':A(:b)'],
  [
    'EquivalentClasses(:A DataHasValue(:d "1"^^xsd:integer))',
    ':a a :A. :b :d 1.0. :c :d 1e0, "1".',
    ':d(:a, 1), :A(:b)',
    ':A(:c)',
  ],
  ['SubClassOf(DataSomeValuesFrom(:d xsd:decimal) :A)', ':a :d 5. :b :d "5".', ':A(:a)', ':A(:b)'],
  [`SubClassOf(DataSomeValuesFrom(:d ${ADULT}) :A)`, ':a :d 18. :b :d 17.', ':A(:a)', ':A(:b)'],
  [
    `DatatypeDefinition(:T ${ADULT}) SubClassOf(DataMinCardinality(1 :d :T) :A)`,
    ':a :d 18. :b :d 17.',
    ':A(:a)',
    ':A(:b)',
  ],
  ['SubClassOf(DataSomeValuesFrom(:d DataOneOf("x" "y")) :A)', ':a :d "y". :b :d "z".', ':A(:a)', ':A(:b)'],
  [
    `SubClassOf(:A DataSomeValuesFrom(:d rdfs:Literal)) DataPropertyRange(:d xsd:int)
     SubClassOf(DataSomeValuesFrom(:d xsd:decimal) :B) SubClassOf(DataSomeValuesFrom(:d xsd:byte) :C)`,
    ':a a :A.',
    ':d(:a, V), :B(:a)',
    ':C(:a)',
  ],
  [
    'SubClassOf(:A DataSomeValuesFrom(:d xsd:int)) SubDataPropertyOf(:d :e) FunctionalDataProperty(:e)',
    ':a a :A; :e 1. :b a :A.',
    ':d(:a, 1)',
    ':d(:b, 1)',
  ],
  [
    `SubClassOf(ObjectIntersectionOf(${many(60, (n) => `ObjectUnionOf(:A${n} :B${n})`)}) :C)`,
    many(60, (n) => `:a a :${'AB'[n % 2]}${n}. :b a :A${n || 1}.`),
    ':C(:a)',
    ':C(:b)',
  ],
];

/** The same for axioms of which only a part has rules. */
const PARTLY: [string, string, string, string][] = [
  ['DisjointUnion(:A :B :C)', ':a a :A. :b a :B.', ':A(:b)', ':B(:a)'],
  ['EquivalentClasses(:A ObjectAllValuesFrom(:r :B))', ':a a :A; :r :b. :c :r :b.', ':B(:b)', ':A(:c)'],
  [
    'SubClassOf(:A ObjectIntersectionOf(:B ObjectMaxCardinality(2 :r)))',
    ':a a :A; :r :b, :c. :c a :C.',
    ':B(:a)',
    ':C(:b)',
  ],
  ['SubClassOf(ObjectUnionOf(:A ObjectMinCardinality(2 :r)) :B)', ':a a :A. :b :r :c, :e.', ':B(:a)', ':B(:b)'],
  [
    'EquivalentClasses(ObjectComplementOf(:A) ObjectHasSelf(:r) ObjectHasSelf(:s))',
    ':a :r :a. :b a :B.',
    ':s(:a, :a)',
    ':s(:b, :b)',
  ],
  ['SubClassOf(DataSomeValuesFrom(:d xsd:date) :A)', ':a :d "2020-01-01"^^xsd:date. :b :d 1.', ':A(:a)', ':A(:b)'],
  [
    'SubClassOf(DataSomeValuesFrom(:d DataUnionOf(xsd:int DatatypeRestriction(xsd:string xsd:pattern "x"))) :A)',
    ':a :d 1. :b :d "y".',
    ':A(:a)',
    ':A(:b)',
  ],
  [
    'SubClassOf(owl:Thing ObjectIntersectionOf(:A DataSomeValuesFrom(:d xsd:int)))',
    ':a a :B.',
    ':A(:a)',
    ':d(X, V), :A(V)',
  ],
  [`EquivalentClasses(:A DataSomeValuesFrom(:d ${ADULT}))`, ':a :d 20. :b :d 2.', ':A(:a)', ':A(:b)'],
];

/** Axioms, data that contradicts them, and data that does not. */
const CONSTRAINTS: [string, string, string][] = [
  ['SubClassOf(:A owl:Nothing)', ':a a :A.', ':a a :B.'],
  ['Declaration(Class(:A))', ':a a owl:Nothing.', ':a a :A.'],
  ['SubClassOf(:A ObjectComplementOf(:B))', ':a a :A, :B.', ':a a :A. :b a :B.'],
  ['DisjointClasses(:A :B ObjectHasSelf(:r))', ':a a :A; :r :a.', ':a a :A; :r :b. :b a :B.'],
  ['DisjointUnion(:A :B :C)', ':a a :B, :C.', ':a a :A, :B.'],
  [`DisjointClasses(${many(300, (n) => `:A${n}`)})`, ':a a :A1, :A257.', many(300, (n) => `:a${n} a :A${n}.`)],
  ['SubClassOf(:A ObjectMaxCardinality(0 :r :B))', ':a a :A; :r [ a :B ].', ':a a :A; :r :b.'],
  ['DisjointObjectProperties(:r :s)', ':a :r :b; :s :b.', ':a :r :b. :b :s :a.'],
  [
    `DisjointObjectProperties(${many(40, (n) => `:r${n}`)})`,
    ':a :r1 :b; :r33 :b.',
    many(40, (n) => `:a :r${n} :b${n}.`),
  ],
  ['IrreflexiveObjectProperty(:r)', ':a :r :a.', ':a :r :b. :b :r :a.'],
  ['AsymmetricObjectProperty(:r)', ':a :r :b. :b :r :a.', ':a :r :b. :b :r :c.'],
  ['SubObjectPropertyOf(:r owl:bottomObjectProperty)', ':a :r :b.', ':a :s :b.'],
  ['SubDataPropertyOf(:d owl:bottomDataProperty)', ':a :d 1.', ':a :e 1.'],
  ['NegativeObjectPropertyAssertion(:r :a :b)', ':a :r :b.', ':b :r :a.'],
  ['NegativeDataPropertyAssertion(:d :a "1"^^xsd:int)', ':a :d 1.', ':a :d 2. :b :d 1.'],
  ['FunctionalObjectProperty(:r) DifferentIndividuals(:a :b :c)', ':x :r :a, :c.', ':x :r :a, :e.'],
  [
    'FunctionalObjectProperty(:r) DifferentIndividuals(:a _:y) ObjectPropertyAssertion(:r :x _:y)',
    ':x :r :a.',
    ':x :r :b.',
  ],
  [
    `FunctionalObjectProperty(:r) DifferentIndividuals(${many(300, (n) => `:a${n}`)})`,
    ':x :r :a7, :a23.',
    ':x :r :a7, :b.',
  ],
  ['FunctionalDataProperty(:d)', ':a :d 1, 2.', ':a :d 1, 1.0. :b :d true, "1"^^xsd:boolean.'],
  [
    'SubClassOf(:A DataMaxCardinality(1 :d xsd:string))',
    ':a a :A; :d "x", "y".',
    ':a a :A; :d "x", 1. :b :d "x", "y".',
  ],
  ['SubClassOf(:A DataExactCardinality(0 :d))', ':a a :A; :d 1.', ':a a :A; :e 1.'],
  ['DisjointDataProperties(:d :e)', ':a :d 1; :e 1.0.', ':a :d 1; :e 2.'],
  ['FunctionalDataProperty(:d) SubClassOf(:A DataSomeValuesFrom(:d xsd:int))', ':a a :A; :d "1".', ':a a :A; :d 1.'],
  ['DataPropertyRange(:d xsd:int)', ':a :d "1".', ':a :d 1; :e "1".'],
  ['DataPropertyRange(:d xsd:int) SubClassOf(:A DataSomeValuesFrom(:d xsd:string))', ':a a :A.', ':a :d 1.'],
  [`SubClassOf(:A DataAllValuesFrom(:d DataComplementOf(${ADULT})))`, ':a a :A; :d 18.', ':a a :A; :d 17. :b :d 18.'],
];

describe.each([
  ['an axiom with rules', INSIDE, false],
  ['an axiom with a warning', PARTLY, true],
])('%s', (_, cases, warned) => {
  it.each(cases)('%s', async (axioms, data, follows, doesNot) => {
    await chased(axioms, data, (reasoner, warnings) => {
      expect([holds(reasoner, follows), holds(reasoner, doesNot)]).toEqual([true, false]);
      expect(warnings.some((warning) => warning.includes('may be incomplete'))).toBe(warned);
    });
  });
});

describe('a constraint', () => {
  it.each(CONSTRAINTS)('%s', async (axioms, against, fine) => {
    expect([await isConsistent(axioms, against), await isConsistent(axioms, fine)]).toEqual([false, true]);
  });

  it.each([
    'SubClassOf(owl:Thing owl:Nothing)',
    'DifferentIndividuals(:a :a)',
    'ClassAssertion(ObjectComplementOf(owl:Thing) _:x)',
  ])('%s has no model at all', async (axioms) => expect(await isConsistent(axioms)).toBe(false));
});

it('at most one owner makes two owners the same, and leaves the class satisfiable', async () => {
  const axioms = `SubClassOf(:Bike ObjectMaxCardinality(1 :owner)) ClassAssertion(:Bike :b1)
    ObjectPropertyAssertion(:owner :b1 :kim) ObjectPropertyAssertion(:owner :b1 :member42)`;
  const quads = await chased(axioms, '', (reasoner) => [...reasoner.quads()]);
  const same = quads.find(({ predicate }) => predicate.value.endsWith('#sameAs'))!;
  expect([same.subject.value, same.object.value].sort()).toEqual([`${NS}kim`, `${NS}member42`]);
});

it('keeps helpers out of the results', async () => {
  const axioms =
    'SubClassOf(DataSomeValuesFrom(:d xsd:int) ObjectMaxCardinality(1 :r ObjectUnionOf(:A :B))) FunctionalDataProperty(:d)';
  expect(await chased(axioms, ':a a :A; :d 1.', (reasoner) => [...reasoner.quads()])).toEqual([]);
});

it('makes up no individual when the data has one', async () => {
  expect(await chased('SubClassOf(owl:Thing :A)', ':a a :B.', (reasoner) => reasoner.count())).toBe(1);
});

it('blames the axiom whose range a literal is outside of', async () => {
  const run = chased('DataPropertyRange(:d xsd:int)\nDataPropertyRange(:e xsd:int)', ':a :e "x".', () => {});
  await expect(run).rejects.toMatchObject({ place: { line: 3 }, facts: expect.arrayContaining([':e(:a, "x")']) });
});

it('warns of an import, and does not load it', async () => {
  expect(await chased('Import(<urn:example:other>)', '', (_, warnings) => warnings)).toEqual([
    expect.stringContaining('urn:example:other'),
  ]);
});
