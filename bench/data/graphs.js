// Graph problems, each with its answer worked out directly. The rules read the same in DLGP and in gringo's language.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cached, readText } from './cache.js';
import { seededRandom } from './random.js';

const CLOSURE = {
  rules: 'result(X, Y) :- edge(X, Y).\nresult(X, Z) :- result(X, Y), edge(Y, Z).\n',
  solve(successors) {
    let pairs = 0;
    for (const next of successors) {
      const reached = new Set(next);
      for (const node of reached) for (const further of successors[node]) reached.add(further);
      pairs += reached.size;
    }
    return pairs;
  },
};

const TRIANGLES = {
  rules: 'result(X, Y, Z) :- edge(X, Y), edge(Y, Z), edge(Z, X).\n',
  solve(successors) {
    let triangles = 0;
    for (const [x, next] of successors.entries())
      for (const y of next) for (const z of successors[y]) if (successors[z].has(x)) triangles++;
    return triangles;
  },
};

/** The successors of each node. A `skew` above 1 makes hubs of the first nodes. */
function randomGraph(nodes, edges, skew) {
  const random = seededRandom(0x1b873593);
  const pick = () => Math.floor(nodes * random() ** skew);
  const successors = Array.from({ length: nodes }, () => new Set());
  for (let added = 0; added < edges;) {
    const [from, to] = [pick(), pick()];
    if (from === to || successors[from].has(to)) continue;
    successors[from].add(to);
    added++;
  }
  return successors;
}

const chain = (nodes) => Array.from({ length: nodes }, (_, node) => new Set(node + 1 < nodes ? [node + 1] : []));

const PROBLEMS = {
  'closure-chain': [CLOSURE, () => chain(2000)],
  'closure-random': [CLOSURE, () => randomGraph(2000, 6000, 1)],
  triangles: [TRIANGLES, () => randomGraph(50_000, 150_000, 3)],
};

/** `rules` and `edges` for Chasm, `program` for gringo, and the number of facts that are `derived`. */
export function graphProblem(name) {
  const [{ rules, solve }, generate] = PROBLEMS[name];
  const folder = cached(name, [new URL(import.meta.url), new URL('random.js', import.meta.url)], (draft) => {
    const successors = generate();
    const rows = successors.flatMap((next, from) => [...next].map((to) => `${from},${to}`));
    writeFileSync(join(draft, 'rules.dlgp'), rules);
    writeFileSync(join(draft, 'edge.csv'), `${rows.join('\n')}\n`);
    writeFileSync(join(draft, 'program.lp'), `#show.\n${rules}${rows.map((row) => `edge(${row}).\n`).join('')}`);
    writeFileSync(join(draft, 'answer'), String(solve(successors)));
  });
  const [dlgp, edges, program, answer] = ['rules.dlgp', 'edge.csv', 'program.lp', 'answer'].map((file) =>
    join(folder, file),
  );
  return { rules: dlgp, edges, program, derived: Number(readText(answer)) };
}
