import { DROP, NO_RELAY } from '../contracts/agent/agent.js';
import {
  type Knowledge,
  type KnowledgeInput,
  networkFrom,
  parseKnowledge,
  viewFrom,
} from '../contracts/agent/knowledge.js';
import { InputError } from '../errors.js';
import { isRecord } from '../files/input/data-document.js';
import { parseData } from '../files/input/parse-data.js';
import { Place, placeInFile } from '../files/input/place.js';
import { readText } from '../files/input/read-text.js';
import type { CodePermissions } from '../hosts/code/admit-code.js';
import { isPacketRadio } from '../radios/catalogue.js';
import { type Overrides, withOverrides } from '../scenario/overrides.js';
import { linkCurvesOf } from '../scenario/plan/packet/link-curves.js';
import { withRadioDefaults } from '../scenario/plan/packet/packet-radio.js';
import type { Scenario, ScenarioInput } from '../scenario/schema.js';
import { LoneRouter } from './lone-router.js';
import { FAR_MESSAGE_NOTE, farMessage } from './sample-messages.js';

/** The scenario keys that reach an agent and are not already in a saved M_j. */
const SETTABLE_KEYS = /^(seed|routing\.(?!zone|forwarding|groups).+)$/;
/** With a scenario, also those that shape its radio's error curve. */
const CURVE_KEYS = /^(radio|channel\.linkBudget|traffic\.payloadBytes)(\.|$)/;

export interface ScoreOptions extends CodePermissions {
  /** Gives the keys under `routing`, and a packet radio's error curve, which metrics such as `arrival` need. */
  scenario?: Scenario | ScenarioInput;
  /** `seed`, and keys under `routing`, such as `routing.thresholdDb`. */
  overrides?: Overrides;
  onWarning?(warning: string): void;
  onLog?(text: string): void;
}

export interface ScoreResult {
  /** One per neighbour, in order. Null for one that is ruled out, and for all if the agent only chooses. */
  scores: (number | null)[];
  relay: string | number | null;
  /** Present if the agent's `route` gave the message up. */
  dropped?: true;
  thresholdDb?: number;
}

/** Reads a saved M_j, bare or under the key `knowledge`. */
export function loadKnowledge(file: string): Knowledge {
  const { value, lineOf } = parseData(readText(file), file);
  const place = placeInFile(file, lineOf);
  if (isRecord(value) && ('topology' in value || 'fingerprint' in value))
    throw place.error('is a scenario or a result, not a saved M_j. `wanet trace --knowledge` gives one');
  return isRecord(value) && 'knowledge' in value
    ? parseKnowledge(value.knowledge, place.at('knowledge'))
    : parseKnowledge(value, place);
}

/** What an agent, newly started, makes of one M_j. */
export async function score(input: KnowledgeInput, agent: string, options: ScoreOptions = {}): Promise<ScoreResult> {
  const { scenario: given, overrides = {}, onWarning, ...setup } = options;
  const unused = Object.keys(overrides).find((key) => !SETTABLE_KEYS.test(key) && !(given && CURVE_KEYS.test(key)));
  if (unused) throw new InputError(`${unused} has no effect on a saved M_j, which states its own network`);
  const knowledge = parseKnowledge(input, new Place(() => 'the knowledge'));
  const scenario = withOverrides(given ?? { topology: { poisson: {} } }, { 'routing.agent': agent, ...overrides });
  const curves = isPacketRadio(scenario.radio) ? linkCurvesOf(withRadioDefaults(scenario)) : undefined;
  const network = networkFrom(knowledge);
  if (curves && network.noisePower === 0)
    throw new InputError("a packet radio's error curve goes by the SNR, and the M_j has no network.snrDb");
  const view = viewFrom(knowledge, network);
  const outside = knowledge.neighbours.filter((_, index) => view.distance[index] > network.zoneRadius * (1 + 1e-9));
  if (outside.length > 0)
    onWarning?.(`neighbour ${outside[0].id} lies outside the zone, where the so and bo formulas do not hold`);

  const { address } = knowledge;
  const lone = await LoneRouter.open({
    ...setup,
    agent: scenario.routing.agent,
    network,
    scenario,
    address,
    curves,
  });
  try {
    let index = NO_RELAY;
    let scores: number[] | undefined;
    lone.attend(
      (router) => {
        const onlyRoutes = router.routes && !router.hasChoose && !router.hasScores;
        if (onlyRoutes && !knowledge.message) onWarning?.(`the M_j has no message, so ${FAR_MESSAGE_NOTE}`);
        const message = knowledge.message ?? (onlyRoutes ? farMessage(view, network, address) : undefined);
        index = router.routes && message ? router.route(view, message) : router.choose(view);
        scores = router.explain(view);
      },
      () => knowledge,
      'on this M_j',
    );
    return {
      scores: knowledge.neighbours.map((_, neighbour) =>
        scores && Number.isFinite(scores[neighbour]) ? scores[neighbour] : null,
      ),
      relay: index <= NO_RELAY ? null : knowledge.neighbours[index].id,
      ...(index === DROP && { dropped: true }),
      ...(lone.routing.thresholdDb !== undefined && { thresholdDb: lone.routing.thresholdDb }),
    };
  } finally {
    lone.close();
  }
}
