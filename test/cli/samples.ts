export const PREFIX = '@prefix : <http://example.org/t#> .\n';
export const iri = (name: string): string => `<http://example.org/t#${name}>`;

export const RULES = `${PREFIX}{ ?x :parent ?y } => { ?y :child ?x } .\n`;
export const DATA = `${iri('ada')} ${iri('parent')} ${iri('beth')} .\n`;
export const DERIVED = `${iri('beth')} ${iri('child')} ${iri('ada')} .\n`;

export const ENDLESS = 'release(r1).\n[successor] followedBy(R, S), release(S) :- release(R).\n';

/** `size` facts n(0), n(1), and so on. */
export const numbers = (size: number): string => Array.from({ length: size }, (_, n) => `n(${n}).\n`).join('');

/** A result that is far larger than the buffer of a pipe. */
export const LARGE = `${numbers(400)}pair(X, Y) :- n(X), n(Y).\n`;
