import { join } from 'node:path';
import { ViewBuilder } from '#src/contracts/agent/view.js';
import { openAgent } from '#src/hosts/agent/open-agent.js';
import { prepareAgent } from '#src/hosts/agent/prepare-agent.js';
import { hostSettingsSchema } from '#src/hosts/code/settings.js';
import { ROOT } from './cli.js';

// Tests share one cache, and leave the user's alone.
process.env.WANET_CACHE_DIR ??= join(ROOT, 'node_modules/.cache/wanet');

export const NETWORK = Object.freeze({
  alpha: 4,
  pTx: 0.15,
  density: 1,
  zoneRadius: 4,
  noisePower: 0.01,
  headerSinr: 0.1,
  minDistance: 0.001,
  slotSeconds: 0.001,
});

export function prepare(reference, settings = {}, options = {}) {
  return prepareAgent(reference, hostSettingsSchema.parse(settings), { nodeCount: 1, allowExec: true, ...options });
}

/** An open host that lasts as long as the test. */
export async function hostFor(t, reference, settings) {
  const host = await openAgent(await prepare(reference, settings));
  t.teardown(() => host.close?.());
  return host;
}

/** A node's context; `lines` collects its log. */
export function contextFor(address = 0, more = {}) {
  const lines = [];
  return {
    network: NETWORK,
    address,
    options: {},
    random: () => 0.75,
    log: (line) => lines.push(line),
    lines,
    ...more,
  };
}

/** A view of neighbours given as { address, dx, dy, gain, ageSlots, correlation, load }, all optional. */
export function viewOf(neighbours, { slot = 0, x = 0, y = 0, network = NETWORK } = {}) {
  const builder = new ViewBuilder(network);
  builder.begin(slot, x, y);
  for (const [index, neighbour] of neighbours.entries()) {
    const { address = index, dx = 1, dy = 0, gain = 1, ageSlots = 0, correlation = 1, load = 0 } = neighbour;
    builder.add(address, dx, dy, gain, ageSlots, correlation, load);
  }
  return builder.finish();
}
