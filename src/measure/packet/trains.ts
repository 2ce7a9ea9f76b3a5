import type { AirFrame, FrameOutcome } from '../../truth/broker/packet/frame.js';

/** Most copies meet a sleeping radio, so any later one of these says more of what became of a train. */
const BY_WEIGHT: readonly FrameOutcome[] = ['deaf', 'tooWeak', 'receiverBusy', 'collided', 'fault', 'received'];

interface OpenTrain {
  /** With the start of the first copy. */
  frame: AirFrame;
  /** By listener. */
  outcomes: Map<number, FrameOutcome>;
}

export const isLaterCopy = ({ train, startSlot }: AirFrame): boolean =>
  train !== undefined && train.firstSlot !== startSlot;

/** The copies of a frame count as one frame, with one outcome at each node that it is for. */
export class Trains {
  /** By sender. */
  private readonly open = new Map<number, OpenTrain>();

  constructor(private readonly settle: (frame: AirFrame, listener: number, outcome: FrameOutcome) => void) {}

  note(copy: AirFrame, listener: number, outcome: FrameOutcome): void {
    if (!copy.train) {
      this.settle(copy, listener, outcome);
      return;
    }
    const { frame, outcomes } = this.trainOf(copy, copy.train.firstSlot);
    const known = outcomes.get(listener);
    if (known && BY_WEIGHT.indexOf(known) >= BY_WEIGHT.indexOf(outcome)) return;
    outcomes.set(listener, outcome);
    if (outcome === 'received') this.settle(frame, listener, outcome);
  }

  /** After all of a copy's outcomes. A train that was cut short is closed by its sender's next. */
  passed({ sender, train }: AirFrame): void {
    if (train?.isLast || this.open.get(sender)?.frame.startSlot !== train?.firstSlot) this.close(sender);
  }

  private trainOf(copy: AirFrame, firstSlot: number): OpenTrain {
    const known = this.open.get(copy.sender);
    if (known?.frame.startSlot === firstSlot) return known;
    this.close(copy.sender);
    const train = { frame: { ...copy, startSlot: firstSlot }, outcomes: new Map() };
    this.open.set(copy.sender, train);
    return train;
  }

  private close(sender: number): void {
    const train = this.open.get(sender);
    if (!train) return;
    this.open.delete(sender);
    for (const [listener, outcome] of train.outcomes)
      if (outcome !== 'received') this.settle(train.frame, listener, outcome);
  }
}
