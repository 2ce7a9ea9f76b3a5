/** Surveys as they are once read, for figures that can be worked out by hand. */

import { meanOf } from './expect.js';

/** Its rows are half a second apart. */
export const linkOf = (source, destination, levelsDb, deliveryRatio = Number.NaN) => ({
  source,
  destination,
  channel: '',
  rows: levelsDb.map((levelDb, row) => ({ seconds: row / 2, levelDb, deliveryRatio })),
  meanDb: meanOf(levelsDb),
});

export const surveyOf = (links, given = {}) => ({
  format: 'table',
  ids: [...'abcdef'],
  level: 'rssi',
  channels: [''],
  links,
  hasTimes: true,
  hasRatios: false,
  warnings: [],
  ...given,
});

/** [one, other, forthDbm, backDbm]. The other six pairs never heard each other. */
const PAIRS = [
  [0, 1, -58, -61],
  [0, 2, -77, -74],
  [1, 2, -70, -66],
  [0, 3, -86, -88],
  [1, 3, -75, -73],
  [2, 3, -83, -86],
  [0, 4, -82, -81],
  [1, 4, -91, -86],
  [3, 5, -90, -92],
];

export const SIX_NODES = {
  layout: { ids: [...'abcdef'], x: [0, 3, 12, 20, -30, 60], y: [0, 4, -5, 15, 16, 45], warnings: [] },
  survey: surveyOf(PAIRS.flatMap(([a, b, forthDbm, backDbm]) => [linkOf(a, b, [forthDbm]), linkOf(b, a, [backDbm])])),
};
