import type { PacketPlan } from '../../scenario/plan/plan.js';
import { PACKET_AGENTS } from '../../scenario/radio-keys.js';
import { agentResultsOf } from '../agent-results.js';
import { forwardingDoubts, forwardingOf } from '../forwarding-summary.js';
import type { RunResult } from '../result.js';
import type { PacketCensus } from './tallies.js';

const isAsked = (censuses: PacketCensus[]) => (agent: number) => censuses.some(({ agents }) => agents[agent]?.isAsked);

/** Of the agents that a stack has asked. */
export function agentFiguresOf(plan: PacketPlan, censuses: PacketCensus[]): Pick<RunResult, 'agents' | 'forwarding'> {
  const usage = censuses.map(({ agents }) => agents.map((agent) => agent?.usage ?? null));
  const agents = agentResultsOf(plan, usage).filter((_, agent) => isAsked(censuses)(agent));
  const counts = censuses.map(({ forwarding }) => forwarding);
  return { agents, ...(agents.length > 0 && { forwarding: forwardingOf(plan, counts) }) };
}

export function agentDoubtsAbout(plan: PacketPlan, censuses: PacketCensus[]): string[] {
  const doubts = plan.agents.flatMap(({ reference, code }, agent) => {
    if (!isAsked(censuses)(agent)) {
      const advice = 'leave the agent out, or use routing.stack: geographic';
      const isDefault = Object.values(PACKET_AGENTS).includes(reference);
      return isDefault ? [] : `no stack asked the agent ${reference}, so it had no effect: ${advice}`;
    }
    return [
      censuses.some(({ agents }) => agents[agent]?.hearsEnergy) &&
        `a packet radio never calls onEnergy, so ${reference} ran without it: use an agent that needs no such measurement`,
      code.kind === 'wasm' &&
        plan.scenario.routing.clockHz !== undefined &&
        `routing.clockHz does not delay an agent on a packet radio, so ${reference} decides at once`,
    ].filter((doubt) => doubt !== false);
  });
  const counts = censuses.map(({ forwarding }) => forwarding);
  return [...doubts, ...forwardingDoubts(plan, counts, false, { rule: 'the stack' })];
}
