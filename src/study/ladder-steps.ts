/** The steps of a ladder: from an ideal to the scenario, one piece of realism at a time. */

import { isPacketRadio, type PacketRadioSettings } from '../radios/catalogue.js';
import { fillRadio } from '../radios/defaults.js';
import type { Overrides } from '../scenario/overrides.js';
import type { Scenario } from '../scenario/schema.js';
import { DEFAULT_PILOT_SYMBOLS } from '../scenario/sections/knowledge.js';

/** Priced when the scenario gives the beacon no airtime. */
const DEFAULT_BEACON_SHARE = 0.1;
/** Undoes every error that a chip's data sheet fills in. */
const EXACT_RSSI = { stepDb: 0, floorDbm: -300, maxOffsetDb: 0, snrStepDb: 0, maxSnrDb: 300, includesNoise: false };

/** Its scenario is the given one with these keys set. */
export interface Step {
  step: string;
  overrides: Overrides;
}

/** One piece of realism: a key, its ideal value, and its value from this step on. */
type Piece = [step: string, key: string, ideal: unknown, real: unknown];

const ifUsed = (isUsed: boolean, piece: Piece): Piece[] => (isUsed ? [piece] : []);

/** Each step keeps the ones before it. */
export function stepsFor(scenario: Scenario, beaconShare?: number): Step[] {
  const { radio, knowledge, faults } = scenario;
  const { assume = {} } = knowledge;
  const pieces = [
    ...(isPacketRadio(radio) ? packetPieces(radio, scenario) : paperPieces(scenario, beaconShare)),
    ...ifUsed(Object.keys(assume).length > 0, ['wrong beliefs', 'knowledge.assume', {}, assume]),
    ...ifUsed(faults.length > 0, ['faults', 'faults', [], faults]),
  ];
  const ideal: Overrides = { ...Object.fromEntries(pieces.map(([, key, ideal]) => [key, ideal])), faults: [] };
  const steps = [{ step: isPacketRadio(radio) ? 'true knowledge' : 'ideal', overrides: ideal }];
  for (const [step, key, , real] of pieces)
    steps.push({ step, overrides: { ...steps[steps.length - 1].overrides, [key]: real } });
  return steps;
}

function paperPieces(
  { channel, knowledge, mac }: Scenario,
  beaconShare = mac.beaconShare || DEFAULT_BEACON_SHARE,
): Piece[] {
  const pilotSymbols = knowledge.pilotSymbols === 'perfect' ? DEFAULT_PILOT_SYMBOLS : knowledge.pilotSymbols;
  const sigmaDb = channel.shadowing?.sigmaDb ?? 0;
  return [
    ...ifUsed(sigmaDb > 0, ['shadowing', 'channel.shadowing.sigmaDb', 0, sigmaDb]),
    ['discovery by beacons', 'knowledge.mode', 'ideal', 'discovery'],
    ['channel ageing', 'knowledge.mode', 'ideal', 'beacons'],
    ['estimation noise', 'knowledge.pilotSymbols', 'perfect', pilotSymbols],
    ['beacon airtime', 'mac.beaconShare', 0, beaconShare],
  ];
}

function packetPieces(radio: PacketRadioSettings, { channel }: Scenario): Piece[] {
  const { rssi } = fillRadio(radio, channel).radio;
  return [
    ['learnt from frames', 'knowledge.mode', 'ideal', 'beacons'],
    ...ifUsed(rssi !== undefined, ["the chip's RSSI", 'radio.rssi', EXACT_RSSI, rssi]),
  ];
}
