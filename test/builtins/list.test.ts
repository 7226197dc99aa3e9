import { expect, test } from 'vitest';
import type { BuiltinContext } from '../../src/model/builtin.js';
import { cases, context, show, solve, terms } from './solve.js';

test.each(
  cases(`
    (:a :b) list:first ?x → :a
    ((:a :b :a) 2) list:removeAt ?x → (:a :b)
    ((:a :b) -1) list:removeAt ?x → no
    ((:a :b) 2) list:removeAt ?x → no
    (1 2 1) list:removeDuplicates ?x → (1 2)
    (:a :b) list:last ?x → :b
    () list:first ?x → no
    (:a) list:rest ?x → ()
    (1 2 3) list:firstRest (?x ?y) → 1 (2 3)
    ?x list:firstRest (1 (2)) → (1 2)
    () list:length ?x → 0
    :a list:length ?x → no
    (1 (2 :a) (3 :b)) list:member (?x :b) → 3
    (1 2) list:member 1.0 → no
    (1 2) list:notMember 3 → yes
    ?x list:in (1 2 1) → 1 | 2
    ((:a :b :a) ?i) list:memberAt :a → 0 | 2
    ((:a :b) 1) list:memberAt ?x → :b
    ((:a :b) -1) list:memberAt ?x → no
    ((:a :b) 0.5) list:memberAt ?x → no
    (?l 0) list:memberAt :a → unbound
    (:a :b) list:iterate ?x → (0 :a) | (1 :b)
    (:a :b) list:iterate (1 ?x) → :b
    ((1) () (2 3)) list:append ?x → (1 2 3)
    () list:append ?x → ()
    ((1) 2) list:append ?x → no
    (?x ?y) list:append (1 2) → () (1 2) | (1) (2) | (1 2) ()
    (?x (3)) list:append (1 2 3) → (1 2)
    (?x (?y) ?z) list:append (1 2) → () 1 (2) | (1) 2 ()
    (?x ?y ?z) list:append (1) → () () (1) | () (1) () | (1) () ()
    (?x ?x) list:append (1 2 1 2) → (1 2)
    ((1) (2)) list:append (1 2 3) → no
    ((1) (2)) list:append (?x 2) → 1
    ((1 2 1) 1) list:remove ?x → (2)
    (1 2) list:reverse ?x → (2 1)
    (1 2 1) list:unique ?x → (1 2)
    (:a (1 10) "b" 10 (1 9) 9.5 "a") list:sort ?x → (9.5 10 "a" "b" :a (1 9) (1 10))
  `),
)('%s gives %s', async (triple, solutions) => expect(await solve(triple)).toBe(solutions));

test.each(
  cases(`
    :chain list:last ?x → 2
    :chain math:sum ?x → 3
    :chain math:exponentiation ?x → 1
    (:chain ?x) list:append (1 2 3) → (3)
    (:chain ?x) list:append (2 2 3) → no
  `),
)('with a chain of facts, %s gives %s', async (triple, solutions) => {
  const items: BuiltinContext['items'] = (term) => (show(term) === ':chain' ? terms('1 2') : context.items(term));
  expect(await solve(triple, { ...context, items })).toBe(solutions);
});

test('a long list is searched like a short one', async () => {
  const long = `(${Array.from({ length: 100 }, (_, at) => at).join(' ')})`;
  const triples = [
    `99 list:in ${long}`,
    `${long} list:member 99.0`,
    `${long} list:notMember 7`,
    `${long} list:notMember :a`,
  ];
  expect(await Promise.all(triples.map((triple) => solve(triple)))).toEqual(['yes', 'no', 'no', 'yes']);
});

test('a list cannot grow without bound', async () => {
  const long = new Array(3_000_000).fill(terms('1')[0]);
  const items: BuiltinContext['items'] = (term) => (term.kind === 'iri' ? long : context.items(term));
  await expect(solve('(:long :long) list:append ?x', { ...context, items })).rejects.toThrow(/more than 5000000 items/);
});
