import test from 'ava';
import aarf from '../../dist/agents/rates/aarf.js';
import snr from '../../dist/agents/rates/snr.js';
import snrAged from '../../dist/agents/rates/snr-aged.js';
import { nearShare } from '../support/expect.js';
import { RATES_MBPS, survival } from '../support/wifi.js';

const CLEAN_MBPS = [5.14, 7.26, 9.33, 12.71, 15.7, 20.13, 23.7, 24.88];
const CORRELATIONS = [1, 0.99, 0.95, 0.8, 0.5, 0];
/** Mean goodputs on a Rayleigh link, by the mean SNR in dB and then by the reading's correlation. */
const STALE_MBPS = {
  15: { snr: [13.5, 12.43, 10.87, 9.07, 7.94, 7.48], 'snr-aged': [13.5, 12.62, 11.46, 10.23, 9.77, 9.74] },
  20: { snr: [18.36, 16.93, 14.91, 12.62, 11.26, 10.68], 'snr-aged': [18.36, 17.25, 15.84, 14.29, 13.58, 13.56] },
};

const rates = RATES_MBPS.map((mbps, index) => {
  const chances = Array.from({ length: 1500 }, (_, step) => survival(mbps, step / 50));
  return {
    mbps,
    arrivalChance: (snrDb) => (snrDb < 0 ? 0 : (chances[Math.round(50 * snrDb)] ?? 1)),
    cleanGoodputMbps: () => CLEAN_MBPS[index],
  };
});
const quantiles = (count) => Array.from({ length: count }, (_, index) => -Math.log((index + 0.5) / count));
/** A unit complex Gaussian, as points on a sunflower's spiral. */
const SCATTER = quantiles(400).map((power, index) =>
  [Math.cos, Math.sin].map((f) => power ** 0.5 * f(2.39996 * index)),
);

function meanGoodput(control, meanDb, correlation) {
  let nowUs = 0;
  const chooser = control.create({ rates, usualMbps: 6, nowUs: () => nowUs++ });
  for (let reading = 0; reading < 2; reading++) chooser.onReading?.(1, meanDb);
  const [gains, spread] = [quantiles(150), Math.sqrt(1 - correlation ** 2)];
  let sum = 0;
  for (const gain of gains) {
    const reading = { snrDb: meanDb + 10 * Math.log10(gain), ageUs: 0, correlation };
    const rate = rates[RATES_MBPS.indexOf(chooser.choose({ to: 1, payloadBytes: 1000, attempt: 1, reading }))];
    for (const [re, im] of SCATTER) {
      const now = (correlation * Math.sqrt(gain) + spread * re) ** 2 + (spread * im) ** 2;
      sum += rate.cleanGoodputMbps() * rate.arrivalChance(meanDb + 10 * Math.log10(now));
    }
  }
  return sum / gains.length / SCATTER.length;
}

for (const control of [snr, snrAged]) {
  test(`the rate control ${control.name} has the known goodputs at each age of its reading`, (t) => {
    let worst = 0;
    for (const [meanDb, expected] of Object.entries(STALE_MBPS)) {
      for (const [index, correlation] of CORRELATIONS.entries()) {
        const [mbps, known] = [meanGoodput(control, Number(meanDb), correlation), expected[control.name][index]];
        nearShare(t, mbps, known, 0.02, `${meanDb} dB, c = ${correlation}`);
        worst = Math.max(worst, Math.abs(mbps / known - 1));
      }
    }
    t.log(`at most ${(100 * worst).toFixed(2)}% off`);
  });
}

/** How many attempts in a row went at each rate. */
function runsOfAarf(attempts, succeeds) {
  const chooser = aarf.create({ rates, usualMbps: 6 });
  const runs = [];
  for (let attempt = 0; attempt < attempts; attempt++) {
    const rateMbps = chooser.choose({ to: 1 });
    chooser.onAttempt({ to: 1, rateMbps, wasAcknowledged: succeeds(rateMbps, attempt) });
    if (runs.at(-1)?.[1] === rateMbps) runs.at(-1)[0]++;
    else runs.push([1, rateMbps]);
  }
  return runs.map((run) => run.join('×')).join(' ');
}

test('aarf takes back a step that fails at once, and waits twice as long for the next, up to 50', (t) => {
  t.is(
    runsOfAarf(185, (rateMbps) => rateMbps <= 9),
    '10×6 10×9 1×12 20×9 1×12 40×9 1×12 50×9 1×12 50×9 1×12',
  );
});

test('aarf steps down after two failures, and then needs ten successes again', (t) => {
  t.is(
    runsOfAarf(40, (rateMbps, attempt) => rateMbps <= 9 && attempt !== 25 && attempt !== 26),
    '10×6 10×9 1×12 6×9 10×6 3×9',
  );
});
