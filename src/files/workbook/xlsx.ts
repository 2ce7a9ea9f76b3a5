import { posix } from 'node:path';
import { InputError } from '../../errors.js';
import { childrenNamed, descendantsNamed, textOf, type XmlElement } from '../input/parse-xml.js';
import { type Cells, type CellValue, clockText, percentCell, RowGatherer, type Sheet, UNCALCULATED } from './sheet.js';

/** Parses a file of the archive, if it is there. */
export type PartReader = (name: string) => XmlElement | undefined;

/** How a cell shows its number: as a date, as a time alone, as a percentage, or with leading zeros up to some digits. */
type NumberStyle = 'date' | 'clock' | 'percent' | number;

const SECONDS_PER_DAY = 86_400;
/** The serial number of 1970-01-01, in Excel's two date systems. */
const UNIX_EPOCH_DAYS = { 1900: 25_569, 1904: 24_107 };
/** 9999-12-31, Excel's last date. */
const LAST_DAY = 2_958_465;

/** The sheets of an Office Open XML workbook (ECMA-376). A formula gives the value that was saved with it. */
export function xlsxSheets(part: PartReader, file: string): Sheet[] {
  const book = part('xl/workbook.xml');
  const links = childrenNamed(part('xl/_rels/workbook.xml.rels'), 'Relationship').map(({ attributes }) => attributes);
  const targets = new Map(links.map(({ Id, Target = '' }) => [Id, posix.resolve('/xl', Target).slice(1)]));
  const partOfType = (type: string): XmlElement | undefined =>
    part(targets.get(links.find(({ Type }) => Type?.endsWith(`/${type}`))?.Id ?? '') ?? `xl/${type}.xml`);
  const strings = childrenNamed(partOfType('sharedStrings'), 'si').map(richText);
  const styles = numberStyles(partOfType('styles'));
  const isSet = (element: string, flag: string): boolean =>
    /^(?:1|true)$/.test(childrenNamed(book, element)[0]?.attributes[flag] ?? '');
  const is1904 = isSet('workbookPr', 'date1904');
  const gatherer = new RowGatherer(file);

  function valueIn(cell: XmlElement): CellValue {
    const { t: type = 'n', s: style = '0' } = cell.attributes;
    if (type === 'inlineStr') return { text: richText(childrenNamed(cell, 'is')[0]) };
    const stored = childrenNamed(cell, 'v')[0]?.text.trim() ?? '';
    if (stored === '') return { text: '' };
    if (type === 'b') return { text: stored === '0' ? 'FALSE' : 'TRUE' };
    if (type === 's') {
      if (Number(stored) in strings) return { text: strings[Number(stored)] };
      throw new InputError(`${file}: the workbook is damaged: a cell's text is missing`);
    }
    if (type !== 'n' || !Number.isFinite(Number(stored))) return { text: stored };
    return shownNumber(stored, styles[Number(style)] ?? 0, UNIX_EPOCH_DAYS[is1904 ? 1904 : 1900]);
  }

  function rowsOf(target: string | undefined): Cells[] {
    const sheet = part(target ?? '');
    if (!sheet) throw new InputError(`${file}: the workbook is damaged: a sheet is missing`);
    const rows: Cells[] = [];
    const stored = childrenNamed(childrenNamed(sheet, 'sheetData')[0], 'row');
    // Some programs save 0 for every formula, and ask whoever opens the workbook to calculate it.
    const hasDummies =
      isSet('calcPr', 'fullCalcOnLoad') &&
      stored.every(({ children }) => children.every((cell) => !hasFormula(cell) || Number(textOf(cell, 'v')) === 0));
    let line = 0;
    for (const row of stored) {
      line = Number(row.attributes.r) || line + 1;
      let column = -1;
      for (const cell of childrenNamed(row, 'c')) {
        column = columnOf(cell.attributes.r) ?? column + 1;
        const isUncalculated = hasFormula(cell) && (hasDummies || lacksValue(cell));
        gatherer.put(rows, line, column, isUncalculated ? UNCALCULATED : valueIn(cell));
      }
    }
    return rows;
  }

  return descendantsNamed(book, 'sheet').map(({ attributes }) => {
    const [, link = ''] = Object.entries(attributes).find(([name]) => name.endsWith(':id')) ?? [];
    const { name = '', state = 'visible' } = attributes;
    return { name, isHidden: state !== 'visible', rows: () => rowsOf(targets.get(link)) };
  });
}

const hasFormula = ({ children }: XmlElement): boolean => children.some(({ name }) => name === 'f');

/** A formula that gives text may give none. */
const lacksValue = (cell: XmlElement): boolean => textOf(cell, 'v') === '' && !/str$/i.test(cell.attributes.t ?? '');

/** Plain text, or runs of it. A reading aid (`rPh`) is not part of it. */
function richText(item: XmlElement | undefined): string {
  const pieces = [item, ...childrenNamed(item, 'r')].flatMap((holder) => childrenNamed(holder, 't'));
  const text = pieces.map((piece) => piece.text).join('');
  return text.replace(/_x([\dA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16))).trim();
}

/** From a reference such as AB12, counted from 0. */
function columnOf(reference = ''): number | undefined {
  const letters = /^[A-Z]{1,3}/.exec(reference)?.[0];
  if (letters === undefined) return undefined;
  return [...letters].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0) - 1;
}

function numberStyles(styles: XmlElement | undefined): NumberStyle[] {
  const formats = childrenNamed(childrenNamed(styles, 'numFmts')[0], 'numFmt');
  const custom = new Map(formats.map(({ attributes: { numFmtId, formatCode = '' } }) => [numFmtId, formatCode]));
  return childrenNamed(childrenNamed(styles, 'cellXfs')[0], 'xf').map(({ attributes: { numFmtId } }) => {
    const code = custom.get(numFmtId);
    if (code !== undefined) return customStyle(code.slice(0, 255));
    if (numFmtId === '9' || numFmtId === '10') return 'percent';
    if (/^(?:1[89]|2[01]|4[5-7])$/.test(numFmtId)) return 'clock';
    return /^(?:1[4-7]|22|2[7-9]|3[0-6]|5[0-8])$/.test(numFmtId) ? 'date' : 0;
  });
}

function customStyle(code: string): NumberStyle {
  if (/^0+$/.test(code)) return code.length;
  const letters = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]/gi, '');
  if (letters.includes('%')) return 'percent';
  if (/[dy]/i.test(letters) && !/general|standard/i.test(letters)) return 'date';
  return /h|m\]?:s|\[[ms]+\]/i.test(letters) ? 'clock' : 0;
}

function shownNumber(stored: string, style: NumberStyle, epochDays: number): CellValue {
  const number = Number(stored);
  if (style === 'percent') return percentCell(number);
  if (typeof style === 'number' || number < 0 || number > LAST_DAY) {
    // A long id keeps every digit that was stored.
    const text = /^\d+$/.test(stored) ? stored.padStart(Number(style) || 0, '0') : String(number);
    return { text, number };
  }
  // A time that is shown alone may still hold its day.
  if (number < 1 || (style === 'clock' && number < 366)) return { text: clockText(number * SECONDS_PER_DAY) };
  const moment = new Date(Math.round((number - epochDays) * SECONDS_PER_DAY * 1000));
  return { text: moment.toISOString().replace(/(?:T00:00:00)?\.000Z$|Z$/, '') };
}
