import type { Input } from '../../input/input.js';
import type { Ontology } from '../../owl/axioms.js';
import type { ReadOptions } from '../options.js';
import { RdfXmlTriples } from '../rdfxml/triples.js';
import { XmlParser } from '../xml/parser.js';
import { isOwlXml } from '../xml/root.js';
import { OntologyBuilder } from './builder.js';
import { OwlXml } from './owl-xml.js';
import { Graph } from './rdf/graph.js';
import { mapGraph } from './rdf/mapping.js';

/** Reads OWL/XML or RDF/XML, as the root element tells. */
export async function readXmlOntology(input: Input, { baseIRI, strict }: ReadOptions): Promise<Ontology> {
  const builder = new OntologyBuilder(input.name, strict);
  const xml = new XmlParser(input, baseIRI);
  const graph = new Graph();
  const triples = new RdfXmlTriples(xml, (subject, predicate, object) =>
    graph.add(graph.node(subject), graph.node(predicate), graph.node(object), xml.position),
  );
  await xml.parse((root) => (isOwlXml(root) ? new OwlXml(xml, builder) : triples));
  for (const [prefix, namespace] of triples.prefixes) builder.prefixes.set(prefix, namespace);
  return mapGraph(graph, builder, xml.place.bind(xml));
}
