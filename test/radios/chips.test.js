/** Each chip's figures, as a run shows them, and LoRa's presets. */

import test from 'ava';
import { run, withOverrides } from 'wanet';
import { near } from '../support/expect.js';
import { packetScenario, runStack } from '../support/packets.js';
import { runScripts } from '../support/scripted.js';

/** At α = 3, on 802.15.4 at 0 dBm. */
const metresFor = (dbm) => 10 ** ((-46.7 - dbm) / 30);
const BROADCAST = [[0, 'send', -1, 20]];
const PAIR = [
  [0, 0],
  [5, 0],
];

for (const [chip, sensitivityDbm, ccaDbm] of [
  ['cc2420', -95, -77],
  ['at86rf231', -101, -77],
  ['nrf52840', -100, -75],
]) {
  test(`the ${chip} receives from ${sensitivityDbm} dBm, and finds the channel busy from ${ccaDbm} dBm`, async (t) => {
    const points = [
      [0, 0],
      [metresFor(sensitivityDbm + 0.1), 0],
      [metresFor(sensitivityDbm - 0.1), 0],
    ];
    const { seen } = await runScripts(t, points, [BROADCAST], { 'radio.chip': chip });
    t.deepEqual([seen(1, 'frame').length, seen(2, 'frame').length], [1, 0]);
    const statusAt = async (dbm, overrides) => {
      const faults = [{ type: 'jammer', x: 0, y: metresFor(dbm) }];
      return (await runScripts(t, PAIR, [BROADCAST], { 'radio.chip': chip, faults, ...overrides })).seen(0, 'sent')[0]
        .status;
    };
    t.is(await statusAt(ccaDbm - 0.1), 'succeeded');
    t.is(await statusAt(ccaDbm + 0.1), 'channelBusy');
    t.is(await statusAt(-85, { 'radio.ccaDbm': -90 }), 'channelBusy');
  });
}

test("a LoRa chip's SNR has steps and a ceiling, and the sx1262's RSSI holds the noise", async (t) => {
  const read = async (chip) => {
    const radio = { model: 'lora', chip };
    const { seen } = await runScripts(t, [...PAIR, [2500, 0]], [BROADCAST], { radio, seconds: 1 });
    return [1, 2].map((node) => seen(node, 'frame')[0]);
  };
  const signalDbm = 13 - 31.2 - 30 * Math.log10(2500);
  const [close, far] = await read('sx1276');
  t.deepEqual([close.snrDb, far.snrDb], [10, -3.25]);
  near(t, far.rssiDbm, signalDbm, 1e-6);
  near(t, (await read('sx1262'))[1].rssiDbm, 10 * Math.log10(10 ** (signalDbm / 10) + 10 ** -11.7), 1e-6);
  near(t, (await read(undefined))[1].snrDb, signalDbm + 117, 1e-6);
});

const atPowers = (node) => ({
  onStart() {
    if (node.address === 0)
      for (const txPowerDbm of node.options.powers) node.send(-1, new Uint8Array(20), { txPowerDbm });
  },
});

test("the sending current follows each frame's power", async (t) => {
  const milliampsOf = async (powers, overrides) => {
    const result = await runStack(t, atPowers, PAIR, { 'routing.options': { powers }, ...overrides });
    return result.energy.millijoules.sending / 3 / result.perNode[0].seconds.sending;
  };
  const nrf = { 'radio.chip': 'nrf52840' };
  const sx1262 = { radio: { model: 'lora', chip: 'sx1262' } };
  near(t, await milliampsOf([0, 4, 8], nrf), (4.8 + 9.6 + 14.8) / 3, 1e-9);
  near(t, await milliampsOf([6], { ...nrf, 'channel.linkBudget.txPowerDbm': 6 }), 12.2, 1e-9);
  near(t, await milliampsOf([4], { ...nrf, 'radio.sendingMilliamps': 10 }), 20, 1e-9);
  near(t, await milliampsOf([0, 10, 14, 22], sx1262), (40.6 + 70.5 + 89.3 + 117.9) / 4, 1e-9);
  near(t, await milliampsOf([-60, 20]), (8.5 + 17.4) / 2, 1e-9);
});

test('a power that the chip lacks is named beside those it has: a warning in the budget, an error in a group', async (t) => {
  const withChip = (overrides) => run(packetScenario(PAIR, { 'radio.chip': 'nrf52840', ...overrides }));
  const { warnings } = await withChip({ 'channel.linkBudget.txPowerDbm': 1 });
  t.regex(warnings.join('\n'), /linkBudget\.txPowerDbm.*1 dBm.*-40, -20, .*0, 2, .*8 dBm/);
  await t.throwsAsync(withChip({ 'radio.groups': [{ nodes: [0], txPowerDbm: 1 }] }), {
    message: /groups.*txPowerDbm.*1 dBm.*-40, -20, .*0, 2, .*8 dBm/,
  });
});

test('a preset sets the modem, under the keys that are given, and also in a saved scenario', async (t) => {
  const modemOf = ({ radio }) => [radio.spreadingFactor, radio.bandwidthHz, radio.codingRate, radio.preambleSymbols];
  const scenario = packetScenario(PAIR, { radio: { model: 'lora', preset: 'long-fast', codingRate: 6 } });
  t.deepEqual(modemOf(scenario), [11, 250_000, 6, 16]);
  const saved = (await run(scenario)).scenario;
  const changed = await run(withOverrides(saved, { 'radio.preset': 'meshcore', 'radio.preambleSymbols': 8 }));
  t.deepEqual(modemOf(changed.scenario), [8, 62_500, 5, 8]);
  t.like(changed.scenario, { slotSeconds: 32 / 62_500, channel: { linkBudget: { noiseFloorDbm: -120 } } });
  t.throws(() => withOverrides(saved, { 'radio.preset': 'longfast' }), { message: /radio\.preset.*long-fast/ });
});

test('a warning advises only a power that the chip has', async (t) => {
  const adviceOf = async (chip, dbm) => {
    const { warnings } = await run(
      packetScenario(
        [
          [0, 0],
          [metresFor(dbm), 0],
        ],
        { 'radio.chip': chip },
      ),
    );
    t.regex(warnings[0], /falls into 2 parts/);
    return /txPowerDbm=(\S+)/.exec(warnings[0])?.[1];
  };
  t.is(await adviceOf('cc2420', -97), undefined);
  t.regex(await adviceOf('nrf52840', -100.5), /^[2-8]$/);
});
