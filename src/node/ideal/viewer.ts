import type { View } from '../../contracts/agent/agent.js';
import { ViewBuilder } from '../../contracts/agent/view.js';
import { correlationAtAge } from '../../math/fading-law.js';
import { wrapOffset } from '../../math/plane.js';
import { ENTRY, type NeighbourTable } from './neighbour-table.js';
import type { NodeSettings } from './settings.js';

const TABULATED_AGES = 4096;

/** Shows a table to an agent: the entries that have not expired and that the node believes to be in its zone. */
export class Viewer {
  private readonly view: ViewBuilder;
  private readonly correlationByAge: Float64Array;

  constructor(private readonly settings: NodeSettings) {
    this.view = new ViewBuilder(settings.network);
    this.correlationByAge = Float64Array.from({ length: TABULATED_AGES }, (_, age) =>
      correlationAtAge(settings.fadingLaw, age),
    );
  }

  viewOf({ words, floats, doubles, end }: NeighbourTable, slot: number, x: number, y: number): View {
    const { view, correlationByAge } = this;
    const { period, network, expirySlots, fadingLaw } = this.settings;
    const squaredRadius = network.zoneRadius * network.zoneRadius;
    view.begin(slot, x, y);
    for (let entry = 0; entry < end; entry += ENTRY.width) {
      const dx = wrapOffset(doubles[(entry + ENTRY.x) >> 1] - x, period);
      const dy = wrapOffset(doubles[(entry + ENTRY.y) >> 1] - y, period);
      if (dx * dx + dy * dy > squaredRadius || slot - words[entry + ENTRY.heardSlot] > expirySlots) continue;
      const age = Math.max(0, slot - words[entry + ENTRY.gainSlot]);
      const ageing = age < TABULATED_AGES ? correlationByAge[age] : correlationAtAge(fadingLaw, age);
      const correlation = ageing * floats[entry + ENTRY.quality];
      view.add(
        words[entry + ENTRY.address],
        dx,
        dy,
        floats[entry + ENTRY.gain],
        age,
        correlation,
        words[entry + ENTRY.load],
      );
    }
    return view.finish();
  }
}
