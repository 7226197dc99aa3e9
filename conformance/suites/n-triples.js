// The W3C syntax tests of N-Triples. What is accepted must also be written back as the triples that N3.js reads.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Parser, Store, termToId } from 'n3';
import { InputError, Reasoner } from '../../dist/index.js';

const TYPE = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#type';
const ACTION = 'http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#action';

async function rewritten(bytes, name) {
  const reasoner = await Reasoner.create();
  try {
    await reasoner.load(bytes, { format: 'nt', name });
    await reasoner.run();
    const chunks = [];
    for await (const chunk of reasoner.write({ format: 'nt', select: 'all' })) chunks.push(chunk);
    return Buffer.concat(chunks);
  } finally {
    reasoner.dispose();
  }
}

/** Labels differ, so blanks are compared only by their number. */
function summary(bytes) {
  const quads = new Store(new Parser().parse(bytes.toString())).getQuads();
  const rows = quads.map(({ subject, predicate, object }) =>
    [subject, predicate, object].map((term) => termToId(term)),
  );
  const isBlank = (id) => id.startsWith('_:');
  return {
    blanks: new Set(rows.flat().filter(isBlank)).size,
    triples: rows.map((row) => row.map((id) => (isBlank(id) ? '_' : id)).join(' ')).sort(),
  };
}

export default async function ({ corpus, check }) {
  const folder = join(corpus, 'n-triples');
  const manifest = new Store(new Parser().parse(readFileSync(join(folder, 'manifest.ttl'), 'utf8')));
  for (const { subject, object } of manifest.getQuads(null, ACTION)) {
    const name = object.value;
    const isPositive = manifest.getObjects(subject, TYPE)[0].value.endsWith('PositiveSyntax');
    await check(name, async () => {
      const bytes = readFileSync(join(folder, name));
      if (isPositive) assert.deepEqual(summary(await rewritten(bytes, name)), summary(bytes));
      else
        await assert.rejects(rewritten(bytes, name), (error) => error instanceof InputError && error.place?.line > 0);
    });
  }
}
