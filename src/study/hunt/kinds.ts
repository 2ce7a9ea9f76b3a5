/** A kind is one entry of `hunt.faults`: a fault with ranges in place of numbers. A draft is one drawn from it. */

import { z } from 'zod';
import { isRecord } from '../../files/input/data-document.js';
import type { Path, Place } from '../../files/input/place.js';
import { validate } from '../../files/input/validate.js';
import { nodeId } from '../../files/input/values.js';
import { sectionOf } from '../../scenario/parse-scenario.js';
import type { Scenario } from '../../scenario/schema.js';
import type { FaultInput } from '../../truth/faults/catalogue.js';
import { type Knob, type Range, tidy } from './knobs.js';

export type Keys = Record<string, unknown>;

const CLOCKS = [
  { from: 'fromSeconds', lasts: 'lastsSeconds', until: 'untilSeconds' },
  { from: 'from', lasts: 'lastsSlots', until: 'until' },
] as const;
const [IN_SECONDS, IN_SLOTS] = CLOCKS;
const WHOLE_KEY = /^(slots|\w+Slots|from|until|channels)$/;
const SECONDS_KEY = /^(seconds|\w+Seconds)$/;
const ROLES: [RegExp, Knob['role']][] = [
  [/^(lasts|until)/, 'length'],
  [/^from/, 'start'],
  [/^(region\.)?[xy](Min|Max)?$|^(every|sample|channels|options)/, 'other'],
];
/** A fault that would last the whole run is cut down to no less than this share of it. */
const SHORTEST_SHARE = 0.01;

const rangeOf = (number: z.ZodNumber): z.ZodType<Range> =>
  z
    .strictObject({ min: number, max: number })
    .refine(({ min, max }) => min <= max, 'is an empty range: min is above max');
const pickSchema = z.strictObject({ pick: z.unknown(), among: z.array(nodeId).min(1).optional() });

export interface Kind {
  keys: Keys;
  place: Place;
  knobs: Knob[];
  pick?: Range & { among?: string[] };
  /** The keys that say when it acts, and the measured time in their unit. */
  clock: (typeof CLOCKS)[number];
  measured: Range;
  /** The start that is drawn for a fault that has only a length. */
  freeStart?: Knob;
  /** Whether it says nothing of time, and so lasts the whole run until it is shrunk. */
  isLasting: boolean;
}

export interface Draft {
  kind: Kind;
  /** Those of a fault, but that it may have a length in place of an end. */
  keys: Keys;
}

export function readKind(keys: Keys, place: Place, scenario: Scenario): Kind {
  const { warmupSlots, slots, slotSeconds, seconds } = scenario;
  const clock = clockOf(keys, place) ?? (seconds === undefined ? IN_SLOTS : IN_SECONDS);
  const unit = clock === IN_SLOTS ? 1 : slotSeconds;
  const measured = { min: tidy(unit * warmupSlots), max: tidy(unit * (warmupSlots + slots)) };
  const knobAt = (path: Path, range: Range): Knob => knobOf(path, range, slotSeconds);
  const { nodes, ...others } = keys;
  const knobs = rangesIn(others, []).map(([path, range]) => {
    const number = WHOLE_KEY.test(nameOf(path)) ? z.int() : z.number();
    return knobAt(path, validate(rangeOf(number), range, place.at(...path)));
  });
  const isLasting = !CLOCKS.some((one) => Object.values(one).some((key) => key in keys));
  const hasFreeStart = clock.lasts in keys && !(clock.from in keys);
  const freeStart = hasFreeStart ? knobAt([clock.from], measured) : undefined;
  if (freeStart) knobs.push(freeStart);
  if (isLasting) {
    const shortest = Math.max(unit, Number((SHORTEST_SHARE * slots * unit).toPrecision(1)));
    knobs.push(knobAt([clock.from], measured), knobAt([clock.lasts], { min: shortest, max: measured.max }));
  }
  if (clock.lasts in keys) checkLength(keys[clock.lasts], unit, place.at(clock.lasts));
  const pick = isRecord(nodes) ? readPick(nodes, place.at('nodes')) : undefined;
  return { keys, place, knobs, pick, clock, measured, freeStart, isLasting };
}

function clockOf(keys: Keys, place: Place): Kind['clock'] | undefined {
  const clock = CLOCKS.find(({ lasts }) => lasts in keys);
  const rivals = CLOCKS.flatMap((one) => (one === clock ? one.until : Object.values(one)));
  const rival = clock && rivals.find((key) => key in keys);
  if (rival) throw place.at(rival).error(`cannot stand beside ${clock.lasts}, which goes only with ${clock.from}`);
  return clock;
}

function checkLength(length: unknown, slot: number, place: Place): void {
  const shortest = isRecord(length) ? length.min : length;
  validate(z.number().min(slot), shortest, isRecord(length) ? place.at('min') : place);
}

function readPick(nodes: Keys, place: Place): Kind['pick'] {
  const { pick, among } = validate(pickSchema, nodes, place);
  const count = z.int().min(1);
  const range = isRecord(pick) ? validate(rangeOf(count), pick, place.at('pick')) : undefined;
  const only = range ? Number.NaN : validate(count, pick, place.at('pick'));
  return { min: only, max: only, ...range, among: among && [...new Set(among.map(String))] };
}

/** A custom fault's options may have a `min` or a `max` of their own, so there only the two alone make a range. */
function rangesIn(value: unknown, path: Path): [Path, unknown][] {
  if (typeof value !== 'object' || value === null) return [];
  const names = Object.keys(value);
  const ends = names.filter((name) => name === 'min' || name === 'max').length;
  const isRange = path[0] === 'options' ? path.length > 1 && ends === 2 && names.length === 2 : ends > 0;
  if (isRange && path.length > 0) return [[path, value]];
  return Object.entries(value).flatMap(([key, part]) => rangesIn(part, [...path, key]));
}

const nameOf = (path: Path): string => String(path[0] === 'channels' ? path[0] : path.at(-1));

function knobOf(path: Path, range: Range, slotSeconds: number): Knob {
  const role = ROLES.find(([keys]) => keys.test(path.join('.')))?.[1] ?? 'strength';
  const least = SECONDS_KEY.test(nameOf(path)) ? slotSeconds : 0;
  return { path, ...range, role, isWhole: WHOLE_KEY.test(nameOf(path)), least };
}

/** Undefined for the start and the length of a fault that lasts the whole run. */
export function valueAt({ keys }: Draft, { path }: Knob): number | undefined {
  return sectionOf(keys, path.slice(0, -1))[path.at(-1) as string] as number | undefined;
}

export function withValue({ kind, keys }: Draft, { path }: Knob, value: number): Draft {
  const copy = structuredClone(keys);
  sectionOf(copy, path.slice(0, -1))[path.at(-1) as string] = value;
  return { kind, keys: copy };
}

export function withKeys({ kind, keys }: Draft, others: Keys): Draft {
  return { kind, keys: { ...keys, ...others } };
}

/** Chooses a value for each of the kind's ranges. */
export function draftOf(kind: Kind, choose: (knob: Knob) => number): Draft {
  const knobs = kind.knobs.filter((knob) => knob === kind.freeStart || String(knob.path[0]) in kind.keys);
  return knobs.reduce((draft, knob) => withValue(draft, knob, choose(knob)), { kind, keys: kind.keys });
}

/** As a scenario's `faults` takes it. */
export function faultOf({ kind: { clock }, keys }: Draft): FaultInput {
  const { [clock.lasts]: length, ...fault } = keys;
  if (length !== undefined) fault[clock.until] = tidy(Number(fault[clock.from]) + Number(length));
  return fault as FaultInput;
}
