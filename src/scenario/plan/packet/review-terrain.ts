/** Where a flat world cannot be trusted. */

import type { Site } from '../../../truth/world/site.js';
import type { Scenario } from '../../schema.js';

/** From this length on, the ground between two sites decides their link more than its length does. */
export const LONG_LINK_METRES = 1000;
/** Sites that are this far apart on average have some long gaps. */
const WIDE_SPACING_METRES = 400;

/** Only for sites that stand for real ones: drawn nodes have no terrain to go wrong on. */
export function terrainWarning({ channel }: Scenario, site: Site, rangeMetres: number): string | undefined {
  if (channel.terrain || site.links || site.format === 'poisson') return undefined;
  const { left, right, bottom, top } = site.bounds;
  const widthMetres = Math.hypot(right - left, top - bottom);
  const hasLongLinks = rangeMetres >= LONG_LINK_METRES || site.density ** -0.5 >= WIDE_SPACING_METRES;
  if (widthMetres < 2 * LONG_LINK_METRES || !hasLongLinks) return undefined;
  return `the sites span ${Number((widthMetres / 1000).toPrecision(2))} km, and wanet's world is flat. Over such distances hills and mast heights decide the links, so those here may be wrong either way. Give each link's loss from a terrain tool, or a survey, as channel.links.file. Accept with --set channel.terrain=flat`;
}
