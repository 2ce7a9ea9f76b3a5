import { childrenNamed, descendantsNamed, type XmlElement } from '../input/parse-xml.js';
import { type Cells, type CellValue, clockText, percentCell, RowGatherer, type Sheet, UNCALCULATED } from './sheet.js';

/** The sheets in the content.xml of an OpenDocument workbook. */
export function odsSheets(content: XmlElement | undefined, file: string): Sheet[] {
  const gatherer = new RowGatherer(file);

  function rowsOf(table: XmlElement): Cells[] {
    const rows: Cells[] = [];
    let line = 1;
    for (const row of descendantsNamed(table, 'table-row')) {
      const runs = filledRuns(row);
      const end = line + repeats(row, 'rows');
      for (; runs.length > 0 && line < end; line++) {
        for (const { start, count, value } of runs) {
          for (let column = start; column < start + count; column++) gatherer.put(rows, line, column, value);
        }
      }
      line = end;
    }
    return rows;
  }

  const hides = (style: XmlElement): boolean =>
    childrenNamed(style, 'table-properties').some(({ attributes }) => attributes['table:display'] === 'false');
  const hidden = new Set(
    descendantsNamed(childrenNamed(content, 'automatic-styles')[0], 'style')
      .filter(hides)
      .map(({ attributes }) => attributes['style:name']),
  );
  return descendantsNamed(content, 'table').map((table) => ({
    name: table.attributes['table:name'] ?? '',
    isHidden: hidden.has(table.attributes['table:style-name']),
    rows: () => rowsOf(table),
  }));
}

/** Equal neighbours are stored once, and a sheet may end in a million empty rows. */
function repeats({ attributes }: XmlElement, kind: 'rows' | 'columns'): number {
  return Math.min(2 ** 24, Math.max(1, Number.parseInt(attributes[`table:number-${kind}-repeated`], 10) || 1));
}

function filledRuns(row: XmlElement): { start: number; count: number; value: CellValue }[] {
  let end = 0;
  const runs = row.children.map((cell) => {
    const count = repeats(cell, 'columns');
    end += count;
    return { start: end - count, count, value: valueIn(cell) };
  });
  return runs.filter(({ value }) => value.text !== '');
}

function valueIn(cell: XmlElement): CellValue {
  const { 'office:value': stored, 'office:date-value': date, 'office:time-value': time = '' } = cell.attributes;
  const duration = /^PT(\d{1,9})H(\d\d?)M(\d\d?(?:\.\d+)?)S$/.exec(time)?.slice(1).map(Number);
  if (duration) return { text: clockText(3600 * duration[0] + 60 * duration[1] + duration[2]) };
  const shown = childrenNamed(cell, 'p').map(({ text }) => text);
  const text = shown.join('\n').trim();
  const type = cell.attributes['office:value-type'];
  if (cell.attributes['table:formula'] && !type && shown.length === 0) return UNCALCULATED;
  if (stored === undefined) return { text: date ?? text };
  if (type === 'percentage') return percentCell(Number(stored));
  // An id may be shown with leading zeros.
  return { text: /^\d+$/.test(text) && Number(text) === Number(stored) ? text : stored, number: Number(stored) };
}
