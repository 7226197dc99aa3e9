import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { XmlParser } from '../../../src/formats/xml/parser.js';
import { Input, type Source } from '../../../src/input/input.js';
import { inChunks } from '../../support/read.js';

async function textOf(source: Source): Promise<string> {
  let all = '';
  const append = (text: string): void => void (all += text);
  await new XmlParser(new Input(source, { name: 't.xml' })).parse(() => ({
    open() {},
    close: append,
    between: append,
  }));
  return all;
}

const withEntities = (declarations: string, content: string): string =>
  `<!DOCTYPE a [${declarations}]>\n<a>${content}</a>`;

describe('XML', () => {
  it('joins text that comments, CDATA sections and chunks divide', async () => {
    expect(await textOf(inChunks('\n <?xml version="1.0"?><a>é<!-- -->b<![CDATA[<c>]]>&amp;</a>', 1))).toBe('éb<c>&');
  });

  it('obeys the encoding declaration', async () => {
    expect(await textOf(Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>', 'latin1'))).toBe('é');
  });

  it.each([
    ['<a><b></b>', 't.xml:1:10: this is not well-formed XML: unclosed tag: a'],
    ['<a>\r\n<b></a>', 't.xml:2:7: this is not well-formed XML'],
    ['<a>'.repeat(100_000), 'elements are nested over 500 deep'],
  ])('refuses a broken document (%#)', async (text, message) => {
    await expect(textOf(text)).rejects.toThrow(message);
  });
});

describe('entities', () => {
  it('nest, may be declared in any order, and the first declaration counts', async () => {
    const declarations = `<!-- <!ENTITY x "no"> --><!ENTITY x "it's &y;&#33;"> <!ENTITY y '"&lt;>"'> <!ENTITY x "no">`;
    expect(await textOf(withEntities(declarations, '&x;'))).toBe(`it's "<>"!`);
  });

  it('are never loaded from outside', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'chasm-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const file = join(folder, 'outside.dtd');
    writeFileSync(file, '<!ENTITY x "loaded">');
    const external = `SYSTEM "${pathToFileURL(file)}"`;
    expect(await textOf(withEntities(`<!ENTITY x ${external}>`, 'unused'))).toBe('unused');
    await expect(textOf(withEntities(`<!ENTITY x ${external}>`, '&x;'))).rejects.toThrow('never loaded');
    await expect(textOf(withEntities(`<!ENTITY % p ${external}> %p;`, '&x;'))).rejects.toThrow('%p; is not read');
    await expect(textOf(`<!DOCTYPE a ${external}><a>&x;</a>`)).rejects.toThrow('undefined entity');
  });

  it.each([
    [
      'doubling',
      Array.from({ length: 60 }, (_, n) => `<!ENTITY e${n} "&e${n + 1};&e${n + 1};">`).join('') + '<!ENTITY e60 "ha">',
      '&e0;',
    ],
    ['repetition', `<!ENTITY e "${'x'.repeat(50_000)}">`, '&e;'.repeat(50_000)],
    ['a long chain', Array.from({ length: 50_000 }, (_, n) => `<!ENTITY e${n} "&e${n + 1};">`).join(''), '&e0;'],
  ])('cannot run away by %s', async (_, declarations, content) => {
    await expect(textOf(withEntities(declarations, content))).rejects.toMatchObject({ code: 'too-large' });
  });

  it.each([
    ['<!ENTITY x "&y;"><!ENTITY y "&x;">', 'refers to itself'],
    ['<!ENTITY x "<b/>">', 'holds markup'],
    ['<!ENTITY x "&#xD800;">', 'is not a character'],
    ['<!ATTLIST a b CDATA "default">', 'default values of attributes'],
  ])('are refused in %s', async (declarations, message) => {
    await expect(textOf(withEntities(declarations, '&x;'))).rejects.toThrow(message);
  });
});
