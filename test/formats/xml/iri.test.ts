import { expect, it } from 'vitest';
import { resolveIri } from '../../../src/formats/xml/iri.js';

const BASE = 'http://example.org/a/b/c?q#f';

it.each(['', '#x', '?r', 'd', './d/', '../d', '../../../d', '.', '..', '/d/../e', '//host/p', 'd?r#x', 'urn:x'])(
  'resolves %j as a URL does',
  (reference) => expect(resolveIri(reference, BASE)).toBe(new URL(reference, BASE).href),
);

it('keeps what a URL would normalise, and encodes what an IRI cannot hold', () => {
  expect(resolveIri('é b', 'HTTP://Example.org')).toBe('HTTP://Example.org/é%20b');
  expect(resolveIri('#a', 'urn:x:y')).toBe('urn:x:y#a');
  expect(resolveIri('../a', '')).toBe('../a');
});
