/**
 * The model against real radios. The surveys are not in this repository: WANET_MEASURED names a folder with
 * grenoble.k7.gz, basement-rssi.csv.gz and basement-nodes.csv, which docs/validation.md describes.
 */

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { calibrate, readLinks, run, withOverrides } from 'wanet';
import { meanOf } from '../support/expect.js';
import { stackSource } from '../support/packets.js';
import { coverageOver } from '../support/surveys.js';

const DAY_SECONDS = 86_400;
const SURVEY_COUNT = 1000;
const FRAMES_A_ROW = 100;
const ROWS_A_BATCH = 2000;
const LAGS = [1, 2, 4, 8];
const BASEMENT = { rounds: 641, roundSeconds: 0.6305 };

const data = process.env.WANET_MEASURED;
const scratch = mkdtempSync(join(tmpdir(), 'wanet-bench-'));
const saved = (name, text) => {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
};
const rms = (values) => Math.sqrt(meanOf(values.map((value) => value ** 2)));
const shown = (fit, name) =>
  `${name} ${fit[name].toFixed(2)} (${fit.ci95[name].map((end) => end.toFixed(2)).join(' to ')})`;

/** Each node in turn broadcasts once a round, and logs what it hears. */
const surveyor = (node) => {
  const { roundSeconds, nodeCount } = node.options;
  let round = 0;
  return {
    onStart: () => node.setTimer(0, (1e6 * roundSeconds * node.address) / nodeCount),
    onTimer() {
      node.setTimer(0, 1e6 * roundSeconds);
      node.send(-1, Uint8Array.of(round >> 8, round++));
    },
    onFrame: ({ from, bytes, rssiDbm }) => node.log(JSON.stringify([from, 256 * bytes[0] + bytes[1], rssiDbm])),
  };
};

/** Node 0 sends frames of 100 bytes, checksum included, and the others count them. */
const burst = (node) => {
  let [sent, heard] = [0, 0];
  const send = () => node.address === 0 && sent++ < node.options.frames && node.send(-1, new Uint8Array(89));
  return { onStart: send, onSent: send, onFrame: () => node.report('heard', ++heard) };
};

/** `series` holds each link's decibels by round, with NaN for a lost frame. */
function printSwings(name, series) {
  const heard = (values) => values.filter((value) => !Number.isNaN(value));
  const swings = series
    .map((values) => [values, meanOf(heard(values))])
    .map(([values, mean]) => values.map((value) => value - mean));
  const all = heard(swings.flat());
  const correlations = LAGS.map((lag) => {
    const products = swings.flatMap((values) => values.slice(lag).map((value, round) => value * values[round]));
    return (meanOf(heard(products)) / rms(all) ** 2).toFixed(2);
  });
  const deep = `${(100 * meanOf(all.map((swing) => Number(swing < -10)))).toFixed(2)}%`;
  const lost = `${(100 - (100 * all.length) / swings.flat().length).toFixed(2)}%`;
  const spreads = swings.map((values) => rms(heard(values))).sort((a, b) => a - b);
  const range = [0.05, 0.95].map((share) => spreads[Math.floor(share * spreads.length)].toFixed(1)).join(' to ');
  console.log(
    `  ${name}: spread ${rms(all).toFixed(2)} dB (90% of links ${range}), correlation ${correlations.join(', ')}, 10 dB below the mean ${deep}, lost ${lost}`,
  );
}

async function basement() {
  const file = join(data, 'basement-rssi.csv.gz');
  const fit = await calibrate(file, { layout: join(data, 'basement-nodes.csv') });
  const names = ['alpha', 'rssiAt1mDbm', 'shadowingSigmaDb', 'ricianKDb', 'coherenceSeconds'];
  console.log(`Basement: ${names.map((name) => shown(fit, name)).join(', ')}`);
  printSwings(
    'measured',
    readLinks(file).links.map(({ rows }) => rows.map(({ levelDb }) => levelDb)),
  );
  const { rounds, roundSeconds } = BASEMENT;
  const series = new Map();
  // A seed for each of the survey's two channels.
  for (const seed of [1, 2]) {
    const scenario = withOverrides(fit.scenario, {
      seed,
      seconds: rounds * roundSeconds,
      warmupSeconds: 0,
      traffic: { model: 'none' },
      routing: { stack: saved('surveyor.js', stackSource(surveyor)), options: { roundSeconds, nodeCount: 10 } },
    });
    const onLog = ({ node, text }) => {
      const [from, round, rssiDbm] = JSON.parse(text);
      const key = `${seed} ${from} ${node}`;
      if (!series.has(key)) series.set(key, Array(rounds).fill(Number.NaN));
      series.get(key)[round] = rssiDbm;
    };
    await run(scenario, { workers: 0, onLog });
  }
  printSwings('emulated', [...series.values()]);
}

/** Each row of the second day becomes a link of its own, with its RSSI and without its delivery ratio. */
async function secondDay(file, fit) {
  const rows = readLinks(file).links.flatMap((link) => link.rows.filter(({ seconds }) => seconds >= DAY_SECONDS));
  const errors = [];
  for (let first = 0; first < rows.length; first += ROWS_A_BATCH) {
    const batch = rows.slice(first, first + ROWS_A_BATCH);
    const table = `src,dst,rssi\n${batch.map(({ levelDb }, row) => `0,${row + 1},${levelDb}\n`).join('')}`;
    const scenario = withOverrides(fit.scenario, {
      seed: first,
      seconds: 1,
      warmupSeconds: 0,
      'channel.links': { file: saved('batch.csv', table) },
      traffic: { model: 'none' },
      routing: { stack: saved('burst.js', stackSource(burst)), options: { frames: FRAMES_A_ROW } },
    });
    const { perNode, mac } = await run(scenario, { workers: 0 });
    if (mac.sent !== FRAMES_A_ROW) throw new Error(`${mac.sent} frames were sent`);
    errors.push(
      ...batch.map(({ deliveryRatio }, row) => (perNode[row + 1].reported.heard ?? 0) / FRAMES_A_ROW - deliveryRatio),
    );
  }
  const ratios = rows.map(({ deliveryRatio }) => deliveryRatio);
  const mean = meanOf(ratios);
  console.log(
    `  second day, ${rows.length} rows: ${rms(errors).toFixed(3)} rms, ${meanOf(errors).toFixed(3)} too high on average; a constant gives ${rms(ratios.map((ratio) => ratio - mean)).toFixed(3)}`,
  );
  const strong = rows.filter(({ levelDb }) => levelDb >= -85 && levelDb < -75);
  console.log(`  measured from -85 to -75 dBm: ${meanOf(strong.map(({ deliveryRatio }) => deliveryRatio)).toFixed(3)}`);
}

/** A node has a path if links that are heard both ways in the first round join it to the sink. */
async function collectForAnHour(file, fit, channel) {
  const { links, ids } = readLinks(file, { channel });
  const startSeconds = Math.min(...links.map(({ rows }) => rows[0].seconds));
  const early = links.filter(({ rows }) => rows[0].seconds < startSeconds + 3600);
  const heard = new Set(early.map(({ source, destination }) => `${source} ${destination}`));
  const joined = new Set([ids.indexOf(fit.scenario.traffic.to)]);
  for (const node of joined)
    for (const other of ids.keys())
      if (heard.has(`${node} ${other}`) && heard.has(`${other} ${node}`)) joined.add(other);
  const scenario = withOverrides(fit.scenario, { seconds: 3600, 'channel.links.channel': channel });
  const { perNode, hops, deliveryRatio } = await run(scenario, { workers: 0 });
  const [delivered, generated] = ['delivered', 'generated'].map((key) =>
    [...joined].reduce((sum, node) => sum + perNode[node][key], 0),
  );
  console.log(
    `  collect on channel ${channel}: ${joined.size - 1} of ${ids.length - 1} sources have a path, and deliver ${delivered} of ${generated} (${((100 * delivered) / generated).toFixed(2)}%) over ${hops.mean.toFixed(1)} hops; all sources ${(100 * deliveryRatio).toFixed(2)}%`,
  );
}

async function grenoble() {
  const file = join(data, 'grenoble.k7.gz');
  const fit = await calibrate(file, { untilSeconds: DAY_SECONDS });
  console.log(`Grenoble, first day: ${shown(fit, 'noiseFloorDbm')}`);
  await secondDay(file, fit);
  for (const channel of [11, 15, 20, 26]) await collectForAnHour(file, fit, channel);
}

try {
  if (data) {
    await basement();
    await grenoble();
  } else console.log('Set WANET_MEASURED to the folder of the real surveys to compare with them.');
  const held = Object.entries(await coverageOver(scratch, SURVEY_COUNT));
  console.log(`Intervals that hold the known value, of ${SURVEY_COUNT} made-up surveys:`);
  for (const [name, share] of held) console.log(`  ${name} ${(100 * share).toFixed(1)}%`);
} finally {
  rmSync(scratch, { recursive: true });
}
