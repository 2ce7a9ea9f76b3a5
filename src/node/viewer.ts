import { channelCorrelation } from '../math/fading-law.js';
import { wrapOffset } from '../math/plane.js';
import { SIGHTING } from '../protocol/frames.js';
import type { View } from '../routing/contract.js';
import { ViewBuilder } from '../routing/view.js';
import type { NeighbourTable } from './neighbour-table.js';
import type { NodeSettings } from './state.js';

const TABULATED_AGES = 4096;

/** Shows a table to an agent: the entries that have not expired and that the node believes to be in its zone. */
export class Viewer {
  private readonly view: ViewBuilder;
  private readonly correlationByAge: Float64Array;

  constructor(private readonly settings: NodeSettings) {
    this.view = new ViewBuilder(settings.network);
    this.correlationByAge = Float64Array.from({ length: TABULATED_AGES }, (_, age) => this.correlationAt(age));
  }

  viewOf({ entries }: NeighbourTable, slot: number, x: number, y: number): View {
    const { view, correlationByAge } = this;
    const { period, network, expirySlots } = this.settings;
    const { cells, end } = entries;
    const squaredRadius = network.zoneRadius * network.zoneRadius;
    view.begin(slot, x, y);
    for (let entry = 0; entry < end; entry += SIGHTING.width) {
      const dx = wrapOffset(cells[entry + SIGHTING.x] - x, period);
      const dy = wrapOffset(cells[entry + SIGHTING.y] - y, period);
      if (dx * dx + dy * dy > squaredRadius || slot - cells[entry + SIGHTING.heardSlot] > expirySlots) continue;
      const age = Math.max(0, (slot - cells[entry + SIGHTING.gainSlot]) | 0);
      const ageing = age < TABULATED_AGES ? correlationByAge[age] : this.correlationAt(age);
      const correlation = ageing * cells[entry + SIGHTING.quality];
      view.add(cells[entry], dx, dy, cells[entry + SIGHTING.gain], age, correlation, cells[entry + SIGHTING.load]);
    }
    return view.finish();
  }

  /** J₀ swings below 0, but only c² matters to a gain. */
  private correlationAt(ageSlots: number): number {
    return Math.min(1, Math.abs(channelCorrelation(this.settings.fadingLaw, ageSlots)));
  }
}
