// Runs N3.js's Reasoner, and prints the number of derived triples. Usage: node n3js.js RULES.n3 [FACTS.nt]
import { readFileSync } from 'node:fs';
import { Parser, Reasoner, Store } from 'n3';

const [rulesFile, factsFile] = process.argv.slice(2);
const parse = (file, format) => new Parser({ format }).parse(readFileSync(file, 'utf8'));

const quads = parse(rulesFile, 'text/n3');
const isFact = ({ graph, predicate }) => graph.termType === 'DefaultGraph' && !predicate.value.endsWith('log#implies');
const store = new Store(quads.filter(isFact));
if (factsFile) store.addQuads(parse(factsFile, 'N-Triples'));
const given = store.size;
new Reasoner(store).reason(new Store(quads.filter((quad) => !isFact(quad))));
console.log(store.size - given);
