import { setImmediate as nextTurn } from 'node:timers/promises';
import { type LinkCurves, NO_RELAY, type Router, type View } from '../../contracts/agent/agent.js';
import { viewsAssuming } from '../../contracts/agent/view.js';
import { fadedArrival } from '../../contracts/toolkit/faded-arrival.js';
import { optimalRouter } from '../../contracts/toolkit/optimal-router.js';
import type { AgentUsage } from '../../hosts/code/host.js';
import { pathGain } from '../../math/radio.js';
import { purposeKey, subkey } from '../../math/random.js';
import { type Estimate, estimateMean, estimateRatio } from '../../math/statistics.js';
import { ProbeTrial } from '../probe/trial.js';
import { relayOf } from '../sample-messages.js';
import { type Subject, withTestBench } from './test-bench.js';

export interface Choices {
  relays: Int32Array;
  routes: boolean;
  /** On this machine, wanet's own work for the call included. */
  medianMicroseconds: number;
  usage: AgentUsage | undefined;
}

export interface Tables {
  trials: number;
  correlation: number;
}

const TRIALS_PER_TURN = 200;

function tableSource({ trueNetwork, seed }: Subject, { correlation }: Tables): (index: number) => View {
  const trial = new ProbeTrial(trueNetwork, correlation, Number.POSITIVE_INFINITY);
  const key = purposeKey(seed, 'probe');
  return (index) => trial.draw(subkey(key, index));
}

/** What one node, which hears nothing, chooses in each of the probe's tables. */
export function choicesOf(subject: Subject, tables: Tables): Promise<Choices> {
  const tableAt = tableSource(subject, tables);
  const asAssumed = viewsAssuming(subject.network, subject.trueNetwork);
  return withTestBench(subject, async (bench) => {
    const relays = new Int32Array(tables.trials);
    let routes = false;
    const milliseconds = new Float64Array(tables.trials);
    for (let index = 0; index < tables.trials; index++) {
      const view = asAssumed(tableAt(index));
      bench.attend(0, view, (router) => {
        const startMs = performance.now();
        relays[index] = relayOf(router, view);
        routes = router.routes;
        milliseconds[index] = performance.now() - startMs;
      });
      if (index % TRIALS_PER_TURN === 0) await nextTurn();
    }
    return {
      relays,
      routes,
      medianMicroseconds: 1000 * milliseconds.sort()[tables.trials >> 1],
      usage: bench.agent.host.usage?.(),
    };
  });
}

export interface Worth {
  adorp: Estimate;
  /** Null where `so` makes no progress either. */
  shareOfSo: Estimate | null;
}

/**
 * Values each choice by its exact expected progress, r E[log₂(1 + SINR) given M_j]. That is the probe's ADORP without
 * the noise of sampling the interference, so a few thousand tables give the share to a few tenths of a percent.
 */
export function worthOf(subject: Subject, tables: Tables, choices: readonly Choices[], scale: number): Worth[] {
  const network = subject.trueNetwork;
  const tableAt = tableSource(subject, tables);
  const so = optimalRouter(network, () => 1) as Required<Router>;
  const judge = optimalRouter(network, () => tables.correlation) as Required<Router>;
  const [ofSo, ...ofAgents] = [undefined, ...choices].map(() => new Float64Array(tables.trials));
  for (let index = 0; index < tables.trials; index++) {
    const view = tableAt(index);
    const progressVia = (relay: number): number => (relay === NO_RELAY ? 0 : scale * judge.score(view, relay));
    ofSo[index] = progressVia(so.choose(view));
    for (const [agent, { relays }] of choices.entries()) ofAgents[agent][index] = progressVia(relays[index]);
  }
  return ofAgents.map((samples) => ({ adorp: estimateMean(samples), shareOfSo: estimateRatio(samples, ofSo) }));
}

const FLAWLESS_SNR = 1e30;

export interface PacketWorth {
  metresPerFrame: Estimate;
  /** Null where no choice makes progress. */
  shareOfBest: Estimate | null;
}

/** The chance of arrival. Where rates differ, a frame counts as its rate's share of the fastest one's goodput. */
function shareCarriedOf({ arrivalChance, goodputMbps }: LinkCurves = {}): ReturnType<typeof fadedArrival> {
  if (!goodputMbps) return fadedArrival({ arrivalChance });
  const mostMbps = goodputMbps(FLAWLESS_SNR, 0);
  return (knownSnr, unknownSnr) => goodputMbps(knownSnr, unknownSnr) / mostMbps;
}

/** Values each choice by its expected progress, r P(a lone frame arrives, given M_j), under Rayleigh fading. */
export function packetWorthOf(subject: Subject, tables: Tables, choices: readonly Choices[]): PacketWorth[] {
  const network = subject.trueNetwork;
  const tableAt = tableSource(subject, tables);
  const chanceOf = shareCarriedOf(subject.radio?.curves);
  const trust = tables.correlation ** 2;
  const [ofBest, ...ofAgents] = [undefined, ...choices].map(() => new Float64Array(tables.trials));
  for (let index = 0; index < tables.trials; index++) {
    const { count, distance, signal } = tableAt(index);
    const progress = Array.from(distance.subarray(0, count), (metres, relay) => {
      const [known, unknown] = [trust * signal[relay], (1 - trust) * pathGain(metres ** 2, network)];
      return metres * chanceOf(known / network.noisePower, unknown / network.noisePower);
    });
    ofBest[index] = Math.max(0, ...progress);
    for (const [agent, { relays }] of choices.entries()) ofAgents[agent][index] = progress[relays[index]] ?? 0;
  }
  return ofAgents.map((samples) => ({
    metresPerFrame: estimateMean(samples),
    shareOfBest: estimateRatio(samples, ofBest),
  }));
}
