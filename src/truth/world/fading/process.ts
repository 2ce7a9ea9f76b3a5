import type { FadingBatch } from '../../kernel/kernel.js';

/**
 * Fills in, or for shadowing multiplies, the power gains of `count` links at one slot. It keeps no history: any thread
 * may ask for any slot, a negative one too, in any order, and gets the same answer.
 */
export type FadingProcess = (batch: FadingBatch, count: number, slot: number) => void;
