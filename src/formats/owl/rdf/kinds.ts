import { XSD } from '../../../model/vocabulary.js';
import { cellsOf, objectOf, type Edge, type Graph, type Node } from './graph.js';

export type PropertyKind = 'object' | 'data' | 'annotation';

const DECLARED_KINDS: ReadonlyMap<string, PropertyKind> = new Map([
  ['owl:ObjectProperty', 'object'],
  ['owl:DatatypeProperty', 'data'],
  ['owl:AnnotationProperty', 'annotation'],
  ['owl:OntologyProperty', 'annotation'],
]);

const BUILT_IN_KINDS: ReadonlyMap<string, PropertyKind> = new Map([
  ['owl:topObjectProperty', 'object'],
  ['owl:bottomObjectProperty', 'object'],
  ['owl:topDataProperty', 'data'],
  ['owl:bottomDataProperty', 'data'],
  ...[
    ...['label', 'comment', 'seeAlso', 'isDefinedBy'].map((name) => `rdfs:${name}`),
    ...['deprecated', 'versionInfo', 'priorVersion', 'backwardCompatibleWith', 'incompatibleWith'].map(
      (name) => `owl:${name}`,
    ),
  ].map((keyword) => [keyword, 'annotation'] as const),
]);

const BUILT_IN_DATATYPES = new Set([
  'rdfs:Literal',
  'rdf:PlainLiteral',
  'rdf:langString',
  'rdf:XMLLiteral',
  'rdf:HTML',
  'rdf:JSON',
  'owl:real',
  'owl:rational',
]);

const ONLY_OF_OBJECT_PROPERTIES = /^owl:(?:Transitive|Symmetric|Asymmetric|Reflexive|Irreflexive)Property$/;
/** `owl:Datatype` is no part of OWL, but old editors wrote it. */
export const DATATYPE_CLASS = /^(?:rdfs:Datatype|owl:DataRange|owl:Datatype)$/;
const DATA_RANGE_DEPTH = 4;

/**
 * What each node is. RDF writes object and data axioms alike, and the W3C mapping tells them apart by declarations.
 * Real files lack some, often because they are in an import, so the rest is guessed from use.
 */
export class Kinds {
  /** Classes, properties and datatypes, as opposed to individuals. */
  private readonly schema = new Set<Node>();
  private readonly datatypes = new Set<Node>();
  /** Only a property that is declared twice has more than one kind. */
  private readonly declared = new Map<Node, PropertyKind[]>();
  private readonly guessed = new Map<Node, PropertyKind>();
  private readonly individuals = new Set<Node>();
  private readonly seenCells = new Set<Node>();

  constructor(graph: Graph) {
    for (const edge of graph.edges) this.declare(edge);
    const related = new Map<Node, Node[]>();
    for (const edge of graph.edges) this.guess(edge, related);
    // Maps visit what is added meanwhile, so this spreads each kind over all the properties related to it.
    const known = new Map([...related.keys()].flatMap((node) => (this.of(node) ? [[node, this.of(node)!]] : [])));
    for (const [node, kind] of known) {
      for (const other of related.get(node) ?? []) {
        if (known.has(other)) continue;
        known.set(other, kind);
        this.guessed.set(other, kind);
      }
    }
  }

  /** The kind of a property, if anything tells. */
  of(node: Node): PropertyKind | undefined {
    if (node.keyword) return BUILT_IN_KINDS.get(node.keyword);
    const kinds = this.declared.get(node);
    return kinds ? (kinds.find((kind) => kind !== 'annotation') ?? kinds[0]) : this.guessed.get(node);
  }

  /** Whether a node can stand for a property of this kind. */
  allows(node: Node, kind: PropertyKind): boolean {
    if (node.keyword) return BUILT_IN_KINDS.get(node.keyword) === kind;
    return this.declared.get(node)?.includes(kind) ?? true;
  }

  /** Whether a node is a class, a property or a datatype, and not also said to be an individual. */
  isSchema(node: Node): boolean {
    return this.schema.has(node) && !this.individuals.has(node);
  }

  isDataRange(node: Node, depth: number = DATA_RANGE_DEPTH): boolean {
    const { term } = node;
    if (this.datatypes.has(node)) return true;
    if (term.kind === 'iri') return term.value.startsWith(XSD) || BUILT_IN_DATATYPES.has(node.keyword);
    if (term.kind === 'literal' || depth === 0) return false;
    const members =
      objectOf(node, 'owl:oneOf') ?? objectOf(node, 'owl:unionOf') ?? objectOf(node, 'owl:intersectionOf');
    const first = members && objectOf(members, 'rdf:first');
    return first !== undefined && (first.term.kind === 'literal' || this.isDataRange(first, depth - 1));
  }

  private declare({ subject, predicate, object }: Edge): void {
    switch (predicate.keyword) {
      case 'rdf:type': {
        const kind = DECLARED_KINDS.get(object.keyword);
        const kinds = this.declared.get(subject) ?? [];
        if (kind && !kinds.includes(kind)) this.declared.set(subject, [...kinds, kind]);
        if (DATATYPE_CLASS.test(object.keyword)) this.datatypes.add(subject);
        const isIndividual = !object.keyword || /^owl:(?:NamedIndividual|Thing)$/.test(object.keyword);
        (isIndividual ? this.individuals : this.schema).add(subject);
        break;
      }
      case 'owl:onDatatype':
      case 'owl:datatypeComplementOf':
        this.datatypes.add(subject);
        break;
      case 'rdfs:subClassOf':
      case 'owl:equivalentClass':
        this.schema.add(subject).add(object);
    }
  }

  private guess({ subject, predicate, object }: Edge, related: Map<Node, Node[]>): void {
    const suggest = (node: Node | undefined, kind: PropertyKind): void => {
      if (node && !this.guessed.has(node)) this.guessed.set(node, kind);
    };
    const relate = (a: Node, b: Node): void => {
      for (const [from, to] of [
        [a, b],
        [b, a],
      ]) {
        if (!related.get(from)?.push(to)) related.set(from, [to]);
      }
    };
    const kindFor = (value: Node): PropertyKind =>
      value.term.kind === 'literal' || this.isDataRange(value) ? 'data' : 'object';
    const members = (): Node[] =>
      [...cellsOf(object, this.seenCells)].flatMap((cell) => objectOf(cell, 'rdf:first') ?? []);

    switch (predicate.keyword) {
      case '':
        if (!this.isSchema(subject)) suggest(predicate, object.term.kind === 'literal' ? 'data' : 'object');
        return;
      case 'rdf:type':
        if (ONLY_OF_OBJECT_PROPERTIES.test(object.keyword)) suggest(subject, 'object');
        return;
      case 'rdfs:range':
        if (object.keyword !== 'rdfs:Resource') suggest(subject, kindFor(object));
        return;
      case 'owl:someValuesFrom':
      case 'owl:allValuesFrom':
      case 'owl:hasValue':
      case 'owl:onClass':
      case 'owl:onDataRange':
        return suggest(objectOf(subject, 'owl:onProperty'), kindFor(object));
      case 'owl:hasSelf':
        return suggest(objectOf(subject, 'owl:onProperty'), 'object');
      case 'owl:inverseOf':
        return [subject, object].forEach((node) => suggest(node, 'object'));
      case 'owl:propertyChainAxiom':
        return [subject, ...members()].forEach((node) => suggest(node, 'object'));
      case 'rdfs:subPropertyOf':
      case 'owl:equivalentProperty':
      case 'owl:propertyDisjointWith':
        return relate(subject, object);
    }
  }
}
