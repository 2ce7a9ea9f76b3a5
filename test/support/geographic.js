import { join } from 'node:path';
import { run } from 'wanet';
import { folderWith } from './folder.js';
import { grid, packetScenario } from './packets.js';

/** At α = 3 frames arrive up to 100 m, and none beyond 150 m. */
export const network = (points, overrides = {}) =>
  packetScenario(points, { seconds: 4, warmupSeconds: 1, ...overrides });
export const runNetwork = (points, overrides, options) => run(network(points, overrides), { workers: 0, ...options });

export const flow = (from, to, count = 10, everySeconds = 0.2) => ({
  traffic: { model: 'flows', flows: [{ from, to, everySeconds, count }] },
});

export const line = (count, spacing = 90) => Array.from({ length: count }, (_, node) => [spacing * node, 0]);

/** A module whose `create` is this function, which can use nothing around it. */
export const agentFile = (t, create) =>
  join(folderWith(t, { 'agent.js': `export default { name: 'mine', create: ${create} };` }), 'agent.js');

/** The hops that delivered messages took, as `from>to`. */
export const hopsOf = ({ routes }) => routes.map(({ from, to }) => `${from}>${to}`).sort();

/** A grid of 9 by 9 without the nodes of a U that opens to the west. `inside` is at its bottom, and `behind` across. */
export function uVoid(spacing) {
  const isWall = ([x, y]) => (x === 5 && y >= 1 && y <= 7) || ((y === 1 || y === 7) && x >= 2 && x <= 5);
  const cells = grid(9, 1).filter((cell) => !isWall(cell));
  const at = (x, y) => cells.findIndex((cell) => cell[0] === x && cell[1] === y);
  return { points: cells.map(([x, y]) => [spacing * x, spacing * y]), inside: at(4, 4), behind: at(7, 4) };
}
