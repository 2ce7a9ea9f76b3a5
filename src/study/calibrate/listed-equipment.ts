/** A survey's levels hold the sites' own powers and antennas. A run adds those again, so the fit must leave them out. */

import { excerpt } from '../../files/input/lines.js';
import type { Layout } from '../../files/layouts/layout.js';
import type { Survey } from '../../files/links/survey.js';

/** The survey with each row's power and antennas. `usualDbm` is the power of a sender for which nothing states one. */
export function withEquipment(survey: Survey, layout: Layout | undefined, usualDbm: number): Survey {
  const { ids = [], equipment = [], equipmentWarnings = [] } = layout ?? {};
  const warnings = [...survey.warnings, ...equipmentWarnings];
  const hasRadios = equipment.some(({ txPowerDbm, antennaGainDb }) => (txPowerDbm ?? antennaGainDb) !== undefined);
  if (!hasRadios || survey.levelsAre) return { ...survey, warnings };
  const byId = new Map(ids.map((id, node) => [id, equipment[node]]));
  const own = survey.ids.map((id) => byId.get(id));
  const stranger = survey.links.flatMap(({ source, destination }) => [source, destination]).find((end) => !own[end]);
  if (stranger !== undefined)
    warnings.push(
      `${excerpt(survey.ids[stranger])} of the survey is no site of the list, so it is taken to have a 0 dB antenna, and to send at ${usualDbm} dBm where the survey states no power. If the test was made at a site, give that end the site's name`,
    );
  const links = survey.links.map((link) => {
    const [sender, listener] = [own[link.source], own[link.destination]];
    const antennasDb = (sender?.antennaGainDb ?? 0) + (listener?.antennaGainDb ?? 0);
    const txPowerDbm = sender?.txPowerDbm ?? usualDbm;
    return {
      ...link,
      rows: link.rows.map((row) => ({ ...row, txPowerDbm: row.txPowerDbm ?? txPowerDbm, antennasDb })),
    };
  });
  const blanksDbm = equipment.some(({ txPowerDbm }) => txPowerDbm !== undefined) ? usualDbm : undefined;
  return { ...survey, links, warnings, usualDbm: blanksDbm };
}
