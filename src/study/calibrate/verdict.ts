import type { Calibration } from './calibration.js';

/** Rules of thumb. Free space has α = 2, a corridor a little less, and several floors up to 6. */
const USUAL_ALPHA = [1.5, 6];
const MOST_USUAL_SHADOWING_DB = 12;
const MOST_ALPHA_MARGIN = 0.75;

/** Whether the model of path loss fits the survey, in a sentence. */
export function verdictOn({ alpha, shadowingSigmaDb, ci95 }: Calibration): string {
  if (alpha === null || shadowingSigmaDb === null)
    return 'This survey cannot show whether the model fits, as it gives no path loss.';
  const [low, high] = ci95.alpha ?? [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
  const exponent = `α is ${alpha.toFixed(2)}${ci95.alpha ? ` (95%: ${low.toFixed(2)} to ${high.toFixed(2)})` : ''}`;
  const scatter = `links lie ${shadowingSigmaDb.toFixed(1)} dB rms from the line`;
  const cure = 'check the positions and their unit, or replay the survey with channel.links';
  if (low <= 0 && (high < USUAL_ALPHA[1] || alpha < USUAL_ALPHA[0]))
    return `The model does not fit: ${exponent}, so levels do not clearly fall with distance; ${cure}.`;
  if (high < USUAL_ALPHA[0] || low > USUAL_ALPHA[1])
    return `The model fits poorly: ${exponent}, and most sites have ${USUAL_ALPHA.join(' to ')}; ${cure}.`;
  if (shadowingSigmaDb > MOST_USUAL_SHADOWING_DB)
    return `The model fits poorly: ${scatter}, so distance says little about any one of them; ${cure}.`;
  if (high - low > 2 * MOST_ALPHA_MARGIN)
    return `The survey is too small to show whether the model fits: ${exponent}; measure more links, near and far.`;
  return `The model fits: ${exponent}, and ${scatter}.`;
}
