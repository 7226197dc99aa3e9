import type { Warning } from '../../model/diagnostics.js';
import { Locator } from '../../model/locator.js';
import type { ParseOptions } from '../driver.js';
import { parseN3 } from '../parse.js';
import { differencesOf } from './differences.js';

const MAX_WARNINGS = 10;

/** Warns of the variables that Cwm scopes unlike EYE and Chasm. Explicit quantifiers are not compared. */
export function scopeWarnings(text: string, options: ParseOptions): Warning[] {
  if (!text.includes('?')) return [];
  const { formula, quantifiers } = parseN3(text, options);
  if (quantifiers.length > 0) return [];
  const { variables } = differencesOf(formula);
  const locator = new Locator(options.file, text);
  const warnings: Warning[] = variables.slice(0, MAX_WARNINGS).map(({ name, formula, occurrences: [first] }) => ({
    code: 'scope',
    message:
      `Cwm quantifies ?${name} on the formula at ${formula.line}:${formula.column}; ` +
      'Chasm, like EYE, quantifies it on the whole file (see chasm scope)',
    place: locator.atLine(first.line, first.column),
  }));
  const more = variables.length - MAX_WARNINGS;
  if (more > 0) warnings.push({ code: 'scope', message: `in ${options.file}, Cwm scopes ${more} more differently` });
  return warnings;
}
