import test from 'ava';
import fc from 'fast-check';
import { ieee80211Framing } from '../../dist/src/radios/frames/ieee80211.js';
import { ofdm } from '../../dist/src/radios/phys/ofdm.js';
import { near } from '../support/expect.js';
import { RATES_MBPS, survival } from '../support/wifi.js';

/** Of the NIST model in ns-3 3.37. */
const HALF_SURVIVE_DB = [3.31, 6.17, 6.32, 9.18, 12.79, 15.89, 20.63, 21.87];

test('half of the 1,028-byte OFDM frames survive within 0.01 dB of the NIST model', (t) => {
  for (const [index, rateMbps] of RATES_MBPS.entries()) {
    t.true(survival(rateMbps, HALF_SURVIVE_DB[index] - 0.01) < 0.5, `${rateMbps}`);
    t.true(survival(rateMbps, HALF_SURVIVE_DB[index] + 0.01) > 0.5, `${rateMbps}`);
  }
});

test('an OFDM frame never fares worse at a higher SNR', (t) => {
  for (const rateMbps of RATES_MBPS) {
    const chances = Array.from({ length: 600 }, (_, step) => survival(rateMbps, step / 10 - 20));
    t.true(chances.every((chance, step) => chance >= (chances[step - 1] ?? 0)));
    near(t, chances.at(-1) - chances[0], 1, 1e-12);
  }
});

test('OFDM airtimes are whole symbols after 20 µs', (t) => {
  const airtime = (rateMbps, bytes) => ofdm.airtimeSlots({ rateMbps }, bytes);
  t.deepEqual([airtime(54, 1028), airtime(6, 1028), airtime(24, 14), airtime(6, 14)], [176, 1396, 28, 44]);
});

test('an 802.11 header reads back as it was written', (t) => {
  const headers = fc.record({
    from: fc.nat(0xfffd),
    to: fc.integer({ min: -1, max: 0xfffd }),
    sequence: fc.nat(4095),
    isRetry: fc.boolean(),
  });
  const property = fc.property(headers, fc.nat(32_767), fc.uint8Array(), (fields, reservedSlots, payload) => {
    const header = { ...fields, isAck: false, wantsAck: fields.to >= 0 };
    const frame = ieee80211Framing.seal(ieee80211Framing.write({ ...header, reservedSlots }, payload));
    t.deepEqual(ieee80211Framing.read(frame), header);
    t.is(ieee80211Framing.reservedSlots(frame), reservedSlots);
    t.deepEqual(frame.subarray(24, -4), payload);
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test("802.11's checksum is the CRC-32 with the check value cbf43926, low byte first", (t) => {
  t.deepEqual([...ieee80211Framing.seal(Buffer.from('123456789')).subarray(9)], [0x26, 0x39, 0xf4, 0xcb]);
});
