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
  return asOneStop(element('div', { class: 'scroll', tabindex: 0 }, table));
}

/** Tab passes the list in one step. Up, Down, Home and End move among its buttons. */
export function asOneStop(list: HTMLElement): HTMLElement {
  const buttons = [...list.querySelectorAll('button')];
  for (const button of buttons) button.tabIndex = -1;
  list.addEventListener('keydown', (event) => {
    const place = buttons.indexOf(event.target as HTMLButtonElement);
    const next = { ArrowDown: place + 1, ArrowUp: place - 1, Home: 0, End: buttons.length - 1 }[event.key];
    if (next === undefined || !buttons[next]) return;
    event.preventDefault();
    buttons[next].focus();
  });
  return list;
}
