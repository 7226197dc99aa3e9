import { byId, fill, showTabs } from '../dom.js';
import type { Run } from '../run.js';
import { sentence } from '../wording.js';
import { VIEW_NAMES, type ViewName } from '../workspace.js';
import { answersView } from './answers.js';
import { factsView } from './facts.js';
import { rulesView } from './rules.js';
import { scopeView } from './scope.js';
import { taxonomyView } from './taxonomy.js';
import { Slot, type Context, type View } from './view.js';

const VIEWS: Readonly<Record<ViewName, View>> = {
  facts: factsView,
  answers: answersView,
  rules: rulesView,
  taxonomy: taxonomyView,
  scope: scopeView,
};

/** The right pane. A view is worked out when it is first looked at, and kept until the next run. */
export class ViewPane {
  name: ViewName = 'facts';
  private readonly slots = new Map<ViewName, Slot>();

  constructor(private readonly reveal: Context['reveal']) {}

  present(run: Run): void {
    this.slots.clear();
    fill(byId('view'));
    this.show(this.name, { run, reveal: this.reveal });
  }

  private show(name: ViewName, context: Context): void {
    this.name = name;
    showTabs(byId('view-tabs'), VIEW_NAMES.map(sentence), VIEW_NAMES.indexOf(name), (index) =>
      this.show(VIEW_NAMES[index], context),
    );
    if (!this.slots.has(name)) {
      const slot = new Slot(context);
      this.slots.set(name, slot);
      byId('view').append(slot.element);
      void slot.show(VIEWS[name](context));
    }
    // They stay laid out, so each keeps its scroll position.
    for (const [other, { element }] of this.slots) element.inert = other !== name;
  }
}
