import { type AuditedFrame, AuditSums, errorDbOf } from './audit-sums.js';

/** Some unicasts in a row, and the readings among them as slot, dBm, slot, dBm. */
export interface Episode {
  frames: AuditedFrame[];
  readings: number[];
  squares: number;
}

const emptyEpisode = (): Episode => ({ frames: [], readings: [], squares: 0 });

/** One link's sums, and in bounded memory its history: that is cut into episodes, and the most misjudged one is kept. */
export class LinkLog {
  readonly sums = new AuditSums();
  private current = emptyEpisode();
  private kept = emptyEpisode();

  constructor(
    readonly node: number,
    readonly to: number,
    private readonly eventsInAnEpisode: number,
  ) {}

  get worstEpisode(): Episode {
    const { current, kept } = this;
    return kept.frames.length === 0 || current.squares > kept.squares ? current : kept;
  }

  read(slot: number, dbm: number): void {
    if (this.current.frames.length === 0) return;
    this.current.readings.push(slot, dbm);
    this.closeIfFull();
  }

  sent(frame: AuditedFrame): void {
    const { current } = this;
    if (current.frames.length === 0) current.readings.push(frame.readingSlot, frame.readingDbm);
    current.frames.push(frame);
    current.squares += errorDbOf(frame) ** 2 || 0;
    this.closeIfFull();
  }

  private closeIfFull(): void {
    const { frames, readings } = this.current;
    if (frames.length + readings.length / 2 < this.eventsInAnEpisode) return;
    [this.kept, this.current] = [this.worstEpisode, emptyEpisode()];
  }
}
