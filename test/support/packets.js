import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { run, withOverrides } from 'wanet';
import { folderWith } from './folder.js';

export const SLOT_SECONDS = 16e-6;
/** Of the default 802.15.4 link budget: the SNR at 1 m. */
export const SNR_AT_1M_DB = 0 - 46.7 + 106.99;
export const distanceForSnr = (snrDb) => 10 ** ((SNR_AT_1M_DB - snrDb) / 30);

export const CSMA_CASES = JSON.parse(readFileSync(new URL('../fixtures/csma.json', import.meta.url), 'utf8'));

/** A module whose `create` is this function. It is copied as text, so it can use nothing around it. */
export const stackSource = (create) => `export default { name: 'test', create: ${create} };`;
export const stackFile = (t, create) => join(folderWith(t, { 'stack.js': stackSource(create) }), 'stack.js');

/** Nodes at [x, y] on 802.15.4, with α = 3, no fading, no warm-up and no traffic. */
export const packetScenario = (points, overrides = {}) =>
  withOverrides(
    {
      seconds: 1,
      warmupSeconds: 0,
      topology: { nodes: points.map(([x, y], id) => ({ id: String(id), x, y })) },
      radio: { model: 'ieee802154' },
      channel: { alpha: 3, fading: { model: 'none' } },
      traffic: { model: 'none' },
    },
    overrides,
  );

/** The result, and by node what its stack logged, each line as JSON. */
export async function runStack(t, create, points, overrides = {}, options = {}) {
  const logs = points.map(() => []);
  const onLog = ({ node, text }) => logs[node].push(JSON.parse(text));
  const scenario = packetScenario(points, { 'routing.stack': stackFile(t, create), ...overrides });
  return { ...(await run(scenario, { onLog, ...options })), logs };
}

export const grid = (side, spacing) =>
  Array.from({ length: side * side }, (_, node) => [spacing * (node % side), spacing * Math.floor(node / side)]);

/** Sends each message straight to its destination. */
export const direct = (node) => ({
  onMessage: ({ destination, bytes }) => node.send(destination, bytes),
  onFrame: ({ bytes }) => node.deliver(bytes),
});

/** `options.nodes[address]` is [to, meanGapSeconds]: −2 only listens, and a gap of 0 saturates the node. */
export const load = (node) => {
  const [to, meanGapSeconds] = node.options.nodes[node.address];
  const payload = new Uint8Array(node.options.payloadBytes ?? 50);
  const plan = () => node.setTimer(0, -1e6 * (meanGapSeconds || 0.01) * Math.log(node.random()));
  if (to === -2) return {};
  return {
    onStart: plan,
    onTimer() {
      node.send(to, payload);
      if (meanGapSeconds > 0) plan();
    },
    onSent: () => meanGapSeconds === 0 && node.send(to, payload),
  };
};

/** `nodes` are [x, y, to, meanGapSeconds]. */
export const loadOverrides = (nodes) => ({
  'routing.options.nodes': nodes.map((node) => node.slice(2)),
  'radio.queueFrames': 1e6,
});
export const runLoad = (t, nodes, overrides = {}, options = {}) =>
  runStack(t, load, nodes, { ...loadOverrides(nodes), ...overrides }, options);
