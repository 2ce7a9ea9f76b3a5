/** Needs Debian's clang, gcc and tshark. */

import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import test from 'ava';
import { buildAgent, run } from 'wanet';
import { formatCommand } from '#src/hosts/code/command.js';
import { meanOf } from '#src/math/statistics.js';
import { ROOT } from '../support/cli.js';
import { near } from '../support/expect.js';
import { folderWith } from '../support/folder.js';
import { grid, packetScenario, runStack, stackFile } from '../support/packets.js';

const SLOTTED = join(ROOT, 'test/hosts/fixtures/slotted.c');
const PAIR = [
  [0, 0],
  [10, 0],
];

test.serial("firmware keeps TSCH's times and hops, as WebAssembly and as a program", async (t) => {
  const { file } = await buildAgent(SLOTTED, { cc: 'gcc', out: folderWith(t) });
  // Each time goes up to the next symbol of 16 µs. 10 m cost 76.7 dB.
  const expected = [[], []];
  for (let slot = 1; slot < 20; slot++) {
    const channel = 11 + ((5 * slot) % 16);
    expected[1].push([10_000 * slot + 2128, channel, channel, -84]);
    expected[0].push([10_000 * slot + 2128 + 896 + 1008, channel, channel, -77]);
  }
  for (const stack of [SLOTTED, formatCommand([file])]) {
    const lines = [[], []];
    const onLog = ({ node, text }) => lines[node].push(text);
    await run(packetScenario(PAIR, { seconds: 0.2, 'routing.stack': stack }), { onLog, allowExec: true });
    t.regex(lines[0].shift(), /^the frame for 0 µs is not sent/);
    t.deepEqual(
      lines.map((own) => own.map((line) => JSON.parse(line))),
      expected,
    );
  }
});

/** Retunes, sleeps and sends at random, through the MAC and raw. */
const restless = (node) => {
  const below = (bound) => Math.floor(bound * node.random());
  const isLora = node.tuning.spreadingFactor !== undefined;
  const stepUs = 6 * node.radio.airtimeUs(20);
  const anyTuning = () => ({
    channel: 11 + below(isLora ? 2 : 3),
    txPowerDbm: below(10) - 5,
    ...(isLora && { spreadingFactor: 7 + below(2) }),
  });
  const acts = [
    () => node.tune(anyTuning()),
    () => node.send((node.address + 1) % 25, new Uint8Array(20), anyTuning()),
    () => node.send(-1, new Uint8Array(20)),
    () => node.sendRaw(new Uint8Array(20), { ...anyTuning(), atUs: node.nowUs() + below(stepUs) }),
    () => node.setRadio({ isOn: node.random() < 0.8 }),
  ];
  let heard = 0;
  return {
    onStart: () => node.setTimer(0, below(stepUs)),
    onTimer() {
      acts[below(acts.length)]();
      node.setTimer(0, 1 + below(stepUs));
    },
    onFrame({ rssiDbm, startUs }) {
      heard += rssiDbm + startUs;
      node.report('heard', heard);
    },
  };
};

for (const [model, seconds, spacing] of [
  ['ieee802154', 1.5, 40],
  ['lora', 40, 600],
]) {
  test.serial(`random tunings and faults on ${model} have one result with 0 to 3 workers`, async (t) => {
    const overrides = {
      seconds,
      radio: { model, wakeSeconds: 4e-4, groups: [{ fraction: 0.3, channel: 12, antennaGainDb: 5 }] },
      'channel.fading': { model: 'jakes', dopplerHz: 1 },
      'channel.shadowing': { sigmaDb: 4 },
      'channel.interference': 'aggregated',
      faults: [
        { type: 'crash', fraction: 0.2, fromSeconds: seconds / 3, untilSeconds: seconds / 2 },
        { type: 'jammer', x: 0, y: 0, dutyCycle: 0.3, channels: [12] },
        { type: 'csi-delay', seconds: 0.2, fraction: 0.5 },
      ],
    };
    const results = [];
    for (const workers of [0, 1, 2, 3]) {
      const scenario = packetScenario(grid(5, spacing), { ...overrides, 'routing.stack': stackFile(t, restless) });
      const { fingerprint, reported } = await run(scenario, { workers });
      results.push({ fingerprint, reported });
    }
    t.true(results[0].reported.heard.sum > 0);
    for (const result of results) t.deepEqual(result, results[0]);
  });
}

/** Node 0 sends a frame with each of `options.tunings`. */
const inTurn = (node) => ({
  onStart() {
    if (node.address === 0) for (const tuning of node.options.tunings) node.send(-1, new Uint8Array(5), tuning);
  },
});

async function fieldsOfCapture(t, model, tunings, fields) {
  const pcapFile = join(folderWith(t), 'frames.pcap');
  await runStack(t, inTurn, PAIR, { seconds: 5, radio: { model }, 'routing.options': { tunings } }, { pcap: pcapFile });
  const columns = fields.flatMap((field) => ['-e', field]);
  const text = execFileSync('tshark', ['-r', pcapFile, '-T', 'fields', ...columns], { stdio: 'pipe' });
  return String(text).trim().replaceAll('\t', ' ').replaceAll('True', '1').split('\n');
}

test.serial("tshark reads each frame's channel and spreading factor", async (t) => {
  const hops = [{ channel: 15 }, {}, { channel: 11 }];
  t.deepEqual(await fieldsOfCapture(t, 'ieee802154', hops, ['wpan-tap.ch_num', 'wpan.fcs_ok']), [
    '15 1',
    '26 1',
    '11 1',
  ]);
  const rates = [{ channel: 2, spreadingFactor: 11 }, {}];
  t.deepEqual(await fieldsOfCapture(t, 'lora', rates, ['loratap.channel.frequency', 'loratap.channel.sf']), [
    '868500000 11',
    '868100000 7',
  ]);
});

/** Each node sends one frame on each channel in turn, and the others log what they read. */
const survey = (node) => {
  const [readings, turnUs] = [new Map(), 1000];
  const roundUs = (node.options.nodeCount + 1) * turnUs;
  return {
    onStart() {
      node.setRadio({ isRaw: true });
      for (let round = 0; round <= 16; round++) node.setTimer(round, round * roundUs);
    },
    onTimer(round) {
      if (round === 16) return void [...readings.values()].forEach((link) => void node.log(JSON.stringify(link)));
      node.tune({ channel: 11 + round });
      node.sendRaw(Uint8Array.of(node.address), { atUs: round * roundUs + (node.address + 1) * turnUs });
    },
    onRawFrame({ bytes: [from], rssiDbm }) {
      if (from < node.address) readings.set(from, [...(readings.get(from) ?? []), rssiDbm]);
    },
  };
};

test.serial('readings differ between channels as their covariance says', async (t) => {
  const channel = { alpha: 2.1, delaySpreadSeconds: 5e-9, fading: { model: 'jakes', dopplerHz: 0, ricianKDb: 0 } };
  const overrides = { seconds: 2, channel, 'routing.options': { nodeCount: 100 } };
  const links = (await runStack(t, survey, grid(10, 1), overrides)).logs.flat().filter(({ length }) => length === 16);
  t.true(links.length > 4900);
  // As a separate simulation of the same covariance gives them.
  for (const [apart, modelDb] of Object.entries({ 1: 1.84, 2: 3.1, 3: 4.03, 4: 4.74, 8: 6.16 })) {
    const squares = links.map((link) => meanOf(link.slice(apart).map((dbm, step) => (dbm - link[step]) ** 2)));
    const mean = meanOf(squares);
    const errorDb = Math.sqrt(meanOf(squares.map((square) => (square - mean) ** 2)) / links.length / mean) / 2;
    t.log(`${apart} apart: ${Math.sqrt(mean).toFixed(2)} ± ${errorDb.toFixed(2)} dB`);
    near(t, Math.sqrt(mean), modelDb, 4 * Math.SQRT2 * errorDb);
  }
});

/** Node 0 reports the least SIR, in steps of 0.5 dB, at which node 1's frame survives node 2's of another factor. */
const duel = (node) => {
  const { wanted, other } = node.options;
  const sirDbOf = (round) => -30.25 + round / 2;
  let isFound = false;
  return {
    onStart() {
      node.setRadio({ isRaw: true });
      node.tune({ spreadingFactor: node.address === 2 ? other : wanted });
      if (node.address > 0) for (let round = 0; round < 60; round++) node.setTimer(round, round * 1e7);
    },
    onTimer(round) {
      // The other frame is the longest there is, and starts just after the wanted one is locked onto.
      const lockUs = 4 * 2 ** wanted * 8;
      const atUs = round * 1e7 + 1e5 + (node.address === 2 ? lockUs : 0);
      const txPowerDbm = node.address === 1 ? sirDbOf(round) : 0;
      node.sendRaw(new Uint8Array(node.address === 1 ? 1 : 255), { atUs, txPowerDbm });
    },
    onRawFrame({ startUs }) {
      if (node.address === 0 && !isFound) node.log(String(sirDbOf(Math.floor(startUs / 1e7)) - 0.25));
      isFound = true;
    },
  };
};

test.serial('a LoRa frame survives another spreading factor from the measured SIR on', async (t) => {
  // Croce and others, 2018.
  const table = [
    [null, -8, -9, -9, -9, -9],
    [-11, null, -11, -12, -13, -13],
    [-15, -13, null, -13, -14, -15],
    [-19, -18, -17, null, -17, -18],
    [-22, -22, -21, -20, null, -20],
    [-25, -25, -25, -24, -23, null],
  ];
  for (const [row, limits] of table.entries()) {
    for (const [column, limitDb] of limits.entries()) {
      if (limitDb === null) continue;
      const options = { wanted: 7 + row, other: 7 + column };
      const overrides = { seconds: 600, radio: { model: 'lora' }, 'routing.options': options };
      const { logs } = await runStack(t, duel, [...PAIR, [-10, 0]], overrides);
      t.deepEqual(logs[0], [limitDb], JSON.stringify(options));
    }
  }
});
