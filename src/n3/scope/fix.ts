const DIRECTIVE = /(?:@prefix[ \t]+[^\s<]*|@base)[ \t]*<[^>\s]*>[ \t]*\.|(?:PREFIX[ \t]+[^\s<]*|BASE)[ \t]*<[^>\s]*>/;
/** A whole line with nothing but a directive, a comment, or both. */
const HEADER_LINE = new RegExp(`[ \\t]*(?:(?:${DIRECTIVE.source})[ \\t]*)?(?:#[^\\r\\n]*)?(?:\\r\\n?|\\n)`, 'iy');

/**
 * Adds `{?y ?y ?y} => {?y ?y ?y}.` for each name, which lifts Cwm's quantifier to the top and concludes nothing new
 * ("Implicit quantification made explicit", section 6.1.1). The rules go before the first statement, because the real
 * Cwm places a quantifier when it first meets the variable (appendix A).
 */
export function withLiftingRules(text: string, names: Iterable<string>): string {
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  const rules = Array.from(new Set(names), (name) => {
    const side = `{?${name} ?${name} ?${name}}`;
    return `${side} => ${side}.${lineEnd}`;
  });
  // A comment directly above the first statement stays with it.
  let at = 0;
  HEADER_LINE.lastIndex = 0;
  for (let line; (line = HEADER_LINE.exec(text));)
    if (!/^[ \t]*#/.test(line[0]) || (line.index === 0 && text.startsWith('#!'))) at = HEADER_LINE.lastIndex;
  return text.slice(0, at) + rules.join('') + text.slice(at);
}
