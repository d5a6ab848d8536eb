type Child = Node | string;
type Attributes = Readonly<Record<string, string>>;

function build<Built extends Element>(
  element: Built,
  attributes: Attributes | string,
  children: Child[],
): Built {
  const all = typeof attributes === 'string' ? { class: attributes } : attributes;
  for (const [name, value] of Object.entries(all)) if (value !== '') element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** Makes an element, given its attributes or only its class. A string among the children is text, never markup. */
export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes | string = '',
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return build(document.createElement(tag), attributes, children);
}

export function svg(tag: 'svg' | 'path', attributes: Attributes | string, ...children: Child[]): SVGElement {
  return build(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function button(
  attributes: Attributes | string,
  onClick: () => void,
  ...children: Child[]
): HTMLButtonElement {
  const element = html('button', attributes, ...children);
  element.addEventListener('click', onClick);
  return element;
}

/** Writing the same text again would cost a layout, and lose the reader's selection. */
export function setText(element: Element, text: string): void {
  const { firstChild } = element;
  if (!(firstChild instanceof Text)) element.textContent = text;
  else if (firstChild.data !== text) firstChild.data = text;
}

export function setAttribute(element: Element, name: string, value: string | boolean): void {
  if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
}

/** Replaces only those children that differ, for the same reasons. */
export function setChildren(parent: Element, children: readonly Element[]): void {
  const old = [...parent.children];
  children.forEach((child, at) => {
    if (old[at] === undefined) parent.append(child);
    else if (!old[at].isEqualNode(child)) old[at].replaceWith(child);
  });
  for (const child of old.slice(children.length)) child.remove();
}

/** The most elements that are in order already: a longest rising subsequence of their present places. */
function settledAmong(wanted: readonly Element[], places: ReadonlyMap<Element, number>): Set<Element> {
  const ends: Element[] = [];
  const before = new Map<Element, Element | undefined>();
  for (const element of wanted.filter((each) => places.has(each))) {
    const length = ends.findLastIndex((end) => places.get(end)! < places.get(element)!) + 1;
    before.set(element, ends[length - 1]);
    ends[length] = element;
  }
  const settled = new Set<Element>();
  for (let element = ends.at(-1); element; element = before.get(element)) settled.add(element);
  return settled;
}

/** Gives a parent exactly these children. It moves as few as it can, since each that moves is laid out anew. */
export function arrange(parent: Element, wanted: readonly Element[]): void {
  const focused = document.activeElement;
  const kept = new Set(wanted);
  for (const child of [...parent.children]) if (!kept.has(child)) child.remove();
  const settled = settledAmong(wanted, new Map(Array.from(parent.children, (child, at) => [child, at])));
  let next: Element | null = null;
  for (const element of wanted.toReversed()) {
    if (!settled.has(element)) parent.insertBefore(element, next);
    next = element;
  }
  if (focused instanceof HTMLElement && focused !== document.activeElement)
    focused.focus({ preventScroll: true });
}
