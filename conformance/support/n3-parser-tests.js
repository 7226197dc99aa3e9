// The tests of the W3C N3 parser manifest.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Parser, Store } from 'n3';

const BASE = 'https://w3c.github.io/N3/tests/N3Tests/';
const MF = 'http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#';
const TYPE = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#type';
const APPROVAL = 'http://www.w3.org/ns/rdftest#approval';

/** Each has a `kind` (PositiveSyntax, NegativeSyntax or Eval), and documents as its `action` and `result`. */
export function parserTests(corpus) {
  const documentOf = (iri) => {
    const name = iri.slice(BASE.length);
    const path = join(corpus, 'n3', name);
    return { name, path, format: 'n3', baseIRI: iri, source: readFileSync(path, 'utf8') };
  };
  const manifest = documentOf(`${BASE}manifest-parser.ttl`);
  const store = new Store(new Parser({ baseIRI: manifest.baseIRI }).parse(manifest.source));
  return store.getQuads(null, `${MF}action`, null, null).map(({ subject, object }) => {
    const valueOf = (predicate) => store.getObjects(subject, predicate, null)[0]?.value;
    return {
      kind: valueOf(TYPE).replace(/.*#TestN3/, ''),
      rejected: valueOf(APPROVAL)?.endsWith('#Rejected') ?? false,
      action: documentOf(object.value),
      result: valueOf(`${MF}result`) && documentOf(valueOf(`${MF}result`)),
    };
  });
}
