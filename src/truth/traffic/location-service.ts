import type { LocationService } from '../../contracts/batches/message.js';
import type { FaultPath } from '../faults/fault-path.js';
import type { MotionSettings } from '../world/mobility/create-mobility.js';
import { roams } from '../world/mobility/settings.js';
import type { Site } from '../world/site.js';

interface LocationPlan {
  scenario: MotionSettings & { knowledge: { locationAgeSlots: number | 'off' }; traffic: { model: string } };
  site: Site;
}

/**
 * A gift: any node may ask where another is, and is told what that one believed and announced
 * `knowledge.locationAgeSlots` ago, position faults included. With the service off, it is told of slot 0.
 * Under `home` mobility a node's place says nothing of its next one, so it announces where it believes its home is.
 */
export function locationServiceFor({ scenario, site }: LocationPlan, faults: FaultPath): LocationService {
  const { mobility, knowledge, traffic } = scenario;
  const ageSlots = knowledge.locationAgeSlots === 'off' ? Number.POSITIVE_INFINITY : knowledge.locationAgeSlots;
  const homeOf = (node: number): { x: number; y: number } => ({ x: site.x[node], y: site.y[node] });
  // A fault can move a still node's fix, but that is not worth going through saturated buffers for.
  const mayMove = roams(mobility) || (mobility.model === 'static' && traffic.model !== 'saturated');
  const followsMotion = mayMove && knowledge.locationAgeSlots !== 'off';
  return {
    ageSlots,
    followsMotion,
    locate(node, slot) {
      const announcedSlot = faults.lastSlotUp(node, Math.max(0, slot - ageSlots));
      const { x, y } = faults.fixAt(node, announcedSlot, mobility.model === 'home' ? homeOf : undefined);
      return { x, y, locatedSlot: followsMotion ? announcedSlot : 0 };
    },
  };
}
