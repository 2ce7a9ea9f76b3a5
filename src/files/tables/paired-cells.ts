import { isNumeric } from '../reading/numbers.js';

export const WKT_POINT = /^(?:SRID=(\d+);\s*)?(?:MULTI)?POINT\s*(ZM|Z|M)?\s*\(+([^(),]*)\)+$/i;
const PAIR_NAMES =
  /(?:^|\.)(?:wkt.*|.*wkt|(?:the)?geom(?:etry)?|geog(?:raphy)?|shape|point|pos|position|(?:geo|gps)?(?:loc|location|coords?|coordinates?|point)?|koordinaten)$/;
const LATITUDE_FIRST = /lat(?:itude)?(?:and)?(?:lng|lon|long|longitude)$/;
const LONGITUDE_FIRST = /(?:lng|lon|long|longitude)(?:and)?lat(?:itude)?$/;

/** The columns that a pair's two parts make, where its name gives their order. */
export function axesOfPair(name: string): string[] {
  const letters = name.toLowerCase().replace(/[^a-z]/g, '');
  if (LATITUDE_FIRST.test(letters)) return ['lat', 'lon', 'z'];
  return LONGITUDE_FIRST.test(letters) ? ['lon', 'lat', 'z'] : ['x', 'y', 'z'];
}

export function namesPair(text: string): boolean {
  const letters = text
    .slice(0, 200)
    .toLowerCase()
    .replace(/[^a-z.]/g, '');
  return /[a-z]$/.test(letters) && (PAIR_NAMES.test(letters) || axesOfPair(letters)[0] !== 'x');
}

/** The coordinates in a cell, as text. */
export function partsOf(cell: string): string[] | undefined {
  if (cell.length > 200) return undefined;
  const point = WKT_POINT.exec(cell);
  const inner = (
    point?.[3] ?? cell.replace(/^(?:geo:|[([{])|[)\]}]$/g, '').replace(/(?<![\d.])"|"(?=,|$)/g, '')
  ).trim();
  const isPart = (part: string): boolean => isNumeric(part) || /^[NSEW]?\s*[-\d][\d.,°º'′’"″”\s]*[NSEW]?$/.test(part);
  const splits = [/\s*[;/]\s*|,\s+/, /(?<=[NS])\s+(?=\d)/, /\s+/, ','].map((separator) => inner.split(separator));
  const parts = splits.find((split) => split.length >= 2 && split.length <= (point ? 4 : 3) && split.every(isPart));
  // 48,1 is one number with a decimal comma.
  if (!parts || /^-?\d+,\d+$/.test(cell)) return undefined;
  return parts.slice(0, point?.[2]?.toUpperCase() === 'M' ? 2 : 3);
}
