import type { Point } from '../../../math/plane.js';

/** Writes where `node` is at `slot` into `position`, before any wrapping. Slots may be asked for in any order. */
export type Mobility = (node: number, slot: number, position: Point) => void;
