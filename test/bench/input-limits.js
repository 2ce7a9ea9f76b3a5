/** Reads the costliest files that the limits let in, each with a heap of 4 GB. None may crash. */

import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as limits from '#src/files/input/limits.js';
import { MAX_NODES, MAX_RECORDS } from '#src/files/layouts/layout.js';
import { readLayout } from '#src/files/layouts/read-layout.js';
import { MAX_WAYPOINTS } from '#src/files/layouts/track-builder.js';
import { loadScenario } from '#src/scenario/load-scenario.js';
import { sheetOf, xlsxOf } from '../files/layouts/support.js';

const { MEBIBYTE, MAX_XML_ELEMENTS, MAX_YAML_TOKENS } = limits;

const many = (count, write, separator = '\n') =>
  Array.from({ length: Math.floor(count) - 5 }, (_, at) => write(at)).join(separator);
const fill = (mebibytes, piece) => piece.repeat((mebibytes * MEBIBYTE) / piece.length - 20);
const place = (at, prime) => ((at * prime) % 1_000_003) / 100;
const [lat, lon] = [
  (at) => (48 + place(at, 7919) / 1e6).toFixed(6),
  (at) => (11 + place(at, 104_729) / 1e6).toFixed(6),
];
const moment = (at) => new Date(1.7e12 + 1000 * at).toISOString();

const FILES = {
  'YAML, empty lists': () => `nodes: [${fill(7, '[],')}]`,
  'YAML, lists within the limit': () => `nodes: [${many(MAX_YAML_TOKENS / 3 - 5, () => '[]', ', ')}]`,
  'YAML, quotes': () => `a: ${fill(8, "'' ")}`,
  'YAML, errors': () => `a: [${many(MAX_YAML_TOKENS - 5, () => ',', '')}]`,
  'YAML, nodes': () => many(MAX_NODES, (at) => `- { id: n${at}, x: ${at % 400}, y: ${at} }`),
  'JSON, empty lists': () => `[${fill(60, '[],')}[]]`,
  'JSON, objects': () => `[${many(MAX_RECORDS, () => '{"a":{}}', ',')}]`,
  'JSON, keys': () => `{${many(6_000_000, (at) => `"${(at + 2e7).toString(36)}":0`, ',')}}`,
  'JSON, a log': () =>
    `[${many(MAX_RECORDS, (at) => `{"id":${at % 500},"time":"${moment(at)}","lat":${lat(at)},"lon":${lon(at)}}`, ',')}]`,
  GeoJSON: () =>
    `[${many(MAX_NODES, (at) => `{"type":"Feature","properties":{"name":"n${at}"},"geometry":{"type":"Point","coordinates":[${lon(at)},${lat(at)}]}}`, ',')}]`,
  'table, quotes': () => `x,y\n${many(1000, () => '""'.repeat(30_000))}`,
  'table, short cells': () =>
    `x,y${',a'.repeat(98)}\n${many(MAX_NODES, (at) => `${at},${place(at, 7919)}${',ab'.repeat(98)}`)}`,
  'table, a GPS log': () =>
    `time,device,lat,lon\n${many(MAX_RECORDS, (at) => `${moment(at)},d${at % 500},${lat(at)},${lon(at)}`)}`,
  'table, a log of WKT': () =>
    `t,id,WKT\n${many(MAX_RECORDS, (at) => `${at},d${at % 500},"POINT (${lon(at)} ${lat(at)})"`)}`,
  'table, from SUMO': () =>
    `timestep_time;vehicle_id;vehicle_x;vehicle_y;a;b;c;d;e\n${many(MAX_RECORDS, (at) => `${at >> 9}.00;v${at % 512};${place(at, 7919)};${place(at, 104_729)};90.00;e_0;5.10;8.83;car`)}`,
  'XML, elements': () => `<kml>${many(MAX_XML_ELEMENTS, () => '<a/>', '')}</kml>`,
  'XML, attributes': () => `<kml>${many(MAX_XML_ELEMENTS, (at) => `<a b${at}="1"/>`, '')}</kml>`,
  GPX: () =>
    `<gpx><trk>${many(MAX_RECORDS, (at) => `<trkpt lat="${lat(at)}" lon="${lon(at)}"><time>${moment(at)}</time></trkpt>`)}</trk></gpx>`,
  workbook: () =>
    xlsxOf({
      log:
        sheetOf([['t', 'id', 'x', 'y']]) +
        many(MAX_XML_ELEMENTS / 9 - 20, (at) => sheetOf([[at, at % 500, place(at, 7919), place(at, 104_729)]]), ''),
    }),
  'ns-2': () => many(6_000_000, (at) => `$ns_ at ${at >> 9} "$node_(${at % 512}) setdest ${at % 97} ${at % 89} 900"`),
  'ns-2, god lines': () => `$node_(0) set X_ 1\n${many(limits.MAX_LINES, () => '$god_ a 1 2')}`,
  'Cooja positions': () => many(MAX_WAYPOINTS, (at) => `${at % MAX_NODES} ${at >> 9} ${at % 9973} ${at % 997}`),
  BonnMotion: () =>
    many(MAX_NODES, (node) =>
      many((4 * MAX_WAYPOINTS) / 3 / MAX_NODES + 5, (at) => `${at} ${node + at} ${node % 997}`, ' '),
    ),
  'the ONE': () =>
    `0 9999 0 9999 0 9999\n${many(MAX_WAYPOINTS, (at) => `${at >> 9} ${at % 512} ${at % 9973} ${at % 997}`)}`,
  'carriage returns': () => `a${fill(limits.MAX_FILE_BYTES / MEBIBYTE, '#12345678901234\r')}`,
};

function load(file) {
  let outcome;
  try {
    outcome = `${readLayout(loadScenario(file).topology.file).ids.length} nodes`;
  } catch (error) {
    if (error.name !== 'InputError') throw error;
    outcome = `refused${error.message.slice(file.length, file.length + 45)}`;
  }
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  return {
    'CPU s': Math.round((userCPUTime + systemCPUTime) / 1e5) / 10,
    'peak MiB': Math.round(maxRSS / 1024),
    outcome,
  };
}

/** Making the file and reading it each have a process, so that the peak memory is the reader's own. */
function measure(file, name) {
  const child = (...args) =>
    spawnSync(process.execPath, ['--max-old-space-size=4096', fileURLToPath(import.meta.url), ...args]);
  child('--write', file, name);
  const { status, stdout } = child('--load', file);
  return {
    'file MiB': Math.round(statSync(file).size / MEBIBYTE),
    ...(status === 0 ? JSON.parse(stdout) : { outcome: 'CRASHED' }),
  };
}

const [task, file, name] = process.argv.slice(2);
if (task === '--write') writeFileSync(file, FILES[name]());
else if (task === '--load') console.log(JSON.stringify(load(file)));
else {
  const folder = mkdtempSync(join(tmpdir(), 'wanet-bench-'));
  try {
    const names = Object.keys(FILES).filter((kind) => new RegExp(task ?? '').test(kind));
    for (const kind of names) console.log(kind.padEnd(30), JSON.stringify(measure(join(folder, 'input'), kind)));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
