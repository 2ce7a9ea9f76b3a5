import type { RateChooser, RateControl, RateFacts, RateReading } from '../../contracts/stack/rate-control.js';
import { messageOf } from '../../errors.js';
import { HostLostError } from '../../hosts/code/host.js';
import { correlationAtAge } from '../../math/fading-law.js';
import type { RandomStream } from '../../math/random.js';
import type { PacketNode, QueuedFrame, RateAdviser } from './state.js';

/** One node's rate control. It never throws: a failure counts as one of the node's stack. */
export class RatePicker implements RateAdviser {
  private chooser: RateChooser | undefined;
  private node!: PacketNode;

  constructor(
    private readonly control: RateControl,
    private readonly rates: readonly RateFacts[],
    private readonly stream: RandomStream,
  ) {}

  start(node: PacketNode): void {
    const { address, clock, stack, platform } = node;
    const { phy, tuning } = platform.settings.radio;
    this.node = node;
    this.chooser = undefined;
    try {
      this.chooser = this.control.create({
        address,
        rates: this.rates,
        usualMbps: tuning.rateMbps as number,
        nowUs: () => clock.nowUs(node.slot),
        random: () => this.stream.uniform(),
        log: (text) => platform.log.logged(address, stack.noteLine(String(text), node.slot * phy.slotSeconds)),
      });
    } catch (error) {
      this.fail(error);
    }
  }

  /** For the frame's next attempt. Undefined if the control has failed. */
  choose({ header: { to }, payload, attempts }: QueuedFrame): number | undefined {
    try {
      const question = { to, payloadBytes: payload.length, attempt: attempts + 1, reading: this.readingOf(to) };
      const chosen = this.chooser?.choose(question);
      for (const { mbps } of this.rates) if (mbps === chosen) return mbps;
      throw new Error(`it chose ${String(chosen)}, but the rates are ${this.rates.map(({ mbps }) => mbps).join(', ')}`);
    } catch (error) {
      return this.fail(error);
    }
  }

  attempted(to: number, rateMbps: number, wasAcknowledged: boolean): void {
    try {
      this.chooser?.onAttempt?.({ to, rateMbps, wasAcknowledged });
    } catch (error) {
      this.fail(error);
    }
  }

  measured(from: number, snrDb: number): void {
    try {
      this.chooser?.onReading?.(from, snrDb);
    } catch (error) {
      this.fail(error);
    }
  }

  private readingOf(address: number): RateReading | undefined {
    const { table, slot, clock, platform } = this.node;
    const link = table.get(address, slot);
    if (!link) return undefined;
    const ageSlots = Math.max(0, slot - link.measuredSlot);
    const correlation = correlationAtAge(platform.settings.fadingLaw, ageSlots) * link.quality;
    return { snrDb: link.snrDb, ageUs: Math.round(clock.durationUs(ageSlots)), correlation };
  }

  private fail(error: unknown): undefined {
    const Failure = error instanceof HostLostError ? HostLostError : Error;
    this.chooser = undefined;
    this.node.stack.fail(new Failure(`in the rate control "${this.control.name}": ${messageOf(error)}`));
    return undefined;
  }
}
