import { type Key, purposeKey, subkey, uniform } from '../../math/random.js';
import type { HuntDesign } from './design.js';
import { type Draft, draftOf, type Kind, withKeys, withValue } from './kinds.js';
import { drawValue } from './knobs.js';

/** A seed, and the nodes that it gives the network. */
export interface SeededNetwork {
  seed: number;
  ids: readonly string[];
}

/** What one run of a hunt adds to the scenario. */
export interface Schedule extends SeededNetwork {
  drafts: Draft[];
}

/** A fault whose start is drawn ends within this share of the measured time, so that a recovery can show. */
const FAULTY_SHARE = 0.75;

/** Each kind first comes alone, in order. A run's draws are keyed by its number, so they depend on no other run. */
export function drawSchedule(
  { kinds, maxFaults, scenario }: HuntDesign,
  networks: SeededNetwork[],
  run: number,
): Schedule {
  const key = subkey(purposeKey(scenario.seed, 'hunt'), run);
  const below = (count: number, about: number): number => Math.floor(count * uniform(subkey(key, about)));
  const chosen =
    run < kinds.length
      ? [kinds[run]]
      : Array.from({ length: 1 + below(maxFaults, -1) }, (_, index) => kinds[below(kinds.length, -2 - index)]);
  const network = networks[run % networks.length];
  return { ...network, drafts: chosen.map((kind, index) => drawFault(kind, network.ids, subkey(key, index))) };
}

function drawFault(kind: Kind, ids: readonly string[], key: Key): Draft {
  const { knobs, freeStart, measured, clock, pick } = kind;
  const shareOf = (about: number): number => uniform(subkey(key, about));
  let draft = draftOf(kind, (knob) => drawValue(knob, shareOf(knobs.indexOf(knob))));
  if (freeStart) {
    const room = FAULTY_SHARE * (measured.max - measured.min) - Number(draft.keys[clock.lasts]);
    const max = measured.min + Math.max(0, freeStart.isWhole ? Math.floor(room) : room);
    draft = withValue(draft, freeStart, drawValue({ ...freeStart, max }, shareOf(-1)));
  }
  if (!pick) return draft;
  const candidates = pick.among ?? ids;
  const count = pick.min + Math.floor(shareOf(-2) * (pick.max - pick.min + 1));
  const rankOf = (index: number): Key => subkey(subkey(key, -3), index);
  const picked = [...candidates.keys()].sort((a, b) => rankOf(a) - rankOf(b)).slice(0, count);
  return withKeys(draft, { nodes: picked.sort((a, b) => a - b).map((index) => candidates[index]) });
}

/** Whether the network has every node that these keys name. */
export function hasNodes({ ids }: SeededNetwork, nodes: unknown): boolean {
  if (!Array.isArray(nodes)) return true;
  const known = new Set(ids);
  return nodes.every((id) => known.has(String(id)));
}
