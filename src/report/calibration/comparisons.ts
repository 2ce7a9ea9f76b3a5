/** What each fit is checked against. */

import { isHeard } from '../../files/links/survey.js';
import { Span } from '../../files/reading/span.js';
import { fromDecibels, toDecibels } from '../../math/radio.js';
import { ricianDecibels, ricianShareBelow } from '../../math/rician-decibels.js';
import type { SurveyFit } from '../../study/calibrate/fit-survey.js';
import { fixed } from '../format.js';
import type { Comparison, Points } from './calibration-charts.js';

export type TitledComparison = Comparison & { title: string; caption: string };

const FADE_LEVELS_DB = Array.from({ length: 31 }, (_, index) => index - 20);

export function comparisonsOf(fit: SurveyFit): TitledComparison[] {
  return [pathLoss, delivery, fades, ageing, directions].flatMap((compare) => compare(fit) ?? []);
}

function pathLoss({ pathLoss, survey }: SurveyFit): TitledComparison | undefined {
  if (!pathLoss) return undefined;
  const { alpha, levelAt1mDb, sigmaDb, points } = pathLoss;
  const { least, most } = Span.of(points.map(({ metres }) => metres));
  const line = (sigmas: number): Points =>
    [least, most].map((metres) => [
      metres,
      levelAt1mDb.value - alpha.value * toDecibels(metres) + sigmas * sigmaDb.value,
    ]);
  return {
    title: 'Path loss',
    caption: 'The mean of each link and channel. About two thirds should lie between the dashed lines.',
    xTitle: 'Distance, m',
    yTitle: survey.level === 'rssi' ? 'RSSI, dBm' : 'SNR, dB',
    logAxis: 'x',
    measured: points.map(({ metres, levelDb }) => [metres, levelDb]),
    modelled: line(0),
    guides: { name: '± shadowing', lines: [line(1), line(-1)] },
  };
}

function delivery({ delivery, frameBytes }: SurveyFit): TitledComparison | undefined {
  if (!delivery) return undefined;
  const { noiseFloorDbm, errorRms, constantErrorRms, bins, curve } = delivery;
  const fit = `Single rows miss the curve for ${frameBytes} bytes by ${fixed(errorRms, 2)} rms, and their own mean by ${fixed(constantErrorRms, 2)}.`;
  return {
    title: 'Delivery',
    caption: `The mean of the rows at each RSSI. ${noiseFloorDbm ? fit : 'No noise floor explains them.'}`,
    xTitle: 'RSSI, dBm',
    yTitle: 'Delivery ratio',
    measured: bins.map(({ rssiDbm, measured }) => [rssiDbm, measured]),
    modelled: curve.map(({ rssiDbm, modelled }) => [rssiDbm, modelled]),
  };
}

function fades({ fading, repeated }: SurveyFit): TitledComparison | undefined {
  if (!fading || fading.spreadDb === 0) return undefined;
  const swings = repeated.flatMap(({ rows, meanDb }) => rows.filter(isHeard).map(({ levelDb }) => levelDb - meanDb));
  const shares = (shareBelow: (levelDb: number) => number): Points =>
    FADE_LEVELS_DB.map((levelDb): [number, number] => [levelDb, shareBelow(levelDb)]).filter(
      ([, share]) => share * swings.length >= 1,
    );
  const rician = (k: number): Points => shares((levelDb) => ricianShareBelow(k, levelDb + ricianDecibels(k).meanDb));
  return {
    title: 'Fades',
    caption: `How often a frame that was heard lies so far from its link's mean, or lower. The spread is ${fixed(fading.spreadDb, 1)} dB.`,
    xTitle: "Level about the link's mean, dB",
    yTitle: 'Share of frames below',
    logAxis: 'y',
    measured: shares((levelDb) => swings.reduce((count, swing) => count + Number(swing < levelDb), 0) / swings.length),
    modelled: rician(fromDecibels(fading.ricianKDb.value)),
    guides: { name: 'Rayleigh', lines: [rician(0)] },
  };
}

function ageing({ fading }: SurveyFit): TitledComparison | undefined {
  if (!fading || fading.correlations.length < 2) return undefined;
  return {
    title: 'Ageing',
    caption: "The correlation of a link's decibels with themselves, a while later.",
    xTitle: 'Lag, s',
    yTitle: 'Correlation',
    logAxis: 'x',
    measured: fading.correlations.map(({ seconds, measured }) => [seconds, measured]),
    modelled: fading.correlations.map(({ seconds, modelled }) => [seconds, modelled]),
  };
}

function directions({ offsets }: SurveyFit): TitledComparison | undefined {
  if (!offsets) return undefined;
  const { least, most } = Span.of(offsets.twoWay.flat());
  return {
    title: 'The two directions',
    caption: `They differ by ${fixed(offsets.asymmetryDb, 2)} dB rms. In a modelled channel only the chips' offsets part them.`,
    xTitle: 'Mean RSSI one way, dBm',
    yTitle: 'The other way, dBm',
    measured: offsets.twoWay,
    modelled: [least, most].map((levelDb) => [levelDb, levelDb]),
  };
}
