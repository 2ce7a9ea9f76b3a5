import test from 'ava';
import fc from 'fast-check';
import { createRadio, radioSchema } from '#src/radios/catalogue.js';
import { bitErrorRate } from '#src/radios/phys/oqpsk.js';
import { near, nearShare } from '../support/expect.js';

const radioOf = (settings) => createRadio(radioSchema.parse(settings));
const wpan = radioOf({ model: 'ieee802154' });

test('the bit error rate of O-QPSK has its published values', (t) => {
  const expected = { 5: 7.38e-14, 2: 5.131e-7, '-1': 1.149e-3, '-4': 3.916e-2, '-7': 0.1752 };
  for (const [sinrDb, rate] of Object.entries(expected))
    nearShare(t, bitErrorRate(10 ** (sinrDb / 10)), rate, 1e-3, sinrDb);
  near(t, bitErrorRate(0), 0.5, 1e-12);
});

test('a LoRa frame lasts as long as the formula says', (t) => {
  const airtimeMs = (settings, bytes) => {
    const { phy, tuning } = radioOf({ model: 'lora', ...settings });
    return 1000 * phy.slotSeconds * phy.airtimeSlots(tuning, bytes);
  };
  near(t, airtimeMs({ spreadingFactor: 7 }, 20), 56.576, 1e-9);
  near(t, airtimeMs({ spreadingFactor: 12 }, 20), 1318.912, 1e-9);
  // By hand: 8.192 ms a symbol, and 16 + 12.25 + 8 ⌈(8 · 50 − 44 + 44)/44⌉ of them.
  const slow = { spreadingFactor: 11, bandwidthHz: 250_000, codingRate: 8, preambleSymbols: 16 };
  near(t, airtimeMs(slow, 50), 8.192 * 108.25, 1e-9);
  // At 125 kHz the same symbol lasts 16.384 ms, and carries 9 bits.
  near(t, airtimeMs({ spreadingFactor: 11 }, 50), 16.384 * (20.25 + 5 * 12), 1e-9);
});

test('the frame check sequence is CRC-16/KERMIT, whose check value is 0x2189', (t) => {
  t.deepEqual([...wpan.framing.seal(Buffer.from('123456789')).subarray(9)], [0x89, 0x21]);
});

test('a header reads as it was written', (t) => {
  const address = fc.integer({ min: 0, max: 0xfffd });
  const headers = fc.record({
    from: address,
    to: fc.oneof(address, fc.constant(-1)),
    sequence: fc.nat(255),
    wantsAck: fc.boolean(),
  });
  const readsBack = (fields, payload) => {
    const header = { ...fields, isAck: false };
    const { framing: lora } = radioOf({ model: 'lora' });
    t.deepEqual(wpan.framing.read(wpan.framing.seal(wpan.framing.write(header, payload))), header);
    t.like(lora.read(lora.seal(lora.write(header, payload))), { from: header.from, to: header.to });
  };
  fc.assert(fc.property(headers, fc.uint8Array({ maxLength: 20 }), readsBack), { seed: 1, numRuns: 50 });
});

test('extended addresses name a node by their low 16 bits, and a cut header is no frame', (t) => {
  const frame = Uint8Array.of(0x61, 0xcc, 9, 0xcd, 0xab, 7, 1, 0, 0, 0, 0, 0, 2, 3, 0, 0, 0, 0, 0, 0, 2, 0, 0);
  t.deepEqual(wpan.framing.read(frame), { isAck: false, to: 263, from: 3, sequence: 9, wantsAck: true });
  t.is(wpan.framing.read(frame.subarray(0, 22)), undefined);
});
