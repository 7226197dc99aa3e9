// `chasm scope` on every positive syntax test of the W3C N3 suite.
import assert from 'node:assert/strict';
import { fixScope, scope } from '../../dist/index.js';
import { parserTests } from '../support/n3-parser-tests.js';

export default async function ({ corpus, check, chasm }) {
  const documents = parserTests(corpus)
    .filter(({ kind }) => kind === 'PositiveSyntax')
    .map(({ action }) => action);
  const { stdout, stderr } = await chasm(['scope', '--json', ...documents.map(({ path }) => path)]);
  const reports = new Map(JSON.parse(stdout).map((report) => [report.file, report]));
  await check('no internal error', () => assert.doesNotMatch(stderr, /internal error/));

  for (const document of documents) {
    await check(document.name, async () => {
      const { differ, depth, error } = reports.get(document.path);
      if (error) {
        assert.match(error.message, /^@for(All|Some) is outside/);
        assert.ok(error.line > 0);
        return;
      }
      assert.equal(differ, depth > 1);
      const fixed = await fixScope(document);
      assert.equal(fixed !== document.source, differ);
      assert.equal((await scope({ ...document, source: fixed })).differ, false);
    });
  }
}
