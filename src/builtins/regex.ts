import { RE2JS, RE2JSException, type Matcher } from 're2js';
import type { Builtin, BuiltinContext } from '../model/builtin.js';
import { inputError } from '../model/diagnostics.js';
import { list, literal, type Term } from '../model/term.js';
import { check, itemsAs, termFunction } from './define.js';
import { checkItems } from './list.js';
import { castToString, joinText } from './text.js';

/**
 * JavaScript's own expressions backtrack and cannot be interrupted. RE2's take at most the length of the text times
 * the size of the compiled pattern, and this bounds that product to about two seconds.
 */
const MAX_STEPS = 1e8;
const MAX_PATTERN_LENGTH = 5000;
const CACHED_PATTERNS = 100;

const compiled = new Map<string, RE2JS>();

function compile(pattern: string): RE2JS {
  if (pattern.length > MAX_PATTERN_LENGTH) {
    throw inputError('too-large', `a regular expression has more than ${MAX_PATTERN_LENGTH} characters`);
  }
  try {
    return RE2JS.compile(RE2JS.translateRegExp(pattern), RE2JS.LOOKBEHINDS);
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    const cause = error.message.replace('error parsing regexp: ', '');
    const hint = /\(\?[=!]|\\[1-9k]/.test(pattern) ? '; lookahead and backreferences are not supported' : '';
    throw inputError('unsupported', `cannot run the regular expression ${JSON.stringify(pattern)}: ${cause}${hint}`);
  }
}

function prepare(pattern: string, text: string, context: BuiltinContext): RE2JS {
  context.checkTime();
  let expression = compiled.get(pattern);
  if (!expression) {
    if (compiled.size === CACHED_PATTERNS) compiled.clear();
    compiled.set(pattern, (expression = compile(pattern)));
  }
  if (expression.programSize() * text.length > MAX_STEPS) {
    const reason = `a text of ${text.length} characters is too long for the regular expression ${JSON.stringify(pattern)}`;
    throw inputError('too-large', reason);
  }
  return expression;
}

function matching(wanted: boolean): Builtin {
  return check((subject, object, context) => {
    const [text, pattern] = [castToString(subject), castToString(object)];
    return text !== undefined && pattern !== undefined && prepare(pattern, text, context).test(text) === wanted;
  });
}

export const matches = matching(true);
export const notMatches = matching(false);

export const scrape = termFunction((subject, context) => {
  const strings = itemsAs(subject, context, castToString);
  if (strings?.length !== 2) return undefined;
  const [text, pattern] = strings;
  const matcher = prepare(pattern, text, context).matcher(text);
  const found = matcher.groupCount() > 0 && matcher.find() ? matcher.group(1) : null;
  return found === null ? undefined : literal(found);
});

export const scrapeAll = termFunction((subject, context) => {
  const strings = itemsAs(subject, context, castToString);
  if (strings?.length !== 2) return undefined;
  const [text, pattern] = strings;
  const matcher = prepare(pattern, text, context).matcher(text);
  if (matcher.groupCount() === 0) return undefined;
  const parts: Term[] = [];
  while (matcher.find()) {
    context.checkTime();
    checkItems(parts.push(literal(matcher.group(1) ?? '')));
  }
  return list(parts);
});

export const replace = termFunction((subject, context) => {
  const strings = itemsAs(subject, context, castToString);
  if (strings?.length !== 3) return undefined;
  const [text, pattern, replacement] = strings;
  return literal(joinText(replaced(text, prepare(pattern, text, context).matcher(text), replacement, context)));
});

/** As in XPath, `$1` in the replacement is a group, and `\$` and `\\` are those characters. */
function* replaced(text: string, matcher: Matcher, replacement: string, context: BuiltinContext): Iterable<string> {
  const parts = replacement.split(/(\\[\\$]|\$\d)/);
  let copied = 0;
  while (matcher.find()) {
    context.checkTime();
    yield text.slice(copied, matcher.start());
    for (const [at, part] of parts.entries()) {
      if (at % 2 === 0) yield part;
      else if (part[0] === '\\') yield part[1];
      else if (Number(part[1]) <= matcher.groupCount()) yield matcher.group(Number(part[1])) ?? '';
    }
    copied = matcher.end();
  }
  yield text.slice(copied);
}
