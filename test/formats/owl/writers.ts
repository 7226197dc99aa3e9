import { NAMES, type Tree } from '../../support/random-ontology.js';
import { PREFIXES, owx, rdfXml, ttl } from '../../support/owl.js';

// Writers of the other syntaxes, straight from the tables of the W3C, that share no code with the readers.

type Triple = [string, string, string];

const expanded = (name: string): string => name.replace(/^(\w*):/, (_, prefix: string) => PREFIXES.get(prefix)!);
const escaped = (text: string): string => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

function xmlLiteral(element: string, datatypeAttribute: string, literal: string): string {
  const [, text, language, datatype] = /^"(.*)"(?:@(.+)|\^\^(.+))?$/.exec(literal)!;
  const attribute = language
    ? ` xml:lang="${language}"`
    : datatype
      ? ` ${datatypeAttribute}="${expanded(datatype)}"`
      : '';
  return `<${element}${attribute}>${escaped(text)}</${element}>`;
}

function kindOf(name: string): string {
  const kind = Object.entries(NAMES).find(([, names]) => names.includes(name))?.[0];
  return kind ?? (name.startsWith('owl:') ? 'Class' : 'Datatype');
}

function element(tree: Tree): string {
  if (typeof tree === 'string') {
    return tree.startsWith('"')
      ? xmlLiteral('Literal', 'datatypeIRI', tree)
      : `<${kindOf(tree)} abbreviatedIRI="${tree}"/>`;
  }
  const [keyword, ...parts] = tree;
  if (keyword === '') return parts.map(element).join('');
  const attribute = keyword.endsWith('Cardinality') ? ` cardinality="${parts.shift()}"` : '';
  const content =
    keyword === 'DatatypeRestriction'
      ? `${element(parts[0])}<FacetRestriction facet="${expanded(parts[1] as string)}">${element(parts[2])}</FacetRestriction>`
      : parts.map(element).join('');
  return `<${keyword}${attribute}>${content}</${keyword}>`;
}

export function writeOwlXml(axioms: Tree[]): string {
  return owx(axioms.map(element).join('\n'));
}

const PREDICATES: Record<string, string> = {
  SubClassOf: 'rdfs:subClassOf',
  EquivalentClasses: 'owl:equivalentClass',
  DatatypeDefinition: 'owl:equivalentClass',
  DisjointClasses: 'owl:disjointWith',
  SubPropertyOf: 'rdfs:subPropertyOf',
  EquivalentProperties: 'owl:equivalentProperty',
  DisjointProperties: 'owl:propertyDisjointWith',
  InverseProperties: 'owl:inverseOf',
  PropertyDomain: 'rdfs:domain',
  PropertyRange: 'rdfs:range',
  SameIndividual: 'owl:sameAs',
  DifferentIndividuals: 'owl:differentFrom',
};

export function triplesOf(axioms: Tree[]): Triple[] {
  const triples: Triple[] = [];
  let blanks = 0;
  const blank = (pairs: Record<string, string>): string => {
    const node = `_:b${blanks++}`;
    for (const [predicate, object] of Object.entries(pairs)) triples.push([node, predicate, object]);
    return node;
  };
  const list = (items: Tree[]): string =>
    items.map(node).reduceRight((rest, first) => blank({ 'rdf:first': first, 'rdf:rest': rest }), 'rdf:nil');

  function node(tree: Tree): string {
    if (typeof tree === 'string') return tree;
    const [keyword, ...parts] = tree;
    const isData = keyword.startsWith('Data');
    const name = keyword.replace(/^(Object|Data)/, '').replace(/^./, (first) => first.toLowerCase());
    const type = { 'rdf:type': isData ? 'rdfs:Datatype' : 'owl:Class' };
    const restriction = (property: Tree, rest: Record<string, string>): string =>
      blank({ 'rdf:type': 'owl:Restriction', 'owl:onProperty': node(property), ...rest });
    if (name === 'inverseOf') return blank({ 'owl:inverseOf': node(parts[0]) });
    if (name === 'complementOf')
      return blank({ ...type, [isData ? 'owl:datatypeComplementOf' : 'owl:complementOf']: node(parts[0]) });
    if (name.endsWith('Of')) return blank({ ...type, [`owl:${name}`]: list(parts) });
    if (name === 'typeRestriction') {
      const facet = blank({ [parts[1] as string]: node(parts[2]) });
      return blank({ ...type, 'owl:onDatatype': node(parts[0]), 'owl:withRestrictions': list([facet]) });
    }
    if (!name.endsWith('Cardinality'))
      return restriction(parts[0], { [`owl:${name}`]: node(parts[1] ?? '"true"^^xsd:boolean') });
    const predicate = (parts[2] ? name.replace('Card', 'QualifiedCard') : name).replace(/^exact(.)/, (_, first) =>
      first.toLowerCase(),
    );
    return restriction(parts[1], {
      [`owl:${predicate}`]: `"${parts[0]}"^^xsd:nonNegativeInteger`,
      ...(parts[2] && { [isData ? 'owl:onDataRange' : 'owl:onClass']: node(parts[2]) }),
    });
  }

  function axiom([keyword, ...parts]: Exclude<Tree, string>): unknown {
    const name = keyword.replace(/(Object|Data)Propert/, 'Propert');
    const [first, second, third] = parts;
    const add = (subject: Tree, predicate: string, object: Tree): unknown =>
      triples.push([node(subject), predicate, node(object)]);
    if (first[0] === 'ObjectPropertyChain')
      return add(second, 'owl:propertyChainAxiom', list(first.slice(1) as Tree[]));
    if (name === 'DisjointUnion') return add(first, 'owl:disjointUnionOf', list(parts.slice(1)));
    if (name === 'HasKey') return add(first, 'owl:hasKey', list([...second.slice(1), ...third.slice(1)]));
    if (name === 'ClassAssertion') return add(second, 'rdf:type', first);
    if (name === 'PropertyAssertion') return add(second, first as string, third);
    if (name === 'NegativePropertyAssertion') {
      return blank({
        'rdf:type': `owl:${name}`,
        'owl:assertionProperty': node(first),
        'owl:sourceIndividual': node(second),
        [keyword.includes('Data') ? 'owl:targetValue' : 'owl:targetIndividual']: node(third),
      });
    }
    if (parts.length === 1) return add(first, 'rdf:type', `owl:${name}`);
    if (parts.length === 2) return add(first, PREDICATES[name], second);
    return blank({ 'rdf:type': `owl:All${name.replace('Individuals', '')}`, 'owl:members': list(parts) });
  }

  for (const [kind, names] of Object.entries(NAMES)) {
    for (const name of names) triples.push([name, 'rdf:type', `owl:${kind.replace('Data', 'Datatype')}`]);
  }
  triples.push([':T', 'rdf:type', 'rdfs:Datatype']);
  for (const tree of axioms) axiom(tree as Exclude<Tree, string>);
  return triples;
}

export function writeTurtle(triples: Triple[]): string {
  return ttl(triples.map((triple) => `${triple.join(' ')} .`).join('\n'));
}

export function writeNTriples(triples: Triple[]): string {
  const term = (text: string): string => text.replace(/(?<=^|\^\^)[a-z]*:\w+$/, (name) => `<${expanded(name)}>`);
  return triples.map((triple) => `${triple.map(term).join(' ')} .\n`).join('');
}

export function writeRdfXml(triples: Triple[]): string {
  const reference = (attribute: string, name: string): string =>
    name.startsWith('_:') ? `rdf:nodeID="${name.slice(2)}"` : `rdf:${attribute}="${expanded(name)}"`;
  const descriptions = triples.map(([subject, predicate, object]) => {
    const tag = predicate.replace(/^:/, '');
    const property = object.startsWith('"')
      ? xmlLiteral(tag, 'rdf:datatype', object)
      : `<${tag} ${reference('resource', object)}/>`;
    return `<rdf:Description ${reference('about', subject)}>${property}</rdf:Description>`;
  });
  return rdfXml(descriptions.join('\n'));
}
