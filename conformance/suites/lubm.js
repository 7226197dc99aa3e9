// LUBM as N3 rules over N-Triples. Triples with blank nodes depend on the chase, so only the others are compared.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { lubmCopies } from '../../bench/data/lubm.js';

const CHECKSUM = 'f6d65d8d8d7f7629af8f7a980c4b020e66d1b79acd0507859f9aea17cec4193a';

export default async function ({ corpus, check, chasm }) {
  async function derive(facts, ...options) {
    const args = ['run', join(corpus, 'lubm-n3/rules.n3'), facts, ...options];
    const { status, stdout, stderr } = await chasm([...args, '--to', 'nt']);
    assert.equal(status, 0, stderr);
    const triples = stdout.split('\n').slice(0, -1);
    assert.equal((await chasm([...args, '--count'])).stdout, `${triples.length}\n`);
    return triples.filter((triple) => !/^_:| _:\S+ \.$/.test(triple));
  }

  for (const chase of ['restricted', 'skolem']) {
    await check(`LUBM 001 has the published checksum under the ${chase} chase`, async () => {
      const triples = await derive(join(corpus, 'lubm-n3/facts.nt.gz'), '--chase', chase);
      assert.equal(triples.length, 138_478);
      const sorted = `${triples.sort().join('\n')}\n`;
      assert.equal(createHash('sha256').update(sorted).digest('hex'), CHECKSUM);
    });
  }

  await check('LUBM ×13 has the published count', async () => {
    assert.equal((await derive(lubmCopies(corpus, 13, 'nt'))).length, 1_776_720);
  });
}
