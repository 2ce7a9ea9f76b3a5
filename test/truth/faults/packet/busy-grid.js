import { grid, packetScenario, stackFile } from '../../../support/packets.js';

export const FADING = { 'channel.fading': { model: 'jakes', dopplerHz: 8 } };

/** Passes each message on once, to everyone or to a neighbour that it draws. */
const gossip = (node) => {
  const seen = new Set();
  const pass = (bytes) => {
    if (seen.has(bytes.join())) return;
    seen.add(bytes.join());
    const known = node.neighbours();
    if (bytes[0] === node.address) node.deliver(bytes.subarray(1));
    else node.send(known[Math.floor(1.5 * known.length * node.random())]?.address ?? -1, bytes);
  };
  return {
    onMessage: ({ destination, bytes }) => pass(Uint8Array.of(destination, ...bytes)),
    onFrame: ({ bytes }) => pass(bytes),
  };
};
export const busy = (t, overrides) =>
  packetScenario(grid(6, 70), {
    'routing.stack': stackFile(t, gossip),
    traffic: { model: 'poisson', everySeconds: 0.3 },
    seconds: 0.5,
    warmupSeconds: 0.05,
    'channel.interference': 'aggregated',
    ...FADING,
    ...overrides,
  });
export const EVENTFUL = {
  mobility: { model: 'waypoint', speed: 20 },
  faults: [
    { type: 'crash', fraction: 0.3, fromSeconds: 0.2, untilSeconds: 0.3 },
    { type: 'jammer', x: 0, y: 0, dutyCycle: 0.1, fromSeconds: 0.25, untilSeconds: 0.35 },
    { type: 'clock-drift', ppm: 50 },
  ],
};
