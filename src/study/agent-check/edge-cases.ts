import type { Network, View } from '../../contracts/agent/agent.js';
import { ViewBuilder } from '../../contracts/agent/view.js';

interface Neighbour {
  /** As a share of the zone's radius. */
  reach?: number;
  gain?: number;
  ageSlots?: number;
  correlation?: number;
  load?: number;
}

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** Tables that a run can produce but seldom does, by name. */
export function edgeCases(network: Network, fullCount: number): [name: string, view: View][] {
  const viewOf = (neighbours: readonly Neighbour[], slot = 1): View => {
    const view = new ViewBuilder(network);
    view.begin(slot, 0, 0);
    for (const [index, neighbour] of neighbours.entries()) {
      const { reach = Math.sqrt((index + 0.5) / neighbours.length), gain = 1 } = neighbour;
      const { ageSlots = 0, correlation = 1, load = 0 } = neighbour;
      const [distance, angle] = [reach * network.zoneRadius, index * GOLDEN_ANGLE];
      view.add(index + 1, distance * Math.cos(angle), distance * Math.sin(angle), gain, ageSlots, correlation, load);
    }
    return view.finish();
  };
  const several = (count: number, neighbour: Neighbour): Neighbour[] => Array(count).fill(neighbour);
  return [
    ['no neighbour', viewOf([])],
    ['one neighbour', viewOf([{}])],
    [`a full table of ${fullCount}`, viewOf(several(fullCount, {}))],
    ['gains of 0', viewOf(several(3, { gain: 0 }))],
    ['gains of 1e-30 to 1e30', viewOf([1e-30, 1e-6, 1, 1e6, 1e30].map((gain) => ({ gain })))],
    ['neighbours at distance 0', viewOf(several(3, { reach: 0 }))],
    ["neighbours on the zone's edge", viewOf(several(3, { reach: 1 }))],
    ['old, loaded entries', viewOf(several(3, { ageSlots: 1e9, correlation: 0, load: 1e6 }), 1e9)],
  ];
}
