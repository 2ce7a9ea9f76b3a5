import { POINTS_BY_ZONE, PROPOSED, type ProbePoint } from '../design.js';
import type { Findings } from '../findings.js';
import { against, byZone, casesOf, gain, loss, withAlphas } from './cases.js';
import type { ClaimTest } from './claim.js';

export function zoneTests(findings: Findings): ClaimTest[] {
  const lossAgainstWidest = (point: ProbePoint, agent: string) =>
    loss(findings.adorp(point, agent), findings.adorp({ ...point, zoneNodes: 30 }, agent));
  return [
    {
      id: 'zone-of-10',
      claim: 'There is no significant loss above N_A = 10',
      measure: 'Loss against N_A = 30',
      cases: casesOf(PROPOSED, withAlphas({ zoneNodes: 10 }), byZone, lossAgainstWidest),
      accepted: [null, 5],
    },
    {
      id: 'zone-of-5',
      claim: 'Above about N_A = 5, only SO and BO gain',
      measure: 'NSO’s and NBO’s loss against N_A = 30',
      cases: casesOf(['nso', 'nbo'], withAlphas({ zoneNodes: 5 }), byZone, lossAgainstWidest),
      accepted: [null, 5],
    },
    {
      id: 'above-nn-any-zone',
      claim: 'All four beat NN in a zone of any size',
      measure: 'Gain over NN',
      cases: casesOf(PROPOSED, POINTS_BY_ZONE, byZone, against('nn', gain, findings)),
      accepted: [0, null],
    },
  ];
}
