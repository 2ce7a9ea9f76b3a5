import type { Plan } from '../scenario/plan/plan.js';
import type { ForwardingCensus, ForwardingCounts } from './forwarding-watch.js';
import type { ForwardingResult, StuckCause } from './result.js';

const MOST_NAMED = 3;

const STUCK_WORDS: Record<StuckCause, string> = {
  agent: 'the agent answers "no relay", holds them, or rules out every neighbour that would help. Check the agent',
  noNeighbour: 'no neighbour is known. Check the zone and the noise, or wait for one to come',
  noProgress: 'no relay on offer leads to their destinations. Check that those can be reached',
};

export function forwardingOf({ site }: Plan, censuses: ForwardingCensus[]): ForwardingResult {
  const counts = censuses.flatMap((census) => census.counts);
  const total = (key: keyof ForwardingCounts): number => counts.reduce((sum, agent) => sum + agent[key], 0);
  const stuck = censuses.flatMap((census) => census.stuck).sort((a, b) => a.address - b.address);
  return {
    carried: total('carried'),
    held: total('held'),
    weighed: total('weighed'),
    overridden: total('overridden'),
    stuck: stuck.map(({ address, cause }) => ({ node: site.ids[address], cause })),
  };
}

/** How a kind of radio names what weighs the agents' answers, and what it adds to the advice. */
interface RuleWords {
  rule: string;
  toObey?: string;
  toProgress?: string;
}

/** Like all doubts these hold no measured figure, and name nodes only where the scenario itself names the sources. */
export function forwardingDoubts(
  plan: Plan,
  censuses: ForwardingCensus[],
  allRoute: boolean,
  { rule, toObey = '', toProgress = '' }: RuleWords,
): string[] {
  const { traffic, routing } = plan.scenario;
  if (allRoute && traffic.model === 'none')
    return ['there is no message to route, so any ADORP comes from choose or score alone: give the scenario traffic'];
  const doubts = plan.agents.flatMap(({ reference, code }, agent) =>
    code.kind !== 'built-in' && censuses.some(({ counts }) => counts[agent].weighed > 0)
      ? `${rule} weighed the answers of ${code.name || reference} against progress and load, and may override them (the result's forwarding.overridden counts that): to have them obeyed, ${toObey}give the agent route(view, message)`
      : [],
  );
  if (allRoute && routing.forwarding !== 'agent')
    doubts.push(
      `routing.forwarding: ${routing.forwarding} has no effect, since the agent's route is final: leave the key out`,
    );
  const { stuck } = forwardingOf(plan, censuses);
  for (const [cause, words] of Object.entries(STUCK_WORDS)) {
    const nodes = stuck.filter((entry) => entry.cause === cause).map(({ node }) => node);
    if (nodes.length === 0) continue;
    const named = `${nodes.slice(0, MOST_NAMED).join(', ')}${nodes.length > MOST_NAMED ? ' and others' : ''}`;
    const where = traffic.model === 'flows' ? named : "some nodes (see the result's forwarding.stuck)";
    const orElse = cause === 'noProgress' ? toProgress : '';
    doubts.push(`no hop may take the messages that wait at ${where}: ${words}${orElse}`);
  }
  return doubts;
}
