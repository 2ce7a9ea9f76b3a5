import { join } from 'node:path';
import test from 'ava';
import { loadScenario, run, withOverrides } from 'wanet';
import { folderWith } from '../support/folder.js';
import { direct, packetScenario, runStack, stackFile } from '../support/packets.js';
import { small } from '../support/scenarios.js';

const PAIR = [
  [0, 0],
  [10, 0],
];
const TOPOLOGY = 'topology: { nodes: [{ id: a, x: 0, y: 0 }, { id: b, x: 9, y: 0 }] }\n';
const WPAN = 'radio: { model: ieee802154 }\n';

for (const [text, message] of [
  [`${WPAN}mac: { pTx: 0.15 }`, /s.yaml:3: mac.pTx: means nothing on the ieee802154 radio/],
  [`${WPAN}slotSeconds: 0.001`, /s.yaml:3: slotSeconds: means nothing .* 0.000016 s/],
  [`${WPAN}traffic: { model: saturated, buffer: 5 }`, /traffic.buffer: .* traffic.backlog/],
  ['radio: { model: ieee802154, spreadingFactor: 9 }', /radio.spreadingFactor: unknown key for the model "ieee802154"/],
  ['radio: { cca: peak }', /radio.cca: unknown key/],
  ['routing: { stack: flood }', /s.yaml:2: routing.stack: means nothing on the ideal radio/],
  ['faults: [{ type: clock-drift, ppm: 1 }]', /faults.0.type: clock-drift means nothing on the ideal radio/],
  [`${WPAN}routing: { stack: nothing }`, /s.yaml:3: routing.stack: unknown stack "nothing"/],
  [`${WPAN}traffic: { payloadBytes: 126 }`, /traffic.payloadBytes: does not fit a frame/],
  [`${WPAN}traffic: { payloadBytes: 7 }`, /traffic.payloadBytes: must be at least 8/],
  [`${WPAN}traffic: { to: c }`, /traffic.to: no node has the id "c"/],
  ['seconds: 1\nslots: 1000', /s.yaml:2: seconds: cannot stand beside slots/],
  ['faults: [{ type: crash, from: 1, fromSeconds: 1 }]', /faults.0.fromSeconds: cannot stand beside from/],
  ['seconds: 0.0001', /seconds: is less than half a slot/],
  [`${WPAN}seconds: 2e9`, /seconds: must be at most 999999990/],
  ['channel: { linkBudget: { txPowerDbm: 0 } }', /channel.linkBudget.lossAt1mDb: is missing/],
]) {
  test(`a scenario is refused: ${message.source}`, async (t) => {
    const file = join(folderWith(t, { 's.yaml': `${TOPOLOGY}${text}\n` }), 's.yaml');
    await t.throwsAsync(async () => run(loadScenario(file)), { name: 'InputError', message });
  });
}

for (const [create, message] of [
  [
    (node) => ({ onStart: () => node.send(1, new Uint8Array(117)) }),
    /gave send 117 bytes, .* at most 116 \(stack.js:1\)/,
  ],
  [(node) => ({ onStart: () => node.sendRaw(new Uint8Array(126)) }), /at most 125/],
  [(node) => ({ onStart: () => node.send(2, new Uint8Array(1)) }), /unknown address 2: nodes are 0 to 1/],
  [(node) => ({ onStart: () => node.send(1, [1, 2]) }), /must be a Uint8Array/],
  [(node) => ({ onStart: () => node.setTimer(0, Number.NaN) }), /timer 0 has the delay NaN/],
  [
    (node) => ({ onStart: () => node.setTimer(0, 1600), onTimer: () => node.setTimer(0, 0) }),
    /node \d at 0.001600 s: .* no time passed, and it sets timer 0 with no delay again \(stack.js:1\)/,
  ],
  [
    (node) => ({ onStart: () => Array.from({ length: 1e5 }, () => node.log('1')) }),
    /node 0 at 0.000000 s: it floods its log.*\nIts last log lines/,
  ],
  [() => ({ onRecieve() {} }), /no hook onRecieve/],
  [() => ({ choose: () => 0 }), /an agent, not a stack/],
]) {
  test(`a stack fails: ${message.source}`, async (t) => {
    await t.throwsAsync(runStack(t, create, PAIR), { name: 'RunError', message });
  });
}

test('a stack that never returns ends the run with its node and time, on any thread', async (t) => {
  const hangs = (node) => ({
    onStart: () => node.address === 1 && node.setTimer(0, 1600),
    onTimer() {
      for (;;);
    },
  });
  for (const workers of [0, 2]) {
    const running = runStack(t, hangs, PAIR, { 'routing.agentTimeoutSeconds': 1.5 }, { workers });
    await t.throwsAsync(running, { message: /node 1 at 0.001600 s: no answer within 1.5 s/ });
  }
});

test('with crash-node a failed stack stays off, and the others go on', async (t) => {
  const create = (node) => ({ onStart: () => node.send(node.address === 0 ? 7 : -1, new Uint8Array(1)) });
  const faults = [{ type: 'crash', nodes: [0], from: 10, until: 20 }];
  const { agentFailures, perNode } = await runStack(t, create, PAIR, {
    'routing.onAgentFailure': 'crash-node',
    faults,
  });
  t.deepEqual(
    agentFailures.map(({ node }) => node),
    ['0'],
  );
  t.deepEqual(
    perNode.map(({ isDown, sent }) => [isDown, sent]),
    [
      [true, 0],
      [false, 1],
    ],
  );
});

test('groups have their own stack and options', async (t) => {
  const shows = (node) => ({ onStart: () => node.log(JSON.stringify([node.options.a, node.options.b])) });
  const groups = [
    { nodes: [1], options: { b: 3 } },
    { nodes: [2], stack: stackFile(t, () => ({})) },
  ];
  const { logs, warnings } = await runStack(t, shows, [...PAIR, [5, 5]], {
    'routing.options': { a: 1, b: 2, c: 0 },
    'routing.groups': groups,
  });
  t.deepEqual(logs, [[[1, 2]], [[1, 3]], []]);
  t.deepEqual(warnings, ['no stack read the option c: is it misspelt?']);
});

test('keys in seconds equal their twins, and follow a change of the slot', async (t) => {
  const inSeconds = withOverrides(small(), {
    seconds: 0.3,
    warmupSeconds: 0.05,
    faults: [{ type: 'csi-delay', seconds: 0.01, fromSeconds: 0.1 }],
  });
  const inSlots = small({ faults: [{ type: 'csi-delay', slots: 10, from: 100 }] });
  t.is((await run(inSeconds)).fingerprint, (await run(inSlots)).fingerprint);
  t.like(withOverrides(inSeconds, { slotSeconds: 0.002 }), { slots: 150, warmupSlots: 25 });
  t.like(withOverrides(inSeconds, { slots: 7 }), { slots: 7, seconds: undefined });
  t.is(withOverrides(packetScenario(PAIR), { 'radio.model': 'lora', 'radio.bandwidthHz': 320_000 }).slots, 10_000);
});

test("a result's scenario runs again as it is", async (t) => {
  const overrides = { traffic: { everySeconds: 0.1 }, 'traffic.model': 'poisson', 'radio.chip': 'at86rf231' };
  const { scenario, fingerprint } = await runStack(t, direct, PAIR, overrides);
  t.is((await run(JSON.parse(JSON.stringify(scenario)))).fingerprint, fingerprint);
});

test('fading that is faster than a frame gets a warning', async (t) => {
  const warningsAt = async (dopplerHz) =>
    (await runStack(t, direct, PAIR, { 'channel.fading': { model: 'jakes', dopplerHz } })).warnings;
  t.deepEqual(await warningsAt(600), []);
  t.regex((await warningsAt(800))[0], /changes within 0.479 ms and a frame lasts 0.544 ms/);
});
