import test from 'ava';
import arrivalLearned from '../../dist/agents/arrival-learned.js';
import { RandomStream } from '../../dist/src/math/random.js';
import { flow, hopsOf, line, runNetwork } from '../support/geographic.js';

const LINKS = 12;
const SLOTS_A_SECOND = 1000;
/** A frame arrives from an SNR of 1 on. */
const arrivalChance = (snrDb) => Number(snrDb >= 0);
const decibels = (ratio) => 10 * Math.log10(ratio);

/** Hears a beacon a second on links of length 1, and then tells the chance of arrival on one. Weak frames are missed. */
function afterBeacons(pathSnr, gainOf) {
  const network = { alpha: 3, minDistance: 1, noisePower: 1 / pathSnr, slotSeconds: 1 / SLOTS_A_SECOND };
  const router = arrivalLearned.create({ network, arrivalChance });
  for (let second = 0; second < 120; second++) {
    for (let address = 0; address < LINKS; address++) {
      const [slot, gain] = [second * SLOTS_A_SECOND, gainOf(address)];
      const snrDb = decibels(gain * pathSnr);
      if (snrDb < 0) continue;
      router.onReading({ slot, address, rssiDbm: snrDb - 100, snrDb, ageSlots: 0 });
      router.onBeacon({ slot, address, gain });
    }
  }
  return (address, gain, ageSeconds) =>
    router.score({ address: [address], distance: [1], signal: [gain], ageSlots: [ageSeconds * SLOTS_A_SECOND] }, 0);
}

/** Rayleigh gains whose h keeps the correlation c from one second to the next. */
function rayleigh(c) {
  const stream = new RandomStream(1);
  const draw = () => Math.sqrt(-Math.log(stream.uniform())) * Math.cos(2 * Math.PI * stream.uniform());
  const channels = Array.from({ length: LINKS }, () => [draw(), draw()]);
  return (address) => {
    channels[address] = channels[address].map((part) => c * part + Math.sqrt(1 - c * c) * draw());
    return channels[address][0] ** 2 + channels[address][1] ** 2;
  };
}

test('in fast Rayleigh fading, arrival-learned comes to the chance exp(−1 / mean SNR), whatever an old gain was', (t) => {
  const chanceOf = afterBeacons(4, rayleigh(0));
  for (const gain of [0.3, 3])
    t.true(Math.abs(chanceOf(0, gain, 1) - Math.exp(-1 / 4)) < 0.05, `${chanceOf(0, gain, 1)}`);
});

test('in slow fading, arrival-learned trusts a gain for a while', (t) => {
  const chanceOf = afterBeacons(4, rayleigh(0.98));
  t.true(chanceOf(0, 0.05, 1) < 0.25 && chanceOf(0, 1, 1) > 0.97);
  t.true(Math.abs(chanceOf(0, 0.05, 100) - chanceOf(0, 1, 100)) < 0.01);
});

test('under shadowing, arrival-learned remembers that a link is stronger than its path loss', (t) => {
  const stream = new RandomStream(2);
  const chanceOf = afterBeacons(0.3, (address) => 10 * (1 + address) * (0.8 + 0.4 * stream.uniform()));
  t.true(chanceOf(0, 10, 1e6) > 0.99);
  t.true(chanceOf(LINKS, 10, 1e6) < 0.01, 'a link that it has not heard has its path loss alone');
});

test('arrival-learned passes over a neighbour that is heard but seldom gets a whole message', async (t) => {
  const settings = { warmupSeconds: 4, 'routing.options.beaconSeconds': 0.1, 'routing.agent': 'arrival-learned' };
  t.deepEqual(hopsOf(await runNetwork(line(3, 58), { ...flow(0, 2), ...settings })), ['0>1', '1>2']);
});
