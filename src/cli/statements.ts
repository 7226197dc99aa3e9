// How `check` and `entails` show a statement of the input.
import type { CheckReport } from '../index.js';

export function formatStatement({ text, place }: CheckReport['termination']['cycle'][number]): string {
  return place ? `${place.file}:${place.line}:${place.column}: ${text}` : text;
}
