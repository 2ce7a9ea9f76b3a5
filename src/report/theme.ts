import type { Config } from 'vega-lite';

/** Okabe and Ito's colours, which colour-blind readers can tell apart. Their yellow is too pale for a line. */
export const COLOURS = {
  blue: '#0072b2',
  orange: '#e69f00',
  green: '#009e73',
  vermilion: '#d55e00',
  purple: '#cc79a7',
  sky: '#56b4e9',
  ink: '#1c2733',
  grey: '#5d6b79',
  rule: '#e2e7ec',
} as const;

const { blue, orange, green, vermilion, purple, sky, ink, grey } = COLOURS;

/** Each curve differs in its marker too, so a figure survives being printed in grey. */
export const SERIES_COLOURS = [blue, vermilion, green, orange, purple, sky, ink, grey];
export const SERIES_SHAPES = [
  'circle',
  'square',
  'triangle-up',
  'diamond',
  'triangle-down',
  'cross',
  'triangle-right',
  'triangle-left',
];
/** And in its dashes, so that equal curves show through each other. */
export const SERIES_DASHES = [
  [1, 0],
  [7, 4],
  [2, 3],
  [9, 3, 2, 3],
  [4, 6],
  [12, 5],
  [1, 5],
  [5, 2],
];

/** Lengths are the layout's, which are metres wherever it has units. */
export const PROGRESS_UNIT = 'bit/s/Hz · m per m²';

/** For ticks: no trailing zeros, and an exponent only for extremes. */
export const NUMBER_FORMAT = ',.9~g';

export const CHART_FONT = 'Helvetica, Arial, sans-serif';

export const CHART_CONFIG: Config = {
  aria: false,
  font: CHART_FONT,
  view: { stroke: null },
  axis: {
    gridColor: '#edf0f3',
    domainColor: '#aab4be',
    tickColor: '#aab4be',
    labelColor: grey,
    labelFontSize: 11,
    labelFlush: false,
    labelOverlap: 'greedy',
    labelSeparation: 6,
    titleColor: ink,
    titleFontSize: 12,
    titleFontWeight: 'normal',
    titlePadding: 8,
  },
  legend: { orient: 'bottom', title: null, labelFontSize: 12, labelColor: ink, columnPadding: 14, labelLimit: 260 },
  header: { title: null, labelFontSize: 13, labelColor: ink, labelFontWeight: 'bold' },
  title: { anchor: 'start', color: ink, fontSize: 15, subtitleColor: grey, subtitleFontSize: 12, offset: 12 },
};
