import {
  EVERYONE,
  type Neighbour,
  type RadioFacts,
  type Stack,
  type StackHooks,
  type StackNode,
} from '../stack/stack.js';
import { numericOptions } from './numeric-options.js';

const OPTIONS = numericOptions({
  powerMarginDb: { default: Number.POSITIVE_INFINITY, min: 0, max: 300 },
  powerMaxAgeSeconds: { default: Number.POSITIVE_INFINITY, min: 0, max: 1e9 },
});

/** The margin is over the SNR at which this share of frames arrives. */
const GOOD_CHANCE = 0.99;
const SEARCH_DB = { step: 0.25, most: 60 };
/** Of a radio that has any power: it goes down in whole dB, by this many at most. */
const MOST_CUT_DB = 40;

/**
 * With the option `powerMarginDb`, sends each unicast at the least power that leaves that margin, by the last reading of
 * its addressee in M_j. It takes the link to be the same both ways, and the neighbour to have sent at this node's full
 * power. So broadcasts and acknowledgements keep that power, as does a frame that follows a failure or has no reading.
 */
export function withPowerControl(stack: Stack): Stack {
  return {
    name: stack.name,
    check(setting) {
      const { powerMarginDb, powerMaxAgeSeconds } = setting.options;
      if (powerMarginDb === undefined && powerMaxAgeSeconds !== undefined)
        return 'its option powerMaxAgeSeconds acts only with powerMarginDb, which turns power control on';
      if (powerMarginDb !== undefined && setting.radio.rates)
        return 'its option powerMarginDb needs a radio with one rate: here the rate control spends the margin';
      return OPTIONS.check(setting) ?? stack.check?.(setting);
    },
    create: (node) => (node.options.powerMarginDb === undefined ? stack.create(node) : createControlled(stack, node)),
  };
}

function createControlled(stack: Stack, node: StackNode): StackHooks {
  const { radio } = node;
  const { powerMarginDb, powerMaxAgeSeconds } = OPTIONS.read(node);
  const powersDbm =
    radio.powersDbm ?? Array.from({ length: MOST_CUT_DB }, (_, step) => radio.txPowerDbm - MOST_CUT_DB + step);
  /** The neighbours whose last frame got no acknowledgement. */
  const failed = new Set<number>();
  /** By payload. */
  const goodSnrsDb: number[] = [];

  function powerDbmFor(to: number, payloadBytes: number): number | undefined {
    const reading = to === EVERYONE || failed.has(to) ? undefined : node.neighbour(to);
    if (!reading || reading.ageUs > 1e6 * powerMaxAgeSeconds) return undefined;
    goodSnrsDb[payloadBytes] ??= goodSnrDb(radio, payloadBytes);
    const leastDbm = radio.txPowerDbm - (snrDbOf(reading, radio) - goodSnrsDb[payloadBytes] - powerMarginDb);
    return powersDbm.find((dbm) => dbm >= leastDbm && dbm < radio.txPowerDbm);
  }

  const send: StackNode['send'] = (to, bytes, tuning) =>
    node.send(to, bytes, { txPowerDbm: powerDbmFor(to, bytes.length), ...tuning });
  const above = stack.create(Object.create(node, { send: { value: send } }));

  return {
    ...above,
    onSent(sent) {
      if (sent.status === 'noAck') failed.add(sent.to);
      else if (sent.status === 'succeeded') failed.delete(sent.to);
      above.onSent?.(sent);
    },
  };
}

function goodSnrDb(radio: RadioFacts, payloadBytes: number): number {
  let snrDb = radio.leastSnrDb;
  while (snrDb < SEARCH_DB.most && radio.arrivalChance(snrDb, payloadBytes) < GOOD_CHANCE) snrDb += SEARCH_DB.step;
  return snrDb;
}

/** Where the chip's SNR stops, the RSSI tells more. */
function snrDbOf(
  { snrDb, rssiDbm }: Neighbour,
  { maxSnrDb = Number.POSITIVE_INFINITY, noiseFloorDbm }: RadioFacts,
): number {
  return snrDb >= maxSnrDb ? Math.max(snrDb, rssiDbm - noiseFloorDbm) : snrDb;
}
