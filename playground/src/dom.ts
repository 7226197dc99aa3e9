// Text from the input only ever becomes text nodes, never markup.

export type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number | boolean | undefined | ((event: never) => unknown)>;

/** An element. A function is a listener: `{ onclick }`. An attribute that is `false` or undefined is left out. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name.slice('on'.length), value as EventListener);
    else if (value !== false && value !== undefined) element.setAttribute(name, value === true ? '' : String(value));
  }
  fill(element, ...children);
  return element;
}

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

export function select<Value extends string>(
  label: string,
  options: Iterable<readonly [value: Value, text: string]>,
  onChange?: (value: Value) => void,
): HTMLSelectElement {
  const element: HTMLSelectElement = h('select', {
    'aria-label': label,
    onchange: () => onChange?.(element.value as Value),
  });
  for (const [value, text] of options) element.append(h('option', { value }, text));
  return element;
}

export function checkbox(label: string, checked: boolean, onChange: (checked: boolean) => void): HTMLElement {
  const input: HTMLInputElement = h('input', { type: 'checkbox', checked, onchange: () => onChange(input.checked) });
  return h('label', {}, input, label);
}

/** Fills a row of tabs, between which the arrow keys move. `onSelect` is expected to call this again. */
export function showTabs(
  list: HTMLElement,
  labels: readonly string[],
  selected: number,
  onSelect: (index: number) => void,
): void {
  const hadFocus = list.contains(document.activeElement);
  const last = labels.length - 1;
  const onkeydown = (event: KeyboardEvent): void => {
    const target = { ArrowLeft: selected + last, ArrowRight: selected + 1, Home: 0, End: last }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    onSelect(target % labels.length);
  };
  const tabs = labels.map((label, index) => {
    const state = { 'aria-selected': `${index === selected}`, tabindex: index === selected ? 0 : -1 };
    return h('button', { role: 'tab', ...state, onclick: () => onSelect(index), onkeydown }, label);
  });
  fill(list, ...tabs);
  if (hadFocus) tabs[selected]?.focus();
}

export async function download(
  name: string,
  chunks: Iterable<string> | AsyncIterable<string | Uint8Array>,
  signal: AbortSignal,
): Promise<void> {
  const parts: Blob[] = [];
  for await (const chunk of chunks) {
    signal.throwIfAborted();
    parts.push(new Blob([chunk as BlobPart]));
  }
  const href = URL.createObjectURL(new Blob(parts, { type: 'application/octet-stream' }));
  h('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
