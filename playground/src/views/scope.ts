import type { ScopedVariable } from 'chasm-reasoner';
import { fixScope, scope } from 'chasm-reasoner/worker';
import type { NamedDocument } from '../documents.js';
import { h, select, type Child } from '../dom.js';
import { Viewer } from '../editor.js';
import { MAX_SHOWN, problemItem, type Problem } from '../problems.js';
import { N3 } from '../syntax.js';
import { hasExtension } from '../workspace.js';
import { downloadButton, empty, Slot, toolbar, type Context, type View } from './view.js';

export const scopeView: View = async (context) => {
  const documents = (await context.run.documents).filter(({ name }) => hasExtension(name, 'n3'));
  if (documents.length === 0) return [empty('This shows where EYE and Cwm quantify the variables of an .n3 file.')];
  const output = new Slot(context);
  const show = (index: string): void => void output.show(readings(context, documents[Number(index)]));
  show('0');
  const names = documents.map(({ name }, i) => [`${i}`, name] as const);
  return [documents.length > 1 && toolbar([select('File to compare', names, show)]), output.element];
};

async function readings({ run, reveal }: Context, document: NamedDocument): Promise<Child[]> {
  const { file, differ, variables, readings } = await run.task((signal) => scope(document, { signal }));
  const reading = (title: string, text: string): HTMLElement => {
    const viewer = new Viewer(title, N3, text);
    run.onEnd(() => viewer.destroy());
    return h('section', { class: 'slot' }, h('h2', {}, title), viewer.dom);
  };
  const toProblem = ({ name, line, column, cwm }: ScopedVariable): Problem => ({
    severity: 'warning',
    message: `EYE quantifies ${name} on the whole file, and Cwm on the formula at ${cwm.line}:${cwm.column}.`,
    place: { file, line, column },
  });
  async function* fixed(): AsyncGenerator<string> {
    yield await fixScope(document);
  }
  const verdict = differ ? 'The readings differ. Chasm reasons with that of EYE.' : 'EYE and Cwm read this file alike.';
  return [
    toolbar(
      [h('span', { class: 'summary' }, verdict)],
      [differ && downloadButton(run, () => [file, fixed()], 'Download a fixed file')],
    ),
    h(
      'ul',
      { class: 'problems' },
      ...variables.slice(0, MAX_SHOWN).map((variable) => problemItem(toProblem(variable), reveal)),
    ),
    h('div', { class: 'readings' }, reading('EYE’s reading', readings.eye), reading('Cwm’s reading', readings.cwm)),
  ];
}
