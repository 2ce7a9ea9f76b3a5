/** Made-up site surveys with known parameters. They share no code with the emulator. */

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { calibrate } from 'wanet';

export const SITE = { alpha: 3.2, rssiAt1mDbm: -45, shadowingSigmaDb: 6, noiseFloorDbm: -90, ricianKDb: 8 };
export const COHERENCE_SECONDS = 1.5;
const ROUND_SECONDS = 0.5;
/** The mean of 10 log₁₀ |h|² at K = 8 dB is 4.343 (ln(K/(K + 1)) + E₁(K)). */
export const FADED_DB = -0.638;

export function randomFrom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b9);
  const uniform = () => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return (((bits ^ (bits >>> 14)) >>> 0) + 0.5) / 2 ** 32;
  };
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()) };
}

/** Of an IEEE 802.15.4 frame, with its six leading bytes. */
export function chanceAt(snrDb, frameBytes) {
  const binomial = (k) => (k === 0 ? 1 : (binomial(k - 1) * (17 - k)) / k);
  let sum = 0;
  for (let k = 2; k <= 16; k++) sum += (-1) ** k * binomial(k) * Math.exp(20 * 10 ** (snrDb / 10) * (1 / k - 1));
  return (1 - sum / 30) ** (8 * (frameBytes + 6));
}

/** Decibels of Rician fading with mean 0, one for each round. */
function fadesOf({ normal }, rounds) {
  const [k, kept] = [10 ** (SITE.ricianKDb / 10), Math.exp(-ROUND_SECONDS / COHERENCE_SECONDS)];
  let w = [normal(), normal()];
  return Array.from({ length: rounds }, () => {
    w = w.map((part) => kept * part + Math.sqrt(1 - kept ** 2) * normal());
    return 10 * Math.log10(((Math.sqrt(2 * k) + w[0]) ** 2 + w[1] ** 2) / (2 * k + 2)) - FADED_DB;
  });
}

/** With `rounds`, a log of single frames in whole dBm. Without, each link's mean and its share of 100 frames. */
export function makeSurvey(seed, { nodeCount = 12, side = 30, rounds = 0, weakestDbm = -999, site = SITE } = {}) {
  const random = randomFrom(seed);
  const { uniform, normal } = random;
  const nodes = Array.from({ length: nodeCount }, () => ({
    x: side * uniform(),
    y: side * uniform(),
    offsetDb: 2 * normal(),
  }));
  const lines = [rounds > 0 ? 'time_s,src,dst,rssi' : 'src,dst,rssi,pdr'];
  for (const [a, one] of nodes.entries()) {
    for (const [b, other] of nodes.slice(0, a).entries()) {
      const lossDb = 10 * site.alpha * Math.log10(Math.hypot(one.x - other.x, one.y - other.y));
      const meanDbm = site.rssiAt1mDbm - lossDb + site.shadowingSigmaDb * normal();
      const fades = fadesOf(random, rounds);
      for (const [from, to] of meanDbm < weakestDbm
        ? []
        : [
            [a, b],
            [b, a],
          ]) {
        const powerDbm = meanDbm + 0.1 * normal();
        const readDbm = powerDbm + nodes[to].offsetDb;
        for (const [round, fadeDb] of fades.entries())
          lines.push(`${round * ROUND_SECONDS},${from},${to},${Math.round(readDbm + fadeDb)}`);
        if (rounds > 0) continue;
        const chance = chanceAt(powerDbm - site.noiseFloorDbm, 100);
        const arrived = Array.from({ length: 100 }, uniform).filter((draw) => draw < chance).length;
        lines.push(`${from},${to},${readDbm.toFixed(2)},${arrived / 100}`);
      }
    }
  }
  const layout = ['id,x,y', ...nodes.map(({ x, y }, id) => `${id},${x},${y}`)];
  const meanOffsetDb = nodes.reduce((sum, { offsetDb }) => sum + offsetDb, 0) / nodeCount;
  return { links: `${lines.join('\n')}\n`, layout: `${layout.join('\n')}\n`, nodes, meanOffsetDb };
}

export function calibrateSurvey(folder, { links, layout }, options = {}) {
  const [linkFile, layoutFile] = [join(folder, 'links.csv'), join(folder, 'nodes.csv')];
  writeFileSync(linkFile, links);
  writeFileSync(layoutFile, layout);
  return calibrate(linkFile, { layout: layoutFile, levelUnit: 'dBm', ...options });
}

/** For each figure, the share of the surveys in which its interval holds the known value. */
export async function coverageOver(folder, surveyCount) {
  const held = {};
  const count = (name, interval, truth) => {
    held[name] = (held[name] ?? 0) + Number(interval?.[0] <= truth && truth <= interval[1]) / surveyCount;
  };
  for (let seed = 0; seed < surveyCount; seed++) {
    const means = makeSurvey(seed, { nodeCount: 16, side: 40 });
    const { ci95, offsets } = await calibrateSurvey(folder, means, { frameBytes: 100 });
    for (const name of ['alpha', 'rssiAt1mDbm', 'shadowingSigmaDb', 'noiseFloorDbm'])
      count(name, ci95[name], SITE[name]);
    count('offsetDb', offsets[0].ci95, means.nodes[0].offsetDb - means.meanOffsetDb);
    const log = await calibrateSurvey(folder, makeSurvey(seed, { nodeCount: 8, side: 10, rounds: 120 }));
    count('ricianKDb', log.ci95.ricianKDb, SITE.ricianKDb);
    count('coherenceSeconds', log.ci95.coherenceSeconds, COHERENCE_SECONDS);
  }
  return held;
}
