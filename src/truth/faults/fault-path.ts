import { distanceBetween, type Point, wrapCoordinate } from '../../math/plane.js';
import { type PathLoss, pathGain } from '../../math/radio.js';
import { gaussian, type Key, subkey, uniform } from '../../math/random.js';
import type { World } from '../world/world.js';
import { modelOf } from './catalogue.js';
import { type DescribeThrown, superviseFault } from './custom-fault.js';
import type { CustomFault, FaultContext, FaultEffect, Recording, Sighting } from './fault.js';
import { freshGains, heldGains } from './outside-gains.js';
import type { PlannedFault } from './planned-fault.js';
import { isInRegion } from './selection.js';

type Track = (node: number, slot: number) => Point;

const NOWHERE: Readonly<Point> = { x: Number.NaN, y: Number.NaN };
const CHANCE_OR_CLOCK = /\b(?:Math\.random|crypto|Date|performance|hrtime)\b/;

/** All the faults of a run, applied in the order in which they were given. */
export class FaultPath {
  /** While no fault begins or ends, setting this does for `beginSlot`. */
  slot = 0;
  altersSightings = false;
  addsInterference = false;
  addsNoise = false;
  misplaces = false;
  /** Also true in the slot after the last crash ends, when its nodes restart. */
  switchesPower = false;
  private readonly installed: { fault: PlannedFault; effect: FaultEffect }[] = [];
  /** Users' faults that may change by themselves: a program's own object, and code that names chance or the wall clock. */
  private readonly erratic = new Set<PlannedFault>();
  private active: FaultEffect[] = [];
  private track: Track | undefined;
  private readonly fix: Point = { x: Number.NaN, y: Number.NaN };
  /** Whether a hook has looked at anything that changes with time. */
  private wasTimeRead = false;
  /** Until this slot, the active faults give each node the power and clock that they gave at the last `beginSlot`. */
  private steadyUntilSlot: number | undefined;

  constructor(
    private readonly world: World,
    private readonly pathLoss: PathLoss,
  ) {}

  install(fault: PlannedFault, custom?: CustomFault, describe?: DescribeThrown): void {
    const { spec } = fault;
    const context = this.contextFor(fault);
    const effect =
      spec.type === 'custom'
        ? superviseFault(custom, spec, context, describe)
        : modelOf(spec)?.create(spec, context, fault.recording as Recording);
    if (spec.type === 'custom' && (!fault.source || CHANCE_OR_CLOCK.test(fault.source))) this.erratic.add(fault);
    this.installed.push({ fault, effect: effect ?? {} });
  }

  beginSlot(slot: number): void {
    this.slot = slot;
    if (this.installed.length === 0) return;
    this.steadyUntilSlot = undefined;
    const hadCrash = this.active.some((effect) => effect.isDown);
    this.active = this.installed.filter(({ fault }) => this.isActive(fault)).map(({ effect }) => effect);
    this.altersSightings = this.active.some((effect) => effect.loses || effect.retime || effect.distort);
    this.addsInterference = this.active.some((effect) => effect.interferenceAt);
    this.addsNoise = this.active.some((effect) => effect.isNoise);
    this.misplaces = this.active.some((effect) => effect.misplace);
    this.switchesPower = hadCrash || this.active.some((effect) => effect.isDown);
  }

  loses(sighting: Sighting): boolean {
    return this.active.some((effect) => effect.loses?.(sighting));
  }

  retime(sighting: Sighting): void {
    for (const effect of this.active) effect.retime?.(sighting);
  }

  distort(sighting: Sighting): void {
    for (const effect of this.active) effect.distort?.(sighting);
  }

  /** Where the node believes it is. The point is reused. */
  fixOf(node: number): Readonly<Point> {
    const { fix, world } = this;
    if (!world.hasPositions) return NOWHERE;
    fix.x = world.x[node];
    fix.y = world.y[node];
    if (this.active.length === 0) return fix;
    for (const effect of this.active) effect.misplace?.(node, fix);
    fix.x = wrapCoordinate(fix.x, world.period);
    fix.y = wrapCoordinate(fix.y, world.period);
    return fix;
  }

  /** Where the node believed it was in any slot; or would have, had all nodes kept to `track`. */
  fixAt(node: number, slot: number, track?: Track): Point {
    const { world } = this;
    if (!world.hasPositions) return { ...NOWHERE };
    const fix = track ? track(node, slot) : world.positionAt(node, slot);
    if (this.installed.length === 0) return fix;
    this.track = track;
    this.asOf(slot, (effect) => effect.misplace?.(node, fix));
    this.track = undefined;
    return { x: wrapCoordinate(fix.x, world.period), y: wrapCoordinate(fix.y, world.period) };
  }

  /** This slot or, for a node that was down in it, the one before the fault that took it down began. At least 0. */
  lastSlotUp(node: number, slot: number): number {
    if (this.installed.length === 0) return slot;
    let upSlot = slot;
    this.asOf(slot, (effect, { spec }) => {
      if (effect.isDown?.(node)) upSlot = Math.max(0, Math.min(upSlot, spec.from - 1));
    });
    return upSlot === slot ? slot : this.lastSlotUp(node, upSlot);
  }

  losesAck(from: number, to: number): boolean {
    return this.active.some((effect) => effect.losesAck?.(from, to));
  }

  isDown(node: number): boolean {
    return this.active.some((effect) => effect.isDown?.(node));
  }

  /** Now, or in an earlier slot since the last fault began or ended. */
  interferenceAt(node: number, slot = this.slot, channel?: number, effects = this.active): number {
    const now = this.slot;
    this.slot = slot;
    const power = effects.reduce((sum, effect) => sum + (effect.interferenceAt?.(node, channel) ?? 0), 0);
    this.slot = now;
    return power;
  }

  /** The part of that power which is noise. */
  noiseAt(node: number, slot: number): number {
    return this.interferenceAt(
      node,
      slot,
      undefined,
      this.active.filter((effect) => effect.isNoise),
    );
  }

  clockRateOf(node: number): number {
    return this.active.reduce((rate, effect) => rate * (effect.clockRateOf?.(node) ?? 1), 1);
  }

  /**
   * The first slot from this one on in which a fault begins or ends, or a user's own is due to be asked who is down.
   * That is every `pollSlots`, except while the answers cannot change. Call it straight after each `beginSlot`.
   */
  nextSwitchFrom(slot: number, pollSlots: number): number {
    const switches = this.installed.flatMap(({ fault: { spec }, effect }) => {
      const { from, until = Number.POSITIVE_INFINITY } = spec;
      if (spec.type !== 'custom' || !effect.isDown) return [from, until];
      const dueSlot = this.active.includes(effect) ? Math.max(slot, this.firstUnsteadySlot()) : slot;
      const poll = from + pollSlots * Math.max(0, Math.ceil((dueSlot - from) / pollSlots));
      return [from, Math.min(poll, until), until];
    });
    return Math.min(...switches.filter((other) => other >= slot));
  }

  private firstUnsteadySlot(): number {
    this.steadyUntilSlot ??= this.installed.reduce(
      (first, { fault, effect }) => (this.isActive(fault) ? Math.min(first, this.nextChangeOf(fault, effect)) : first),
      Number.POSITIVE_INFINITY,
    );
    return this.steadyUntilSlot;
  }

  /** Hooks keep no state, so one that answers for every node without a look at the time will always answer so. */
  private nextChangeOf(fault: PlannedFault, effect: FaultEffect): number {
    if (!effect.isDown && !effect.clockRateOf) return Number.POSITIVE_INFINITY;
    if (effect.nextChangeSlot) return effect.nextChangeSlot();
    if (this.erratic.has(fault)) return this.slot;
    this.wasTimeRead = false;
    for (let node = 0; node < this.world.x.length && !this.wasTimeRead; node++) {
      effect.isDown?.(node);
      effect.clockRateOf?.(node);
    }
    return this.wasTimeRead ? this.slot : Number.POSITIVE_INFINITY;
  }

  /** Hooks answer from their arguments and the context alone, so they can be asked about another slot. */
  private asOf(slot: number, visit: (effect: FaultEffect, fault: PlannedFault) => void): void {
    const now = this.slot;
    this.slot = slot;
    for (const { fault, effect } of this.installed) if (this.isActive(fault)) visit(effect, fault);
    this.slot = now;
  }

  private isActive({ spec }: PlannedFault): boolean {
    return spec.from <= this.slot && this.slot < (spec.until ?? Number.POSITIVE_INFINITY);
  }

  private isInScope({ spec, isPicked }: PlannedFault, node: number, slot: number): boolean {
    const { world } = this;
    return (
      isPicked[node] === 1 && (!spec.region || isInRegion(spec.region, world.positionAt(node, slot), world.period))
    );
  }

  /** Of the latched faults of a type that hold the node now, the one that began first. Freezing twice is freezing once. */
  private holderOf(node: number, type: string): PlannedFault | undefined {
    let holder: PlannedFault | undefined;
    for (const { fault } of this.installed) {
      const isEarlier = fault.spec.type === type && (!holder || fault.spec.from < holder.spec.from);
      if (isEarlier && this.isActive(fault) && this.isInScope(fault, node, fault.spec.from)) holder = fault;
    }
    return holder;
  }

  private contextFor(fault: PlannedFault): FaultContext {
    const { spec, key, frameSlots } = fault;
    const { world, pathLoss } = this;
    const currentSlot = (): number => {
      this.wasTimeRead = true;
      return this.slot;
    };
    const keyAbout = (about: number[]): Key => about.reduce(subkey, key);
    const gainTo = frameSlots ? heldGains(world.fading, key, frameSlots) : freshGains(world.fading, key);
    return {
      get slot() {
        return currentSlot();
      },
      from: spec.from,
      frameSlots: frameSlots ?? 1,
      covers: modelOf(spec)?.isLatched
        ? (node) => fault.isPicked[node] === 1 && this.holderOf(node, spec.type) === fault
        : (node, slot = spec.region && !world.isStatic ? currentSlot() : this.slot) =>
            this.isInScope(fault, node, slot),
      random: (...about) => uniform(keyAbout(about)),
      gaussian: (...about) => gaussian(keyAbout(about)),
      positionAt: (node, slot) => this.track?.(node, slot) ?? world.positionAt(node, slot),
      gainTo: (node) => gainTo(node, currentSlot()),
      pathGainTo: (node, { x, y }) => {
        if (!world.isStatic) this.wasTimeRead = true;
        const source = { x: wrapCoordinate(x, world.period), y: wrapCoordinate(y, world.period) };
        const distance = distanceBetween(source, { x: world.x[node], y: world.y[node] }, world.period);
        return world.antennaGains[node] * pathGain(distance ** 2, pathLoss);
      },
    };
  }
}
