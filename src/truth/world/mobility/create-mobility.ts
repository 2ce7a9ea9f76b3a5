import { positionAt } from '../../../files/layouts/position-at.js';
import { wrapCoordinate } from '../../../math/plane.js';
import { purposeKey } from '../../../math/random.js';
import type { Site } from '../site.js';
import { home } from './home.js';
import type { Mobility } from './mobility.js';
import type { MobilitySettings } from './settings.js';
import { waypoint } from './waypoint.js';

export interface MotionSettings {
  mobility: MobilitySettings;
  seed: number;
  slotSeconds: number;
}

/** On a torus its positions lie within the cell. */
export function createMobility(scenario: MotionSettings, site: Site): Mobility {
  const move = onThePlane(scenario, site);
  return (node, slot, position) => {
    move(node, slot, position);
    position.x = wrapCoordinate(position.x, site.period);
    position.y = wrapCoordinate(position.y, site.period);
  };
}

function onThePlane({ mobility, seed, slotSeconds }: MotionSettings, site: Site): Mobility {
  const key = purposeKey(seed, 'mobility');
  const { movement } = site;
  if (mobility.model === 'home') return home(site, key, mobility.variance);
  if (mobility.model === 'waypoint') {
    return waypoint(site, key, mobility.speed * slotSeconds, mobility.pauseSeconds / slotSeconds);
  }
  if (mobility.model === 'trace' && movement) {
    return (node, slot, position) => positionAt(movement, node, mobility.startSeconds + slot * slotSeconds, position);
  }
  return (node, _slot, position) => {
    position.x = site.x[node];
    position.y = site.y[node];
  };
}
