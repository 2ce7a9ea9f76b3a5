/** The powers of measured links and the readings of a chip, by hand. */

import test from 'ava';
import { createRadio, radioSchema } from '#src/radios/catalogue.js';
import { arrivalChance } from '#src/radios/phys/phy.js';
import { RssiMeter } from '#src/truth/broker/packet/rssi-meter.js';
import { MeasuredPropagation } from '#src/truth/world/measured-propagation.js';
import { Footprint } from '#src/truth/world/propagation.js';
import { near } from '../../../support/expect.js';

const wpan = createRadio(radioSchema.parse({ model: 'ieee802154' }));
/** A slot lasts a second. The link from 0 to 1 is silent, then 0.5, then 2. That from 1 to 0 is 4, then 8. */
const LINKS = {
  firstLinkOf: Int32Array.of(0, 3, 4, 4, 4),
  listenerOf: Int32Array.of(1, 2, 3, 0),
  firstRowOf: Int32Array.of(0, 3, 4, 5, 7),
  fromSeconds: Float64Array.of(0, 1, 2, 0, 2, 0, 1),
  powers: Float64Array.of(0, 0.5, 2, 7, 0, 4, 8),
  deliveryRatios: Float64Array.of(Number.NaN, 0.5, 1, 1, 1, 1, 1),
  frameBytes: 20,
  startSeconds: 0,
  endSeconds: 3,
  loops: false,
};
const measured = () =>
  new MeasuredPropagation(
    LINKS,
    { gainOf: () => 3 },
    { ...wpan, phy: { ...wpan.phy, slotSeconds: 1 } },
    Uint8Array.of(1, 1, 0, 1),
  );

test("a frame reaches the shard's listeners with the power of the current row, times the fading", (t) => {
  const footprint = new Footprint(1);
  const reachedBy = (sender, slot) => {
    measured().spread(sender, slot, footprint);
    t.is(footprint.farCount, 0);
    return Array.from({ length: footprint.count }, (_, at) => [footprint.listeners[at], footprint.powers[at]]);
  };
  t.deepEqual(
    [reachedBy(0, 2), reachedBy(0, 1), reachedBy(0, 0), reachedBy(1, 0)],
    [[[1, 6]], [[1, 1.5]], [], [[0, 12]]],
  );
});

test("a link's mean is its first heard row, and its gain is the rest, also before the run's start", (t) => {
  const links = measured();
  t.deepEqual([links.meanPower(0, 1), links.meanPower(1, 0), links.meanPower(0, 3)], [0.5, 4, 0]);
  t.deepEqual([links.gainAt(0, 1, 0), links.gainAt(0, 1, 1), links.gainAt(0, 1, 2)], [0, 3, 12]);
  t.deepEqual([links.gainAt(1, 0, -5), links.gainAt(1, 0, 0), links.gainAt(1, 0, 1)], [3, 3, 6]);
});

test('a delivery ratio is spread over the 52 symbols of its frame, at the SNR that gives it, or 99.99% for 1', (t) => {
  const [none, half, sure] = [0, 1, 2].map((slot) => measured().deliveryOf(0, 1, slot));
  t.is(none, undefined);
  near(t, half.logSurvivalPerSlot, -Math.LN2 / 52, 1e-12);
  near(t, arrivalChance(wpan, half.leastSnr, 20), 0.5, 1e-4);
  t.is(sure.logSurvivalPerSlot, 0);
  near(t, arrivalChance(wpan, sure.leastSnr, 20), 0.9999, 1e-7);
});

const FRAME = { tuning: wpan.tuning, sender: 1, to: 0, isAck: false, startSlot: 100, endSlot: 140 };
const CHIP = { referenceDbm: -40, noisePower: 1e-6, floorDbm: -90, floorSnrDb: 10, offsetsDb: [3], stepDb: 0 };
const REGISTER = { maxSnrDb: Infinity, includesNoise: false };
const meterOf = (chip, faults = {}) =>
  new RssiMeter(
    { radio: wpan, ...CHIP, ...REGISTER, snrStepDb: chip.stepDb, ...chip },
    { meanPower: () => 1e-3, gainAt: () => 10, meanGainAt: () => 1 },
    faults,
  );

test("an offset moves the RSSI and not the SNR, but for the SNR's floor", (t) => {
  const readingOf = (signal, stepDb) => meterOf({ stepDb }).measure(FRAME, 0, signal);
  t.deepEqual(readingOf(1e-3, 0.5), { rssiDbm: -67, snrDb: 30, isNew: true, ageSlots: 40, quality: 1 });
  t.like(readingOf(1e-3, 7), { rssiDbm: -70, snrDb: 28 });
  t.like(readingOf(2e-3, 0.5), { rssiDbm: -64, snrDb: 33 });
  t.like(readingOf(0, 0), { rssiDbm: -90, snrDb: 7 });
});

test('a fault sees the gain over the mean power, and the reading has what it left', (t) => {
  const readingUnder = (retime, frame = FRAME) =>
    meterOf(
      { stepDb: 1 },
      { altersSightings: true, loses: () => true, losesAck: () => false, retime, distort() {} },
    ).measure(frame, 0, 1e-5);
  const fresh = { rssiDbm: -87, snrDb: 10, isNew: true, ageSlots: 40, quality: 1 };
  const look = (sighting) => {
    t.like(sighting, { observer: 0, subject: 1, isOverheard: true, sampleSlot: 100, pathGain: 1e-3 });
    near(t, sighting.gain, 0.01, 1e-12);
  };
  t.deepEqual(readingUnder(look), fresh);
  t.deepEqual(readingUnder(look, { ...FRAME, to: -1, isAck: true }), fresh);
  t.is(readingUnder(look, { ...FRAME, to: -1 }), undefined);
  const age = (sighting) => Object.assign(sighting, { sampleSlot: 50, stampSlot: 70, quality: 0.5 });
  t.deepEqual(readingUnder(age), { rssiDbm: -57, snrDb: 40, isNew: true, ageSlots: 70, quality: 0.5 });
});
