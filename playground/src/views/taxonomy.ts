import { classify, type Taxonomy } from 'chasm-reasoner/worker';
import { h, type Child } from '../dom.js';
import { problemItem, warningProblem, type Problem } from '../problems.js';
import { counted, duration } from '../wording.js';
import { hasExtension } from '../workspace.js';
import { tree } from './tree.js';
import { downloadButton, empty, toolbar, type View } from './view.js';

const THING = 'http://www.w3.org/2002/07/owl#Thing';
const NOTHING = 'http://www.w3.org/2002/07/owl#Nothing';
const MAX_WARNINGS = 20;

export const taxonomyView: View = async ({ run, reveal }) => {
  const documents = (await run.documents).filter(({ name, ontology }) => ontology || hasExtension(name, 'ofn owx owl'));
  if (documents.length === 0)
    return [empty('This classifies OWL ontologies: .ofn, .owx and .owl files, and RDF files with Read as OWL ticked.')];

  const warnings: Problem[] = [];
  const start = performance.now();
  const taxonomy = await run.task((signal) =>
    classify(documents, { signal, onWarning: (warning) => warnings.push(warningProblem(warning)) }),
  );
  run.onEnd(() => taxonomy.dispose());
  const { classes, unsatisfiable, complete } = taxonomy;
  const summary = `${counted(classes.length, 'class', 'classes')}, classified in ${duration((performance.now() - start) / 1000)}`;
  const empties = new Set(unsatisfiable);
  const roots = empties.size > 0 ? [THING, NOTHING] : [THING];

  return [
    toolbar(
      [h('span', { class: 'summary' }, complete ? summary : `${summary}. Subsumptions may be missing.`)],
      [downloadButton(run, () => ['taxonomy.ofn', taxonomy.write({ format: 'ofn' })])],
    ),
    h('ul', { class: 'problems' }, ...warnings.slice(0, MAX_WARNINGS).map((warning) => problemItem(warning, reveal))),
    await tree('Taxonomy', roots, async (iri) => {
      if (iri === NOTHING)
        return { label: [nameOf(iri), ' ', h('small', {}, 'unsatisfiable')], children: unsatisfiable };
      if (empties.has(iri)) return { label: [nameOf(iri)], children: [] };
      const [equivalents, children] = await Promise.all([taxonomy.equivalents(iri), childrenOf(taxonomy, iri)]);
      return { label: [nameOf(iri), ...equivalents.flatMap((other) => [' ≡ ', nameOf(other)])], children };
    }),
  ];
};

/** Equivalent classes share a line. */
async function childrenOf(taxonomy: Taxonomy, iri: string): Promise<string[]> {
  const subclasses = await taxonomy.subclasses(iri);
  const equivalents = await Promise.all(subclasses.map((subclass) => taxonomy.equivalents(subclass)));
  return subclasses.filter((subclass, i) => equivalents[i].every((other) => subclass < other));
}

function nameOf(iri: string): Child {
  return h('code', { title: iri }, /[^#/]+$/.exec(iri)?.[0] ?? iri);
}
