import { type Agent, type AgentContext, interferenceBeyondDisc, pathGain, rateAt, type View } from 'wanet/agent';

const DEFAULT_SAMPLES = 400;
/** Beyond the ring that holds this many transmitters on average, the interference is taken at its mean. */
const RING_TRANSMITTERS = 24;

/** `so` by Monte Carlo, as the paper computes it. `routing.options.samples` sets the number of draws. */
const soSampled: Agent = {
  name: 'so-sampled',
  create(context) {
    const samples = context.options.samples ?? DEFAULT_SAMPLES;
    if (typeof samples !== 'number' || !Number.isInteger(samples) || samples < 1) {
      throw new Error('routing.options.samples must be a whole number above 0');
    }
    let rates: Float64Array;
    return {
      score(view, index) {
        // Scores are asked for in order. All candidates meet the same draws, which sharpens the comparison.
        if (index === 0) rates = sampleRates(view, samples, context);
        return view.distance[index] * rates[index];
      },
    };
  },
};

function sampleRates(view: View, samples: number, { network, random }: AgentContext): Float64Array {
  const { alpha, pTx, zoneRadius, noisePower } = network;
  const txDensity = network.density * pTx;
  const areaPerTx = 1 / (Math.PI * txDensity);
  const ringRadius = Math.max(2 * zoneRadius, Math.sqrt(zoneRadius ** 2 + RING_TRANSMITTERS * areaPerTx));
  const floor = view.distance
    .slice(0, view.count)
    .map((distance) => noisePower + interferenceBeyondDisc(txDensity, alpha, ringRadius, distance));
  const disturbance = new Float64Array(view.count);
  const rates = new Float64Array(view.count);
  const exponential = (): number => -Math.log(random());
  const addInterferer = (x: number, y: number, itself?: number): void => {
    const gain = exponential();
    for (let relay = 0; relay < view.count; relay++) {
      if (relay === itself) continue;
      disturbance[relay] += gain * pathGain((view.dx[relay] - x) ** 2 + (view.dy[relay] - y) ** 2, network);
    }
  };
  for (let sample = 0; sample < samples; sample++) {
    disturbance.set(floor);
    for (let other = 0; other < view.count; other++) {
      if (random() < pTx) addInterferer(view.dx[other], view.dy[other], other);
    }
    let squaredRadius = zoneRadius ** 2 + areaPerTx * exponential();
    for (; squaredRadius < ringRadius ** 2; squaredRadius += areaPerTx * exponential()) {
      const angle = 2 * Math.PI * random();
      addInterferer(Math.sqrt(squaredRadius) * Math.cos(angle), Math.sqrt(squaredRadius) * Math.sin(angle));
    }
    for (let relay = 0; relay < view.count; relay++) rates[relay] += rateAt(view.signal[relay] / disturbance[relay]);
  }
  return rates.map((sum) => sum / samples);
}

export default soSampled;
