// Runs EYE's WebAssembly build, and prints the derived triples. Usage: node eyereasoner.js FILE…
import { readFileSync } from 'node:fs';
import { n3reasoner } from 'eyereasoner';

const texts = process.argv.slice(2).map((path) => readFileSync(path, 'utf8'));
console.log(await n3reasoner(texts, undefined, { output: 'derivations', outputType: 'string' }));
