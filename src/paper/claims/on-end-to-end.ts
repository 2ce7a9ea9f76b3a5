import { END_TO_END_AGENTS, paperSlots } from '../design.js';
import type { Findings } from '../findings.js';
import { gain, schemeName, share } from './cases.js';
import type { ClaimTest } from './claim.js';

export function endToEndTests(findings: Findings): ClaimTest[] {
  const { endToEnd } = findings.design;
  const canDecide = endToEnd.every(({ pTx, slots }) => slots >= paperSlots(pTx));
  const note = canDecide
    ? 'eeR depends on the forwarding rules and the buffer, which the paper leaves open; nor does its text give the range of p.'
    : 'The end-to-end runs are too short to decide a claim: most messages are still on their way.';
  const gains = endToEnd.map(({ pTx }) => ({
    at: `p = ${pTx}`,
    estimate: gain(findings.endToEnd(pTx, 'nbo', 'eer'), findings.endToEnd(pTx, 'nn', 'eer')),
  }));
  const tests = [
    ...END_TO_END_AGENTS.map(
      (agent): ClaimTest => ({
        id: `eer-converges-${agent}`,
        claim: `${schemeName(agent)}’s eeR converges to its ADORP`,
        measure: 'eeR’s share of ADORP',
        cases: endToEnd.map(({ pTx }) => ({
          at: `p = ${pTx}`,
          estimate: share(findings.endToEnd(pTx, agent, 'eer'), findings.endToEnd(pTx, agent, 'adorp')),
        })),
        accepted: [90, 110],
      }),
    ),
    {
      id: 'eer-least-gain',
      claim: 'NBO gains at least 30% over NN',
      measure: 'Gain in eeR',
      cases: gains,
      accepted: [30, null],
    },
    {
      id: 'eer-most-gain',
      claim: 'NBO gains at most 180% over NN',
      measure: 'Gain in eeR',
      cases: gains,
      accepted: [null, 180],
    },
  ] satisfies ClaimTest[];
  return tests.map((test) => ({ ...test, canDecide, note }));
}
