/** Shrinking: each pass lists schedules that are simpler in one way, the simplest first, and the first that fails is taken. */

import type { Schedule } from './draw.js';
import { type Draft, valueAt, withKeys, withValue } from './kinds.js';
import { type Knob, rounderValues, smallerValues, tidy } from './knobs.js';

type Pass = (schedule: Schedule) => Schedule[];

/** Up to this many nodes are tried one by one, and more in as many groups. */
const NODE_GROUPS = 8;

const without = <Item>(items: Item[], index: number): Item[] => items.filter((_, other) => other !== index);

const fewerFaults: Pass = (schedule) => {
  const { drafts } = schedule;
  if (drafts.length === 1) return [];
  const dropped = drafts.length > 2 ? drafts.map((_, index) => without(drafts, index)) : [];
  return [...drafts.map((draft) => [draft]), ...dropped].map((fewer) => ({ ...schedule, drafts: fewer }));
};

/** A pass that changes one fault at a time. */
const ofEachFault =
  (simpler: (draft: Draft, schedule: Schedule) => Draft[]): Pass =>
  (schedule) =>
    schedule.drafts.flatMap((draft, index) =>
      simpler(draft, schedule).map((other) => ({ ...schedule, drafts: schedule.drafts.with(index, other) })),
    );

const fewerNodes = ofEachFault((draft, { ids }) => {
  // A fraction is of the listed nodes, so a shorter list would pick others.
  if (draft.keys.fraction !== undefined) return [];
  const nodes = (draft.keys.nodes ?? ids) as string[];
  if (nodes.length < 2) return [];
  const groupsOf = (count: number): string[][] =>
    Array.from({ length: count }, (_, group) =>
      nodes.filter((_, index) => Math.floor((index * count) / nodes.length) === group),
    );
  const groups = groupsOf(Math.min(NODE_GROUPS, nodes.length));
  // "Every node" is simpler than a long list of nearly all.
  const isLong = !draft.keys.nodes && nodes.length > NODE_GROUPS;
  const rests = isLong ? [] : groups.map((_, index) => without(groups, index).flat());
  return [...groups, ...groupsOf(2), ...rests].map((fewer) => withKeys(draft, { nodes: fewer }));
});

function turned(draft: Draft, isTurned: (knob: Knob) => boolean, valuesOf: typeof smallerValues): Draft[] {
  return draft.kind.knobs.filter(isTurned).flatMap((knob) => {
    const value = valueAt(draft, knob);
    return value === undefined ? [] : valuesOf(knob, value).map((other) => withValue(draft, knob, other));
  });
}

/** A fault that lasts the whole run is cut to a half of it. One with a length keeps its start, or else its end. */
const shorter = ofEachFault((draft) => {
  const { clock, measured, isLasting, knobs } = draft.kind;
  const [from, lasts] = [draft.keys[clock.from], draft.keys[clock.lasts]] as (number | undefined)[];
  const start = knobs.find(({ role }) => role === 'start');
  if (isLasting && lasts === undefined) {
    const half = (measured.max - measured.min) / 2;
    const length = start?.isWhole ? Math.ceil(half) : tidy(half);
    const starts = [measured.min, tidy(measured.max - length)];
    return starts.map((at) => withKeys(draft, { [clock.from]: at, [clock.lasts]: length }));
  }
  return turned(draft, ({ role }) => role === 'length', smallerValues).flatMap((cut) => {
    const later = tidy(Number(from) + Number(lasts) - Number(cut.keys[clock.lasts]));
    return start && later <= start.max ? [cut, withValue(cut, start, later)] : [cut];
  });
});

const weaker = ofEachFault((draft) => turned(draft, ({ role }) => role === 'strength', smallerValues));
const rounder = ofEachFault((draft) => turned(draft, () => true, rounderValues));

const PASSES = [fewerFaults, fewerNodes, shorter, weaker, rounder];

/** Ends when no pass has anything simpler that fails. `firstFailing` must fail in the way of the first find. */
export async function shrink(
  found: Schedule,
  firstFailing: (candidates: Schedule[]) => Promise<Schedule | undefined>,
): Promise<Schedule> {
  let smallest = found;
  for (let index = 0, idlePasses = 0; idlePasses < PASSES.length; ) {
    const simpler = await firstFailing(PASSES[index % PASSES.length](smallest));
    if (simpler) [smallest, idlePasses] = [simpler, 0];
    else [index, idlePasses] = [index + 1, idlePasses + 1];
  }
  return smallest;
}
