import { invert } from '../../math/minimise.js';
import { integrate } from '../../math/quadrature.js';
import { fromDecibels, toDecibels } from '../../math/radio.js';
import { riceDensity } from '../../math/rice.js';
import { tabulate } from '../../math/tabulate.js';
import type { AgentContext } from '../agent/agent.js';

/** Between these SNRs every radio's chance of arrival rises from 0 to 1. */
const [LOWEST_DB, HIGHEST_DB] = [-300, 300];
/** Of that range, to within 0.0001 dB. */
const HALVINGS = 23;
const NEGLIGIBLE = 1e-4;
const STEP_DB = 0.02;
/** An amplitude lies within this many standard deviations of its centre. */
const REACH = 5;
const PANELS = 3;

type Curve = (snrDb: number) => number;
type FadedChance = (knownSnr: number, unknownSnr: number) => number;

/** The same for all nodes of a run, as a table in ROM would be. */
const built = new WeakMap<Curve, FadedChance>();

/**
 * The chance that a frame arrives when its SNR is |√known + w|², with w complex Gaussian of the unknown power: the
 * radio's curve, averaged over a Rician amplitude. It is good to 0.001.
 */
export function fadedArrival({ arrivalChance }: Pick<AgentContext, 'arrivalChance'>): FadedChance {
  if (!arrivalChance)
    throw new Error(
      "it needs a packet radio's error curve, and so a run, or a --scenario, whose radio.model is a packet radio",
    );
  if (!built.has(arrivalChance)) built.set(arrivalChance, chanceUnderFading(arrivalChance));
  return built.get(arrivalChance) as FadedChance;
}

function chanceUnderFading(curve: Curve): FadedChance {
  const snrDbFor = (chance: number): number => invert(curve, chance, LOWEST_DB, HIGHEST_DB, HALVINGS);
  const [hopelessDb, sureDb] = [snrDbFor(NEGLIGIBLE), snrDbFor(1 - NEGLIGIBLE)];
  const [hopeless, sure] = [hopelessDb, sureDb].map((snrDb) => Math.sqrt(fromDecibels(snrDb)));
  const quickCurve = tabulate(curve, hopelessDb, sureDb, STEP_DB);
  return (known, unknown) => {
    const [centre, sigma] = [Math.sqrt(known), Math.sqrt(unknown / 2)];
    const [least, most] = [centre - REACH * sigma, centre + REACH * sigma];
    if (least >= sure) return 1;
    if (sigma < NEGLIGIBLE * centre || sigma === 0) return quickCurve(toDecibels(known));
    const density = (amplitude: number): number => riceDensity(amplitude, centre, sigma);
    const weighted = (amplitude: number): number => density(amplitude) * quickCurve(toDecibels(amplitude ** 2));
    const over = (integrand: Curve, from: number, to: number): number =>
      from < to ? integrate(integrand, from, to, PANELS) : 0;
    return over(weighted, Math.max(least, hopeless), Math.min(most, sure)) + over(density, sure, most);
  };
}
