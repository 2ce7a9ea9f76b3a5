import type { MacTimings } from '../../../radios/radio.js';
import { csma } from './csma.js';
import { dcf } from './dcf.js';
import { lowPower } from './low-power.js';
import type { Mac } from './mac.js';

/** By the `kind` of a radio's timings. */
const MACS = { csma, dcf, lowPower } satisfies {
  [Timings in MacTimings as Timings['kind']]: Pick<Mac<Timings>, 'powerOn'>;
};

export const macFor = ({ kind }: MacTimings): Mac => MACS[kind] as Mac;
