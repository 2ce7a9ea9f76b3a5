/** From `channel.links` to the schedule that the broker follows. */

import { InputError } from '../../errors.js';
import { readOnce } from '../../files/input/read-once.js';
import { linkSetting } from '../../files/links/option-names.js';
import { linksOnChannel, listChannels, readLinks } from '../../files/links/read-links.js';
import {
  DEFAULT_FRAME_BYTES,
  isHeard,
  type LinkRow,
  lastSecondsOf,
  meanLevelDbOf,
  roundSecondsOf,
  type Survey,
  type SurveyedLink,
  withRows,
} from '../../files/links/survey.js';
import { fromDecibels } from '../../math/radio.js';
import { sumOf } from '../../math/sums.js';
import { whyNotTunable } from '../../radios/choices.js';
import type { LinkBudget, PacketRadio } from '../../radios/radio.js';
import type { LinkSchedule } from '../../truth/world/link-schedule.js';
import type { LinkSettings } from '../sections/links.js';
import {
  hasTellingSnr,
  quarterDecibelDoubt,
  signalDbmOver,
  spreadingFactorDoubt,
  tooWeakDoubt,
} from './chip-readings.js';

export interface PlannedLinks {
  ids: string[];
  links: LinkSchedule;
  /** Whether the file has the paths' gains or losses, and no received levels. */
  areGains: boolean;
  warnings: string[];
}

const silenceAt = (seconds: number): LinkRow => ({ seconds, levelDb: Number.NaN, deliveryRatio: Number.NaN });

export function planLinks(
  settings: LinkSettings,
  budget: LinkBudget,
  radio: PacketRadio,
  layoutIds?: readonly string[],
): PlannedLinks {
  const { file, startSeconds, firstRound, holdSeconds, afterEnd, txPowerDbm, ...reading } = settings;
  const survey = readOnce(file, ['survey', reading, layoutIds], () => readLinks(file, reading, layoutIds));
  const { ids, channels } = survey;
  const warnings = [...survey.warnings];
  if (channels.length > 1) checkChannels(file, channels, radio);
  const heard = hasTellingSnr(survey, radio)
    ? withRows(survey, (row) => ({ ...row, levelDb: signalDbmOver(budget.noiseFloorDbm, row) }))
    : survey;
  const noiseDb = survey.level === 'snr' ? 0 : budget.noiseFloorDbm;
  const doubts = [
    reading.levelUnit ? undefined : quarterDecibelDoubt(survey, radio),
    spreadingFactorDoubt(survey, radio) ?? (survey.levelsAre ? undefined : tooWeakDoubt(heard, radio, noiseDb)),
    powerDoubt(survey, txPowerDbm, budget),
  ];
  for (const doubt of doubts) if (doubt) warnings.push(`${file}: ${doubt}`);
  const areGains = survey.levelsAre === 'gains';
  const powered = withRows(heard, (row) => {
    if (areGains) return { ...row, levelDb: row.levelDb + budget.txPowerDbm };
    const shiftDb = txPowerDbm === undefined ? 0 : budget.txPowerDbm - (row.txPowerDbm ?? txPowerDbm);
    return shiftDb === 0 ? row : { ...row, levelDb: row.levelDb + shiftDb, deliveryRatio: Number.NaN };
  });
  if (channels.length <= 1) return { ids, links: scheduleOf(powered, settings, budget), areGains, warnings };
  const scheduleOn = (channel: string): LinkSchedule =>
    scheduleOf({ ...powered, links: linksOnChannel(powered.links, channel) }, settings, budget);
  const otherChannels = new Map(channels.map((channel) => [Number(channel), scheduleOn(channel)]));
  const own = otherChannels.get(radio.tuning.channel) as LinkSchedule;
  otherChannels.delete(radio.tuning.channel);
  return { ids, links: { ...own, otherChannels }, areGains, warnings };
}

/** Each of a survey's channels must be one of the radio's, and the run's must be among them. */
function checkChannels(file: string, channels: string[], radio: PacketRadio): void {
  const [first] = channels;
  const cure = `--set channel.links.channel=${/^[\w.]+$/.test(first) ? first : 'NAME'}`;
  const numbers = new Set(channels.map(Number));
  if (numbers.size < channels.length || [...numbers].some((channel) => whyNotTunable(radio, 'channel', channel)))
    throw new InputError(
      `${file}: its channels are not this radio's numbers. ${listChannels(channels)} Choose one with ${cure}`,
    );
  if (!numbers.has(radio.tuning.channel))
    throw new InputError(
      `${file}: it has no rows of the run's channel, ${radio.tuning.channel}. ${listChannels(channels)} Choose with --set radio.channel=${first}, or use one channel's rows on all with ${cure}`,
    );
}

/** Of a survey with one link for each pair. */
function scheduleOf(survey: Survey, settings: LinkSettings, budget: LinkBudget): LinkSchedule {
  const { file, startSeconds = 0, firstRound, holdSeconds, afterEnd, txPowerDbm } = settings;
  const keepsLosses = txPowerDbm === undefined || txPowerDbm === budget.txPowerDbm;
  const moments = { links: survey.links.map((link) => ({ ...link, rows: oneRowAMoment(link.rows) })) };
  const roundSeconds = roundSecondsOf(moments);
  const endSeconds = roundSeconds > 0 ? lastSecondsOf(moments) + roundSeconds : 0;
  if (endSeconds === 0 && afterEnd === 'silence')
    throw new InputError(`${file}: it measures each link once, so it has no end. Leave channel.links.afterEnd out.`);
  const isFromStart = (firstRound ?? (survey.format === 'k7' ? 'from-start' : 'as-timed')) === 'from-start';
  const firstRoundEnds = isFromStart ? firstRoundEndsOf(moments.links) : undefined;
  const timed = moments.links.map(({ source, rows }) => {
    const held = withSilences(rows, holdSeconds, afterEnd === 'silence' ? endSeconds : undefined);
    return firstRoundEnds && held[0].seconds < firstRoundEnds(source) ? held.with(0, { ...held[0], seconds: 0 }) : held;
  });
  const rows = timed.flat();
  const levelOfRhoDb = budget.txPowerDbm - budget.lossAt1mDb - (survey.level === 'snr' ? budget.noiseFloorDbm : 0);
  return {
    firstLinkOf: startsOf(linkCountsOf(survey)),
    listenerOf: Int32Array.from(survey.links, ({ destination }) => destination),
    firstRowOf: startsOf(timed.map(({ length }) => length)),
    fromSeconds: Float64Array.from(rows, ({ seconds }) => seconds),
    powers: Float64Array.from(rows, ({ levelDb }) => fromDecibels(levelDb - levelOfRhoDb) || 0),
    deliveryRatios: Float64Array.from(rows, ({ deliveryRatio }) => (keepsLosses ? deliveryRatio : Number.NaN)),
    frameBytes: survey.frameBytes ?? DEFAULT_FRAME_BYTES,
    startSeconds,
    endSeconds,
    loops: afterEnd === 'loop' && endSeconds > 0,
  };
}

function powerDoubt(survey: Survey, surveyDbm: number | undefined, { txPowerDbm }: LinkBudget): string | undefined {
  const powersDbm = survey.links.flatMap(({ rows }) => rows.flatMap((row) => row.txPowerDbm ?? surveyDbm ?? []));
  const otherDbm = powersDbm.find((powerDbm) => powerDbm !== txPowerDbm);
  if (otherDbm === undefined) return undefined;
  if (surveyDbm === undefined) {
    const cure = `To send at ${txPowerDbm} dBm, give --set channel.links.txPowerDbm=${txPowerDbm}, or accept with ${linkSetting('txPowerColumn', 'none')}.`;
    return `its links are replayed at the transmit powers that its rows state, such as ${otherDbm} dBm. ${cure}`;
  }
  if (!survey.hasRatios) return undefined;
  const cause = `its delivery ratios are those of ${otherDbm} dBm, so at ${txPowerDbm} dBm the radio's error curve decides`;
  return `${cause}. Accept with ${linkSetting('ratioColumn', 'none')}.`;
}

/** Rows of one time are samples: their decibels are averaged, and those that were not heard count as lost. */
function oneRowAMoment(rows: LinkRow[]): LinkRow[] {
  const moments: LinkRow[][] = [];
  for (const row of rows) {
    const last = moments.at(-1);
    if (last?.[0].seconds === row.seconds) last.push(row);
    else moments.push([row]);
  }
  return moments.map((samples) => {
    const says = (row: LinkRow): boolean => row.deliveryRatio >= 0 || !isHeard(row);
    const framesOf = ({ frameCount = 1 }: LinkRow): number => frameCount;
    const arrivedOf = (row: LinkRow): number =>
      framesOf(row) * (row.deliveryRatio >= 0 ? row.deliveryRatio : Number(isHeard(row)));
    const deliveryRatio = samples.some(says) ? sumOf(samples, arrivedOf) / sumOf(samples, framesOf) : Number.NaN;
    return { seconds: samples[0].seconds, levelDb: meanLevelDbOf(samples), deliveryRatio };
  });
}

/** A survey takes its senders in turn. A sender's first round ends halfway to the first link that it measures again. */
function firstRoundEndsOf(links: SurveyedLink[]): (sender: number) => number {
  const never = Number.POSITIVE_INFINITY;
  const times = new Map<number, [first: number, again: number]>();
  for (const { source, rows } of links) {
    const [first, again] = times.get(source) ?? [never, never];
    times.set(source, [Math.min(first, rows[0].seconds), Math.min(again, rows[1]?.seconds ?? never)]);
  }
  const roundSeconds = roundSecondsOf({ links }) || never;
  const earliest = links.reduce((least, { rows }) => Math.min(least, rows[0].seconds), never);
  return (sender) => {
    const [first, again] = times.get(sender) ?? [never, never];
    // A sender that joined late has no part in the first round.
    return Math.min((first + again) / 2, earliest + roundSeconds);
  };
}

function withSilences(
  rows: LinkRow[],
  holdSeconds = Number.POSITIVE_INFINITY,
  endSeconds = Number.POSITIVE_INFINITY,
): LinkRow[] {
  return rows.flatMap((row, index) => {
    const untilSeconds = Math.min(row.seconds + holdSeconds, endSeconds);
    return untilSeconds < (rows[index + 1]?.seconds ?? Number.POSITIVE_INFINITY) ? [row, silenceAt(untilSeconds)] : row;
  });
}

function linkCountsOf({ ids, links }: Survey): number[] {
  const counts = ids.map(() => 0);
  for (const { source } of links) counts[source]++;
  return counts;
}

function startsOf(counts: number[]): Int32Array {
  const starts = new Int32Array(counts.length + 1);
  for (const [index, count] of counts.entries()) starts[index + 1] = starts[index] + count;
  return starts;
}
