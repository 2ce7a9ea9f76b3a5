import { InputError } from '../errors.js';
import { type DataDocument, isRecord } from '../input/data-document.js';
import { excerpt, firstLines } from '../input/lines.js';
import { parseData } from '../input/parse-data.js';
import { readDecoded } from '../input/read-text.js';
import { suggest } from '../input/suggest.js';
import { readBonnMotion } from './formats/bonnmotion.js';
import { readCoojaCsc } from './formats/cooja-csc.js';
import { readCoojaPositions } from './formats/cooja-positions.js';
import { isGeoJson, readGeoJson } from './formats/geojson.js';
import { findNodeList, readNodeList } from './formats/node-list.js';
import { looksLikeNs2, readNs2 } from './formats/ns2.js';
import { isOtns, readOtns } from './formats/otns.js';
import { readTable } from './formats/table.js';
import type { Layout } from './layout.js';
import { looksLikeData } from './looks-like-data.js';
import { type LayoutFormat, type LayoutOptionName, setting } from './option-names.js';
import { type LayoutOptions, layoutOptionsSchema } from './options.js';
import { errorAt, type Reading, type Source, warn } from './reading.js';
import { recogniseNumbers } from './recognise-numbers.js';
import { toLayout } from './to-layout.js';

/** `data` parses the text as JSON or YAML, once. */
type Reader = (source: Source, data: () => DataDocument) => Reading;

const COLUMNS: LayoutOptionName[] = ['idColumn', 'xColumn', 'yColumn', 'latColumn', 'lonColumn', 'decimal'];
const readList: Reader = (source, data) => readNodeList(source, data());

/** Each format's reader, and the options that it takes beside those that all formats do. */
const FORMATS: Record<LayoutFormat, { read: Reader; takes: LayoutOptionName[] }> = {
  table: { read: readTable, takes: COLUMNS },
  'node-list': { read: readList, takes: COLUMNS },
  iotlab: { read: readList, takes: COLUMNS },
  meshtasticator: { read: readList, takes: COLUMNS },
  otns: { read: (source, data) => readOtns(source, data()), takes: COLUMNS },
  geojson: { read: (source, data) => readGeoJson(source, data()), takes: ['idColumn'] },
  'cooja-csc': { read: readCoojaCsc, takes: ['positions', 'idColumn'] },
  'cooja-positions': { read: readCoojaPositions, takes: [] },
  ns2: { read: readNs2, takes: [] },
  bonnmotion: { read: readBonnMotion, takes: ['dimensions'] },
};

/** Reads a layout or a mobility trace, recognising its format by content. The result is plain data, in metres. */
export function readLayout(file: string, options: LayoutOptions = {}): Layout {
  const checked = checkLayoutOptions(options);
  const { text, guessedEncoding } = readDecoded(file, checked.encoding);
  const source: Source = { file, text, options: checked, warnings: [] };
  let document: DataDocument | undefined;
  const data = (): DataDocument => {
    document ??= parseData(text, file);
    return document;
  };
  const format = checked.format ?? recognise(source, data);
  refuseIdleOptions(source, format);
  const layout = toLayout(source, format, FORMATS[format].read(source, data));
  const doubtful = guessedEncoding && layout.ids.find((id) => /[^\p{ASCII}]/u.test(id));
  if (doubtful) {
    const reading = `is not Unicode, so ids such as ${excerpt(doubtful)} were read as ${guessedEncoding}`;
    warn(source, `${reading}. Accept with ${setting({ encoding: guessedEncoding })}, or name another code page.`);
  }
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

function recognise(source: Source, data: () => DataDocument): LayoutFormat {
  const [first] = firstLines(source.text, 1);
  if (!first) throw errorAt(source, undefined, 'no positions in this file: it holds only comments');
  if (/^<[?!a-z]/i.test(first.text)) return 'cooja-csc';
  const assignment = /^(?:(?:export |var |let |const )*[\w$.]+ ?=|export default) *[[{]/.exec(first.text.slice(0, 200));
  if (assignment) {
    const cause = `it is program code (${excerpt(assignment[0])}), not data. Save the nodes as JSON or CSV.`;
    throw errorAt(source, first.number, `in no known format: ${cause}`);
  }
  if (looksLikeNs2(source.text)) return 'ns2';
  return looksLikeData(source.text) ? recogniseData(data().value) : recogniseNumbers(source);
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
function refuseIdleOptions(source: Source, format: LayoutFormat): void {
  for (const option of Object.values(FORMATS).flatMap(({ takes }) => takes)) {
    const value = source.options[option];
    if (value === undefined || FORMATS[format].takes.includes(option)) continue;
    throw errorAt(source, undefined, `${setting({ [option]: value })} does not apply to the ${format} format`);
  }
}
