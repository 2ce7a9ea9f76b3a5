import { asOneStop, element, fill } from './dom.js';

const collator = new Intl.Collator('en', { numeric: true });

/** A figure as `format.ts` shows it, with durations in seconds. NaN if there is none. */
function figureIn(text: string): number {
  const plain = text.replaceAll(',', '').replace(/^−/, '-');
  return Number.parseFloat(plain) * (plain.endsWith(' ms') ? 1e-3 : 1);
}

/** Cells without a figure come last, either way. */
function compareFigures(one: string, other: string, direction: number): number {
  const [a, b] = [one, other].map(figureIn);
  return Number(Number.isNaN(a)) - Number(Number.isNaN(b)) || direction * (a - b) || 0;
}

/** A click on a heading sorts by its column, and a second click turns the order round. */
export function sortTables(): void {
  for (const table of document.querySelectorAll<HTMLTableElement>('table.sortable')) {
    const [headings, body] = [[...table.rows[0].cells], table.tBodies[0]];
    for (const [column, heading] of headings.entries()) {
      if (!heading.textContent) continue;
      fill(heading, element('button', { class: 'sort' }, [...heading.childNodes]));
      heading.addEventListener('click', () => {
        const direction = heading.ariaSort === 'ascending' ? -1 : 1;
        for (const other of headings) other.ariaSort = null;
        heading.ariaSort = direction > 0 ? 'ascending' : 'descending';
        const compare = (a: string, b: string): number =>
          heading.matches('.text') ? direction * collator.compare(a, b) : compareFigures(a, b, direction);
        const textOf = ({ cells }: HTMLTableRowElement): string => cells[column].textContent;
        body.append(...[...body.rows].sort((a, b) => compare(textOf(a), textOf(b))));
      });
    }
    asOneStop(table.parentElement as HTMLElement);
  }
}
