// The W3C N3 parser manifest. `scope` parses all of N3, also what the reasoner refuses, so it stands for the parser.
import assert from 'node:assert/strict';
import { scope, translate } from '../../dist/index.js';
import { difference, readTriples } from '../support/n3-graph.js';
import { parserTests } from '../support/n3-parser-tests.js';

/** The working group has rejected this test: it forbids declaring a prefix again, which Turtle allows. */
const REDECLARED_PREFIX = 'extra/bad_prefix2.n3';
/** Its expected file has an IRI on its author's disk, and changes the lexical forms of numbers. */
const WRONG_RESULT = 'cwm_syntax/numbers.n3';

/** Explicit quantifiers are turned down only once the whole text has been parsed. */
async function parse(document) {
  try {
    await scope(document);
  } catch (error) {
    if (!/^@for(All|Some) is outside/.test(error.reason)) throw error;
  }
}

/** The reading in core logic, with the document's prefixes expanded, as sorted quantifiers and conjuncts. */
async function reading(document) {
  const prefixes = new Map([...document.source.matchAll(/@prefix (\w*): <(.*?)>/g)].map((match) => match.slice(1)));
  const { readings } = await scope(document);
  const text = readings.eye.replace(/(?<=^|[\s⟨(])(\w*):(\w+)/g, (name, prefix, local) =>
    prefixes.has(prefix) ? `<${prefixes.get(prefix)}${local}>` : name,
  );
  return text.split(/\.\n|\. (?=∀)/).sort();
}

async function evaluate(action, result) {
  if (result.name.endsWith('.n3')) return assert.deepEqual(await reading(action), await reading(result));
  const written = await translate(action, { to: 'n3' });
  return assert.equal(difference(readTriples(written), readTriples(result.source, result.baseIRI)), undefined);
}

export default async function ({ corpus, check }) {
  for (const { kind, action, result } of parserTests(corpus)) {
    if (action.name === REDECLARED_PREFIX) continue;
    await check(`${kind} ${action.name}`, async () => {
      if (kind === 'NegativeSyntax') await assert.rejects(parse(action), ({ place }) => place?.line > 0);
      else if (kind === 'Eval' && action.name !== WRONG_RESULT) await evaluate(action, result);
      else await parse(action);
    });
  }
}
