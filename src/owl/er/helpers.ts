import { HELPER } from '../../model/vocabulary.js';

const MULTIPLIERS = [0x9e3779b1, 0x85ebca77, 0xc2b2ae3d, 0x27d4eb2f];

/**
 * The IRI of an invented predicate, from a 128-bit hash of what it stands for. Two documents then share a name only
 * where they mean the same by it.
 */
export function helperName(role: string, content: Iterable<string>): string {
  const lanes = Int32Array.from(MULTIPLIERS);
  const mix = (code: number): void => {
    for (let lane = 0; lane < 4; lane++) {
      const mixed = Math.imul(lanes[lane] ^ code, MULTIPLIERS[lane]);
      lanes[lane] = (mixed ^ (mixed >>> 15)) + lanes[(lane + 1) & 3];
    }
  };
  for (const part of content) {
    for (let index = 0; index < part.length; index++) mix(part.charCodeAt(index));
    mix(-1);
  }
  return `${HELPER}${role}-${Array.from(lanes, (lane) => (lane >>> 0).toString(16).padStart(8, '0')).join('')}`;
}
