import { type Agent, pathGain, rateAt, tabulate } from 'wanet/agent';

const WINDOW_SLOTS = 256;
const QUANTILES = 16;
/** A silent slot without noise counts as this share of the zone edge's mean signal. */
const QUIETEST = 1e-6;

/** `nso` with q(S) built from the power that the node measured in its last 256 listening slots; `nn` until then. */
const nsoMeasured: Agent = {
  name: 'nso-measured',
  create({ network }) {
    const edgeSignal = pathGain(network.zoneRadius ** 2, network);
    const samples = new Float64Array(WINDOW_SLOTS);
    let measured = 0;
    let rate: ((logSignal: number) => number) | undefined;

    const buildTable = (): void => {
      const sorted = samples.slice(0, measured).sort();
      const levels = Array.from(
        { length: QUANTILES },
        (_, rank) => sorted[Math.floor(((rank + 0.5) / QUANTILES) * sorted.length)],
      );
      const meanRate = (logSignal: number): number =>
        levels.reduce((sum, level) => sum + rateAt(Math.exp(logSignal) / level), 0) / QUANTILES;
      rate = tabulate(meanRate, Math.log(edgeSignal) - 10, Math.log(edgeSignal) + 22, 0.5);
    };

    return {
      onEnergy(power) {
        samples[measured++ % WINDOW_SLOTS] = Math.max(power + network.noisePower, QUIETEST * edgeSignal);
        if (measured === QUANTILES || measured % (WINDOW_SLOTS / 2) === 0) buildTable();
      },
      score: (view, index) => view.distance[index] * (rate ? rate(Math.log(view.signal[index])) : -1),
    };
  },
};

export default nsoMeasured;
