import { ofdm } from '../../dist/src/radios/phys/ofdm.js';
import { grid, runStack } from './packets.js';

export const WIFI = { radio: { model: 'ieee80211' } };
export const RATES_MBPS = [6, 9, 12, 18, 24, 36, 48, 54];
/** Of the default link budget, with α = 3. */
export const distanceForSnr = (snrDb) => 10 ** ((16 - 46.7 + 93.97 - snrDb) / 30);

/**
 * `options.nodes[address]` is [to, meanGapSeconds, rateMbps], as in bench/ns3-wifi.cc. Without a rate, the rate control
 * chooses.
 */
export const wifiLoad = (node) => {
  const [to, meanGapSeconds, rateMbps] = node.options.nodes[node.address];
  const payload = new Uint8Array(1000);
  const plan = () => node.setTimer(0, -1e6 * (meanGapSeconds || 0.01) * Math.log(node.random()));
  if (to === -2) return {};
  return {
    onStart() {
      node.tune({ rateMbps });
      plan();
    },
    onTimer() {
      node.send(to, payload);
      if (meanGapSeconds > 0) plan();
    },
    onSent: () => meanGapSeconds === 0 && node.send(to, payload),
  };
};

/** `nodes` are [x, y, to, meanGapSeconds, rateMbps]. */
export const wifiOverrides = (nodes) => ({
  radio: { model: 'ieee80211', queueFrames: 1e6 },
  'routing.options.nodes': nodes.map((node) => node.slice(2)),
});
export const runWifi = (t, nodes, overrides = {}, options = { workers: 0 }) =>
  runStack(t, wifiLoad, nodes, { ...wifiOverrides(nodes), ...overrides }, options);

/** A saturated sender, at this mean SNR from a node that listens. */
export const linkAt = (snrDb, ...rateMbps) => [
  [0, 0, -2, 0],
  [distanceForSnr(snrDb), 0, 0, 0, ...rateMbps],
];

/** 30 m apart, 25 frames a second each: to the right, and the last of a row to its left. */
export const unicastGrid = (side) =>
  grid(side, 30).map(([x, y], node) => [x, y, node % side === side - 1 ? node - 1 : node + 1, 0.04, 12]);
export const broadcastGrid = (side) => grid(side, 30).map(([x, y]) => [x, y, -1, 0.04, 6]);

/** The chance that a frame with 1,000 bytes of payload survives, with no threshold for locking. */
export function survival(rateMbps, snrDb) {
  const exposedUs = ofdm.airtimeSlots({ rateMbps }, 1028) - 20;
  return Math.exp(exposedUs * ofdm.logSurvivalPerSlot({ rateMbps }, 10 ** (snrDb / 10), 0, 1));
}
