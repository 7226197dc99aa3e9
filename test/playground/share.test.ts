import { createHash } from 'node:crypto';
import { deflateRawSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { fromFragment, toFragment } from '../../playground/src/share.js';
import { universityTriples } from '../../playground/src/university.js';
import type { Workspace } from '../../playground/src/workspace.js';

/** Links like this one are out in the world. Never change it. */
const VERSION_1 =
  '#v1=Zc7BDYJAEEbhVsh_kmTcEI9bCYl4QBmRuO7izoASwskmbME67MRKjBcx8f695I3YN44Fdj3ClyeGRewci6lc3YKgfFVYnBd5mthl0i5ySgo8H8nrfiuQmsJjom_amp30c1XStvAgHLisOMJq7PhHB6PqZg1C8BpcqIc_2vmm5yiNDsYrCKJdxV4FdpVl2bQh7A6lfKQcg-MTCH3Dl8-DlwtHwfQG';

const WORKSPACE: Workspace = {
  files: [
    { name: 'rules.dlgp', text: 'q(X) :- p(X, "é ☃").\n' },
    { name: 'p.csv', text: 'a,b\n', header: true },
    { name: 'o.ttl', text: '', ontology: true },
    { name: 'university.nt', students: 2000 },
  ],
  chase: 'skolem',
  view: 'answers',
};

const linkTo = (json: string) => `#v1=${deflateRawSync(json).toString('base64url')}`;

describe('share links', () => {
  it('opens a link of version 1', async () => {
    expect(await fromFragment(VERSION_1)).toEqual(WORKSPACE);
  });

  it('generates the data that a link of version 1 stands for', () => {
    const digest = createHash('sha256')
      .update([...universityTriples(2000)].join(''))
      .digest('hex');
    expect(digest).toBe('994b9a30c13a52472c691025603b9b45391e61982a22678ad4172c61d7602628');
  });

  it('opens its own links, which leave attached files out', async () => {
    const files = [...WORKSPACE.files, { name: 'big.nt', blob: new Blob(['…']) }];
    expect(await fromFragment(await toFragment({ ...WORKSPACE, files }))).toEqual(WORKSPACE);
  });

  it('passes over other fragments', async () => {
    expect(await fromFragment('#top')).toBeUndefined();
  });

  it('tells a link from a later release', async () => {
    await expect(fromFragment('#v2=abc')).rejects.toThrow('newer');
  });

  it.each(
    Object.entries({
      'cut short': VERSION_1.slice(0, 60),
      'not base64': '#v1=%%',
      'without files': linkTo('{}'),
      'with a file without content': linkTo('{"files":[{"name":"a.n3"}]}'),
      'with too many students': linkTo('{"files":[{"name":"a.nt","students":1e12}]}'),
      'too large when unpacked': linkTo(`{"files":[]}${' '.repeat(2 ** 25)}`),
    }),
  )('refuses a link: %s', async (_, link) => {
    await expect(fromFragment(link)).rejects.toThrow('damaged');
  });
});
