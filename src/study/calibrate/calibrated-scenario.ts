/** From the fits to a scenario: a modelled channel where there is a path loss, and else the measured links themselves. */

import type { Equipment } from '../../files/layouts/layout.js';
import type { LinkOptions } from '../../files/links/options.js';
import { fromDecibels, toDecibels } from '../../math/radio.js';
import { ricianDecibels } from '../../math/rician-decibels.js';
import { meanOf } from '../../math/statistics.js';
import { type PacketRadioSettings, radioModelOf } from '../../radios/catalogue.js';
import { LONG_LINK_METRES } from '../../scenario/plan/packet/review-terrain.js';
import type { ScenarioInput } from '../../scenario/schema.js';
import { MAX_SIGMA_DB } from '../../scenario/sections/channel.js';
import { type FadingFit, K_LIMITS_DB } from './fit-fading.js';
import type { PathLossFit } from './fit-path-loss.js';
import type { SurveyFit } from './fit-survey.js';

type Channel = NonNullable<ScenarioInput['channel']>;

export interface ScenarioParts {
  /** As the user gave it, and with its defaults. */
  radio: NonNullable<ScenarioInput['radio']>;
  settings: PacketRadioSettings;
  links: LinkOptions & { file: string };
  warnings: string[];
}

const ALPHA_LIMITS = [2.01, 40];

const rounded = (value: number): number => Number(value.toFixed(2)) + 0;
const threeDigits = (value: number): number => Number(value.toPrecision(3));

export function calibratedScenario(fit: SurveyFit, parts: ScenarioParts): ScenarioInput {
  const { survey, layout, pathLoss, register, offsets, delivery } = fit;
  const offsetsDb = (offsets?.offsetsDb ?? []).flatMap((offset, node) =>
    offset ? [[survey.ids[node], rounded(offset.value)]] : [],
  );
  const rssi = {
    ...(register.stepDb > 0 && { stepDb: register.stepDb }),
    ...(register.floorDbm !== undefined && { floorDbm: register.floorDbm }),
    // Measured links hold the offsets already.
    ...(pathLoss && offsets && { offsetsDb: Object.fromEntries(offsetsDb) }),
  };
  const floor = fit.noiseFloorDbm ?? delivery?.noiseFloorDbm;
  const noise = floor && { noiseFloorDbm: rounded(floor.value) };
  const modelled = pathLoss && modelledChannel(fit, pathLoss, noise, parts);
  // A loss at 1 m cannot be negative, so the power may have been raised in its place.
  const raiseDb = (modelled?.linkBudget?.txPowerDbm ?? 0) - (modelled ? (fit.txPowerDbm ?? 0) : 0);
  const equipmentOf = (node: number): Equipment | undefined => {
    const own = layout?.equipment?.[node];
    return own?.txPowerDbm === undefined ? own : { ...own, txPowerDbm: rounded(own.txPowerDbm + raiseDb) };
  };
  const nodes =
    layout?.ids.map((id, node) => ({ id, x: layout.x[node], y: layout.y[node], ...equipmentOf(node) })) ??
    farthestEndsOf(fit);
  return {
    radio: { ...parts.radio, ...(Object.keys(rssi).length > 0 && { rssi }) },
    channel: modelled ?? { links: replayedLinks(fit, parts), ...(noise && { linkBudget: noise }) },
    routing: { stack: 'collect' },
    traffic: { model: 'poisson', to: bestHeardOf(fit, nodes?.map(({ id }) => id) ?? survey.ids) },
    ...(nodes && { topology: { nodes } }),
  } as ScenarioInput;
}

function modelledChannel(
  { survey, fading, txPowerDbm: statedDbm }: SurveyFit,
  { alpha: fitted, levelAt1mDb, sigmaDb, points, withUnheard }: PathLossFit,
  noise: { noiseFloorDbm: number } | undefined,
  { settings, warnings }: ScenarioParts,
): Channel {
  const alpha = Math.min(ALPHA_LIMITS[1], Math.max(ALPHA_LIMITS[0], fitted.value));
  if (alpha !== fitted.value)
    warnings.push(
      `a scenario cannot have α = ${fitted.value.toFixed(2)}, so it has ${alpha}, and the same mean level. channel.links would replay the survey itself.`,
    );
  if (sigmaDb.value > MAX_SIGMA_DB)
    warnings.push(`a scenario's shadowing stops at ${MAX_SIGMA_DB} dB. Check that the layout is that of the survey.`);
  const budget = radioModelOf(settings).defaultLinkBudget(settings);
  const turnedDb = (alpha - fitted.value) * meanOf(points.map(({ metres }) => toDecibels(metres)));
  // The line runs through means of decibels, which fading puts below the mean power.
  const fadedDb = fading ? ricianDecibels(fromDecibels(fading.ricianKDb.value)).meanDb : 0;
  const powerAt1mDbm = levelAt1mDb.value + turnedDb - fadedDb + (survey.level === 'snr' ? budget.noiseFloorDbm : 0);
  const txPowerDbm = Math.max(statedDbm ?? budget.txPowerDbm, Math.ceil(powerAt1mDbm));
  if (withUnheard && withUnheard.alpha >= ALPHA_LIMITS[0] && withUnheard.alpha <= ALPHA_LIMITS[1]) {
    const lossDb = txPowerDbm - (powerAt1mDbm - levelAt1mDb.value - turnedDb + withUnheard.levelAt1mDb);
    const settings = [
      `alpha=${rounded(withUnheard.alpha)}`,
      ...(lossDb < 0 ? [`linkBudget.txPowerDbm=${rounded(txPowerDbm - lossDb)}`] : []),
      `linkBudget.lossAt1mDb=${rounded(Math.max(0, lossDb))}`,
      `shadowing.sigmaDb=${rounded(Math.min(MAX_SIGMA_DB, withUnheard.sigmaDb))}`,
    ];
    warnings.push(
      `the scenario has the plain fit, which flatters long links. To count the unheard pairs, run it with ${settings.map((setting) => `--set channel.${setting}`).join(' ')}`,
    );
  }
  return {
    alpha: Number(alpha.toFixed(3)),
    linkBudget: { txPowerDbm, lossAt1mDb: rounded(txPowerDbm - powerAt1mDbm), ...noise },
    shadowing: { sigmaDb: rounded(Math.min(MAX_SIGMA_DB, sigmaDb.value)) },
    fading: fadingKeysOf(fading),
    // The shadowing of such a fit holds the terrain's spread.
    ...(points.some(({ metres }) => metres >= LONG_LINK_METRES) && { terrain: 'flat' as const }),
  };
}

function fadingKeysOf(fading: FadingFit | undefined): Channel['fading'] {
  if (!fading || fading.ricianKDb.value > K_LIMITS_DB[1] - 0.01) return { model: 'none' };
  const ricianKDb = rounded(fading.ricianKDb.value);
  if (!fading.ageing) return { model: 'iid', ricianKDb };
  const { fastSeconds, slowSeconds, slowShare } = fading.ageing;
  const slow = { share: threeDigits(slowShare), coherenceSeconds: threeDigits(slowSeconds) };
  return {
    model: 'gauss-markov',
    ricianKDb,
    coherenceSeconds: threeDigits(fastSeconds),
    ...(slowShare > 0 && { slow }),
  };
}

/** A run has one channel. */
function replayedLinks({ survey }: SurveyFit, { links, warnings }: ScenarioParts): ScenarioParts['links'] {
  const [first, second] = survey.channels;
  if (second === undefined) return links;
  warnings.push(
    `the fit pools ${survey.channels.length} channels, and the scenario replays channel ${first}. Choose one with --channel.`,
  );
  return { ...links, channel: String(Number(first)) === first ? Number(first) : first };
}

/** A range test without a layout has no sites, so its scenario has the two ends of its longest link. */
function farthestEndsOf({ survey, links }: SurveyFit): { id: string; x: number; y: number }[] | undefined {
  if (!survey.isRangeTest) return undefined;
  const {
    source,
    destination,
    metres = 0,
  } = links.reduce((far, link) => ((link.metres ?? 0) > (far.metres ?? 0) ? link : far));
  return [source, destination].map((node, end) => ({ id: survey.ids[node], x: end * rounded(metres), y: 0 }));
}

/** The node that hears most: a fair place for the sink. A range test's ends may be none of the `sites`. */
function bestHeardOf({ survey, links }: SurveyFit, sites: string[]): string {
  const counts = survey.ids.map(() => 0);
  for (const { destination } of links) counts[destination]++;
  const best = survey.ids[counts.reduce((most, count, node) => (count > counts[most] ? node : most), 0)];
  return [best, ...survey.ids].find((id) => sites.includes(id)) ?? sites[0];
}
