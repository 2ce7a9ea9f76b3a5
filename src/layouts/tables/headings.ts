import type { Unit } from '../reading.js';
import { unitNamed } from '../units.js';

export type Axis = 'x' | 'y' | 'z' | 'lat' | 'lon';

/** What the name of a column, or a key of a record, says. */
export interface Heading {
  text: string;
  /** Its words in lower case, run together, without the unit. */
  name: string;
  axis?: Axis;
  unit?: Unit;
  /** What stands in brackets, if it is no known unit. */
  strangeUnit?: string;
}

const FILLER =
  'pos|position|coord|coords|coordinate|coordinates|koordinate|loc|location|node|site|point|gps|geo|utm|properties';
const AXES: [Axis, RegExp][] = (
  [
    ['x', 'x|east|easting'],
    ['y', 'y|north|northing'],
    ['z', 'z|alt|altitude|height|elevation|ele|elev'],
    ['lat', 'lat|latitude|latitud|latitudine|breite|breitengrad'],
    ['lon', 'lon|lng|long|longitude|longitud|longitudine|lange|langengrad'],
  ] as const
).map(([axis, names]) => [axis, new RegExp(`^(?:${FILLER})*(?:${names})(?:${FILLER}|wgs84|decimal)*$`)]);

/** Names that mean a node's id, best first. */
const ID_NAMES = ['id', 'nodeid', 'node', 'networkaddress', 'name', 'nodename', 'hostname'];
/** Names that may mean it, taken only when their values all differ. */
const LIKELY_ID = [/(?:id|name)$/, /^(?:label|site|station|sensor|device|mote)$/, /^(?:|index|no|nr|number)$/];

export function readHeading(text: string): Heading {
  const short = text.slice(0, 200).normalize('NFKD').replace(/\p{M}/gu, '');
  const bracketed = /[([]\s*(?:in )?([^()[\]]*)[)\]]/.exec(short);
  const words = (bracketed ? short.replace(bracketed[0], ' ') : short)
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}\p{N}]+/u)
    .filter((word) => word !== '');
  const suffixUnit = words.length > 1 ? unitNamed(words[words.length - 1]) : undefined;
  if (suffixUnit !== undefined) words.length -= words.at(-2) === 'in' ? 2 : 1;
  const name = words.join('');
  const unit = suffixUnit ?? (bracketed ? unitNamed(bracketed[1]) : undefined);
  const strangeUnit = unit === undefined ? bracketed?.[1] : undefined;
  const axis = axisNamed(name);
  // "X (longitude)" is a longitude.
  const noted = axis && axisNamed(strangeUnit?.toLowerCase() ?? '');
  if (noted === 'lat' || noted === 'lon') return { text, name, axis: noted };
  return { text, name, axis, unit, strangeUnit };
}

function axisNamed(name: string): Axis | undefined {
  return AXES.find(([, names]) => names.test(name))?.[0];
}

/** The columns that an option may mean: by their whole text, by their name, or by number from 1. */
export function columnsCalled(headings: readonly Heading[], wanted: string | number): number[] {
  const where = (test: (heading: Heading, column: number) => boolean): number[] =>
    headings.flatMap((heading, column) => (test(heading, column) ? [column] : []));
  if (typeof wanted === 'number') return where((_, column) => column + 1 === wanted);
  const { name } = readHeading(wanted);
  const matches = [
    where(({ text }) => text === wanted),
    where((heading) => name !== '' && heading.name === name),
    where((_, column) => String(column + 1) === wanted),
  ];
  return matches.find((columns) => columns.length > 0) ?? [];
}

export function findIdColumn(headings: readonly Heading[], allDiffer: (column: number) => boolean): number | undefined {
  const columns = [...headings.keys()].filter((column) => headings[column].axis === undefined);
  const named = ID_NAMES.flatMap((name) => columns.filter((column) => headings[column].name === name));
  const likely = LIKELY_ID.flatMap((pattern) => columns.filter((column) => pattern.test(headings[column].name)));
  return named[0] ?? likely.find(allDiffer);
}
