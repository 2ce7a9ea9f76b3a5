import { counted } from '../../files/output/counts.js';
import { type Calibration, FIGURE_NAMES, type FigureName } from '../../study/calibrate/calibration.js';
import { verdictOn } from '../../study/calibrate/verdict.js';
import { columns, figure } from '../print.js';

export function calibrationView(calibration: Calibration): string {
  const { survey, ci95, offsets, spreadDb, asymmetryDb, deliveryErrorRms, cannotTell } = calibration;
  const range = (values: readonly number[]): string => values.map((value) => figure(value)).join(' to ');
  const counts = { node: survey.nodes, link: survey.links, row: survey.rows, channel: survey.channels.length || 1 };
  const fitted = (Object.keys(FIGURE_NAMES) as FigureName[])
    .filter((name) => calibration[name] !== null)
    .map((name) => [FIGURE_NAMES[name], figure(calibration[name]), ci95[name] ? `95%: ${range(ci95[name])}` : '']);
  const seen: [string, number | null][] = [
    ["Spread about a link's mean, dB", spreadDb],
    ['Between directions, dB rms', asymmetryDb],
    ['Error in delivery ratios, rms', deliveryErrorRms],
  ];
  const offsetsDb = offsets.map(({ offsetDb }) => offsetDb).sort((a, b) => a - b);
  return [
    Object.entries(counts)
      .map(([noun, count]) => counted(count, noun))
      .join(', '),
    verdictOn(calibration),
    '',
    columns([
      ...fitted,
      ...seen.flatMap(([name, value]) => (value === null ? [] : [[name, figure(value, 3)]])),
      ...(offsets.length > 0 ? [["Nodes' offsets, dB", '', range([offsetsDb[0], offsetsDb[offsets.length - 1]])]] : []),
    ]),
    '',
    'The data cannot tell:',
    ...cannotTell.map((gap) => `  ${gap}`),
  ].join('\n');
}
