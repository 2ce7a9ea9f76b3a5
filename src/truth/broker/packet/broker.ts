import FlatQueue from 'flatqueue';
import { Outbox } from '../../../contracts/batches/codec.js';
import type { PackedFields } from '../../../contracts/batches/fields.js';
import {
  INDICATIONS,
  type Measurement,
  type Notice,
  type RadioSwitch,
  REQUESTS,
  type Registers,
  type Request,
} from '../../../contracts/batches/primitives.js';
import { createRadio } from '../../../radios/catalogue.js';
import { EVERYONE } from '../../../radios/frames/framing.js';
import { Checks } from '../../../radios/macs/low-power.js';
import { powerRatio, type Tuning } from '../../../radios/tuning.js';
import type { FaultPath } from '../../faults/fault-path.js';
import { createPropagation, type PropagationPlan, truePower } from '../../world/create-propagation.js';
import type { Propagation } from '../../world/propagation.js';
import type { World } from '../../world/world.js';
import { Air, type AirEvents } from './air.js';
import { Countdowns } from './countdowns.js';
import type { AirFrame, FrameOutcome, PacketAirObserver } from './frame.js';
import type { RadioLevels } from './levels.js';
import { type ReceiverSettings, Receivers } from './receivers.js';
import { RssiMeter } from './rssi-meter.js';
import { Sleepers } from './sleepers.js';
import { Watches } from './watches.js';

/** Nodes that move do so in steps of this length. Their fading does not. */
const MOTION_STEP_SECONDS = 0.01;
const NEVER = Number.POSITIVE_INFINITY;
const EMPTY_FRAME = { isAck: false, wantsAck: false, bytes: new Uint8Array(0) };
const ALARM: Notice = { type: 'ALARM' };

/** One of this shard's radios, beside what `Receivers` holds of it. */
interface Transceiver {
  state: RadioSwitch;
  /** Its frame on the air, and when it can listen: after its last turnaround, waking or retuning. */
  sending: AirFrame | undefined;
  turnedAroundSlot: number;
  sensesUntilSlot: number;
  clockRate: number;
  /** When the node last woke. */
  shown?: Registers;
}

type PacketBrokerPlan = PropagationPlan & {
  scenario: { seed: number };
  network: { noisePower: number };
  packet: { levels: RadioLevels; nodeRadios: { tuning: Tuning }[] };
};

/** The only path between the truth and one shard's packet nodes. */
export class PacketBroker implements AirEvents {
  readonly air: Air;
  /** This shard's frames that the others have yet to learn of. */
  announcements: AirFrame[] = [];
  private readonly settings: ReceiverSettings;
  private readonly propagation: Propagation;
  private readonly receivers: Receivers;
  private readonly countdowns: Countdowns | undefined;
  private readonly watches: Watches;
  private readonly sleepers: Sleepers | undefined;
  private readonly meter: RssiMeter;
  private readonly radios: Transceiver[] = [];
  private readonly senses = new FlatQueue<number>();
  private notices: [node: number, notice: Notice][] = [];
  private readonly indications = new Outbox(INDICATIONS);
  private readonly motionStepSlots: number;

  constructor(
    private readonly plan: PacketBrokerPlan,
    private readonly addresses: readonly number[],
    private readonly world: World,
    private readonly faults: FaultPath,
    private readonly observer: PacketAirObserver,
  ) {
    const { scenario, network, packet } = plan;
    const radio = createRadio(packet.radio, packet.linkBudget);
    const { noisePower } = network;
    const { leastSignal, ccaPower, meter } = packet.levels;
    const isOurs = new Uint8Array(world.x.length);
    const propagation = createPropagation(plan, world, addresses);
    for (const node of addresses) {
      isOurs[node] = 1;
      this.radios[node] = { state: 'off', sending: undefined, turnedAroundSlot: 0, sensesUntilSlot: 0, clockRate: 1 };
    }
    const watchesPeak = packet.radio.cca === 'peak' && !('countdown' in radio.mac);
    this.settings = { radio, noisePower, leastSignal, ccaPower, watchesPeak };
    this.propagation = propagation;
    this.receivers = new Receivers(this.settings, faults, propagation);
    if ('countdown' in radio.mac)
      this.countdowns = new Countdowns(
        radio.mac.countdown,
        this.settings,
        packet.radio.cca !== 'off',
        this.receivers,
        faults,
      );
    if (radio.mac.kind === 'lowPower') this.sleepers = new Sleepers(radio.mac, this.receivers, faults);
    this.air = new Air(
      scenario.seed,
      this.settings,
      propagation,
      this.receivers,
      isOurs,
      this,
      this.countdowns,
      this.sleepers,
    );
    this.meter = new RssiMeter({ ...meter, noisePower, radio }, propagation, faults);
    this.watches = new Watches(this.receivers, faults, (node, slot) => this.channelDbmAt(node, slot));
    this.motionStepSlots = Math.ceil(MOTION_STEP_SECONDS / radio.phy.slotSeconds);
    // So that the first slot powers them on.
    world.isDown.fill(1);
  }

  get nextSlot(): number {
    return Math.min(
      this.air.nextSlot,
      this.senses.peekValue() ?? NEVER,
      (this.countdowns ?? this.sleepers)?.nextSlot ?? NEVER,
      this.watches.nextSlot,
    );
  }

  beginSlot(slot: number): void {
    this.world.jumpTo(slot, this.motionStepSlots);
    this.faults.slot = slot;
  }

  /** In the first slot, and in each in which a fault may begin or end. */
  switchFaults(slot: number): void {
    const { faults, receivers } = this;
    const { isDown } = this.world;
    receivers.settleAll(slot);
    faults.beginSlot(slot);
    for (let node = 0; node < isDown.length; node++) {
      const down = Number(faults.isDown(node));
      if (down !== isDown[node] && this.radios[node]) this.switchPower(node, down === 0);
      isDown[node] = down;
    }
    this.air.cut(isDown, slot);
    this.watches.lookAtAll(slot);
    for (const node of this.addresses) {
      this.countdowns?.look(node, slot);
      this.sleepers?.faultsChanged(node, slot);
      const rate = faults.clockRateOf(node);
      if (rate !== this.radios[node].clockRate && !isDown[node]) this.driftClock(node, rate);
    }
  }

  /** Ends this slot's carrier senses and frames. Gives a batch for the nodes that they concern, and for those waking. */
  indicate(slot: number, waking: readonly number[]): PackedFields | undefined {
    const { senses, notices } = this;
    while (senses.peekValue() === slot) {
      const node = senses.pop() as number;
      if (this.radios[node].sensesUntilSlot !== slot) continue;
      notices.push([node, { type: this.receivers.wasBusy(node, slot) ? 'CHANNEL_BUSY' : 'CHANNEL_CLEAR' }]);
    }
    if (this.air.nextSlot === slot) this.watches.lookAtAll(slot);
    this.sleepers?.notify(slot, notices);
    this.air.endFrames(slot);
    this.watches.notify(slot, notices);
    this.countdowns?.notify(slot, notices);
    for (const node of waking) notices.push([node, ALARM]);
    for (const [node, notice] of notices) {
      const registers = this.registersOf(node, slot);
      this.radios[node].shown = registers;
      this.indications.add({ node, registers, notice });
    }
    if (notices.length > 0) this.notices = [];
    return this.indications.flush();
  }

  obey(slot: number, batch: PackedFields): void {
    for (const request of REQUESTS.unpack(batch)) {
      const readySlot = slot + (request.delaySlots ?? 0);
      if (readySlot > slot) this.delayListening(request.node, readySlot);
      const wasDeafUntilSlot = this.receivers.deafUntilSlot[request.node];
      if (request.type === 'transmit') this.transmit(slot, readySlot, request);
      else if (request.type === 'sense') this.sense(readySlot, request.node);
      else if (request.type === 'tune') this.receivers.tune(request.node, request.tuning);
      else if (request.type === 'switch') this.switchRadio(request.node, request.state, request.hearsAll);
      else if (request.type === 'watch')
        this.watches.add(request.node, request, this.radios[request.node].shown as Registers, slot);
      else if (request.type === 'check') this.startChecks(slot, request);
      else if (request.type === 'awaitFrame') this.sleepers?.awaitFrame(request.node, slot, slot + request.slots);
      else this.countdowns?.obey(request, slot);
      this.watches.review(request.node, slot);
      if (request.type === 'tune' || (wasDeafUntilSlot === NEVER && request.type !== 'watch'))
        this.countdowns?.interrupt(request.node, slot, readySlot);
    }
  }

  /** The nodes see them from the next slot on. */
  startFrames(slot: number): void {
    if (this.air.nextSlot === slot) this.watches.lookAtAll(slot + 1);
    this.air.startFrames(slot);
  }

  /** What the node would read now of an empty frame from its neighbour. The faults act on that as on any reading. */
  readNow(node: number, neighbour: number, slot: number): Measurement | undefined {
    const { txPowerDbm } = this.plan.packet.nodeRadios[neighbour].tuning;
    const tuning = { ...this.receivers.tunings[node], txPowerDbm };
    const frame = { ...EMPTY_FRAME, sender: neighbour, to: node, startSlot: slot, endSlot: slot, tuning };
    const power = truePower(this.propagation, neighbour, node, slot, tuning);
    const reading = this.meter.measure(frame, node, power * powerRatio(tuning, this.settings.radio.tuning));
    // Between slots it is a user who looks, and not the node.
    if (reading && slot === this.faults.slot) this.observer.read?.(frame, node, reading);
    return reading;
  }

  started(frame: AirFrame): void {
    const radio = this.radios[frame.sender];
    if (!radio) return;
    radio.sending = frame;
    this.observer.switched(frame.sender, 'sending');
    this.observer.started(frame);
  }

  settled(frame: AirFrame, listener: number, outcome: FrameOutcome, signal: number): void {
    const measurement = outcome === 'received' ? this.meter.measure(frame, listener, signal) : undefined;
    if (measurement)
      this.notices.push([listener, { type: 'FRAME_HEARD', bytes: frame.bytes, tuning: frame.tuning, measurement }]);
    if (measurement) this.observer.read?.(frame, listener, measurement);
    if (frame.to === listener || frame.to === EVERYONE)
      this.observer.ended(frame, listener, outcome === 'received' && !measurement ? 'fault' : outcome, signal);
    else if (measurement) this.observer.overheard(frame, listener);
  }

  ended(frame: AirFrame): void {
    if (frame.train) this.observer.passed?.(frame);
    const radio = this.radios[frame.sender];
    if (!radio) return;
    // Firmware may name a node that does not exist.
    if (frame.to >= this.world.x.length) this.observer.ended(frame, frame.sender, 'deaf', 0);
    if (radio.sending !== frame) return;
    radio.sending = undefined;
    this.observer.switched(frame.sender, radio.state);
  }

  private transmit(
    slot: number,
    readySlot: number,
    { node, bytes, to, isAck, wantsAck, ackWaitSlots, tuning, train }: Request & { type: 'transmit' },
  ): void {
    const { phy } = this.settings.radio;
    const startSlot = readySlot + phy.turnaroundSlots;
    const endSlot = startSlot + phy.airtimeSlots(tuning, bytes.length);
    const frame = { sender: node, to, startSlot, endSlot, isAck, wantsAck, bytes, tuning, train, marks: undefined };
    this.observer.announced?.(frame);
    this.announcements.push(frame);
    this.radios[node].turnedAroundSlot = endSlot + phy.turnaroundSlots;
    this.radios[node].sensesUntilSlot = 0;
    this.receivers.deafen(node, endSlot + phy.turnaroundSlots);
    this.receivers.awaitsAckUntilSlot[node] = endSlot + ackWaitSlots;
    this.countdowns?.interrupt(node, slot, endSlot);
  }

  private delayListening(node: number, untilSlot: number): void {
    const radio = this.radios[node];
    const { deafUntilSlot } = this.receivers;
    radio.turnedAroundSlot = Math.max(radio.turnedAroundSlot, untilSlot);
    deafUntilSlot[node] = Math.max(deafUntilSlot[node], untilSlot);
  }

  private sense(slot: number, node: number): void {
    this.radios[node].sensesUntilSlot = slot + this.settings.radio.phy.senseSlots(this.receivers.tunings[node]);
    this.senses.push(node, this.radios[node].sensesUntilSlot);
  }

  private startChecks(slot: number, { node, phaseSlot, onSlots }: Request & { type: 'check' }): void {
    const sleepers = this.sleepers as Sleepers;
    const checks = new Checks(sleepers.timings, phaseSlot, onSlots);
    sleepers.check(node, checks, slot);
    this.observer.switched(node, 'asleep', checks);
  }

  private switchRadio(node: number, state: RadioSwitch, hearsAll: boolean): void {
    const radio = this.radios[node];
    this.receivers.hearsAll[node] = Number(hearsAll);
    if (state === radio.state) return;
    radio.state = state;
    this.sleepers?.release(node);
    if (state === 'listening') this.receivers.deafUntilSlot[node] = radio.turnedAroundSlot;
    else this.receivers.deafen(node, Number.POSITIVE_INFINITY);
    if (!radio.sending) this.observer.switched(node, state);
  }

  private switchPower(node: number, isOn: boolean): void {
    this.notices.push([node, { type: isOn ? 'POWER_ON' : 'POWER_OFF' }]);
    if (isOn) return;
    Object.assign(this.radios[node], { sending: undefined, turnedAroundSlot: 0, sensesUntilSlot: 0 });
    this.switchRadio(node, 'off', false);
    this.meter.forget(node);
    this.receivers.tune(node, this.settings.radio.tuning);
  }

  private driftClock(node: number, rate: number): void {
    this.radios[node].clockRate = rate;
    this.notices.push([node, { type: 'CLOCK_DRIFTS', rate }]);
  }

  private registersOf(node: number, slot: number): Registers {
    const { receivers } = this;
    const { x, y } = this.faults.fixOf(node);
    const isReceiving = receivers.isLocked(node, slot);
    return { x, y, channelDbm: this.channelDbmAt(node, slot), isBusy: receivers.isBusy(node, slot), isReceiving };
  }

  /** A radio that is not listening reads only the noise. */
  private channelDbmAt(node: number, slot: number): number {
    const power = this.receivers.deafUntilSlot[node] > slot ? 0 : this.receivers.channelPowerAt(node, slot);
    return this.meter.dbmAt(node, power + this.settings.noisePower);
  }
}
