import { type Agent, fromDecibels, integrate, pathGain, riceDensity, tabulate, toDecibels } from 'wanet/agent';

/** Between these SNRs every radio's chance of arrival rises from 0 to 1. */
const [LOWEST_DB, HIGHEST_DB] = [-300, 300];
const NEGLIGIBLE = 1e-4;
const STEP_DB = 0.02;
/** An amplitude lies within this many standard deviations of its centre. */
const REACH = 5;
const PANELS = 3;

type Curve = (snrDb: number) => number;

/** The same for all nodes of a run, as a table in ROM would be. */
const chances = new WeakMap<Curve, ReturnType<typeof chanceUnderFading>>();

/**
 * The metric for a fixed rate: r · P(the frame arrives | the gain g, of correlation c). The channel is now c√g plus
 * complex Gaussian noise of power 1 − c², so its amplitude is Rician. It assumes Rayleigh fading around the path loss,
 * that c is right, and that no other frame is on the air.
 */
const arrival: Agent = {
  name: 'arrival',
  create({ network, arrivalChance }) {
    if (!arrivalChance) throw new Error('it is for a fixed rate: set radio.model to ieee802154 or lora');
    const chanceOf = chances.get(arrivalChance) ?? chanceUnderFading(arrivalChance);
    chances.set(arrivalChance, chanceOf);
    return {
      score(view, index) {
        const distance = view.distance[index];
        const trust = view.correlation[index] ** 2;
        const known = trust * view.signal[index];
        const unknown = (1 - trust) * pathGain(distance ** 2, network);
        return distance * chanceOf(known / network.noisePower, unknown / network.noisePower);
      },
    };
  },
};

/** The mean of the curve over an SNR |√known + w|², with w complex Gaussian of power `unknown`. */
function chanceUnderFading(curve: Curve): (known: number, unknown: number) => number {
  const [hopelessDb, sureDb] = [snrDbFor(curve, NEGLIGIBLE), snrDbFor(curve, 1 - NEGLIGIBLE)];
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

function snrDbFor(curve: Curve, chance: number): number {
  let [below, above] = [LOWEST_DB, HIGHEST_DB];
  while (above - below > NEGLIGIBLE) {
    const middle = (below + above) / 2;
    if (curve(middle) < chance) below = middle;
    else above = middle;
  }
  return above;
}

export default arrival;
