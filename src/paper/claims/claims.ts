import type { Findings } from '../findings.js';
import { type Claim, judge } from './claim.js';
import { endToEndTests } from './on-end-to-end.js';
import { metricTests } from './on-metrics.js';
import { pTests } from './on-p.js';
import { snrTests } from './on-snr.js';
import { zoneTests } from './on-zone.js';

/** The paper's claims, figure by figure. */
export function claimsOf(findings: Findings): Claim[] {
  return [metricTests, pTests, zoneTests, snrTests, endToEndTests].flatMap((testsOf) => testsOf(findings)).map(judge);
}
