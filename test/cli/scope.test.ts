import { describe, expect, it } from 'vitest';
import { chasm, scratch } from '../support/cli.js';

const FILES = {
  'same.n3': '{?x :p 1} => {?x :q 1}.\n',
  'nested.n3': '{ :a :says {?y :p 1} } => { :b :c :d }.\n',
  'broken.n3': ':a :b\n',
};

describe('chasm scope', () => {
  const run = (...args: string[]): ReturnType<typeof chasm> => chasm(['scope', ...args], { cwd: scratch(FILES) });

  it('prints the one reading of a file on which both agree', async () => {
    expect(await run('same.n3')).toMatchObject({
      status: 0,
      stdout: 'EYE and Cwm:\n  ∀x.\n  ⟨x :p 1⟩ → ⟨x :q 1⟩\n\nsame.n3: the readings agree\n',
    });
  });

  it('points at a variable that differs, with status 1', async () => {
    const { status, stdout } = await run('nested.n3');
    expect(status).toBe(1);
    expect(stdout).toContain('nested.n3:1:13: nesting: EYE quantifies ?y on the whole file, Cwm on the formula at 1:1');
  });

  it('prints one reading on request', async () => {
    expect((await run('nested.n3', '--as', 'cwm')).stdout).toBe('⟨∀y. :a :says ⟨y :p 1⟩⟩ → ⟨:b :c :d⟩\n');
  });

  it('reports what it cannot read, and checks the rest', async () => {
    const { status, stdout, stderr } = await run('missing.n3', 'broken.n3', 'nested.n3', 'same.n3', '--json');
    expect(status).toBe(2);
    expect(stderr).toMatch(/missing\.n3[^]*broken\.n3:1:6/);
    expect(JSON.parse(stdout)).toMatchObject([
      { file: 'missing.n3', differ: null, error: { code: 'io' } },
      { file: 'broken.n3', differ: null, error: { code: 'syntax', line: 1 } },
      { file: 'nested.n3', differ: true, cause: 'nesting', depth: 2 },
      { file: 'same.n3', differ: false, cause: null, depth: 1 },
    ]);
  });

  it('sums up a folder', async () => {
    expect((await run('.')).stdout).toMatch(/^total +3 +1 +2 +1 +50% +0 +0 +1\n$/m);
  });

  it('fixes standard input', async () => {
    expect(await chasm(['scope', '-', '--fix'], { input: FILES['nested.n3'] })).toMatchObject({
      status: 0,
      stdout: `{?y ?y ?y} => {?y ?y ?y}.\n${FILES['nested.n3']}`,
    });
  });
});
