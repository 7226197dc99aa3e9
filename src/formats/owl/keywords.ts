import { closest } from '../../builtins/suggest.js';

/** The kinds of entity, and what a message calls them. */
export const ENTITY_NOUNS = {
  Class: 'a class',
  ObjectProperty: 'an object property',
  DataProperty: 'a data property',
  AnnotationProperty: 'an annotation property',
  Datatype: 'a datatype',
  NamedIndividual: 'an individual',
};

export type EntityKind = keyof typeof ENTITY_NOUNS;

const ALL = [
  'SubClassOf',
  'Declaration',
  'EquivalentClasses',
  'DisjointClasses',
  'DisjointUnion',
  'HasKey',
  'SubObjectPropertyOf',
  'EquivalentObjectProperties',
  'DisjointObjectProperties',
  'InverseObjectProperties',
  'ObjectPropertyDomain',
  'ObjectPropertyRange',
  'FunctionalObjectProperty',
  'InverseFunctionalObjectProperty',
  'ReflexiveObjectProperty',
  'IrreflexiveObjectProperty',
  'SymmetricObjectProperty',
  'AsymmetricObjectProperty',
  'TransitiveObjectProperty',
  'SubDataPropertyOf',
  'EquivalentDataProperties',
  'DisjointDataProperties',
  'DataPropertyDomain',
  'DataPropertyRange',
  'FunctionalDataProperty',
  'DatatypeDefinition',
  'SameIndividual',
  'DifferentIndividuals',
  'ClassAssertion',
  'ObjectPropertyAssertion',
  'NegativeObjectPropertyAssertion',
  'DataPropertyAssertion',
  'NegativeDataPropertyAssertion',
  'DLSafeRule',
  'DescriptionGraphRule',
  'Annotation',
  'AnnotationAssertion',
  'SubAnnotationPropertyOf',
  'AnnotationPropertyDomain',
  'AnnotationPropertyRange',
  'ObjectSomeValuesFrom',
  'ObjectAllValuesFrom',
  'ObjectIntersectionOf',
  'ObjectUnionOf',
  'ObjectComplementOf',
  'ObjectOneOf',
  'ObjectHasValue',
  'ObjectHasSelf',
  'ObjectMinCardinality',
  'ObjectMaxCardinality',
  'ObjectExactCardinality',
  'DataSomeValuesFrom',
  'DataAllValuesFrom',
  'DataHasValue',
  'DataMinCardinality',
  'DataMaxCardinality',
  'DataExactCardinality',
  'DataIntersectionOf',
  'DataUnionOf',
  'DataComplementOf',
  'DataOneOf',
  'DatatypeRestriction',
  'ObjectInverseOf',
  'ObjectPropertyChain',
  ...(Object.keys(ENTITY_NOUNS) as EntityKind[]),
  'Import',
] as const;

/** The keywords of functional syntax, which are also the elements of OWL/XML. Each maps to itself. */
export const KEYWORDS: ReadonlyMap<string, (typeof ALL)[number]> = new Map(ALL.map((keyword) => [keyword, keyword]));

export function unexpectedKeyword(keyword: string, expected: string): string {
  const meant = KEYWORDS.has(keyword) ? undefined : closest(keyword, ALL);
  return `expected ${expected}, but found ${keyword}${meant ? `; did you mean ${meant}?` : ''}`;
}
