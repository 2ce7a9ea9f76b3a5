import { positionAt } from '../../files/layouts/position-at.js';
import { distanceBetween, NO_WRAP } from '../../math/plane.js';
import type { Site } from '../../truth/world/site.js';
import type { FilledScenario } from '../schema.js';

const TRACE_SAMPLES = 8192;

/** In lengths a second: the waypoints' speed, or a trace's mean over its nodes and the run. */
export function typicalSpeedOf(
  { mobility, slots, warmupSlots, slotSeconds }: FilledScenario,
  { movement }: Site,
): number {
  if (mobility.model === 'waypoint') return mobility.speed;
  if (mobility.model !== 'trace' || !movement) return 0;
  const [before, after] = [
    { x: 0, y: 0 },
    { x: 0, y: 0 },
  ];
  const nodeCount = movement.tracks.length;
  const sampleCount = nodeCount * Math.ceil(TRACE_SAMPLES / nodeCount);
  let moved = 0;
  for (let sample = 0; sample < sampleCount; sample++) {
    const seconds = mobility.startSeconds + (warmupSlots + (slots * sample) / sampleCount) * slotSeconds;
    positionAt(movement, sample % nodeCount, seconds, before);
    positionAt(movement, sample % nodeCount, seconds + slotSeconds, after);
    // The jump at the end of a loop is no motion.
    const loops = movement.loops && (seconds % movement.durationSeconds) + slotSeconds >= movement.durationSeconds;
    if (!loops) moved += distanceBetween(before, after, NO_WRAP);
  }
  return moved / sampleCount / slotSeconds;
}
