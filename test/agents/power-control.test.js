import { join } from 'node:path';
import test from 'ava';
import { run } from 'wanet';
import { near, nearShare } from '../support/expect.js';
import { folderWith } from '../support/folder.js';
import { direct, distanceForSnr, packetScenario } from '../support/packets.js';

const pairAt = (metres) => [
  [0, 0],
  [metres, 0],
];

function runPair(metres, overrides) {
  const setting = { seconds: 30, warmupSeconds: 20, 'routing.stack': 'collect' };
  const traffic = { model: 'poisson', to: '0', everySeconds: 3 };
  return run(packetScenario(pairAt(metres), { ...setting, traffic, ...overrides }), { workers: 0 });
}

/** Sends each message straight to the sink, and logs the RSSI of each frame that it gets. */
function directFile(t) {
  const source = `import { withAcks, withPowerControl } from 'wanet/agent';
    const create = (node) => ({ ...(${direct})(node), onFrame(frame) { node.deliver(frame.bytes); node.log(frame.rssiDbm); } });
    export default withAcks(withPowerControl({ name: 'direct', create }));`;
  return join(folderWith(t, { 'direct.js': source }), 'direct.js');
}

async function levelsAt(t, metres, overrides) {
  const levels = [];
  const traffic = { model: 'poisson', to: '0', everySeconds: 10 };
  const scenario = packetScenario(pairAt(metres), {
    seconds: 100,
    traffic,
    'routing.stack': directFile(t),
    ...overrides,
  });
  await run(scenario, { workers: 0, onLog: ({ text }) => levels.push(Number(text)) });
  return levels;
}

test('a unicast goes at the least of the chip’s powers that leaves the margin, once there is a reading', async (t) => {
  // The cc2420 reads −77 dBm here, 18 dB above its sensitivity.
  for (const [powerMarginDb, cutDb] of [
    [2, 15],
    [4, 10],
    [12, 5],
    [18.5, 0],
  ]) {
    const overrides = { 'radio.chip': 'cc2420', 'routing.options': { powerMarginDb } };
    const [first, ...later] = await levelsAt(t, distanceForSnr(30), overrides);
    t.is(first, -77);
    t.deepEqual(new Set(later), new Set([-77 - cutDb]));
  }
});

test('power control on LoRa sees past the chip’s highest SNR, and drops a reading that is too old', async (t) => {
  // 20 dBm arrive at −99.2 dBm, which is 25.3 dB above the weakest frame.
  const setting = {
    radio: { model: 'lora', chip: 'sx1276' },
    'channel.linkBudget': { txPowerDbm: 20, lossAt1mDb: 29.2 },
  };
  const levels = await levelsAt(t, 1000, { ...setting, 'routing.options': { powerMarginDb: 3 } });
  near(t, levels.at(-1), -99.2 - 22, 1e-6);
  const wary = await levelsAt(t, 1000, { ...setting, 'routing.options': { powerMarginDb: 3, powerMaxAgeSeconds: 0 } });
  near(t, Math.min(...wary), -99.2, 1e-6);
});

test('a Rayleigh reading that says nothing loses a frame with the chance 1/(1 + margin)', async (t) => {
  const source = `import { withPowerControl } from 'wanet/agent';
    export default withPowerControl({ name: 'poll', create: (node) => ({
      onStart: () => node.setTimer(0, 1e5 * (1 + 5 * node.address)),
      onTimer() { node.send(node.address ? 0 : -1, new Uint8Array(1)); node.setTimer(0, 1e6); },
    }) });`;
  const { frames } = await run(
    packetScenario(pairAt(2000), {
      seconds: 2000,
      radio: { model: 'lora' },
      'channel.linkBudget': { txPowerDbm: 13, lossAt1mDb: 13 },
      'channel.fading': { model: 'iid' },
      'routing.stack': join(folderWith(t, { 'poll.js': source }), 'poll.js'),
      'routing.options': { powerMarginDb: 3 },
    }),
    { workers: 0 },
  );
  // Whole steps add half a dB to the margin on average. The mean is 25 dB above the least, so the power seldom runs out.
  const chance = 1 / (1 + 10 ** 0.35);
  near(t, frames.unicast.lost.tooWeak / frames.unicast.sent, chance, 4 * Math.sqrt((chance * (1 - chance)) / 2000));
});

test('each built-in stack that sends unicasts draws the current of the lower power', async (t) => {
  for (const stack of ['collect', 'aodv', 'geographic']) {
    const options = { powerMarginDb: 4, ...(stack === 'geographic' && { beaconSeconds: 15 }) };
    const { perNode, deliveryRatio } = await runPair(distanceForSnr(30), {
      seconds: 100,
      'traffic.everySeconds': 0.5,
      'radio.chip': 'cc2420',
      'routing.stack': stack,
      'routing.options': options,
    });
    const { millijoules, seconds } = perNode[1];
    t.true(deliveryRatio > 0.99);
    // At −10 dBm. The few broadcasts take 17.4 mA.
    nearShare(t, (millijoules / 3 - 18.8 * seconds.listening) / seconds.sending, 11.2, 0.02, stack);
  }
});

test('after a failure power control goes back to full power, so readings that flatter a link lose no message', async (t) => {
  const overrides = { 'radio.chip': 'cc2420', 'routing.options': { powerMarginDb: 0 } };
  const groups = [{ nodes: ['1'], txPowerDbm: -10 }];
  const result = await runPair(distanceForSnr(30), { ...overrides, 'radio.groups': groups, 'traffic.drainSeconds': 2 });
  t.is(result.deliveryRatio, 1);
  t.true(result.mac.noAck >= result.messages.delivered);
  t.regex(result.warnings.join(), /powerMarginDb takes each neighbour to send at the node's own power/);
});

test('power control that cannot act is refused, or gets a warning', async (t) => {
  const refuses = (options, message, more) =>
    t.throwsAsync(runPair(20, { 'routing.options': options, ...more }), { message });
  await refuses({ powerMarginDb: -1 }, /powerMarginDb must be a number from 0 to 300/);
  await refuses({ powerMargin: 3 }, /Did you mean "powerMarginDb"/);
  await refuses({ powerMaxAgeSeconds: 3 }, /acts only with powerMarginDb/);
  await refuses({ powerMarginDb: 3 }, /needs a radio with one rate/, { 'radio.model': 'ieee80211' });
  const { warnings } = await runPair(20, { 'routing.stack': 'flood', 'routing.options': { powerMarginDb: 3 } });
  t.regex(warnings.join(), /powerMarginDb has no effect on flood/);
});
