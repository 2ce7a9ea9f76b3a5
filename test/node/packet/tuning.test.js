/** Tunings and timed frames, through whole runs. At 10 m a frame of 0 dBm arrives with −76.7 dBm. */

import { join } from 'node:path';
import test from 'ava';
import { describeLayout, run } from 'wanet';
import { near } from '../../support/expect.js';
import { folderWith } from '../../support/folder.js';
import { packetScenario, runLoad, runStack, stackFile } from '../../support/packets.js';

const line = (...xs) => xs.map((x) => [x, 0]);
const PAIR = line(0, 10);

/** `options.script[address]` lists [time in µs, call, ...arguments]. The text "bytes" stands for ten of them. */
const scripted = (node) => {
  const steps = node.options.script[node.address] ?? [];
  const say = (...values) => node.log(JSON.stringify(values));
  const heard = ({ startUs, tuning, rssiDbm }) => say('heard', startUs, tuning, Number(rssiDbm.toFixed(1)));
  return {
    onStart: () => steps.forEach(([atUs], step) => void node.setTimer(step, atUs)),
    onTimer(step) {
      const [, call, ...values] = steps[step];
      if (node[call](...values.map((value) => (value === 'bytes' ? new Uint8Array(10) : value))) === false)
        say('refused');
    },
    onFrame: heard,
    onRawFrame: heard,
    onSent: ({ status }) => say(status),
    onRawSent: ({ isLate }) => isLate && say('late'),
  };
};

/** The emulator's own lines in the log are kept as text. */
async function play(t, script, overrides = {}, points = PAIR) {
  const logs = points.map(() => []);
  const onLog = ({ node, text }) => logs[node].push(text.startsWith('[') ? JSON.parse(text) : text);
  const settings = { 'routing.stack': stackFile(t, scripted), 'routing.options': { script }, ...overrides };
  return { ...(await run(packetScenario(points, settings), { onLog })), logs };
}

const RAW = [0, 'setRadio', { isRaw: true }];
const kinds = (log) => log.map(([kind]) => kind);

test('a frame with its own tuning keeps the radio until its acknowledgement, and then gives it back', async (t) => {
  const script = [
    [[0, 'send', 1, 'bytes', { channel: 15, txPowerDbm: -10 }]],
    [
      [20_000, 'send', 0, 'bytes'],
      [90_000, 'send', 0, 'bytes', { channel: 26 }],
    ],
  ];
  const { logs } = await play(t, script, { 'radio.groups': [{ nodes: ['1'], channel: 15 }] });
  t.deepEqual(logs.map(kinds), [
    ['succeeded', 'heard'],
    ['heard', 'noAck', 'succeeded'],
  ]);
  t.deepEqual(logs[1][0].slice(2), [{ channel: 15 }, -86.7]);
});

test('a node that retunes on hearing a frame still acknowledges it on the old channel', async (t) => {
  const stack = (node) => ({
    onStart: () => node.address === 0 && node.send(1, new Uint8Array(5)),
    onFrame: () => node.tune({ channel: 11 }),
    onSent: ({ status, attempts }) => node.log(JSON.stringify([status, attempts])),
  });
  t.deepEqual((await runStack(t, stack, PAIR)).logs[0], [['succeeded', 1]]);
});

test("a timed frame starts within a slot of its time, and its start is read by the listener's clock", async (t) => {
  const times = [1000, 5008, 20_001, 300_015];
  const sender = times.map((atUs, step) => [step === 0 ? 0 : times[step - 1] + 1000, 'sendRaw', 'bytes', { atUs }]);
  for (const isOn of [true, false]) {
    const script = [[[0, 'setRadio', { isOn }], ...sender], [RAW]];
    const { logs, perNode } = await play(t, script, { 'radio.wakeSeconds': 400e-6 });
    t.deepEqual(
      logs[1].map(([, startUs]) => startUs),
      [1008, 5008, 20_016, 300_016],
    );
    if (!isOn) near(t, perNode[0].seconds.listening, 4 * 400e-6, 1e-9);
  }
  const faults = [{ type: 'clock-drift', ppm: 1000, nodes: ['1'] }];
  const { logs } = await play(t, [sender, [RAW]], { faults });
  t.true(Math.abs(logs[1][3][1] - 300_016) > 1 && Math.abs(logs[1][3][1] - 300_016) <= 301);
});

test('a time that has passed or is too near fails, and the log and the result say so', async (t) => {
  const sender = [500, 1776, 1792].map((atUs) => [1600, 'sendRaw', 'bytes', { atUs }]);
  const { logs, warnings } = await play(t, [sender, [RAW]]);
  t.deepEqual(logs[0], [
    'the frame for 500 µs is not sent: it is 1600 µs, and that time has passed',
    ['refused'],
    'the frame for 1776 µs is not sent: it is 1600 µs, and the radio can start at 1792 µs at the soonest',
    ['refused'],
  ]);
  t.is(logs[1][0][1], 1792);
  t.regex(warnings.join(), /raw frames were not sent, 2 in all/);
});

test('a timed frame whose time the MAC has taken is reported as late', async (t) => {
  const sender = [
    [0, 'send', -1, 'bytes'],
    [208, 'sendRaw', 'bytes', { atUs: 600 }],
  ];
  const { logs } = await play(t, [sender], { 'radio.cca': 'off' });
  t.deepEqual(logs[0].at(-1), ['late']);
});

test('waking and retuning leave a radio deaf for just their time', async (t) => {
  const radio = { model: 'ieee802154', wakeSeconds: 320e-6, retuneSeconds: 160e-6 };
  const ways = [
    [320, [0, 'setRadio', { isOn: false }], ['setRadio', { isOn: true }]],
    [160, [0, 'tune', { channel: 11 }], ['tune', { channel: 26 }]],
  ];
  for (const [us, away, back] of ways) {
    const counts = [];
    for (const leadUs of [us, us - 16]) {
      const script = [[[0, 'sendRaw', 'bytes', { atUs: 8000 }]], [RAW, away, [8000 - leadUs, ...back]]];
      counts.push((await play(t, script, { radio })).logs[1].length);
    }
    t.deepEqual(counts, [1, 0]);
  }
});

test('an antenna counts at both ends, on top of the power of its group', async (t) => {
  const script = [[[0, 'send', -1, 'bytes']], [[50_000, 'send', -1, 'bytes']]];
  const { logs } = await play(t, script, { 'radio.groups': [{ nodes: ['0'], txPowerDbm: 3, antennaGainDb: 6 }] });
  t.deepEqual([logs[1][0][3], logs[0][1][3]], [-67.7, -70.7]);
});

/** Nodes 1 and 2 send at once, from the same distance. Gives whether node 0 receives the frame of node 1. */
async function survives(t, wanted, other, overrides) {
  const at = (tuning) => [[0, 'sendRaw', 'bytes', { atUs: 50_000, ...tuning }]];
  const script = [[RAW, [0, 'tune', wanted]], at(wanted), at(other)];
  const { logs } = await play(t, script, { seconds: 2, ...overrides }, line(0, 10, -10));
  return logs[0].length === 1;
}

test('a frame 1, 2 and 3 channels away counts 33, 48 and 54 dB weaker', async (t) => {
  // Frames survive an SIR of 3 dB, and none is locked onto below −5 dB.
  for (const [channel, rejectionDb] of [
    [14, 33],
    [17, 48],
    [18, 54],
    [26, 54],
  ]) {
    const atSir = (sirDb) => survives(t, { channel: 15, txPowerDbm: 0 }, { channel, txPowerDbm: rejectionDb - sirDb });
    t.deepEqual([await atSir(3), await atSir(-5.1)], [true, false]);
  }
});

test('a LoRa frame feels nothing of another channel', async (t) => {
  t.true(await survives(t, { channel: 0 }, { channel: 1, txPowerDbm: 100 }, { radio: { model: 'lora' } }));
});

test('a higher spreading factor in a group reaches further, also where far frames are grouped', async (t) => {
  // The SNR is −17 dB: SF 7 needs −7.5, and SF 12 needs −20.
  const points = line(0, 10 ** ((13 - 31.2 + 117 + 17) / 30));
  const heard = async (groups) => {
    const overrides = { seconds: 5, radio: { model: 'lora', groups }, 'channel.interference': 'aggregated' };
    return (await play(t, [[[0, 'send', -1, 'bytes']]], overrides, points)).logs[1].length;
  };
  t.deepEqual([await heard([]), await heard([{ spreadingFactor: 12 }])], [0, 1]);
});

test('two saturated links on distant channels each carry what one does alone', async (t) => {
  const links = (to) => [
    [0, 0, 1, 0],
    [10, 0, -2, 0],
    [0, 5, to, 0],
    [10, 5, -2, 0],
  ];
  const carried = async (to, channel) => {
    const { perNode } = await runLoad(t, links(to), { 'radio.groups': [{ nodes: ['2', '3'], channel }] });
    return perNode[0].succeeded;
  };
  const alone = await carried(-2, 11);
  t.is(await carried(3, 11), alone);
  t.true((await carried(3, 26)) < 0.7 * alone);
});

test('a jammer takes only its channels', async (t) => {
  const sender = [15, 26].map((channel, step) => [step * 1e5, 'sendRaw', 'bytes', { channel }]);
  const listener = [RAW, [0, 'tune', { channel: 15 }], [50_000, 'tune', { channel: 26 }]];
  const faults = [{ type: 'jammer', x: 10, y: 1, channels: [26] }];
  const { logs } = await play(t, [sender, listener], { faults });
  t.deepEqual(
    logs[1].map(([, , { channel }]) => channel),
    [15],
  );
});

test('measured links take the rows of the channel that a frame is on', async (t) => {
  const table = 'src,dst,channel,rssi\n0,1,11,-60\n0,1,26,-70\n1,0,11,-61\n1,0,26,-71\n';
  const file = join(folderWith(t, { 'links.csv': table }), 'links.csv');
  const sender = [26, 11].map((channel, step) => [step * 1e5, 'sendRaw', 'bytes', { channel }]);
  const overrides = { channel: { links: { file } } };
  const { logs } = await play(t, [sender, [RAW, [50_000, 'tune', { channel: 11 }]]], overrides);
  t.deepEqual(
    logs[1].map(([, , , rssiDbm]) => rssiDbm),
    [-70, -60],
  );
  await t.throwsAsync(play(t, [[[0, 'tune', { channel: 12 }]]], overrides), {
    message: /the file of measured links has no channel 12: it has 11, 26/,
  });
});

test('a tuning that the radio or its chip lacks is an error that names those it has', async (t) => {
  const tune = (tuning) => [[[0, 'tune', tuning]]];
  const cases = [
    [[], { 'radio.channel': 27 }, /radio\.channel: this radio has no channel 27: it has 11 to 26/],
    [[], { 'radio.groups': [{ spreadingFactor: 9 }] }, /groups\.0\.spreadingFactor: .* no spreading factor to set/],
    [[], { 'radio.groups': [{ nodes: ['x'] }] }, /radio\.groups\.0\.nodes/],
    [[], { faults: [{ type: 'jammer', x: 0, y: 0, channels: [5] }] }, /no channel 5: it has 11 to 26/],
    [[], { radio: { model: 'lora', spreadingFactor: 13 } }, /no spreading factor 13: it has 7 to 12/],
    [tune({ channel: 11.5 }), {}, /no channel 11\.5: it has 11 to 26/],
    [tune({ chanel: 11 }), {}, /no "chanel"\..*channel/],
    [tune({ spreadingFactor: 6 }), { radio: { model: 'lora' } }, /no spreading factor 6: it has 7 to 12/],
    [tune({ txPowerDbm: 9 }), { 'radio.chip': 'nrf52840' }, /9 dBm: it has -40, .*8 dBm/],
    [[[[0, 'sendRaw', 'bytes', { atUs: 'soon' }]]], {}, /atUs must be a time, not soon/],
  ];
  for (const [script, overrides, message] of cases) await t.throwsAsync(play(t, script, overrides), { message });
});

test('forecasts follow the groups, and nodes that are tuned apart get a warning', async (t) => {
  // The run's own range is about 140 m.
  const far = line(0, 200);
  const warningsWith = async (groups, points) =>
    (await play(t, [], { seconds: 0.01, 'radio.groups': groups }, points)).warnings.join('\n');
  const partsWith = (groups, points) => describeLayout(packetScenario(points, { 'radio.groups': groups })).parts.count;
  const [mast, shouter, apart] = [{ antennaGainDb: 9 }, { txPowerDbm: 9 }, { channel: 11 }].map((group) => [
    { nodes: ['0'], ...group },
  ]);
  t.regex(await warningsWith([], far), /falls into 2 parts/);
  t.notRegex(await warningsWith(mast, far), /falls into/);
  t.regex(await warningsWith(shouter, far), /falls into 2 parts/);
  t.regex(await warningsWith(apart, PAIR), /channel 11 \("0"\), channel 26 \("1"\)\..* never hear each other/);
  t.deepEqual(
    [partsWith([], far), partsWith(mast, far), partsWith(shouter, far), partsWith(apart, PAIR)],
    [2, 1, 2, 2],
  );
});
