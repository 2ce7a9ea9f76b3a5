import { run } from 'wanet';
import { grid, packetScenario } from './packets.js';

/** A square grid with the radio's default load: to random destinations, or for `collect` to a corner. */
export function runOnGrid(stack, model, side, spacing, overrides = {}) {
  const [seconds, warmupSeconds] = model === 'lora' ? [7200, 60] : [120, 10];
  const traffic = { model: 'poisson', ...(stack === 'collect' && { to: '0' }) };
  const setting = { seconds, warmupSeconds, traffic, 'radio.model': model, 'routing.stack': stack };
  return run(packetScenario(grid(side, spacing), { ...setting, ...overrides }), { workers: 0 });
}
