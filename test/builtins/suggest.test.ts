import { expect, test } from 'vitest';
import { closest } from '../../src/builtins/suggest.js';

const KNOWN = ['parent', 'parents', 'Ancestor', 'http://example.org/age'];

test.each([
  ['praent', 'parent'],
  ['parentss', 'parents'],
  ['ANCESTOR', 'Ancestor'],
  ['http://example.org/aeg', 'http://example.org/age'],
  ['http://example.org/owl', undefined],
  ['child', undefined],
])('%s suggests %s', (word, meant) => expect(closest(word, KNOWN)).toBe(meant));
