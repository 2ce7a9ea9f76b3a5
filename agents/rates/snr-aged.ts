import { bestRate, fromDecibels, type RateControl } from 'wanet/agent';

/** Readings fade from the mean in about this time, so that it follows a node that moves. */
const MEMORY_US = 30e6;

/** A link's past SNRs, as ratios. Each weighs as long as it stood, because a good channel yields more readings. */
interface History {
  weightedSum: number;
  weight: number;
  lastSnr: number;
  lastUs: number;
}

/**
 * The rate with the best expected goodput, given the last reading s, its correlation c with the channel now, and the
 * mean m of the link's readings: the SNR is |c√s + w|², with w complex Gaussian of power (1 − c²) m. It assumes Rayleigh
 * fading, a link that is the same both ways, and no other frame on the air.
 */
const snrAged: RateControl = {
  name: 'snr-aged',
  create({ rates, usualMbps, nowUs }) {
    const histories = new Map<number, History>();
    return {
      onReading(from, snrDb) {
        const atUs = nowUs();
        const history = histories.get(from) ?? { weightedSum: 0, weight: 0, lastSnr: 0, lastUs: atUs };
        const kept = Math.exp((history.lastUs - atUs) / MEMORY_US);
        history.weightedSum = kept * history.weightedSum + (1 - kept) * history.lastSnr;
        history.weight = kept * history.weight + (1 - kept);
        history.lastSnr = fromDecibels(snrDb);
        history.lastUs = atUs;
        histories.set(from, history);
      },
      choose({ to, payloadBytes, reading }) {
        if (!reading) return usualMbps;
        const snr = fromDecibels(reading.snrDb);
        const history = histories.get(to);
        const meanSnr = history?.weight ? history.weightedSum / history.weight : snr;
        const trust = reading.correlation ** 2;
        return bestRate(rates, payloadBytes, trust * snr, (1 - trust) * meanSnr).mbps;
      },
    };
  },
};

export default snrAged;
