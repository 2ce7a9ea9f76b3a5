/** Builds elements. A string is only ever a text node or an attribute's value, never markup. */

export type Child = Node | string | false | null | undefined | readonly Child[];
type Attributes = Record<string, string | number>;

function nodesOf(child: Child): (Node | string)[] {
  if (Array.isArray(child)) return child.flatMap(nodesOf);
  return child ? [child as Node | string] : [];
}

export function fill<Parent extends Element>(parent: Parent, ...children: Child[]): Parent {
  parent.replaceChildren(...nodesOf(children));
  return parent;
}

function dress<Made extends Element>(made: Made, attributes: Attributes, children: Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  return children.length > 0 ? fill(made, children) : made;
}

export function element(tag: string, attributes: Attributes = {}, ...children: Child[]): HTMLElement {
  return dress(document.createElement(tag), attributes, children);
}

export function shape(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return dress(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function byId<Found extends Element = HTMLElement>(id: string): Found {
  return document.querySelector(`#${id}`) as Found;
}

/** A button that looks like a link. */
export function action(text: string, act: () => void): HTMLElement {
  const button = element('button', { class: 'plain' }, text);
  button.addEventListener('click', act);
  return button;
}

export function headRow(headings: string[]): HTMLElement {
  return element('tr', {}, ...headings.map((heading) => element('th', {}, heading)));
}

export function scrollingTable(head: Child, rows: Child): HTMLElement {
  const table = element('table', {}, element('thead', {}, head), element('tbody', {}, rows));
  return element('div', { class: 'scroll', tabindex: 0 }, table);
}
