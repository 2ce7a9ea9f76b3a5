/** The fits as a result: figures, intervals, and what to know before trusting them. */

import { isHeard } from '../../files/links/survey.js';
import { counted } from '../../files/output/counts.js';
import { sumOf } from '../../math/sums.js';
import { K_LIMITS_DB } from './fit-fading.js';
import { LEAST_PAIRS } from './fit-path-loss.js';
import { LEAST_ROWS_FOR_FADING, type SurveyFit } from './fit-survey.js';
import type { Fitted, Interval } from './intervals.js';
import { swingsOf, varianceOf } from './swings.js';

export const FIGURE_NAMES = {
  alpha: 'Path-loss exponent',
  rssiAt1mDbm: 'RSSI at 1 m, dBm',
  snrAt1mDb: 'SNR at 1 m, dB',
  shadowingSigmaDb: 'Shadowing, dB',
  ricianKDb: 'Rician K, dB',
  coherenceSeconds: 'Coherence time, s',
  noiseFloorDbm: 'Noise floor, dBm',
} as const;

export type FigureName = keyof typeof FIGURE_NAMES;

/** Each figure is null where the data cannot tell it, and `cannotTell` says why. */
export interface Calibration extends Record<FigureName, number | null> {
  format: 'wanet-calibration';
  version: 1;
  ci95: Record<FigureName, Interval | null>;
  /** What each node reads too high, against the mean of the nodes. */
  offsets: { id: string; offsetDb: number; ci95: Interval | null }[];
  /** The standard deviation of a link about its mean, and the rms difference between its two directions. */
  spreadDb: number | null;
  asymmetryDb: number | null;
  /** Of the delivery ratios about the fitted curve. */
  deliveryErrorRms: number | null;
  /** The path loss if every pair that was never heard lies below the weakest that was. */
  withUnheardLinks: { pairs: number; alpha: number; levelAt1mDb: number; shadowingSigmaDb: number } | null;
  survey: { format: string; nodes: number; links: number; rows: number; channels: string[]; frameBytes: number };
  cannotTell: string[];
  warnings: string[];
}

const RAYLEIGH_SPREAD_DB = 5.57;
const tenths = (value: number): string => value.toFixed(1);

export function calibrationOf(fit: SurveyFit): Calibration {
  const { survey, layout, pathLoss, fading, delivery, offsets, repeated, frameBytes } = fit;
  const figures: Record<FigureName, Fitted | undefined> = {
    alpha: pathLoss?.alpha,
    rssiAt1mDbm: survey.level === 'rssi' ? pathLoss?.levelAt1mDb : undefined,
    snrAt1mDb: survey.level === 'snr' ? pathLoss?.levelAt1mDb : undefined,
    shadowingSigmaDb: pathLoss?.sigmaDb,
    ricianKDb: fading?.ricianKDb,
    coherenceSeconds: fading?.coherenceSeconds,
    noiseFloorDbm: fit.noiseFloorDbm ?? delivery?.noiseFloorDbm,
  };
  const each = <Part>(partOf: (fitted: Fitted) => Part): Record<FigureName, Part | null> =>
    Object.fromEntries(
      Object.entries(figures).map(([name, fitted]) => [name, fitted ? partOf(fitted) : null]),
    ) as never;
  const unheard = pathLoss?.withUnheard;
  return {
    format: 'wanet-calibration',
    version: 1,
    ...each(({ value }) => value),
    ci95: each(({ ci95 }) => ci95),
    offsets: (offsets?.offsetsDb ?? []).flatMap((offset, node) =>
      offset ? { id: survey.ids[node], offsetDb: offset.value, ci95: offset.ci95 } : [],
    ),
    spreadDb: repeated.length > 0 ? Math.sqrt(varianceOf(swingsOf(repeated, []))) : null,
    asymmetryDb: offsets?.asymmetryDb ?? null,
    deliveryErrorRms: delivery?.noiseFloorDbm ? delivery.errorRms : null,
    withUnheardLinks: unheard
      ? {
          pairs: pathLoss.unheardCount,
          alpha: unheard.alpha,
          levelAt1mDb: unheard.levelAt1mDb,
          shadowingSigmaDb: unheard.sigmaDb,
        }
      : null,
    survey: {
      format: survey.format,
      nodes: survey.ids.length,
      links: fit.links.length,
      rows: sumOf(survey.links, ({ rows }) => rows.length),
      channels: survey.channels,
      frameBytes,
    },
    cannotTell: [pathLossGap, offsetGap, fadingGap, noiseGap, unheardGap].flatMap((gap) => gap(fit) ?? []),
    warnings: [...(layout?.warnings ?? []), ...survey.warnings, ...doubtsAbout(fit), ...doubtsAboutRows(fit)],
  };
}

function pathLossGap({ survey, layout, pathLoss, snrCeilingDb, txPowerDbm }: SurveyFit): string | undefined {
  if (!layout && !survey.isRangeTest) return 'Path loss and shadowing: they need positions. Give --layout.';
  if (!pathLoss)
    return `Path loss and shadowing: they need ${LEAST_PAIRS} pairs of nodes or more, at different distances${snrCeilingDb === undefined ? '' : `, whose SNR is below the ${snrCeilingDb} dB at which it saturates`}.`;
  if (txPowerDbm !== undefined)
    return `The antennas' gain and the chips' common offset: both count as loss at 1 m. Levels are for ${txPowerDbm} dBm sent.`;
  return "The transmit power, the antennas' gain and the chips' common offset: all count as loss at 1 m.";
}

function offsetGap({ survey, offsets }: SurveyFit): string {
  if (survey.level === 'snr') return "The chips' offsets: an SNR is free of them.";
  if (!offsets) return "The chips' offsets: they need links that were measured both ways.";
  return 'Whether a node with an offset reads high or sends weakly: it is taken to read high.';
}

function fadingGap({ survey, repeated, fading, pathLoss }: SurveyFit): string | undefined {
  const what = 'The K factor and how fast links age';
  const inShadowing = pathLoss ? ' Any fading in the rows counts as shadowing.' : '';
  if (!fading && survey.hasRatios)
    return `${what}: a row with a delivery ratio is a mean over many frames, which hides their fading.`;
  if (!fading || repeated.length === 0) return `${what}: no link has ${LEAST_ROWS_FOR_FADING} rows.${inShadowing}`;
  if (fading.ageing) return undefined;
  if (!survey.hasTimes) return 'How fast links age: the file has no times.';
  if (fading.correlations.length < 3)
    return 'How fast links age: that needs links that vary, each measured at 12 times or more.';
  return `How fast links age: rows ${fading.correlations[0].seconds.toPrecision(2)} s apart are as good as independent. Measure more often.`;
}

function noiseGap({ survey, delivery, noiseFloorDbm }: SurveyFit): string | undefined {
  if (noiseFloorDbm) return undefined;
  if (survey.level === 'snr') return 'The noise floor and the RSSI at 1 m: the file has only SNR.';
  if (!delivery) return 'The noise floor: it needs delivery ratios.';
  if (!delivery.noiseFloorDbm)
    return 'The noise floor: the delivery ratios do not fall with the RSSI. Survey some weaker links.';
  return undefined;
}

function unheardGap(): string {
  return 'How weak the frames and links were that nobody heard: leaving them out biases the fit towards stronger links.';
}

function doubtsAbout({ survey, pathLoss, fading, register, delivery, frameBytes }: SurveyFit): string[] {
  const doubts: string[] = [];
  if (pathLoss && pathLoss.unheardCount > 0) {
    const { unheardCount, pairCount, withUnheard: line } = pathLoss;
    const count = `${counted(unheardCount, 'pair')} of nodes, beside the ${pairCount} fitted, never heard each other`;
    const bias = 'Links too weak to be heard bias the fit: α and the shadowing come out too low.';
    const unit = survey.level === 'rssi' ? 'dBm' : 'dB';
    const cure = line
      ? `If these all lie below ${tenths(line.weakestDb)} ${unit}, α is ${line.alpha.toFixed(2)}, the level at 1 m ${tenths(line.levelAt1mDb)} ${unit} and the shadowing ${tenths(line.sigmaDb)} dB.`
      : '';
    doubts.push(`${count}. ${bias} ${cure} Survey at a higher power to be sure.`);
  }
  if (register.floorDbm !== undefined && pathLoss)
    doubts.push(
      `readings pile up at ${register.floorDbm} dBm, the chip's floor, so the weakest links look too strong and α too low`,
    );
  if (fading && fading.spreadDb > 1.1 * RAYLEIGH_SPREAD_DB && fading.ricianKDb.value < K_LIMITS_DB[0] + 1)
    doubts.push(
      `links swing by ${tenths(fading.spreadDb)} dB, and no fading gives more than ${RAYLEIGH_SPREAD_DB} dB: did nodes move?`,
    );
  if (delivery?.noiseFloorDbm && survey.frameBytes === undefined)
    doubts.push(
      `the noise floor takes the measured frames to have ${frameBytes} bytes. Give their length with --frame-bytes.`,
    );
  return doubts;
}

function doubtsAboutRows({ survey, layout, pathLoss, snrCeilingDb }: SurveyFit): string[] {
  const doubts: string[] = [];
  if (pathLoss?.saturatedCount) {
    const count = `${pathLoss.saturatedCount} of ${pathLoss.pairCount} pairs`;
    const { ci95 } = pathLoss.alpha;
    const margin = ci95
      ? ` These say little of α, which is known only to ±${((ci95[1] - ci95[0]) / 2).toFixed(2)}.`
      : '';
    doubts.push(
      `the chip's SNR saturates, so the fit takes the readings of ${count} as "at least ${snrCeilingDb} dB".${margin} Log the RSSI too for a closer fit.`,
    );
  }
  if (!survey.isRangeTest) {
    if (layout?.z && pathLoss)
      doubts.push(
        "the fit uses the layout's heights, but a scenario's world is flat, so nodes that stand above one another are too close in it. channel.links would replay the survey itself.",
      );
    return doubts;
  }
  const rows = survey.links.flatMap((link) => link.rows);
  const unplaced = rows.filter((row) => isHeard(row) && row.metres === undefined).length;
  if (unplaced > 0) doubts.push(`left out ${counted(unplaced, 'row')} with no distance, or with a position of 0°, 0°`);
  const lost = rows.filter((row) => !isHeard(row)).length;
  if (lost > 0)
    doubts.push(
      `${lost} of ${rows.length} rows were not heard. Where the weakest frames are lost, α comes out too low, so stay within range or send at a higher power.`,
    );
  if (!layout)
    doubts.push(
      'the scenario has only two nodes, at the longest distance heard. Give --layout to put your sites in it.',
    );
  return doubts;
}
