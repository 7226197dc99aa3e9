import type { Entailments } from '../../owl/horn/entailments.js';
import type { Node } from '../../owl/horn/hierarchy.js';
import { BOTTOM, TOP } from '../../owl/horn/normal-form.js';
import { STANDARD_PREFIXES } from '../../owl/text.js';
import { shortIri, usablePrefixes } from './names.js';

/** Deeper lines give their depth as a number, or the text would grow with its square. */
const MAX_INDENT = 40;

/**
 * The taxonomy for people. A class with several parents stands under each, with its subclasses only the first time.
 *
 *     owl:Thing
 *       :Instrument
 *         :Strings ≡ :Chordophone
 *           :Cello
 *       :Wooden
 *         :Strings ≡ :Chordophone …
 */
export function* writeTree(entailments: Entailments, declared: ReadonlyMap<string, string>): Generator<string> {
  const { hierarchy, signature } = entailments;
  const prefixes = usablePrefixes(new Map([...declared, ...STANDARD_PREFIXES]));
  const name = (concept: number): string => shortIri(signature.iris[concept], prefixes);
  const branches = new Map<Node, boolean>();
  const pending = [{ node: hierarchy.node(TOP), depth: 0 }];

  while (pending.length > 0) {
    const { node, depth } = pending.pop()!;
    const indent = '  '.repeat(Math.min(depth, MAX_INDENT)) + (depth > MAX_INDENT ? `[${depth}] ` : '');
    const line = indent + hierarchy.members(node).map(name).join(' ≡ ');
    if (branches.has(node)) {
      yield branches.get(node) ? `${line} …\n` : `${line}\n`;
      continue;
    }
    const children = hierarchy.children(node).filter((child) => hierarchy.leader(child) < signature.classCount);
    children.sort((a, b) => hierarchy.leader(b) - hierarchy.leader(a));
    for (const child of children) pending.push({ node: child, depth: depth + 1 });
    branches.set(node, children.length > 0);
    yield `${line}\n`;
  }

  const unsatisfiable = hierarchy.members(hierarchy.node(BOTTOM)).slice(1);
  if (unsatisfiable.length > 0) yield `${name(BOTTOM)} (unsatisfiable)\n`;
  for (const concept of unsatisfiable) yield `  ≡ ${name(concept)}\n`;
}
