import test from 'ava';
import { run } from 'wanet';
import arrival from '../../dist/agents/arrival.js';
import arrivalBlind from '../../dist/agents/arrival-blind.js';
import { RandomStream } from '../../dist/src/math/random.js';
import { bitErrorRate } from '../../dist/src/radios/phys/oqpsk.js';

const CURVES = {
  '802.15.4': (snrDb) => (1 - bitErrorRate(10 ** (snrDb / 10))) ** (8 * 69),
  LoRa: (snrDb) => Number(snrDb >= -7.5),
};
const DISTANCE = 2;

/** The score over the distance, for a link of this mean SNR. */
function chanceBy(agent, arrivalChance, meanSnr, gain, correlation) {
  const pathGain = DISTANCE ** -3;
  const network = { alpha: 3, minDistance: 1, noisePower: pathGain / meanSnr };
  const view = { distance: [DISTANCE], signal: [gain * pathGain], correlation: [correlation] };
  return agent.create({ network, arrivalChance }).score(view, 0) / DISTANCE;
}

/** The mean over h = c√g + √(1 − c²) w, with the power and phase of w spread evenly by the golden ratio. */
function bruteForce(curve, meanSnr, gain, correlation) {
  const points = 10_000;
  let sum = 0;
  for (let point = 0; point < points; point++) {
    const size = Math.sqrt(-(1 - correlation ** 2) * Math.log((point + 0.5) / points));
    const phase = Math.PI * (1 + Math.sqrt(5)) * point;
    const power = (correlation * Math.sqrt(gain) + size * Math.cos(phase)) ** 2 + (size * Math.sin(phase)) ** 2;
    sum += curve(10 * Math.log10(meanSnr * power));
  }
  return sum / points;
}

for (const [name, curve] of Object.entries(CURVES)) {
  test(`on ${name}, arrival is the distance times the chance that brute force gives`, (t) => {
    const stream = new RandomStream(1);
    let undecided = 0;
    for (const correlation of [0, 0.3, 0.7, 0.9, 0.99, 0.9999]) {
      for (let link = 0; link < 5; link++) {
        const meanSnr = (name === 'LoRa' ? 0.18 : 1) * 10 ** (stream.uniform() - 0.2);
        const gain = -Math.log(stream.uniform());
        const expected = bruteForce(curve, meanSnr, gain, correlation);
        const chance = chanceBy(arrival, curve, meanSnr, gain, correlation);
        t.true(Math.abs(chance - expected) < 0.002, `${chance} against ${expected} at c = ${correlation}`);
        undecided += Number(expected > 0.05 && expected < 0.95);
      }
    }
    t.true(undecided >= 12);
  });

  test(`on ${name}, a fresh gain gets the radio's own curve`, (t) => {
    for (const snrDb of [-30, -7.6, -7.4, -2, -1, 0, 1, 30])
      t.true(Math.abs(chanceBy(arrival, curve, 1, 10 ** (snrDb / 10), 1) - curve(snrDb)) < 1e-3, `${snrDb} dB`);
  });
}

test('with no trust in the gain, a threshold θ is cleared with the chance exp(−θ / mean SNR)', (t) => {
  for (const meanSnr of [0.03, 0.2, 1, 10, 1e4]) {
    const expected = Math.exp(-(10 ** -0.75) / meanSnr);
    t.true(Math.abs(chanceBy(arrival, CURVES.LoRa, meanSnr, 5, 0) - expected) < 1e-3);
    t.true(Math.abs(chanceBy(arrivalBlind, CURVES.LoRa, meanSnr, 5, 1) - expected) < 1e-3);
  }
});

test('the ideal radio refuses it, with the cure', async (t) => {
  const scenario = { slots: 10, topology: { poisson: { meanNodes: 20 } }, routing: { agent: 'arrival' } };
  await t.throwsAsync(run(scenario, { workers: 0 }), { message: /whose radio\.model is a packet radio/ });
});
