import { describe, expect, it } from 'vitest';
import { formatMessage } from '../../src/cli/messages.js';
import { chasm, scratch } from '../support/cli.js';

function pointed(excerpt: string, column: number): string[] {
  return formatMessage('error', 'wrong', { file: 'f', line: 1, column, excerpt }).split('\n').slice(1);
}

describe('messages', () => {
  it('shows the place of a syntax error, its line and a caret, with status 2', async () => {
    const cwd = scratch({ 'in.dlgp': 'p(a).\nq(a b).\n' });
    const { status, stdout, stderr } = await chasm(['run', 'in.dlgp'], { cwd });
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
    expect(stderr.split('\n')).toEqual([expect.stringMatching(/^in\.dlgp:2:5: error: /), '  q(a b).', '      ^', '']);
  });

  it('shows the place of a syntax error in N3', async () => {
    const cwd = scratch({ 'in.n3': '<a> <b> <c> .\n<a> <b> } .\n' });
    expect(await chasm(['run', 'in.n3'], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^in\.n3:2:9: /),
    });
  });

  it('shows only a window of a long line', () => {
    const [line, caret] = pointed(`${'a'.repeat(5000)}X${'b'.repeat(5000)}`, 5001);
    expect(line).toMatch(/^ {2}…a{50}Xb{49}…$/);
    expect(caret.indexOf('^')).toBe(line.indexOf('X'));
  });

  it('keeps the caret in place after tabs, escapes, wide and combining characters', () => {
    expect(pointed('\t\x07X', 3)).toEqual(['   \\u0007X', '         ^']);
    expect(pointed('漢e\u0301X', 4)[1]).toBe('     ^');
  });

  it('never passes a control character of the input to the terminal', async () => {
    const name = 'in\x1b[2J.dlgp';
    const cwd = scratch({ [name]: 'p(\x1b]0;title\x07 \u009b \u202e).' });
    for (const args of [
      ['run', name],
      ['run', `absent${name}`],
      ['run', `--${name}`],
    ]) {
      const { stderr } = await chasm(args, { cwd });
      expect(stderr).toContain('\\u001B');
      expect(stderr.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
    }
  });
});
