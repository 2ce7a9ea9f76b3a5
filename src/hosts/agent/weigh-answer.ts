import { type Network, NO_RELAY, type View } from '../../contracts/agent/agent.js';
import { ViewBuilder } from '../../contracts/agent/view.js';
import { perNetwork } from '../../contracts/toolkit/per-network.js';
import type { SupervisedRouter } from './supervised-router.js';

/** A score of 0 is still better than never sending. */
const LAST_RESORT = 1e-30;
export const RULED_OUT = Number.NEGATIVE_INFINITY;

const shortlistFor = perNetwork((network) => new ViewBuilder(network));

/** What an agent made of a view: the index that it chose, and its scores if it has any. */
export interface Answer {
  view: View;
  own: number;
  scores: number[] | undefined;
}

/**
 * The neighbour with the highest metric × worth. Scores speak for an agent only while it chooses by them. No neighbour
 * that is ruled out or worth 0 is taken.
 */
export function weighAnswer(
  router: SupervisedRouter,
  answer: Answer,
  worths: readonly number[],
  network: Network,
): number {
  const { own, scores } = answer;
  const allowed = scores ? worths.map((worth, index) => (scores[index] === RULED_OUT ? 0 : worth)) : worths;
  if (!allowed.some((worth) => worth > 0)) return NO_RELAY;
  if (!scores || scores.some((score) => score > scores[own]))
    return chooseFromShortlist(router, answer, allowed, shortlistFor(network));
  return indexOfMax(asWeights(scores).map((weight, index) => weight * allowed[index]));
}

/** The agent's own choice if that is worth half the best; else its choice among the neighbours that are. */
function chooseFromShortlist(
  router: SupervisedRouter,
  { view, own }: Answer,
  worths: readonly number[],
  shortlist: ViewBuilder,
): number {
  const least = worths[indexOfMax(worths)] / 2;
  if (worths[own] >= least) return own;
  const indexes = [...worths.keys()].filter((index) => worths[index] >= least);
  const { address, dx, dy, gain, ageSlots, correlation, load } = view;
  shortlist.begin(view.slot, view.x, view.y);
  for (const i of indexes) shortlist.add(address[i], dx[i], dy[i], gain[i], ageSlots[i], correlation[i], load[i]);
  return indexes[router.choose(shortlist.finish())] ?? NO_RELAY;
}

/** A metric that goes below 0, such as −r, is no rate and cannot be scaled. Its order is used instead: 1, 1/4, 1/9… */
function asWeights(scores: number[]): number[] {
  const isRate = scores.every((score) => score >= 0 || score === RULED_OUT);
  if (isRate) return scores.map((score) => Math.min(Math.max(score, LAST_RESORT), Number.MAX_VALUE));
  return scores.map((score) => (1 + scores.filter((other) => other > score).length) ** -2);
}

function indexOfMax(values: readonly number[]): number {
  return values.reduce((best, value, index) => (best === NO_RELAY || value > values[best] ? index : best), NO_RELAY);
}
