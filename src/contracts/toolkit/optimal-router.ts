import { pathGain } from '../../math/radio.js';
import { tabulate } from '../../math/tabulate.js';
import { type Network, NO_RELAY, type Router, type View } from '../agent/agent.js';
import { squaredDistanceBetween } from './geometry.js';
import { OutsideZone } from './outside-zone.js';
import { perNetwork } from './per-network.js';
import { type RateIntegral, rateIntegralFor } from './rate-integral.js';

/** Covers the interpolation errors, so that the bound stays one. */
const BOUND_MARGIN = 1.001;

/** SO's score, r · E[log₂(1 + S/(J + σ²)) given M_j], without sampling. It keeps nothing between calls. */
class OptimalMetric {
  private readonly integral: RateIntegral;
  private readonly outside: OutsideZone;
  private readonly terms: Float64Array;
  /** The rate at the zone's centre with every neighbour silent, by ln S: no relay does better. */
  private readonly bestRate: (logSignal: number) => number;

  constructor(private readonly network: Network) {
    const integral = rateIntegralFor(network);
    const logEdge = Math.log(integral.edgeSignal);
    this.integral = integral;
    this.outside = new OutsideZone(integral, network.alpha);
    this.terms = new Float64Array(integral.z.length);
    const centre = this.outside.row(0);
    this.bestRate = tabulate((log) => integral.rate(centre, Math.exp(log)), logEdge - 20, logEdge + 40, 1 / 8);
  }

  /** Each neighbour's factor only lowers the sum, so the work stops once the score is below `toBeat`. */
  score(view: View, relay: number, correlation: number, toBeat = 0): number {
    const { network, terms } = this;
    const { z, edgeSignal } = this.integral;
    const distance = view.distance[relay];
    const unknown = (1 - correlation ** 2) * pathGain(distance * distance, network);
    const first = this.integral.weigh(correlation ** 2 * view.signal[relay], unknown, terms);
    this.outside.applyTo(terms, first, distance / network.zoneRadius);
    let rate = 0;
    for (let step = first; step < z.length; step++) rate += terms[step];
    for (let other = 0; other < view.count && distance * rate >= toBeat; other++) {
      if (other === relay) continue;
      const loss = edgeSignal / pathGain(squaredDistanceBetween(view, relay, other), network);
      rate = 0;
      for (let step = first; step < z.length; step++) {
        terms[step] *= 1 - (network.pTx * z[step]) / (z[step] + loss);
        rate += terms[step];
      }
    }
    return distance * rate;
  }

  /** By Jensen's inequality the mean signal gives a bound for an uncertain one too. */
  bound(view: View, relay: number, correlation: number): number {
    const distance = view.distance[relay];
    const unknown = (1 - correlation ** 2) * pathGain(distance * distance, this.network);
    return BOUND_MARGIN * distance * this.bestRate(Math.log(correlation ** 2 * view.signal[relay] + unknown));
  }
}

const metricFor = perNetwork((network) => new OptimalMetric(network));

/** The statistically optimal router. `correlationOf` says how far it trusts each gain, from 0 to 1. */
export function optimalRouter(network: Network, correlationOf: (view: View, index: number) => number): Router {
  const metric = metricFor(network);
  return {
    score: (view, index) => metric.score(view, index, correlationOf(view, index)),
    choose(view) {
      // The strongest signal usually scores well, which lets the bound rule out most of the rest.
      let strongest = 0;
      for (let index = 1; index < view.count; index++)
        if (view.signal[index] > view.signal[strongest]) strongest = index;
      let relay = NO_RELAY;
      let best = Number.NEGATIVE_INFINITY;
      for (let turn = 0; turn < view.count; turn++) {
        const index = (strongest + turn) % view.count;
        const correlation = correlationOf(view, index);
        if (metric.bound(view, index, correlation) < best) continue;
        const score = metric.score(view, index, correlation, best);
        if (score > best || (score === best && index < relay)) [relay, best] = [index, score];
      }
      return relay;
    },
  };
}
