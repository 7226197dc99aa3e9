import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { needsSupervision } from '../../src/cli/supervisor.js';
import { chasm, outcomeOf, scratch, shell, start } from '../support/cli.js';

/** Makes any DLGP text a large input, at little cost. */
const PADDING = `%${' '.repeat(2 ** 24)}\n`;
const manyRules = (): string => Array.from({ length: 800_000 }, (_, i) => `p${i + 1}(X) :- p${i}(X).\n`).join('');

describe('a large input', () => {
  it('is supervised unless it is streamed', () => {
    const folder = scratch({ 'big/a.dlgp': PADDING, 'b.nt': PADDING, 'c.dlgp': 'p(a).' });
    const needs = (command: string, name: string): boolean => needsSupervision([command, join(folder, name), '--all']);
    expect([needs('run', 'big'), needs('run', 'big/a.dlgp'), needs('translate', 'b.nt')]).toEqual([true, true, true]);
    expect([needs('run', 'b.nt'), needs('run', 'c.dlgp'), needs('run', 'missing')]).toEqual([false, false, false]);
  });

  it('gives the usual results, messages and status', async () => {
    const cwd = scratch({ 'in.dlgp': `${PADDING}q(X) :- p(X).` });
    const run = (input: string, ...more: string[]) =>
      chasm(['run', 'in.dlgp', '-', '--from', 'dlgp', ...more], { cwd, input });
    expect(await run('p(a).')).toEqual({ status: 0, stdout: 'q(a).\n', stderr: '' });
    expect(await run('p(a')).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(/^<stdin>:1:4: error/) });
    const { stderr } = await run('p(b).', '-o', 'out', '--stats');
    expect([readFileSync(join(cwd, 'out'), 'utf8'), stderr.match(/^total/gm)]).toEqual(['q(b).\n', ['total']]);
  });

  it('that fills the heap gets one line and status 3', async () => {
    const cwd = scratch({ 'in.dlgp': manyRules() });
    const stderr = expect.stringMatching(/^chasm: stopped: the JavaScript heap is full.*NODE_OPTIONS.*\n$/);
    const script = 'ulimit -c 0; "$0" --max-old-space-size=64 "$CHASM" check in.dlgp';
    expect(await shell(script, { cwd })).toEqual({ status: 3, stdout: '', stderr });
  });

  it('times out while it is parsed', async () => {
    const cwd = scratch({ 'in.dlgp': manyRules() });
    const stderr = expect.stringMatching(/time limit.*incomplete/);
    expect(await chasm(['run', 'in.dlgp', '--timeout', '0.5', '-o', 'out'], { cwd })).toEqual({
      status: 3,
      stdout: '',
      stderr,
    });
    expect(readdirSync(cwd)).toEqual(['in.dlgp']);
  });

  it('heeds Ctrl-C while it is parsed', async () => {
    const child = start(['check', 'in'], { cwd: scratch({ 'in/a.dlgp': manyRules(), 'in/notes.md': '' }) });
    const outcome = outcomeOf(child);
    // The warning about notes.md shows that the work has started.
    await once(child.stderr, 'data');
    setTimeout(() => child.kill('SIGINT'), 300);
    expect(await outcome).toEqual({ status: 130, stdout: '', stderr: expect.stringContaining('interrupted') });
  });
});
