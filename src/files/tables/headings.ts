import { type Unit, unitNamed } from '../reading/units.js';

export type Axis = 'x' | 'y' | 'z' | 'lat' | 'lon';

/** What the name of a column, or a key of a record, says. */
export interface Heading {
  text: string;
  /** Its words in lower case, run together, without the unit. */
  name: string;
  words: string[];
  /** What stands in brackets. */
  bracketed?: string;
  axis?: Axis;
  unit?: Unit;
  /** What stands in brackets, if it is no known unit. */
  strangeUnit?: string;
  /** For a column with both coordinates in a cell, and the columns made from it: how they are written. */
  pair?: 'wkt' | 'text';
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

/** What may stand before an x or a y that is a position, unlike `accel_x`. */
const PLACED_THING = new RegExp(
  `^(?:${FILLER}|geometry|vehicle|person|device|sensor|mote|tag|agent|robot|drone|uav|local|global)$`,
);
const TIME_FILLER =
  /^(?:utc|gmt|local|iso|unix|epoch|[mun]?s|[mun]?secs?|millis|(?:milli)?seconds|mins?|minutes|h|hours)$/;
/** From the least sure to the surest. */
const TIME_NAMES = [
  /(?:^| )(?:date|datum|fecha|day)$/,
  /(?:^| )(?:time|timestamp|datetime|ts)$|^(?:created|recorded|received|logged|measured) at$/,
  /^(?:date ?time|time ?stamp|ts|when|utc|uptime|(?:epoch|unix|posix)(?: ?(?:time(?:stamp)?|epoch|ts))?(?:[mun]?s|millis)?|zeitstempel|(?:gps|fix|sim|simulation|timestep|position) ?time(?:stamp)?)$/,
  /^(?:t|time|timems|secs?|seconds|millis|elapsed|zeit|uhrzeit|hora|heure)$/,
];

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
  if (noted === 'lat' || noted === 'lon') return { text, name, words, axis: noted };
  return { text, name, words, bracketed: bracketed?.[1], axis, unit, strangeUnit };
}

/** Whether both coordinates of a position have a column. */
export function hasPosition(headings: readonly Heading[]): boolean {
  const has = (wanted: Axis): boolean => headings.some(({ axis }) => axis === wanted);
  return (has('x') && has('y')) || (has('lat') && has('lon'));
}

/** Where no plain names give a position, longer ones may: `adv_lat`, `nodeinfo.location.latitude`, `vehicle_x`. */
export function withLooseAxes(headings: Heading[]): Heading[] {
  if (hasPosition(headings)) return headings;
  const loosened = (axisOf: (heading: Heading) => Axis | undefined): Heading[] =>
    headings.map((heading) => ({ ...heading, axis: heading.axis ?? axisOf(heading) }));
  const byLastWords = ({ words }: Heading): Axis | undefined => {
    const axis = axisNamed(words.at(-1) ?? '');
    return axis === 'lat' || axis === 'lon' || PLACED_THING.test(words.at(-2) ?? '') ? axis : undefined;
  };
  const byAnyWord = ({ words }: Heading): Axis | undefined => {
    const isOther = words.some((word) => /^(?:name|ref|err|error|dir|hemisphere|min|max)$/.test(word));
    return isOther
      ? undefined
      : words.map((word) => axisNamed(word.replace(/e7$/, ''))).find((axis) => axis === 'lat' || axis === 'lon');
  };
  return [byLastWords, byAnyWord].map(loosened).find(hasPosition) ?? headings;
}

/** How surely a column holds the time of its row: 0 for not at all. */
export function timeRankOf({ words }: Heading): number {
  const name = words.filter((word, at) => at === 0 || !TIME_FILLER.test(word)).join(' ');
  return TIME_NAMES.findLastIndex((pattern) => pattern.test(name)) + 1;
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

/** Whether a column holds names, which may repeat, and not ids. */
export function holdsNames({ name }: Heading): boolean {
  return !/(?:id|^node|^networkaddress)$/.test(name);
}

export function findIdColumn(headings: readonly Heading[], allDiffer: (column: number) => boolean): number | undefined {
  const columns = [...headings.keys()].filter((column) => headings[column].axis === undefined);
  const named = ID_NAMES.flatMap((name) => columns.filter((column) => headings[column].name === name));
  const likely = LIKELY_ID.flatMap((pattern) => columns.filter((column) => pattern.test(headings[column].name)));
  return named[0] ?? likely.find(allDiffer);
}
