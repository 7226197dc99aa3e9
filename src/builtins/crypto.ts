import { literal } from '../model/term.js';
import { entry, termFunction, type Entries } from './define.js';
import { sha1 } from './sha1.js';
import { castToString } from './text.js';

const sha = termFunction((subject, context) => {
  const text = castToString(subject);
  return text === undefined ? undefined : literal(sha1(text, () => context.checkTime()));
});

export const CRYPTO: Entries = {
  sha: entry('+text', '-hash', 'The SHA-1 hash of its UTF-8, in hexadecimal.', sha),
};
