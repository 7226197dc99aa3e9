import { OWL, RDF } from '../../model/vocabulary.js';
import type { Tag } from './parser.js';

/** Tells OWL/XML from RDF/XML, whose root may be `owl:Ontology` too, but then with an attribute such as `rdf:about`. */
export function isOwlXml({ uri, local, attributes }: Tag): boolean {
  return uri === OWL && local === 'Ontology' && !Object.values(attributes).some((attribute) => attribute.uri === RDF);
}
