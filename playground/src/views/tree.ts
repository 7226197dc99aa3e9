import { notify } from '../activity.js';
import { h, type Child } from '../dom.js';
import { errorProblem } from '../problems.js';
import { number } from '../wording.js';

/** Siblings that are shown at a time. */
const PAGE = 200;
/** Branches are opened, level by level, while about this many lines are shown. */
const FIRST_LINES = 40;

export type Describe<Item> = (item: Item) => Promise<{ label: Child[]; children: readonly Item[] }>;

interface Branch {
  readonly width: number;
  /** Returns the branches that it uncovers. */
  open(): Promise<Branch[]>;
}

/** A tree that is built only as far as it is opened, so it may be of any size and depth. */
export async function tree<Item>(
  label: string,
  roots: readonly Item[],
  describe: Describe<Item>,
): Promise<HTMLElement> {
  const complain = (error: unknown): void => notify(errorProblem(error).message);

  async function append(list: HTMLElement, items: readonly Item[], from: number): Promise<Branch[]> {
    const branches: Branch[] = [];
    for (const { label, children } of await Promise.all(items.slice(from, from + PAGE).map(describe))) {
      if (children.length === 0) {
        list.append(h('li', {}, h('div', { class: 'line' }, ...label)));
        continue;
      }
      const inner = h('ul');
      let filled: Promise<Branch[]> | undefined;
      const fillOnce = (): Promise<Branch[]> => (filled ??= append(inner, children, 0));
      const details = h(
        'details',
        { ontoggle: () => fillOnce().catch(complain) },
        h('summary', { class: 'line' }, ...label),
        inner,
      );
      list.append(h('li', {}, details));
      branches.push({
        width: children.length,
        open() {
          details.open = true;
          return fillOnce();
        },
      });
    }
    const rest = items.length - from - PAGE;
    if (rest <= 0) return branches;
    const showMore = (): void => {
      more.remove();
      append(list, items, from + PAGE).catch(complain);
    };
    const more = h('li', {}, h('button', { class: 'link', onclick: showMore }, `${number(rest)} more…`));
    list.append(more);
    return branches;
  }

  const top = h('ul', { class: 'tree', 'aria-label': label });
  const queue = await append(top, roots, 0);
  let lines = 0;
  for (const branch of queue) {
    if (lines > 0 && lines + branch.width > FIRST_LINES) continue;
    lines += branch.width;
    queue.push(...(await branch.open()));
  }
  return top;
}
