import { randomIntegers } from './fuzz.js';

/** A construct of functional syntax, as its keyword and its parts. Leaves are names, numbers and literals as written. */
export type Tree = string | [keyword: string, ...parts: Tree[]];

export const NAMES = {
  Class: [':A', ':B', ':C'],
  ObjectProperty: [':r', ':s'],
  DataProperty: [':d', ':e'],
  NamedIndividual: [':a', ':b', ':c'],
};

const LITERALS = ['"1"^^xsd:integer', '"2.5"^^xsd:decimal', '"a <b> & é"', '"chat"@fr'];

export function functionalText(tree: Tree): string {
  return typeof tree === 'string' ? tree : `${tree[0]}(${tree.slice(1).map(functionalText).join(' ')})`;
}

/** A seeded source of axioms of every kind, or with `objectsOnly` of those that need no data values and no keys. */
export function randomAxioms(seed: number, objectsOnly = false): () => Tree {
  const below = randomIntegers(seed);
  const pick = <T>(items: readonly T[]): T => items[below(items.length)];
  const several = (make: () => Tree, most = 3): Tree[] => Array.from({ length: 2 + below(most - 1) }, make);
  const bound = (): string => pick(['Min', 'Max', 'Exact']);
  const individual = (): Tree => pick(NAMES.NamedIndividual);
  const literal = (): Tree => pick(LITERALS);
  const data = (): Tree => pick(NAMES.DataProperty);
  const role = (): Tree => pick(NAMES.ObjectProperty);
  const property = (): Tree => (below(4) ? role() : ['ObjectInverseOf', role()]);

  function range(depth: number): Tree {
    if (depth === 0 || below(2)) return pick(['xsd:integer', 'xsd:string']);
    return pick<() => Tree>([
      () => [pick(['DataIntersectionOf', 'DataUnionOf']), ...several(() => range(depth - 1))],
      () => ['DataComplementOf', range(depth - 1)],
      () => ['DataOneOf', ...several(literal)],
      () => ['DatatypeRestriction', 'xsd:integer', 'xsd:minInclusive', LITERALS[0]],
    ])();
  }

  function expression(depth: number): Tree {
    if (depth === 0 || below(3) === 0) return pick(below(8) ? NAMES.Class : ['owl:Thing', 'owl:Nothing']);
    const inner = (): Tree => expression(depth - 1);
    const objects: (() => Tree)[] = [
      () => ['ObjectIntersectionOf', ...several(inner)],
      () => ['ObjectUnionOf', ...several(inner)],
      () => ['ObjectComplementOf', inner()],
      () => ['ObjectOneOf', ...several(individual).slice(1)],
      () => ['ObjectSomeValuesFrom', property(), inner()],
      () => ['ObjectAllValuesFrom', property(), inner()],
      () => ['ObjectHasValue', property(), individual()],
      () => ['ObjectHasSelf', property()],
      () => [
        `Object${bound()}Cardinality`,
        `${below(3)}`,
        property(),
        ...(below(2) ? [inner()] : []).filter((filler) => filler !== 'owl:Thing'),
      ],
    ];
    const values: (() => Tree)[] = [
      () => [pick(['DataSomeValuesFrom', 'DataAllValuesFrom']), data(), range(2)],
      () => ['DataHasValue', data(), literal()],
      () => [`Data${bound()}Cardinality`, `${below(3)}`, data(), ...(below(2) ? [range(1)] : [])],
    ];
    return pick(objectsOnly ? objects : [...objects, ...values])();
  }

  const top = (): Tree => expression(3);
  const characteristics = [
    'Functional',
    'InverseFunctional',
    'Reflexive',
    'Irreflexive',
    'Symmetric',
    'Asymmetric',
    'Transitive',
  ];
  const objects: (() => Tree)[] = [
    ...Array<() => Tree>(6).fill(() => ['SubClassOf', top(), top()]),
    () => ['EquivalentClasses', ...several(top, objectsOnly ? 3 : 2)],
    () => ['DisjointClasses', ...several(top)],
    () => ['DisjointUnion', pick(NAMES.Class), ...several(top)],
    () => ['SubObjectPropertyOf', below(2) ? property() : ['ObjectPropertyChain', ...several(property)], property()],
    () => ['EquivalentObjectProperties', property(), property()],
    () => ['DisjointObjectProperties', ...several(property)],
    () => ['InverseObjectProperties', role(), property()],
    () => [pick(['ObjectPropertyDomain', 'ObjectPropertyRange']), property(), top()],
    () => [`${pick(characteristics)}ObjectProperty`, property()],
    () => ['SameIndividual', individual(), individual()],
    () => ['DifferentIndividuals', ...several(individual)],
    () => ['ClassAssertion', top(), individual()],
    () => ['ObjectPropertyAssertion', role(), individual(), individual()],
    () => ['NegativeObjectPropertyAssertion', property(), individual(), individual()],
  ];
  const values: (() => Tree)[] = [
    () => ['HasKey', top(), ['', ...several(property)], ['', ...several(data).slice(2)]],
    () => [pick(['SubDataPropertyOf', 'EquivalentDataProperties']), data(), data()],
    () => ['DisjointDataProperties', ...several(data)],
    () => ['DataPropertyDomain', data(), top()],
    () => ['DataPropertyRange', data(), range(2)],
    () => ['FunctionalDataProperty', data()],
    () => ['DatatypeDefinition', ':T', range(2)],
    () => [pick(['DataPropertyAssertion', 'NegativeDataPropertyAssertion']), data(), individual(), literal()],
  ];
  return () => pick(objectsOnly ? objects : [...objects, ...values])();
}
