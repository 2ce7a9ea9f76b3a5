/** Made-up LoRa surveys as a chip reads them, in each shape that people record. */

import { purposeKey, RandomStream } from '#src/math/random.js';

export const TRUTH = { alpha: 3, lossAt1mDb: 31, sigmaDb: 3, noiseDbm: -117 };
const TX_DBM = 14;

const toDecibels = (ratio) => 10 * Math.log10(ratio);
const csv = (header, rows) => `${header}\n${rows.map((row) => `${row}\n`).join('')}`;

/** `shape` is a key of SHAPES. Gives the files' texts. */
export function loraSurvey(shape, seed) {
  const stream = new RandomStream(purposeKey(seed, 'placement'));
  const uniform = () => stream.uniform();
  const gaussian = () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
  const gainDb = (metres) => -TRUTH.lossAt1mDb - TRUTH.alpha * toDecibels(metres) + TRUTH.sigmaDb * gaussian();
  /** The RSSI is whole dBm of signal plus noise. The SNR is quarter decibels, and stops at about 10 dB. */
  const read = (signalDbm) => {
    const snrDb = signalDbm - TRUTH.noiseDbm;
    const snr = Math.round(4 * (Math.min(snrDb, 10) + 0.3 * gaussian())) / 4;
    const rssi = Math.round(signalDbm + toDecibels(1 + 10 ** (-snrDb / 10)) + 0.3 * gaussian());
    // SF 12 hears nothing weaker.
    return snrDb < -20 ? undefined : { rssi, snr, corrected: rssi + Math.min(snr, 0) };
  };
  const square = (count, metres, height = 0) =>
    Array.from({ length: count }, () => [metres * uniform(), metres * uniform(), height * uniform()]);
  const rings = (count, least, most) =>
    Array.from({ length: count }, (_, at) => {
      const metres = least * (most / least) ** uniform();
      return [metres * Math.cos(at), metres * Math.sin(at), 0];
    });
  const metresBetween = (one, other) => Math.hypot(...one.map((part, axis) => part - other[axis]));
  const linked = (sites, columns, isTried = () => true, powerOf = () => TX_DBM) => {
    const rows = sites.flatMap((one, a) =>
      sites.slice(0, a).flatMap((other, b) => {
        if (!isTried(a, b)) return [];
        const [metres, ends] = [
          metresBetween(one, other),
          [
            [a, b],
            [b, a],
          ],
        ];
        const pathDb = gainDb(metres);
        return ends.flatMap(([from, to]) => {
          const reading = read(powerOf(metres) + pathDb);
          const cells = { ...reading, tx_power: powerOf(metres) };
          return reading ? [[`n${from}`, `n${to}`, ...columns.map((column) => cells[column])]] : [];
        });
      }),
    );
    const header = `src,dst,${columns.join(',').replace('corrected', 'rssi')}`;
    return {
      'links.csv': csv(header, rows),
      'sites.csv': csv(
        'id,x,y,z',
        sites.map((site, at) => [`n${at}`, ...site]),
      ),
    };
  };
  const walked = (columns) => {
    const rows = rings(120, 200, 5000).flatMap(([x, y]) => {
      const reading = read(TX_DBM + gainDb(Math.hypot(x, y)));
      return reading ? [[Math.hypot(x, y).toFixed(1), ...columns.map((column) => reading[column])]] : [];
    });
    return { 'links.csv': csv(`distance,${columns}`, rows) };
  };
  const star = () => [[0, 0, 0], ...rings(60, 200, 5000)];
  const toHub = (_, other) => other === 0;
  return {
    belowNoise: () => linked(square(24, 5000), ['rssi', 'snr']),
    corrected: () => linked(square(24, 5000), ['corrected', 'snr']),
    saturated: () => linked(square(30, 4000), ['snr']),
    star: () => linked(star(), ['rssi', 'snr'], toHub),
    powerControl: () => linked(star(), ['rssi', 'snr', 'tx_power'], toHub, (metres) => (metres < 1500 ? 2 : 14)),
    tower: () => linked(square(24, 20, 200), ['rssi', 'snr']),
    rangeTest: () => walked(['rssi', 'snr']),
    rangeTestOfSnr: () => walked(['snr']),
  }[shape]();
}

export const SHAPES = [
  'belowNoise',
  'corrected',
  'saturated',
  'star',
  'powerControl',
  'tower',
  'rangeTest',
  'rangeTestOfSnr',
];
