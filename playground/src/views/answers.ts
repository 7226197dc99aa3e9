import type { ResultTerm } from 'chasm-reasoner';
import type { Reasoner } from 'chasm-reasoner/worker';
import { h, select, type Child } from '../dom.js';
import { DLGP, highlighted, N3 } from '../syntax.js';
import { counted } from '../wording.js';
import { Grid } from './grid.js';
import { downloadButton, empty, Slot, toolbar, type Context, type View } from './view.js';

type Page = Parameters<Reasoner['query']>[1];
/** Fetches a page of the answers to one query. */
type Ask = (page: Page) => ReturnType<Reasoner['query']>;

const DOWNLOAD_ROWS = 4096;

export const answersView: View = async (context) => {
  const { run } = context;
  const { reasoner } = await run.result;
  const queries = await run.task((signal) => reasoner.queries({ limit: 0, signal }));
  const table = new Slot(context);
  const showLoaded = (index: number): void =>
    void table.show(answerTable(context, async (page) => (await reasoner.queries(page))[index]));

  const options = queries.map(({ label }, i) => [`${i}`, label] as const);
  const loaded = select('Query', options, (index) => showLoaded(Number(index)));
  loaded.append(h('option', { value: '', hidden: true }, 'In the files…'));
  const input = h('input', {
    class: 'query',
    'aria-label': 'A DLGP query',
    placeholder: 'Ask in DLGP: ?(X, Y) :- knows(X, Y).',
    spellcheck: 'false',
    autocapitalize: 'off',
    required: true,
  });
  const onsubmit = (event: Event): void => {
    event.preventDefault();
    const text = input.value;
    loaded.value = '';
    void table.show(answerTable(context, (page) => reasoner.query(text, page)));
  };

  if (queries.length > 0) showLoaded(0);
  else
    table.element.append(
      empty('The files hold no query. Ask one above: the triple s p o is p(s, o), and s a C is C(s).'),
    );
  return [
    h('form', { class: 'toolbar', onsubmit }, queries.length > 0 && loaded, input, h('button', {}, 'Ask')),
    table.element,
  ];
};

async function answerTable({ run }: Context, ask: Ask): Promise<Child[]> {
  const { wording } = await run.result;
  const { variables, total, complete } = await run.task((signal) => ask({ limit: 0, signal }));
  const caveat = complete ? '' : ' so far: the chase has not ended';
  if (variables.length === 0) return [empty(total > 0 ? 'Yes.' : `No${caveat}.`)];
  if (total === 0) return [empty(`No certain answers${caveat}.`)];

  const grid = new Grid<ResultTerm[]>({
    label: 'Answers',
    columns: variables,
    count: total,
    fetch: async (offset, limit) => [...(await ask({ offset, limit }))],
    cells: (row) => row.map((term) => highlighted(wording.term(term), wording.isRdf ? N3 : DLGP)),
  });
  async function* lines(): AsyncGenerator<string> {
    yield `${variables.join('\t')}\n`;
    for (let offset = 0; offset < total; offset += DOWNLOAD_ROWS)
      yield Array.from((await ask({ offset, limit: DOWNLOAD_ROWS })).rows(), (row) => `${row.join('\t')}\n`).join('');
  }
  const summary = h('span', { class: 'summary' }, counted(total, 'certain answer') + caveat);
  return [toolbar([summary], [downloadButton(run, () => ['answers.tsv', lines()])]), grid.element];
}
