import type { Proof, ResultFact } from 'chasm-reasoner';
import { formatProof } from 'chasm-reasoner/worker';
import { h, type Child } from '../dom.js';
import { DLGP, highlighted, N3 } from '../syntax.js';
import { tree } from './tree.js';
import { downloadButton, empty, toolbar, type Context } from './view.js';

/** Why a fact holds, or without one why there is no model. `controls` go into its toolbar. */
export async function proofOf(context: Context, fact: ResultFact | undefined, ...controls: Child[]): Promise<Child[]> {
  const { run } = context;
  const heading = h('h2', {}, 'Proof');
  const without = (text: string): Child[] => [toolbar([heading], controls), empty(text)];
  if (!run.options.proofs) return without('Tick Proofs and run again, to see why this holds.');
  const { reasoner, wording } = await run.result;
  const proof = await run.task((signal) => reasoner.explain(fact, { signal }));
  if (!proof) return without('No proof was recorded for this.');
  const steps = await tree('Proof', [proof], async (step) => ({
    label: [highlighted(step.fact, wording.isRdf ? N3 : DLGP), ' ', reasonOf(step, context)],
    children: step.premises,
  }));
  return [toolbar([heading], [downloadButton(run, () => ['proof.txt', [formatProof(proof)]]), ...controls]), steps];
}

function reasonOf({ by, rule = {}, bindings = {} }: Proof, { reveal }: Context): HTMLElement {
  const { label, file, line } = rule;
  if (by !== 'rule' || file === undefined || line === undefined) return h('small', {}, by);
  const title = Object.entries(bindings)
    .map(([name, value]) => `${name} = ${value}`)
    .join('\n');
  const onclick = (): void => reveal({ file, line, column: 1 });
  return h(
    'small',
    {},
    label ? `rule [${label}] at ` : 'rule at ',
    h('button', { class: 'link', title, onclick }, `${file}:${line}`),
  );
}
