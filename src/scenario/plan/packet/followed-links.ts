import { addressOf } from '../../../files/input/check-ids.js';
import type { Place } from '../../../files/input/place.js';
import type { Scenario } from '../../schema.js';

export type FollowedLink = [sender: number, addressee: number];

/** The links of `measure.links`, by address. */
export function followedLinksOf({ measure }: Scenario, ids: string[], place: Place): FollowedLink[] {
  return (measure.links ?? []).map(({ from, to }, index) => {
    const at = place.at('measure', 'links', index);
    const link: FollowedLink = [addressOf(from, ids, at.at('from')), addressOf(to, ids, at.at('to'))];
    if (link[0] === link[1]) throw at.error('a link joins two different nodes');
    return link;
  });
}
