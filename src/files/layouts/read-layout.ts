import { InputError } from '../../errors.js';
import { type DataDocument, type IdTest, isRecord } from '../input/data-document.js';
import { excerpt, firstLines } from '../input/lines.js';
import { parseData } from '../input/parse-data.js';
import { rootNameOf } from '../input/parse-xml.js';
import { suggest } from '../input/suggest.js';
import { errorAt, openSource, warnOfCodePage } from '../reading/source.js';
import { readBonnMotion } from './formats/bonnmotion.js';
import { readCoojaCsc } from './formats/cooja-csc.js';
import { readCoojaPositions } from './formats/cooja-positions.js';
import { isGeoJson, readGeoJson } from './formats/geojson.js';
import { readGpx } from './formats/gpx.js';
import { readKml } from './formats/kml.js';
import { withoutMeshtasticInfo } from './formats/meshtastic-info.js';
import { findNodeList, readNodeList } from './formats/node-list.js';
import { looksLikeNs2, readNs2 } from './formats/ns2.js';
import { readOne } from './formats/one.js';
import { isOtns, readOtns } from './formats/otns.js';
import { readSumoFcd } from './formats/sumo-fcd.js';
import { readTable } from './formats/table.js';
import type { Layout, RaisedLayout } from './layout.js';
import { looksLikeData } from './looks-like-data.js';
import { type LayoutFormat, type LayoutOptionName, setting } from './option-names.js';
import { type LayoutOptions, layoutOptionsSchema } from './options.js';
import type { LayoutSource, Reading } from './reading.js';
import { recogniseNumbers } from './recognise-numbers.js';
import { toLayout } from './to-layout.js';

/** `data` parses the text as JSON or YAML, once. */
type Reader = (source: LayoutSource, data: () => DataDocument) => Reading;

const TIMES: LayoutOptionName[] = ['timeColumn', 'timeUnit', 'dateOrder'];
const COLUMNS: LayoutOptionName[] = [
  ...TIMES,
  'idColumn',
  'xColumn',
  'yColumn',
  'latColumn',
  'lonColumn',
  'decimal',
  'powerColumn',
  'gainColumn',
  'relayColumn',
];
const readList: Reader = (source, data) => readNodeList(source, data());

/** Each format's reader, and the options that it takes beside those that all formats do. */
const FORMATS: Record<LayoutFormat, { read: Reader; takes: LayoutOptionName[] }> = {
  table: { read: readTable, takes: [...COLUMNS, 'sheet'] },
  'node-list': { read: readList, takes: COLUMNS },
  iotlab: { read: readList, takes: COLUMNS },
  meshtasticator: { read: readList, takes: COLUMNS },
  otns: { read: (source, data) => readOtns(source, data()), takes: COLUMNS },
  geojson: { read: (source, data) => readGeoJson(source, data()), takes: ['idColumn', ...TIMES] },
  kml: { read: readKml, takes: ['idColumn', 'timeColumn'] },
  gpx: { read: readGpx, takes: ['idColumn', 'timeColumn'] },
  'cooja-csc': { read: readCoojaCsc, takes: ['positions', 'idColumn'] },
  'cooja-positions': { read: readCoojaPositions, takes: [] },
  ns2: { read: readNs2, takes: [] },
  bonnmotion: { read: readBonnMotion, takes: ['dimensions'] },
  one: { read: readOne, takes: [] },
  'sumo-fcd': { read: readSumoFcd, takes: [] },
};

const XML_ROOTS = new Map<string, LayoutFormat>([
  ['simconf', 'cooja-csc'],
  ['kml', 'kml'],
  ['Document', 'kml'],
  ['gpx', 'gpx'],
  ['fcd-export', 'sumo-fcd'],
]);
const MEASURE_KEYS = /^(?:[xyz]|lat|latitude|lon|lng|longitude|coordinates|pos|pos-shift|radio-range)$/;

/** Any key may be chosen for the ids, so all but the plain measures keep their text. */
const mayBeId: IdTest = (path) => !MEASURE_KEYS.test(path.findLast((step) => typeof step === 'string') ?? '');

/** Reads a layout or a mobility trace, recognising its format by content. The result is plain data, in metres. */
export function readLayout(file: string, options: LayoutOptions = {}): Layout {
  return readAnyLayout(file, options, false);
}

/** Keeps the heights, if every node has one and no option says what to do with them. */
export function readRaisedLayout(file: string, options: LayoutOptions = {}): RaisedLayout {
  return readAnyLayout(file, options, true);
}

function readAnyLayout(file: string, options: LayoutOptions, takesHeights: boolean): RaisedLayout {
  const checked = checkLayoutOptions(options);
  const isFcd = (start: string): boolean => (checked.format ?? XML_ROOTS.get(rootNameOf(start) ?? '')) === 'sumo-fcd';
  const source = openSource(file, 'topology', checked, isFcd);
  source.text = withoutMeshtasticInfo(source.text);
  const { text } = source;
  let document: DataDocument | undefined;
  const data = (): DataDocument => {
    document ??= parseData(text, file, mayBeId);
    return document;
  };
  const format = checked.format ?? recognise(source, data);
  refuseIdleOptions(source, format);
  const layout = toLayout(source, format, FORMATS[format].read(source, data), takesHeights);
  warnOfCodePage(source, layout.ids);
  return layout;
}

function checkLayoutOptions(options: unknown): LayoutOptions {
  const { data, error } = layoutOptionsSchema.safeParse(options);
  if (data) return data;
  const [issue] = error.issues;
  if (issue.code !== 'unrecognized_keys')
    throw new InputError(`layout option ${issue.path.join('.')}: ${issue.message}`);
  const advice = suggest(issue.keys[0], Object.keys(layoutOptionsSchema.shape));
  throw new InputError(`unknown layout option ${excerpt(issue.keys[0])}. ${advice}`);
}

function recognise(source: LayoutSource, data: () => DataDocument): LayoutFormat {
  if (source.workbook) return 'table';
  const [first] = firstLines(source.text, 1);
  if (!first) throw errorAt(source, undefined, 'no positions in this file: it holds only comments');
  const root = rootNameOf(source.text);
  if (root !== undefined) return recogniseXml(source, root);
  const assignment = /^(?:(?:export |var |let |const )*[\w$.]+ ?=|export default) *[[{]/.exec(first.text.slice(0, 200));
  if (assignment) {
    const cause = `it is program code (${excerpt(assignment[0])}), not data. Save the nodes as JSON or CSV.`;
    throw errorAt(source, first.number, `in no known format: ${cause}`);
  }
  if (looksLikeNs2(source.text)) return 'ns2';
  return looksLikeData(source.text) ? recogniseData(data().value) : recogniseNumbers(source);
}

function recogniseXml(source: LayoutSource, root: string): LayoutFormat {
  // Other simulators have a <simulation> too.
  const isCooja = root === 'simulation' && /<(?:mote|motetype|radiomedium)[\s>]/.test(source.text);
  const format = isCooja ? 'cooja-csc' : XML_ROOTS.get(root);
  if (format) return format;
  const advice = "The XML formats are KML, GPX, SUMO's fcd-export and Cooja's .csc; save the nodes as CSV or GeoJSON.";
  throw errorAt(source, undefined, `in no known format: it is XML with the root ${excerpt(root)}. ${advice}`);
}

function recogniseData(value: unknown): LayoutFormat {
  if (isGeoJson(value)) return 'geojson';
  if (isOtns(value)) return 'otns';
  const [key, node] = findNodeList(value)?.entries[0] ?? [];
  if (!isRecord(node)) return 'node-list';
  if ('network_address' in node) return 'iotlab';
  return key === '0' && ('isRouter' in node || 'hopLimit' in node) ? 'meshtasticator' : 'node-list';
}

/** An option that would change nothing is a mistake to point out. */
function refuseIdleOptions(source: LayoutSource, format: LayoutFormat): void {
  const { sheet } = source.options;
  if (source.workbook && format !== 'table') throw errorAt(source, undefined, `a workbook holds tables, not ${format}`);
  if (!source.workbook && sheet !== undefined)
    throw errorAt(source, undefined, `${setting({ sheet })} is for a workbook`);
  for (const option of Object.values(FORMATS).flatMap(({ takes }) => takes)) {
    const value = source.options[option];
    if (value === undefined || FORMATS[format].takes.includes(option)) continue;
    throw errorAt(source, undefined, `${setting({ [option]: value })} does not apply to the ${format} format`);
  }
}
