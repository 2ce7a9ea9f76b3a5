/** What cannot stand beside measured links, and what needs the positions that they let a scenario leave out. */

import type { Path, Place } from '../files/input/place.js';
import type { Scenario } from './schema.js';

export const NEEDS_POSITIONS = 'needs positions, and channel.links gives none: add topology';

export function hasPositions({ topology: { poisson, nodes, file } }: Scenario): boolean {
  return (poisson ?? nodes ?? file) !== undefined;
}

export function checkLinks(scenario: Scenario, place: Place): void {
  const { channel, topology, mobility, routing } = scenario;
  if (!channel.links) return;
  const refusal = (path: Path, cause: string): Error => place.at(...path).error(cause);
  if (channel.shadowing?.sigmaDb)
    throw refusal(['channel', 'shadowing'], 'cannot stand beside links, whose powers hold their shadowing already');
  if (topology.poisson)
    throw refusal(['topology', 'poisson'], 'draws other nodes than those of channel.links: leave topology out');
  if (mobility && mobility.model !== 'static' && mobility.model !== 'trace')
    throw refusal(
      ['mobility', 'model'],
      'cannot move the nodes of channel.links, which change only as their file says',
    );
  if (hasPositions(scenario)) return;
  if (channel.fading.model === 'jakes' && channel.fading.carrierHz !== undefined && channel.fading.speed === undefined)
    throw refusal(['channel', 'fading', 'carrierHz'], NEEDS_POSITIONS);
  const group = routing.groups.findIndex(({ region }) => region);
  if (group >= 0) throw refusal(['routing', 'groups', group, 'region'], NEEDS_POSITIONS);
}
