import test from 'ava';
import { createRadio, radioModelOf, radioSchema } from '#src/radios/catalogue.js';
import { arrivalChance } from '#src/radios/phys/phy.js';
import { maxPayloadBytesOf } from '#src/radios/radio.js';
import { near, nearShare } from '../support/expect.js';

const radioOf = (settings) => createRadio(radioSchema.parse(settings));
const wpan = radioOf({ model: 'ieee802154' });
const bytes = (hex) => Uint8Array.from(Buffer.from(hex.replaceAll(' ', ''), 'hex'));

function defaultsOf(given) {
  const settings = radioSchema.parse(given);
  const model = radioModelOf(settings);
  const budget = model.defaultLinkBudget(settings);
  const ccaDbm = model.defaultCcaDbm(settings, budget.noiseFloorDbm);
  return { ...budget, ...model.defaultTimes, ccaDbm, words: model.describe?.(settings) };
}

test('802.15.4 has the timings and the defaults of docs/radios.md', (t) => {
  t.like(wpan, {
    phy: { slotSeconds: 1 / 62_500, turnaroundSlots: 12, pcap: { linkType: 283 } },
    mac: { periodSlots: 20, minExponent: 3, maxExponent: 5, maxBackoffs: 4, dutyCycle: 1 },
  });
  const { phy, mac, tuning } = wpan;
  t.deepEqual(mac.acks, { waitSlots: 54, maxRetries: 3 });
  t.deepEqual([phy.airtimeSlots(tuning, 127), phy.senseSlots(tuning), phy.pcap.prefix(tuning).length], [266, 8, 20]);
  t.deepEqual([maxPayloadBytesOf(wpan), mac.spaceSlots(18), mac.spaceSlots(19)], [116, 12, 40]);
  t.like(defaultsOf({ model: 'ieee802154' }), {
    ...{ txPowerDbm: 0, lossAt1mDb: 46.7, noiseFloorDbm: -106.99, ccaDbm: -96.58 },
    ...{ seconds: 60, warmupSeconds: 10, everySeconds: 30 },
  });
});

test('802.15.4 frames have the bytes of the standard', (t) => {
  const write = (header) => wpan.framing.write({ from: 0x0304, to: 0x0102, sequence: 7, ...header }, bytes('ee'));
  t.deepEqual(write({ wantsAck: true }), bytes('6188 07 cdab 0201 0403 ee'));
  t.deepEqual(write({ to: -1 }), bytes('4188 07 cdab ffff 0403 ee'));
  t.deepEqual(write({ isAck: true }), bytes('0200 07'));
});

test('802.15.4 headers are read in each mode of addressing, and not one byte short', (t) => {
  const cases = {
    '0200 07': { isAck: true, to: -1, from: -1 },
    '0188 07 cdab 0201 3412 0403': { isAck: false, to: 0x0102, from: 0x0304 },
    '0080 07 cdab 0403': { isAck: false, to: -1, from: 0x0304 },
    '0308 07 cdab 0201': { isAck: false, to: 0x0102, from: -1 },
    '0144 07': { isAck: false, to: -1, from: -1 },
  };
  for (const [hex, header] of Object.entries(cases)) {
    const frame = wpan.framing.seal(bytes(hex));
    t.deepEqual(wpan.framing.read(frame), { ...header, sequence: 7, wantsAck: false }, hex);
    t.is(wpan.framing.read(frame.subarray(0, -1)), undefined, hex);
  }
});

test('interference counts as noise does, and a frame below the lock threshold never arrives', (t) => {
  // The published bit error rate at −1 dB, and four bits a symbol.
  nearShare(t, wpan.phy.logSurvivalPerSlot(wpan.tuning, 5 * 10 ** -0.1, 2, 3), 4 * Math.log(1 - 1.149e-3), 1e-3);
  nearShare(t, arrivalChance(wpan, 10 ** -0.1, 20), (1 - 1.149e-3) ** (8 * 26), 1e-3);
  t.deepEqual([arrivalChance(wpan, 10 ** -0.501, 5), arrivalChance(wpan, 100, 127)], [0, 1]);
});

test('LoRa has the timings and the defaults of docs/radios.md', (t) => {
  const radio = radioOf({ model: 'lora', spreadingFactor: 9, bandwidthHz: 250_000 });
  // A symbol of 512 chips is 16 slots.
  t.like(radio, {
    phy: { slotSeconds: 128e-6, turnaroundSlots: 4 },
    mac: { periodSlots: 36, minExponent: 3, maxExponent: 7, maxBackoffs: 8, dutyCycle: 1 },
  });
  const { phy, mac, tuning } = radio;
  t.deepEqual([maxPayloadBytesOf(radio), mac.spaceSlots(50), phy.senseSlots(tuning)], [251, 0, 32]);
  near(t, 10 * Math.log10(phy.lockSinr(tuning)), -12.5, 1e-9);
  // An empty frame at SF 12 has no block of payload.
  t.is(phy.airtimeSlots({ ...tuning, spreadingFactor: 12 }, 0), 128 * 20.25);
  t.like(defaultsOf({ model: 'lora' }), {
    ...{ txPowerDbm: 13, lossAt1mDb: 31.2, noiseFloorDbm: -117, ccaDbm: -124.5, words: ['SF 7', '125 kHz'] },
    ...{ seconds: 3600, warmupSeconds: 60, everySeconds: 1800 },
  });
  t.like(defaultsOf({ model: 'lora', spreadingFactor: 12, bandwidthHz: 500_000, dutyCycle: 1 / 300 }), {
    noiseFloorDbm: -111,
    ccaDbm: -131,
    words: ['SF 12', '500 kHz', 'duty cycle 0.333333%'],
  });
});

test('a LoRa frame begins with two addresses, and a capture puts a LoRaTap header before it', (t) => {
  const { framing, phy, tuning } = radioOf({ model: 'lora', spreadingFactor: 9, bandwidthHz: 250_000 });
  t.deepEqual(framing.write({ from: 0x0304, to: 0x0102 }, bytes('ee')), bytes('0201 0403 ee'));
  t.deepEqual(framing.read(bytes('ffff 0403')), { isAck: false, to: -1, from: 0x0304, sequence: 0, wantsAck: false });
  t.is(framing.read(bytes('ffff 04')), undefined);
  t.deepEqual([phy.pcap.linkType, phy.pcap.prefix(tuning)], [270, bytes('00 00 000f 33be27a0 02 09 989898 00 12')]);
});

test("LoRa's keys are taken up to their limits, and no further", (t) => {
  const limits = {
    spreadingFactor: [6, 7, 12, 13],
    bandwidthHz: [7799, 7800, 500_000, 500_001],
    codingRate: [4, 5, 8, 9],
    preambleSymbols: [5, 6, 65_535, 65_536],
    dutyCycle: [9e-7, 1e-6, 1, 1.01],
  };
  for (const [key, values] of Object.entries(limits)) {
    const areTaken = values.map((value) => radioSchema.safeParse({ model: 'lora', [key]: value }).success);
    t.deepEqual(areTaken, [false, true, true, false], key);
  }
});
