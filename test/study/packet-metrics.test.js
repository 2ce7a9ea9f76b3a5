import test from 'ava';
import { checkAgent, score } from 'wanet';
import { near } from '../support/expect.js';

const scenario = { topology: { poisson: { meanNodes: 20, density: 1e-5 } }, radio: { model: 'lora' } };
const network = { alpha: 4, pTx: 0.001, density: 1e-5, zoneRadius: 450, snrDb: 100 };
const table = { network, position: { x: 0, y: 0 }, neighbours: [{ id: 'a', x: 300, y: 0, gain: 1, correlation: 0 }] };

test("score gives a metric the error curve of a scenario's radio", async (t) => {
  // Under Rayleigh fading a frame passes a threshold θ with the chance e^(−θ/SNR).
  const expected = (thresholdDb) => 300 * Math.exp(-(10 ** (thresholdDb / 10)) / (1e10 / 300 ** 4));
  near(t, (await score(table, 'arrival', { scenario })).scores[0], expected(-7.5), 0.5);
  const overrides = { 'radio.spreadingFactor': 9 };
  near(t, (await score(table, 'arrival', { scenario, overrides })).scores[0], expected(-12.5), 0.5);
  await t.throwsAsync(score(table, 'arrival'), { message: /--scenario/ });
});

test('the agent check values choices on a packet radio by the metres that a frame makes', async (t) => {
  const { passed, packetMeasures } = await checkAgent('nn', { scenario, trials: 200, correlation: 0.8 });
  t.true(passed);
  near(t, packetMeasures.against.shareOfBest.mean, 1, 1e-9);
  t.true(packetMeasures.shareOfBest.ci95[1] < 0.9);
  t.true((await checkAgent('arrival', { scenario, trials: 20 })).passed);
});
