import { type Knowledge, knowledgeFrom } from '../../contracts/agent/knowledge.js';
import { InputError } from '../../errors.js';
import { addressOf } from '../../files/input/check-ids.js';
import { Place } from '../../files/input/place.js';
import { isPacketRadio } from '../../radios/catalogue.js';
import type { Trace } from './read-trace.js';
import type { DecisionRecord, TraceHeader } from './records.js';

export interface Candidate {
  id: string;
  /** Null for a node of the zone that M_j lacks. */
  belief: { distance: number; gain: number; ageSlots: number; correlation: number } | null;
  truth: { distance: number; gain: number; inZone: boolean };
  score: number | null;
}

export interface ExplainedDecision {
  node: string;
  slot: number;
  relay: string | null;
  /** Where the forwarding rule weighed the agent's answer: the agent's own choice, which `relay` may override. */
  agentRelay?: string;
  candidates: Candidate[];
  /** As `score` reads it. */
  knowledge: Knowledge;
}

/** The node's decision in that slot or, since a node decides only when it transmits, its last one before. */
export function decisionAt(trace: Trace, id: string | number, slot: number): ExplainedDecision {
  const node = addressOf(id, trace.header.ids, new Place(() => trace.file));
  const { untilSlot = Number.POSITIVE_INFINITY } = trace.header.filter;
  if (slot >= untilSlot)
    throw new InputError(`${trace.file}: slot ${slot} was not traced; the last one that was is ${untilSlot - 1}`);
  let found: DecisionRecord | undefined;
  let hint = '';
  for (const record of trace.records()) {
    if (found && record.slot > slot) break;
    if (record.type !== 'decision' || record.node !== node) continue;
    if (record.slot > slot) {
      hint = `; its first is in slot ${record.slot}`;
      break;
    }
    found = record;
  }
  if (!found && !hint && isPacketRadio(trace.header.scenario.radio))
    hint = '. Only a stack that asks routing.agent makes decisions';
  if (found) return explainDecision(found, trace.header);
  throw new InputError(`${trace.file}: holds no decision of node "${id}" up to slot ${slot}${hint}`);
}

function explainDecision(
  record: DecisionRecord,
  { ids, network, assumedNetwork = network }: TraceHeader,
): ExplainedDecision {
  const { node, slot, relay, agentRelay, routed, belief, truth, scores } = record;
  const count = belief.address.length;
  const beliefOf = (index: number): Candidate['belief'] => ({
    distance: Math.hypot(belief.dx[index], belief.dy[index]),
    gain: belief.gain[index],
    ageSlots: belief.ageSlots[index],
    correlation: belief.correlation[index],
  });
  const candidates = truth.address.map((address, index) => ({
    id: ids[address],
    belief: index < count ? beliefOf(index) : null,
    truth: {
      distance: Math.hypot(truth.dx[index], truth.dy[index]),
      gain: truth.gain[index],
      inZone: truth.inZone[index],
    },
    score: scores?.[index] ?? null,
  }));
  const knowledge = knowledgeFrom({ ...belief, slot, count }, node, assumedNetwork, ids, routed);
  const weighing = agentRelay !== undefined && { agentRelay: ids[agentRelay] };
  return { node: ids[node], slot, relay: relay === null ? null : ids[relay], ...weighing, candidates, knowledge };
}
