import type { ProgramFormat } from 'chasm-reasoner';
import { translate } from 'chasm-reasoner/worker';
import { h, select, type Child } from '../dom.js';
import { Viewer } from '../editor.js';
import { syntaxOf } from '../syntax.js';
import { size } from '../wording.js';
import { hasExtension } from '../workspace.js';
import { downloadButton, empty, Slot, toolbar, type View } from './view.js';

const TARGETS: Readonly<Record<ProgramFormat, string>> = {
  pnf: 'Piece normal form (PNF)',
  dlgp: 'Existential rules (DLGP)',
  n3: 'Notation3',
  rls: 'Nemo and Rulewerk (RLS)',
  asp: 'Answer set program (ASP)',
  ruleml: 'RuleML',
};

/** A translation holds every fact as an object, so bulk data is left out. */
const MAX_BYTES = 8 * 2 ** 20;

export const rulesView: View = async (context) => {
  const { run } = context;
  const documents = (await run.documents).filter(
    ({ source }) => typeof source === 'string' || source.size <= MAX_BYTES,
  );
  if (documents.length === 0) return [empty(`This translates files of up to ${size(MAX_BYTES)}.`)];
  const output = new Slot(context);
  const actions = h('span');

  async function translation(): Promise<Child[]> {
    const to = targets.value as ProgramFormat;
    const chosen = files.value === '' ? documents : documents[Number(files.value)];
    actions.replaceChildren();
    const warnings: Child[] = [];
    const text = await run.task((signal) =>
      translate(chosen, {
        to,
        signal,
        onWarning: ({ message }) => warnings.push(h('p', { class: 'banner' }, message)),
      }),
    );
    const name = to === 'pnf' ? 'pnf.n3' : `rules.${to}`;
    const viewer = new Viewer('Translation', syntaxOf(name), text);
    run.onEnd(() => viewer.destroy());
    actions.replaceChildren(downloadButton(run, () => [name, [text]]));
    return [...warnings.slice(0, 3), viewer.dom];
  }

  const refresh = (): void => void output.show(translation());
  const names = documents.map(({ name }, i) => [`${i}`, name] as const);
  const files = select('File to translate', [...names, ['', 'All of these']], refresh);
  const targets = select('Translate to', Object.entries(TARGETS), refresh);
  targets.value = hasExtension(documents[0].name, 'n3')
    ? 'pnf'
    : hasExtension(documents[0].name, 'dlgp dlp')
      ? 'rls'
      : 'dlgp';
  refresh();
  return [toolbar([documents.length > 1 && files, targets], [actions]), output.element];
};
