/** Loads an hour of 100 and of 1,000 vehicles, and lists of 20,000 and 200,000 nodes. Linear cost gives ratios near 10. */

import { deepStrictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { positionAt } from '#src/files/layouts/position-at.js';
import { readLayout } from '#src/files/layouts/read-layout.js';

const SECONDS = 3600;
const MEBIBYTE = 2 ** 20;

const each = (count, write, separator = '') => Array.from({ length: count }, (_, at) => write(at)).join(separator);
const [xOf, yOf] = [(node, seconds) => 10 * node + seconds, (node) => 7 * node + 0.5];
const point = (node, seconds) => `${xOf(node, seconds).toFixed(2)} ${yOf(node).toFixed(2)}`;

function* hour(nodes, record, [before, after] = [() => '', '']) {
  for (let seconds = 0; seconds < SECONDS; seconds++) {
    yield `${before(seconds)}${each(nodes, (node) => `${record(node, seconds)}\n`)}${after}`;
  }
}

const TRACES = {
  *bonnmotion(nodes) {
    for (let node = 0; node < nodes; node++) yield `${each(SECONDS, (at) => `${at}.0 ${point(node, at)}`, ' ')}\n`;
  },
  *ns2(nodes) {
    yield each(nodes, (node) => `$node_(${node}) set X_ ${xOf(node, 0)}\n$node_(${node}) set Y_ ${yOf(node)}\n`);
    yield* hour(nodes, (node, at) => `$ns_ at ${at}.0 "$node_(${node}) setdest ${point(node, at + 1)} 1.00"`);
  },
  'cooja-positions': (nodes) => hour(nodes, (node, at) => `${node} ${at}.0 ${point(node, at)}`),
  *one(nodes) {
    yield `0 ${SECONDS} 0 20000 0 20000\n`;
    yield* hour(nodes, (node, at) => `${at} v${node} ${point(node, at)}`);
  },
  *'sumo-fcd'(nodes) {
    const vehicle = (node, at) =>
      `        <vehicle id="v${node}" x="${xOf(node, at)}.00" y="${yOf(node)}0" angle="90.00" type="DEFAULT_VEHTYPE"` +
      ` speed="1.00" pos="${at}.00" lane="e${node}_0" slope="0.00"/>`;
    yield '<fcd-export>\n';
    yield* hour(nodes, vehicle, [(at) => `    <timestep time="${at}.00">\n`, '    </timestep>\n']);
    yield '</fcd-export>\n';
  },
};

const feature = (node) => ({
  type: 'Feature',
  id: `n${node}`,
  properties: { name: `pole ${node}`, kind: 'lamp', height: 6 },
  geometry: { type: 'Point', coordinates: [(110_000 + (node % 400)) / 1e4, (480_000 + Math.floor(node / 400)) / 1e4] },
});

const LISTS = {
  geojson: (nodes) => [
    `{"type":"FeatureCollection","features":[${each(nodes, (at) => JSON.stringify(feature(at)), ',')}]}`,
  ],
  'node-list': (nodes) => [each(nodes, (at) => `- { id: n${at}, x: ${at % 400}, y: ${Math.floor(at / 400)} }\n`)],
};

function load(file) {
  const [cpuBefore, memoryBefore] = [process.cpuUsage(), process.memoryUsage.rss()];
  const { format, ids, movement } = readLayout(file);
  const { user, system } = process.cpuUsage(cpuBefore);
  const bytes = process.resourceUsage().maxRSS * 1024 - memoryBefore;
  const position = {};
  for (const node of movement ? ids.keys() : []) {
    positionAt(movement, node, SECONDS / 2, position);
    deepStrictEqual(position, { x: xOf(node, SECONDS / 2), y: yOf(node) });
  }
  return { format, nodes: ids.length, seconds: (user + system) / 1e6, bytes };
}

/** Each load has a process to itself, so that the peak memory is its own. */
function measure(folder, format, nodes) {
  const file = join(folder, 'input');
  for (const piece of (TRACES[format] ?? LISTS[format])(nodes)) appendFileSync(file, piece);
  const cost = JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), '--load', file]));
  deepStrictEqual([cost.format, cost.nodes], [format, nodes]);
  const fileBytes = statSync(file).size;
  rmSync(file);
  return { ...cost, fileBytes };
}

function compare(folder, format) {
  const usual = format in TRACES ? 100 : 20_000;
  const [small, large] = [usual, 10 * usual].map((nodes) => measure(folder, format, nodes));
  return {
    'file MiB': Math.round(large.fileBytes / MEBIBYTE),
    'CPU s': Number(large.seconds.toFixed(1)),
    'peak MiB': Math.round(large.bytes / MEBIBYTE),
    'CPU ratio': Number((large.seconds / small.seconds).toFixed(1)),
    'memory ratio': Number((large.bytes / small.bytes).toFixed(1)),
  };
}

if (process.argv[2] === '--load') {
  console.log(JSON.stringify(load(process.argv[3])));
} else {
  const folder = mkdtempSync(join(tmpdir(), 'wanet-bench-'));
  try {
    console.log('The larger file, and its cost over that of a tenth of the nodes (10 is proportional):');
    const formats = Object.keys({ ...TRACES, ...LISTS }).filter((format) =>
      new RegExp(process.argv[2] ?? '').test(format),
    );
    for (const format of formats) console.log(format.padEnd(16), JSON.stringify(compare(folder, format)));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
