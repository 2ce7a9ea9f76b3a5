/** What it costs to get one message over a link: the airtime of a frame and its acknowledgement, over their chance. */

import { fadedArrival } from '../../../contracts/toolkit/faded-arrival.js';
import { directShareOf } from '../../../math/fading-law.js';
import { fromDecibels, toDecibels } from '../../../math/radio.js';
import { tabulate } from '../../../math/tabulate.js';
import { createRadio } from '../../../radios/catalogue.js';
import { leastDbmOf } from '../../../radios/defaults.js';
import { arrivalChance, exposedSlots } from '../../../radios/phys/phy.js';
import { type PacketRadio, sensitivityRatio } from '../../../radios/radio.js';
import type { Tuning } from '../../../radios/tuning.js';
import type { PacketPlan } from '../../../scenario/plan/plan.js';

/** Two nodes that exchange a frame and its acknowledgement less often than this have no link. */
const LEAST_CHANCE = 0.01;
/** What `withAcks` puts in a frame, where the MAC acknowledges nothing. */
const STACK_ACK_BYTES = 2;
/** The two directions of a link are taken to differ by a multiple of this. */
const ASYMMETRY_STEP_DB = 0.25;
const TABLE_DB = { from: -60, to: 100, step: 0.2 };

type Curve = (snrDb: number) => number;

/** One direction of a link. */
export interface Direction {
  /** Without fading. */
  snrDb: number;
  /** Of a measured delivery ratio, which takes the place of the radio's curve. */
  logSurvivalPerSlot: number | undefined;
}

/** For frames of one tuning, that hold one message and the MAC's header. */
export class ExchangeCost {
  readonly airtimeSlots: number;
  private readonly legs: { curve: Curve; exposedSlots: number }[];
  private readonly faded = new Map<number | Curve, Curve>();

  constructor(
    private readonly plan: PacketPlan,
    tuning: Tuning,
  ) {
    const { radio: settings, linkBudget, payloadBytes } = plan.packet;
    const radio = createRadio(settings, linkBudget);
    const { phy, framing } = radio;
    const leastSnrDb =
      leastDbmOf(settings, linkBudget) - linkBudget.noiseFloorDbm + toDecibels(sensitivityRatio(radio, tuning));
    const frames = [
      { tuning, bytes: framing.headerBytes + payloadBytes + framing.checksumBytes },
      { tuning, bytes: ackBytesOf(radio) },
    ];
    this.airtimeSlots = frames.reduce((sum, { tuning, bytes }) => sum + phy.airtimeSlots(tuning, bytes), 0);
    this.legs = frames.map(({ tuning, bytes }) => ({
      curve: (snrDb) => (snrDb < leastSnrDb ? 0 : arrivalChance({ phy, tuning }, fromDecibels(snrDb), bytes)),
      exposedSlots: exposedSlots(phy, tuning, bytes),
    }));
  }

  /** In slots. Infinity where there is no link. */
  of(out: Direction, back: Direction): number {
    const isOneFade = out.logSurvivalPerSlot === undefined && back.logSurvivalPerSlot === undefined;
    const { model } = this.plan.fadingLaw;
    const chance =
      isOneFade && model !== 'iid' && model !== 'none'
        ? this.chanceInOneFade(out.snrDb, back.snrDb)
        : this.chanceOf(0, out) * this.chanceOf(1, back);
    return chance >= LEAST_CHANCE ? this.airtimeSlots / chance : Number.POSITIVE_INFINITY;
  }

  private chanceOf(leg: number, { snrDb, logSurvivalPerSlot }: Direction): number {
    const { curve, exposedSlots } = this.legs[leg];
    if (logSurvivalPerSlot !== undefined) return Math.exp(exposedSlots * logSurvivalPerSlot);
    return this.plan.fadingLaw.model === 'none' ? curve(snrDb) : this.averaged(curve, curve)(snrDb);
  }

  /** An acknowledgement follows so soon that it meets its frame's fade. */
  private chanceInOneFade(outDb: number, backDb: number): number {
    const [data, ack] = this.legs;
    const leadDb = ASYMMETRY_STEP_DB * Math.round((backDb - outDb) / ASYMMETRY_STEP_DB);
    return this.averaged(leadDb, (snrDb) => data.curve(snrDb) * ack.curve(snrDb + leadDb))(outDb);
  }

  private averaged(key: number | Curve, curve: Curve): Curve {
    const known = this.faded.get(key);
    if (known) return known;
    const [chance, direct] = [fadedArrival({ arrivalChance: curve }), directShareOf(this.plan.fadingLaw)];
    const exact: Curve = (snrDb) => chance(direct * fromDecibels(snrDb), (1 - direct) * fromDecibels(snrDb));
    const table = tabulate(exact, TABLE_DB.from, TABLE_DB.to, TABLE_DB.step);
    this.faded.set(key, table);
    return table;
  }
}

function ackBytesOf({ mac, framing }: PacketRadio): number {
  if (!mac.acks) return framing.headerBytes + STACK_ACK_BYTES + framing.checksumBytes;
  const header = { isAck: true, from: 0, to: 1, sequence: 0, wantsAck: false };
  return framing.write(header, new Uint8Array(0)).length + framing.checksumBytes;
}
