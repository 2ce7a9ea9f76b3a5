import { gzipSync } from 'node:zlib';
import { toDecibels } from '../../math/radio.js';
import type { DecisionRecord, TransmissionRecord } from '../../measure/trace/records.js';
import type { Decibels, Decision, Neighbour, Transmission } from './data.js';

/** Takes the items of a list, each already as JSON. */
export function compressList(items: string[]): string {
  return gzipSync(`[${items.join(',')}]`).toString('base64');
}

function toDecimals(value: number, decimals: number): number {
  const scale = 10 ** Math.abs(decimals);
  return decimals < 0 ? Math.round(value / scale) * scale : Math.round(value * scale) / scale;
}

function toDigits(value: number, digits: number): number {
  const decimals = digits - 1 - Math.floor(Math.log10(Math.abs(value)));
  return Math.abs(decimals) < 300 ? toDecimals(value, decimals) : value;
}

function levelOf(ratio: number): Decibels {
  return ratio > 0 ? toDecimals(toDecibels(ratio), 1) : null;
}

/** A coordinate, to a ten-thousandth of `scale` or better. */
export function roundCoordinate(coordinate: number, scale: number): number {
  return toDecimals(coordinate, 4 - Math.floor(Math.log10(scale)));
}

export function packDecision(
  { slot, node, relay, agentRelay, belief, truth, scores }: DecisionRecord,
  scale: number,
): Decision {
  const neighbours = truth.address.map((address, index): Neighbour => {
    const [dx, dy] = [toDigits(truth.dx[index], 4), toDigits(truth.dy[index], 4)];
    const row: Neighbour = [address, dx, dy, levelOf(truth.gain[index]), truth.inZone[index] ? 1 : 0];
    if (index >= belief.address.length) return row;
    const score = scores?.[index] ?? null;
    row[5] = [
      toDigits(belief.dx[index], 4),
      toDigits(belief.dy[index], 4),
      levelOf(belief.gain[index]),
      belief.ageSlots[index],
      toDecimals(belief.correlation[index], 2),
      score === null ? null : toDigits(score, 4),
    ];
    return row;
  });
  const [x, y, believedX, believedY] = [truth.x, truth.y, belief.x, belief.y].map((at) => roundCoordinate(at, scale));
  const decision: Decision = ['decision', slot, node, relay, x, y, believedX, believedY, scores !== null, neighbours];
  if (agentRelay !== undefined && agentRelay !== relay) decision[10] = agentRelay;
  return decision;
}

export function packTransmission({ slot, node, relay, message, sinr, rate }: TransmissionRecord): Transmission {
  return ['transmission', slot, node, relay, message, sinr !== null, levelOf(sinr ?? 0), toDigits(rate, 3)];
}
