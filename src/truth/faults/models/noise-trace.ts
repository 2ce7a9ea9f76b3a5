import { z } from 'zod';
import { readOnce } from '../../../files/input/read-once.js';
import { readNoiseTrace } from '../../../files/links/read-noise-trace.js';
import { fromDecibels } from '../../../math/radio.js';
import { defineFaultModel } from '../fault.js';

/** A few readings below the floor change nothing that matters. */
const MOST_QUIET_SHARE = 0.05;
/** So that a slot on the edge between two readings falls to the later. */
const ROUNDING = 1e-9;

/** Recorded noise, played in a loop. It holds the noise floor, so only its excess over the floor is added. */
export const noiseTrace = defineFaultModel({
  type: 'noise-trace',
  parameters: {
    file: z.string().min(1).describe('One reading in dBm a line'),
    sampleSeconds: z.number().min(1e-9).max(1e9).default(0.001).describe('The time from one reading to the next'),
    aligned: z
      .boolean()
      .default(false)
      .describe('All nodes start at the first reading; left out: each at a place of its own'),
  },
  load({ file }, { linkBudget, place, warnings }) {
    if (!linkBudget) throw place.at('type').error('noise-trace is in dBm, so it needs channel.linkBudget');
    const { txPowerDbm, lossAt1mDb, noiseFloorDbm } = linkBudget;
    const readings = readOnce(file, 'noise trace', () => readNoiseTrace(file));
    const quiet = readings.filter((dbm) => dbm < noiseFloorDbm);
    if (quiet.length > MOST_QUIET_SHARE * readings.length) {
      const cause = `${Math.round((100 * quiet.length) / readings.length)}% of the readings lie below the noise floor, and count as ${noiseFloorDbm} dBm`;
      warnings.push(place.describe(`${cause}: set channel.linkBudget.noiseFloorDbm to ${quiet.sort()[0]}`));
    }
    const powerOf = (dbm: number): number => fromDecibels(dbm - txPowerDbm + lossAt1mDb);
    return readings.map((dbm) => Math.max(0, powerOf(dbm) - powerOf(noiseFloorDbm)));
  },
  create({ sampleSeconds, aligned }, context, { samples: excess, slotSeconds }) {
    const starts: number[] = [];
    return {
      isNoise: true,
      interferenceAt(node) {
        if (!context.covers(node)) return 0;
        starts[node] ??= aligned ? 0 : Math.floor(excess.length * context.random(node));
        const played = Math.floor(((context.slot - context.from) * slotSeconds) / sampleSeconds + ROUNDING);
        return excess[(starts[node] + Math.max(0, played)) % excess.length];
      },
    };
  },
});
