import type { Frame, RadioFacts, Sent } from '../stack/stack.js';

/** The size of frame by which a signal is judged. */
const TYPICAL_BYTES = 64;
/** A frame that was heard may have met a peak of the fading, so its signal also counts as this much weaker. */
const MARGIN_DB = 3;
const LEAST_CHANCE = 0.02;
/** A link's chance follows about this many of its last frames. */
const MEAN_FRAMES = 8;

/** The expected transmissions (ETX) to each neighbour, from the signal of its broadcasts and from acknowledgements. */
export class LinkCosts {
  private readonly links = new Map<number, { chance: number; frames: number }>();

  constructor(private readonly radio: RadioFacts) {}

  noteHeard({ from, snrDb }: Frame): void {
    const chanceAt = (lossDb: number): number => this.radio.arrivalChance(snrDb - lossDb, TYPICAL_BYTES);
    this.add(from, (chanceAt(0) + chanceAt(MARGIN_DB)) / 2);
  }

  noteSent({ to, status, attempts }: Sent): void {
    for (let attempt = 1; attempt <= attempts; attempt++)
      this.add(to, Number(attempt === attempts && status === 'succeeded'));
  }

  of(neighbour: number): number {
    return 1 / Math.max(LEAST_CHANCE, this.links.get(neighbour)?.chance ?? 0);
  }

  private add(neighbour: number, chance: number): void {
    const link = this.links.get(neighbour) ?? { chance, frames: 0 };
    link.frames = Math.min(MEAN_FRAMES, link.frames + 1);
    link.chance += (chance - link.chance) / link.frames;
    this.links.set(neighbour, link);
  }
}
