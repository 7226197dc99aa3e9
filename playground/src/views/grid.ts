import { fill, h, type Child } from '../dom.js';
import { errorProblem } from '../problems.js';
import { number } from '../wording.js';

/** In pixels, as in the style sheet. */
const ROW_HEIGHT = 28;
/** Browsers cap the height of an element. Past this, a pixel of scrolling stands for several of the table. */
const MAX_HEIGHT = 8_000_000;
const PAGE_ROWS = 128;
const KEPT_PAGES = 8;

export interface GridOptions<Row> {
  readonly label: string;
  readonly columns: readonly string[];
  readonly count: number;
  fetch(offset: number, limit: number): Promise<Row[]>;
  cells(row: Row): Child[];
  /** On a click, or on Enter. */
  onChoose?(row: Row): void;
}

let lastGridId = 0;

/** A table of any length. It has elements only for the rows in sight, and data only for a few pages around them. */
export class Grid<Row> {
  readonly element: HTMLElement;
  private readonly id = `grid${++lastGridId}`;
  private readonly rows = h('div', { role: 'rowgroup' });
  private readonly pages = new Map<number, Row[]>();
  private isFetching = false;
  /** Pixels of the whole table that are above the first row in sight. */
  private offset = 0;
  /** Where `scrollTo` has left the scroll bar, which is coarser than the offset. */
  private ownScrollTop = 0;
  private selected = -1;
  /** The selected row was chosen before its page had come. */
  private isChoicePending = false;

  constructor(private readonly options: GridOptions<Row>) {
    const { label, columns, count } = options;
    const head = h('div', { role: 'row', class: 'head', 'aria-rowindex': 1 });
    fill(head, ...['#', ...columns].map((title) => h('span', { role: 'columnheader' }, title)));
    const track = h('div', { class: 'track' }, h('div', { class: 'window' }, head, this.rows));
    track.style.height = `${Math.min((count + 1) * ROW_HEIGHT, MAX_HEIGHT)}px`;
    this.element = h('div', { role: 'grid', tabindex: 0, 'aria-label': label, 'aria-rowcount': count + 1 }, track);
    this.element.classList.toggle('choosable', options.onChoose !== undefined);
    this.element.style.setProperty('--columns', `${columns.length}`);
    this.element.style.setProperty('--digits', `${number(count).length}`);
    this.element.onscroll = () => this.onScroll();
    this.element.onkeydown = (event) => this.onKey(event);
    if (count * ROW_HEIGHT > MAX_HEIGHT)
      this.element.addEventListener('wheel', (event) => this.onWheel(event), { passive: false });
    new ResizeObserver(() => this.onResize()).observe(this.element);
  }

  /** Without the head. */
  private get height(): number {
    return this.element.clientHeight - ROW_HEIGHT;
  }

  private get maxOffset(): number {
    return Math.max(0, this.options.count * ROW_HEIGHT - this.height);
  }

  private get maxScrollTop(): number {
    return this.element.scrollHeight - this.element.clientHeight;
  }

  private onResize(): void {
    if (!this.element.isConnected) return;
    this.element.style.setProperty('--height', `${this.element.clientHeight}px`);
    if (this.selected >= 0) this.select(this.selected);
    else this.scrollTo(this.offset);
  }

  private onScroll(): void {
    const { scrollTop } = this.element;
    if (scrollTop === this.ownScrollTop) return;
    this.ownScrollTop = scrollTop;
    this.offset =
      scrollTop >= this.maxScrollTop - 1
        ? this.maxOffset
        : (Math.max(0, scrollTop) / this.maxScrollTop) * this.maxOffset;
    this.render();
  }

  /** The wheel moves by rows of the table, however long it is. */
  private onWheel(event: WheelEvent): void {
    if (event.ctrlKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) return;
    event.preventDefault();
    this.scrollTo(this.offset + event.deltaY * [1, ROW_HEIGHT, this.height][event.deltaMode]);
  }

  private onKey(event: KeyboardEvent): void {
    if ((event.ctrlKey || event.metaKey) && event.key === 'Enter') return;
    const [page, all] = [Math.floor(this.height / ROW_HEIGHT), this.options.count];
    const step = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -all, End: all, Enter: 0, ' ': 0 }[
      event.key
    ];
    if (step === undefined) return;
    event.preventDefault();
    const from = this.selected < 0 ? Math.ceil(this.offset / ROW_HEIGHT) - Math.max(0, Math.sign(step)) : this.selected;
    this.select(Math.max(0, Math.min(from + step, all - 1)));
    if (step === 0) this.choose(this.selected);
  }

  private select(index: number): void {
    this.isChoicePending &&= index === this.selected;
    this.selected = index;
    this.element.setAttribute('aria-activedescendant', `${this.id}-${index}`);
    this.scrollTo(Math.min(Math.max(this.offset, (index + 1) * ROW_HEIGHT - this.height), index * ROW_HEIGHT));
  }

  private choose(index: number): void {
    this.select(index);
    const row = this.rowAt(index);
    this.isChoicePending = !row;
    if (row) this.options.onChoose?.(row);
  }

  private scrollTo(offset: number): void {
    this.offset = Math.max(0, Math.min(offset, this.maxOffset));
    this.element.scrollTop = this.maxOffset && (this.offset / this.maxOffset) * this.maxScrollTop;
    this.ownScrollTop = this.element.scrollTop;
    this.render();
  }

  private rowAt(index: number): Row | undefined {
    return this.pages.get(Math.floor(index / PAGE_ROWS))?.[index % PAGE_ROWS];
  }

  private render(): void {
    const first = Math.floor(this.offset / ROW_HEIGHT);
    const end = Math.min(Math.ceil((this.offset + this.height) / ROW_HEIGHT), this.options.count);
    const inSight = Array.from({ length: Math.max(0, end - first) }, (_, i) => first + i);
    this.rows.style.translate = `0 ${first * ROW_HEIGHT - this.offset}px`;
    fill(this.rows, ...inSight.map((index) => this.rowElement(index)));
    const missing = inSight.map((index) => Math.floor(index / PAGE_ROWS)).find((page) => !this.pages.has(page));
    if (missing !== undefined && !this.isFetching) void this.fetch(missing);
  }

  private rowElement(index: number): HTMLElement {
    const row = this.rowAt(index);
    const cells = [number(index + 1), ...(row ? this.options.cells(row) : [])].map((content) => {
      const cell = h('span', { role: 'gridcell' }, content);
      cell.title = cell.textContent;
      return cell;
    });
    const state = { 'aria-rowindex': index + 2, 'aria-selected': `${index === this.selected}` };
    return h('div', { role: 'row', id: `${this.id}-${index}`, ...state, onclick: () => this.choose(index) }, ...cells);
  }

  /** One page at a time, so that dragging the scroll bar queues no requests for rows long gone. */
  private async fetch(page: number): Promise<void> {
    this.isFetching = true;
    try {
      this.pages.set(page, await this.options.fetch(page * PAGE_ROWS, PAGE_ROWS));
    } catch (error) {
      return this.element.replaceWith(h('p', { class: 'empty' }, `${errorProblem(error).message}. Run again.`));
    }
    this.isFetching = false;
    const [oldest] = this.pages.keys();
    if (this.pages.size > KEPT_PAGES) this.pages.delete(oldest);
    if (this.isChoicePending) this.choose(this.selected);
    else this.render();
  }
}
