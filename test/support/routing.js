import { listed } from './scenarios.js';

/** Two opposite flows of five messages between the corners of a grid of 5 by 5, whose diagonals are links. */
export function acrossGrid(agent) {
  const points = Array.from({ length: 25 }, (_, node) => [node % 5, Math.floor(node / 5)]);
  const flows = [0, 24].map((from) => ({ from, to: 24 - from, everySlots: 100, count: 5 }));
  const traffic = { model: 'flows', messageBits: 4, flows };
  return listed(points, {
    slots: 1500,
    warmupSlots: 300,
    'channel.snrDb': 20,
    routing: { agent, zoneRadius: 1.5 },
    traffic,
  });
}
