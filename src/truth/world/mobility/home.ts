import { exponential, type Key, scramble, subkey, uniform } from '../../../math/random.js';
import type { Site } from '../site.js';
import type { Mobility } from './mobility.js';

/** The paper's mobility: each slot a node is drawn afresh around its home, normally, with `variance` per axis. */
export function home(site: Site, key: Key, variance: number): Mobility {
  return (node, slot, position) => {
    const draw = subkey(subkey(key, node), slot);
    const radius = Math.sqrt(2 * variance * exponential(draw));
    const angle = 2 * Math.PI * uniform(scramble(~draw));
    position.x = site.x[node] + radius * Math.cos(angle);
    position.y = site.y[node] + radius * Math.sin(angle);
  };
}
