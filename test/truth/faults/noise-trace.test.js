import { join } from 'node:path';
import test from 'ava';
import { InputError, run } from 'wanet';
import { readNoiseTrace } from '#src/files/links/read-noise-trace.js';
import { near, SIGMAS } from '../../support/expect.js';
import { folderWith } from '../../support/folder.js';
import { runStack } from '../../support/packets.js';
import { chanceAt } from '../../support/surveys.js';

const traceFile = (t, text) => join(folderWith(t, { 'noise.txt': text }), 'noise.txt');
const traceOf = (t, readings, keys = {}) => ({ type: 'noise-trace', file: traceFile(t, readings.join('\n')), ...keys });

/** Reads the channel in the middle of each millisecond. */
const meter = (node) => ({
  onStart: () => node.setTimer(0, 500),
  onTimer() {
    node.setTimer(0, 1000);
    node.log(node.channelDbm().toFixed(6));
  },
});

const sender = (node) => {
  const send = () => node.address === 0 && node.send(-1, new Uint8Array(89));
  return { onStart: send, onSent: send };
};
/** At 10 m a frame has −76.7 dBm. */
const PAIR = [
  [0, 0],
  [10, 0],
];

test('the trace is the noise: it loops, and the floor is not added to it', async (t) => {
  const faults = [traceOf(t, [-100, -90, -106.99], { aligned: true, fromSeconds: 0.002, nodes: ['1'] })];
  const { logs, warnings } = await runStack(t, meter, PAIR, { seconds: 0.007, faults });
  t.deepEqual(logs[1], [-106.99, -106.99, -100, -90, -106.99, -100, -90]);
  t.deepEqual([new Set(logs[0]), warnings], [new Set([-106.99]), []]);
});

test('each node starts at a place of its own', async (t) => {
  const readings = Array.from({ length: 1000 }, (_, index) => -100 + index / 100);
  const { logs } = await runStack(t, meter, [...PAIR, [5, 5]], { seconds: 0.002, faults: [traceOf(t, readings)] });
  t.is(new Set(logs.map(([first]) => first)).size, 3);
  for (const [first, second] of logs) near(t, (second - first + 10) % 10, 0.01, 1e-5);
});

test('each bit counts at the noise of its own time', async (t) => {
  // Loud for one byte's time in every two, so for half of any frame.
  const faults = [traceOf(t, [-75.2, -106], { sampleSeconds: 32e-6, nodes: ['1'] })];
  const { mac } = await runStack(t, sender, PAIR, { seconds: 10, faults });
  const chance = Math.sqrt(chanceAt(-1.5, 100));
  near(t, mac.received / mac.sent, chance, SIGMAS * Math.sqrt((chance * (1 - chance)) / mac.sent));
});

test('loud noise keeps the channel busy', async (t) => {
  const { mac } = await runStack(t, sender, PAIR, { faults: [traceOf(t, [-80])] });
  t.true(mac.sent === 0 && mac.channelBusy > 0);
});

test('readings below the floor count as the floor, with a warning', async (t) => {
  const overrides = {
    seconds: 0.002,
    'channel.linkBudget.noiseFloorDbm': -95,
    faults: [traceOf(t, [-99, -90], { aligned: true })],
  };
  const { logs, warnings } = await runStack(t, meter, PAIR, overrides);
  t.deepEqual(logs[0], [-95, -90]);
  t.regex(warnings[0], /50% of the readings lie below the noise floor.*noiseFloorDbm to -99/);
});

test('on the ideal radio a steady trace is a higher noise floor, and needs a link budget', async (t) => {
  const scenario = (noiseFloorDbm, faults) => ({
    slots: 100,
    warmupSlots: 0,
    topology: { nodes: PAIR.map(([x, y], id) => ({ id, x, y })) },
    channel: noiseFloorDbm && { linkBudget: { txPowerDbm: 0, lossAt1mDb: 40, noiseFloorDbm } },
    knowledge: { mode: 'ideal' },
    routing: { agent: 'nn' },
    traffic: { model: 'none' },
    faults,
  });
  const faults = [traceOf(t, [-90])];
  const [traced, raised] = [await run(scenario(-100, faults)), await run(scenario(-90, []))];
  near(t, traced.adorp.mean / raised.adorp.mean, 1, 1e-6);
  await t.throwsAsync(run(scenario(undefined, faults)), {
    instanceOf: InputError,
    message: /needs channel\.linkBudget/,
  });
});

test('a trace may have a header, comments, blank lines and decimal commas, but nothing else', (t) => {
  const read = (text) => [...readNoiseTrace(traceFile(t, text))];
  t.deepEqual(
    read('\uFEFFnoise (dBm)\r\n# hall\r\n-98\r\n\r\n -97,5 \r\n"-60"\r\n-91 dBm\r\n'),
    [-98, -97.5, -60, -91],
  );
  t.throws(() => read('-98\n98\n'), { message: /noise\.txt:2: "98" is not negative/ });
  t.throws(() => read('-98\n1,-97\n'), { message: /noise\.txt:2: "1,-97" is not one reading/ });
  t.throws(() => read('noise\n'), { message: /no readings in this file/ });
});

test('a lone frame that noise destroys is too weak, and has not collided', async (t) => {
  // Bursts strike some frames as they are locked onto, and others later.
  const faults = [traceOf(t, [-60, -60, ...Array(18).fill(-106)], { nodes: ['1'] })];
  const { sent, received, lost } = (await runStack(t, sender, PAIR, { seconds: 2, faults })).frames.broadcast;
  t.true(received < 0.9 * sent);
  t.is(lost.collided, 0);
  // The last frame may still be on the air.
  near(t, lost.tooWeak, sent - received, 1);
});
