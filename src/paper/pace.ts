import { createEmulation } from '../runtime/run.js';
import { type Design, endToEndScenario, pointWith } from './design.js';
import { probeBlock } from './probe-block.js';

const SAMPLE_TRIALS = 2500;
const SAMPLE_TRANSMISSIONS_PER_NODE = 100;
const [LOW_P, HIGH_P] = [0.05, 0.4];

/** What the work takes on one core. */
export interface Pace {
  trialSeconds: number;
  slotSeconds(pTx: number): number;
}

/** From one machine. It weighs the parts against each other where no estimate is wanted. */
export const USUAL_PACE: Pace = { trialSeconds: 8e-5, slotSeconds: (pTx) => 5e-5 + 1.3e-3 * pTx };

/** Times a few seconds of the work itself. A slot costs a fixed part, and a part for each transmitter. */
export async function measurePace({ seed }: Design): Promise<Pace> {
  const block = { point: pointWith({}), seed, firstTrial: 0 };
  const probeFor = (trials: number): Promise<number> => secondsOf(() => probeBlock({ ...block, trials }));
  await probeFor(SAMPLE_TRIALS);
  const trialSeconds = (await probeFor(4 * SAMPLE_TRIALS)) / (4 * SAMPLE_TRIALS);
  const [high, low] = [await slotSecondsAt(HIGH_P, seed), await slotSecondsAt(LOW_P, seed)];
  const slope = Math.max(0, high - low) / (HIGH_P - LOW_P);
  return { trialSeconds, slotSeconds: (pTx) => Math.max(low / 4, low + slope * (pTx - LOW_P)) };
}

async function slotSecondsAt(pTx: number, seed: number): Promise<number> {
  const slots = Math.round(SAMPLE_TRANSMISSIONS_PER_NODE / pTx);
  const emulation = await createEmulation(endToEndScenario({ pTx, warmupSlots: 0, slots: 5 * slots }, seed), {
    workers: 0,
  });
  try {
    // The first slots fill the buffers, and warm the compiler up.
    await emulation.step(2 * slots);
    return (await secondsOf(() => emulation.step(3 * slots))) / (3 * slots);
  } finally {
    await emulation.close();
  }
}

async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const startedAt = performance.now();
  await work();
  return (performance.now() - startedAt) / 1000;
}
