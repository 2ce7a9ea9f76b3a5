import { InputError } from '../../errors.js';
import type { Archive } from '../input/archive.js';
import { parseXml } from '../input/parse-xml.js';
import { odsSheets } from './ods.js';
import type { Sheet } from './sheet.js';
import { type PartReader, xlsxSheets } from './xlsx.js';

/** Opens the sheets, which waits until they are wanted. */
export type Workbook = () => Sheet[];

/** Nothing for an archive that is no workbook. */
export function workbookIn({ names, unpack }: Archive, file: string): Workbook | undefined {
  const holds = (pattern: RegExp): boolean => names.some((name) => pattern.test(name));
  const count = { elements: 0 };
  const part: PartReader = (name) => {
    const bytes = unpack(name);
    if (!bytes) return undefined;
    return parseXml(new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : 'utf-8').decode(bytes), `${file}: ${name}`, count);
  };
  if (holds(/^xl[/\\]workbook\.xml$/i)) return () => xlsxSheets(part, file);
  if (holds(/^content\.xml$/) && holds(/^mimetype$/)) return () => odsSheets(part('content.xml'), file);
  if (holds(/^xl\/workbook\.bin$|^Index\/Document\.iwa$/)) {
    throw new InputError(`${file}: a workbook in a binary format; save it as .xlsx or CSV`);
  }
  return undefined;
}
