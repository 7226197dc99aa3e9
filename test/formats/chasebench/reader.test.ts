import { expect, test } from 'vitest';
import { parseChaseBench } from '../../../src/formats/chasebench/reader.js';
import { statements } from '../dlgp/support.js';

test('tells schemas, dependencies and queries apart by their content', () => {
  const program = parseChaseBench(
    `Emp { name : STRING,\r\n dept : INTEGER }
     Emp (?E, ?D) -> dept(?D, ?M), Emp(?M, ?D) .
     dept(?D, ?M), dept(?D, ?N) ->\n ?M = ?N.
     q01(?E) <- Emp(?E, 7) .
     any() <- dept(?D, ?M), ?D = x-1.`,
    'f',
  );
  expect(program).toMatchObject({ una: true, declared: [{ name: 'Emp', arity: 2 }] });
  expect(statements(program)).toEqual([
    'dept(D, M), <Emp>(M, D) :- <Emp>(E, D).',
    'M = N :- dept(D, M), dept(D, N).',
    '[q01] ?(E) :- <Emp>(E, 7).',
    '[any] ? :- dept(D, M), D = <x-1> .',
  ]);
});

test('a constant is the same with or without quotes, and is typed like a CSV cell', () => {
  const program = parseChaseBench('q() <- p(Dept0-U0, "Dept0-U0", 0.5, "0.5", a@b.c, "say ""hi"", ?x", "") .', 'f');
  expect(statements(program)).toEqual([
    '[q] ? :- p(<Dept0-U0>, <Dept0-U0>, 0.5, 0.5, <a@b.c>, "say \\"hi\\", ?x", "").',
  ]);
});

test.each([
  [
    'This folder holds a scenario.',
    'f:1:6: expected "(" or "=", but found "folder": a .txt file is read as ChaseBench',
  ],
  ['p(?x) -> q(?x)', 'f:1:15: expected "," or "."'],
  ['p(?x) -> q() .', 'at least one argument'],
  ['q(?y) <- p(?x) .', 'the answer variable ?y'],
  ['q(?x), r(?x) <- p(?x) .', 'one atom before "<-"'],
  ['p("x) -> q(?x) .', 'f:1:3: this string is never closed'],
  ['p { a STRING }', 'f:1:7: expected ":"'],
])('refuses %j', (text, message) => {
  expect(() => parseChaseBench(text, 'f')).toThrow(message);
});
