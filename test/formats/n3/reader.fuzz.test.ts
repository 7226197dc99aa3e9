import { expect, it } from 'vitest';
import { readN3 } from '../../../src/formats/n3/reader.js';
import { readNQuads, readTrig, readTurtle } from '../../../src/formats/rdf/reader.js';
import { fuzz } from '../../support/fuzz.js';
import { read } from '../../support/read.js';

const TURTLE = '@base <x/>. PREFIX : <y#>\n:a :p (1 [ :q "r"@en ] ()), _:b; a [], "s"^^<t>, 1.5e0 .\n';
const N3 = [
  '{ ?x :p [ :q (?y { _:z :r 1 }!:s) ] } => { ?x is :p of [ id :i :t ?y ] }. {} <= true.',
  '@forAll :x. { @forSome :y. :x :p^:q :y; <- :r (()) } => false. (1) (2) {}; has :p :a = :b.',
  '@prefix l: <http://www.w3.org/2000/10/swap/log#>. { (?x { ?x a [] } ?l) l:collectAllIn ?s. ?s l:notIncludes {} } => { ?l a 1 }.',
  TURTLE,
];

it.each([
  ['N3', readN3, N3],
  ['Turtle', readTurtle, [TURTLE]],
  ['TriG', readTrig, [`${TURTLE}:g { :a :p [ :q 1 ] } GRAPH [] { :b :p (2). } { :c :p 3 }`]],
  ['N-Quads', readNQuads, ['<a:a> <a:p> "x"@en <a:g> .\n_:b <a:p> "1"^^<a:t> _:g .\n']],
])('reads or refuses mutations of %s', async (_, reader, samples) => {
  await expect(fuzz(samples, (bytes) => read(reader, bytes))).resolves.toBeUndefined();
});
