/** The fault contract. A fault sits on the path between the truth and a node, and may read the truth. */

import type { z } from 'zod';
import type { Place } from '../../files/input/place.js';
import type { Point } from '../../math/plane.js';
import type { LinkBudget } from '../../radios/radio.js';

/** What one radio is about to learn of another. Nodes are named by address: their place in the layout, from 0. */
export interface Sighting {
  observer: number;
  subject: number;
  /** From a beacon, rather than handed over by ideal knowledge. */
  isOverheard: boolean;
  /** The slot whose true channel the estimate is of. */
  sampleSlot: number;
  /** The slot that the node is told it is of. NaN leaves the node's old timestamp. */
  stampSlot: number;
  /** False leaves the node's old estimate. */
  hasGain: boolean;
  /** The power that the radio measures is `gain` × `pathGain`, relative to ρ. */
  gain: number;
  /** What the true distance alone leaves of the power. The node is never told it. */
  pathGain: number;
  /** What `gain` would be without the fading h: chiefly the link's shadowing at `sampleSlot`. */
  meanGain?: number;
  /** The correlation that the node is told the estimate has with the channel. */
  quality: number;
}

export interface FaultContext {
  /** The current slot. */
  readonly slot: number;
  /** The fault's first slot. */
  readonly from: number;
  /** How long the radio's longest frame lasts: 1 on the ideal radio. */
  readonly frameSlots: number;
  /** Whether the fault's scope holds this node; a region goes by where the node is at `slot`, by default now. */
  covers(node: number, slot?: number): boolean;
  /** Uniform in (0, 1), and the same whenever it is asked about the same whole numbers, on any thread. */
  random(...about: number[]): number;
  /** Standard normal, keyed likewise. */
  gaussian(...about: number[]): number;
  positionAt(node: number, slot: number): Point;
  /** The mean power, relative to ρ, that reaches the node from a transmitter at this point. */
  pathGainTo(node: number, source: Point): number;
  /** The gain to the node from a transmitter of the fault's own: the channel's fading, held for a frame, and shadowing. */
  gainTo(node: number): number;
}

/**
 * The hooks are called only between `from` and `until`. Each thread has its own copy and sees only some of the
 * calls, so a hook must answer from its arguments and the context alone.
 */
export interface FaultEffect {
  loses?(sighting: Readonly<Sighting>): boolean;
  /** Before the estimate is made: may change `sampleSlot`, `stampSlot` and `hasGain`. */
  retime?(sighting: Sighting): void;
  /** After it is made: may change `gain` and `quality`. */
  distort?(sighting: Sighting): void;
  /** May change where the node believes, and so announces, that it is. */
  misplace?(node: number, position: Point): void;
  losesAck?(from: number, to: number): boolean;
  isDown?(node: number): boolean;
  /** Extra power at a listener, relative to ρ. A packet radio says which channel it listens on. */
  interferenceAt?(node: number, channel?: number): number;
  /** Whether that power is the site's noise. A frame that it alone destroys is then too weak, and has not collided. */
  isNoise?: boolean;
  /** On a packet radio: the speed of the node's clock over the true one. Asked when any fault begins or ends. */
  clockRateOf?(node: number): number;
  /** On a packet radio: the next slot in which `isDown` or `clockRateOf` may answer otherwise, or Infinity. */
  nextChangeSlot?(): number;
}

/** What a module with a user's own fault exports by default. */
export interface CustomFault {
  create(options: Readonly<Record<string, unknown>>, context: FaultContext): FaultEffect;
}

/** What a fault may look at while it reads its file. */
export interface LoadSetting {
  linkBudget: LinkBudget | undefined;
  place: Place;
  warnings: string[];
}

/** What `load` gave, and the length of a slot to play it by. */
export interface Recording {
  samples: Float64Array;
  slotSeconds: number;
}

export interface FaultModel<Type extends string, Shape extends z.ZodRawShape> {
  type: Type;
  /** Its scenario keys, beside those of the scope. */
  parameters: Shape;
  /** It holds the nodes that are in its scope at `from`, except while an earlier one of its type does. */
  isLatched?: boolean;
  needsPacketRadio?: boolean;
  hasZeroStrength?(parameters: z.infer<z.ZodObject<Shape>>): boolean;
  /** A warning about its settings, given for how long it acts in the run. */
  doubtOf?(parameters: z.infer<z.ZodObject<Shape>>, activeSlots: number): string | undefined;
  needsPositions?: boolean;
  /** Reads its file, once, when the run is planned. */
  load?(parameters: z.infer<z.ZodObject<Shape>>, setting: LoadSetting): Float64Array;
  create(parameters: z.infer<z.ZodObject<Shape>>, context: FaultContext, recording: Recording): FaultEffect;
}

export function defineFaultModel<Type extends string, Shape extends z.ZodRawShape>(
  model: FaultModel<Type, Shape>,
): FaultModel<Type, Shape> {
  return model;
}
