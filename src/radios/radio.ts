/** A packet radio names a PHY, a frame format and a MAC's timings. */

import type { z } from 'zod';
import type { DataSheet } from './chips/data-sheet.js';
import type { TuningChoices } from './choices.js';
import type { Framing } from './frames/framing.js';
import type { CsmaTimings } from './macs/csma.js';
import type { DcfTimings } from './macs/dcf.js';
import type { LowPowerTimings } from './macs/low-power.js';
import type { Phy } from './phys/phy.js';
import type { Tuning } from './tuning.js';

/** `kind` names the statechart that runs on them. */
export type MacTimings = DcfTimings | CsmaTimings | LowPowerTimings;

export interface PacketRadio {
  phy: Phy;
  framing: Framing;
  mac: MacTimings;
  /** The run's own. Every node starts with it, and a link's power is that of a frame sent with it. */
  tuning: Tuning;
  /** What a scenario or a stack may set in its place. */
  choices?: TuningChoices;
  /** Names the code that picks each unicast's rate, where there is a choice. */
  rateControl?: string;
  /** What nodes are told of the rates' error curves is shifted by this much. */
  rateMarginDb?: number;
  /** From one channel number to the next. Left out: 5 MHz, as IEEE's standards number them. */
  channelSpacingHz?: number;
}

export interface LinkBudget {
  txPowerDbm: number;
  lossAt1mDb: number;
  noiseFloorDbm: number;
}

export interface RadioModel<Name extends string, Shape extends z.ZodRawShape> {
  model: Name;
  /** Its scenario keys, beside those that every packet radio has. */
  parameters: Shape;
  /** The first one's currents serve when a scenario names none. */
  chips: Record<string, DataSheet>;
  /** For a scenario that leaves them out. */
  defaultTimes: { seconds: number; warmupSeconds: number; everySeconds: number };
  /** For a radio whose frames outlast the usual fading. */
  defaultDopplerHz?: number;
  /** The parameters that a result should be quoted with, in a few words each. */
  describe?(parameters: z.infer<z.ZodObject<Shape>>): string[];
  defaultLinkBudget(parameters: z.infer<z.ZodObject<Shape>>): LinkBudget;
  defaultCcaDbm(parameters: z.infer<z.ZodObject<Shape>>, noiseFloorDbm: number): number;
  /** Where neither the scenario nor the chip gives one. Left out, the noise decides. */
  defaultSensitivityDbm?: number;
  /** `wakeHz` asks for low-power listening, which a model need not have. */
  create(parameters: z.infer<z.ZodObject<Shape>>, txPowerDbm: number, wakeHz?: number): PacketRadio;
}

export function defineRadioModel<Name extends string, Shape extends z.ZodRawShape>(
  model: RadioModel<Name, Shape>,
): RadioModel<Name, Shape> {
  return model;
}

export function maxPayloadBytesOf({ phy, framing }: PacketRadio): number {
  return phy.maxFrameBytes - framing.headerBytes - framing.checksumBytes;
}

/** The weakest frame of this tuning that can be received, over the weakest of the run's own. */
export function sensitivityRatio({ phy, tuning }: PacketRadio, frame: Tuning): number {
  return frame.spreadingFactor === tuning.spreadingFactor ? 1 : phy.lockSinr(frame) / phy.lockSinr(tuning);
}
