import { type Agent, fadedArrival, fromDecibels, pathGain, type Reading, toDecibels } from 'wanet/agent';

/** The rival times in which a reading goes stale, from 4 ms to 9 hours. */
const LASTING_SECONDS = Array.from({ length: 24 }, (_, index) => 2 ** (index - 8));
/** What is learnt of the fading follows about this many pairs of readings, and a link's mean this many readings. */
const [MOST_PAIRS, MOST_READINGS] = [512, 32];
/** Rayleigh fading without shadowing is assumed at first, with the weight of this many observations. */
const DOUBT = 2;
/** The share of the variance that is put down to the radio's rounding. */
const ROUNDING = 0.05;
/** A reading counts as at most this many times its link's mean, and a mean as at least this share of the readings'. */
const MOST_SWING = 6;
/** Links that are weaker than this many times the least SNR are heard only at their peaks, so they would mislead. */
const CLEAR_MARGIN = 3;
/** The link that was heard longest ago makes room for a new one. */
const MOST_LINKS = 128;

interface Link {
  /** The RSSI, and the SNR as a ratio, that its path loss alone would give. */
  pathDbm: number;
  pathSnr: number;
  gain: number;
  seconds: number;
  meanGain: number;
  /** How many independent readings the mean is worth. */
  readings: number;
}

/**
 * Learns how gains vary around their link's mean, and how they age. Each rival time τ predicts a reading from the last
 * with the trust t = exp(−(age/τ)²), and is weighed by the likelihood of its errors, whose variance is v (1 − t²).
 */
class Ageing {
  /** v, which is 1 in Rayleigh fading. */
  variance = 1;
  private pairs = 0;
  private readonly rivals = LASTING_SECONDS.map((seconds) => ({ seconds, errors: 0, spreads: 0, weight: 1 }));

  /** Both gains are over their link's mean. */
  add(earlier: number, later: number, gapSeconds: number): void {
    const kept = 1 - 1 / MOST_PAIRS;
    this.pairs = kept * this.pairs + 1;
    const fits = this.rivals.map((rival) => {
      const trust = Math.exp(-((gapSeconds / rival.seconds) ** 2));
      const spread = 1 - trust ** 2 + ROUNDING;
      rival.errors = kept * rival.errors + (later - 1 - trust * (earlier - 1)) ** 2 / spread;
      rival.spreads = kept * rival.spreads + Math.log(spread);
      const variance = (rival.errors + DOUBT) / (this.pairs + DOUBT);
      // Beyond Rayleigh's variance, errors count against the rival in full.
      const misfit = variance > 1 ? variance - 1 : Math.log(variance);
      return { variance, logLikelihood: -(rival.spreads + (this.pairs + DOUBT) * misfit) / 2 };
    });
    const best = Math.max(...fits.map(({ logLikelihood }) => logLikelihood));
    for (const [index, rival] of this.rivals.entries()) rival.weight = Math.exp(fits[index].logLikelihood - best);
    this.variance = this.mean((index) => Math.min(1, fits[index].variance));
  }

  trustAt(ageSeconds: number): number {
    return this.mean((index) => Math.exp(-((ageSeconds / LASTING_SECONDS[index]) ** 2)));
  }

  private mean(ofRival: (index: number) => number): number {
    let [sum, weights] = [0, 0];
    for (const [index, { weight }] of this.rivals.entries()) {
      if (weight < 1e-3) continue;
      sum += weight * ofRival(index);
      weights += weight;
    }
    return sum / weights;
  }
}

/**
 * `arrival`, told nothing of the fading. From its readings it learns each link's mean gain m, the variance v of gains
 * around it, and the trust t in a gain g of each age. It takes the channel for Rician with the mean t g + (1 − t) m, of
 * which m (1 − √(1 − v (1 − t²))) is unknown. That is `arrival`'s when m = v = 1 and t = c².
 */
const arrivalLearned: Agent = {
  name: 'arrival-learned',
  create(context) {
    const { network } = context;
    const chanceOf = fadedArrival(context);
    const leastSnr = snrForEvenChance((snr) => chanceOf(snr, 0));
    const links = new Map<number, Link>();
    const ageing = new Ageing();
    let last: Reading | undefined;
    /** Of the logarithms of the links' means. */
    let shadowVariance = 0;

    const secondsOf = ({ slot, ageSlots }: Reading): number => (slot - ageSlots) * network.slotSeconds;

    /** Only frames above the least SNR are heard, and in Rayleigh fading their mean is too high by just that much. */
    function logMeanOf({ meanGain, pathSnr }: Link): number {
      return Math.log(Math.max(meanGain / MOST_SWING, meanGain - (ageing.variance * leastSnr) / pathSnr));
    }

    /** Few readings are believed only as far as links have been seen to differ. */
    function meanOf(link: Link): number {
      return Math.exp((logMeanOf(link) * shadowVariance) / (shadowVariance + ageing.variance / link.readings));
    }

    function learnShadowing(): void {
      let [sum, weights] = [0, DOUBT];
      for (const link of links.values()) {
        sum += link.readings * logMeanOf(link) ** 2 - ageing.variance;
        weights += link.readings;
      }
      shadowVariance = Math.max(0, sum / weights);
    }

    function hear(link: Link, gain: number, seconds: number): void {
      const [gapSeconds, mean] = [seconds - link.seconds, meanOf(link)];
      if (gapSeconds <= 0) return;
      const relative = (value: number): number => Math.min(MOST_SWING, value / mean);
      if (mean * link.pathSnr > CLEAR_MARGIN * leastSnr) ageing.add(relative(link.gain), relative(gain), gapSeconds);
      const news = 1 - ageing.trustAt(gapSeconds);
      link.readings = Math.min(MOST_READINGS, link.readings + news);
      link.meanGain += (news * (gain - link.meanGain)) / link.readings;
      Object.assign(link, { gain, seconds });
    }

    return {
      onReading(reading) {
        last = { ...reading };
        const link = links.get(reading.address);
        if (link) hear(link, fromDecibels(reading.rssiDbm - link.pathDbm), secondsOf(reading));
      },
      onBeacon({ address, gain }) {
        if (last?.address !== address || !(gain > 0)) return;
        const link = links.get(address) ?? { gain, seconds: secondsOf(last), meanGain: gain, readings: 1 };
        links.delete(address);
        if (links.size === MOST_LINKS) links.delete(links.keys().next().value as number);
        const path = { pathDbm: last.rssiDbm - toDecibels(gain), pathSnr: fromDecibels(last.snrDb) / gain };
        links.set(address, { ...link, ...path });
        learnShadowing();
      },
      score(view, index) {
        const distance = view.distance[index];
        const link = links.get(view.address[index]);
        const trust = ageing.trustAt(view.ageSlots[index] * network.slotSeconds);
        const mean = (link ? meanOf(link) : 1) * pathGain(distance ** 2, network);
        const unknown = mean * (1 - Math.sqrt(1 - ageing.variance * (1 - trust ** 2)));
        const known = Math.max(0, trust * view.signal[index] + (1 - trust) * mean - unknown);
        return distance * chanceOf(known / network.noisePower, unknown / network.noisePower);
      },
    };
  },
};

/** By halving, between −64 and 64 dB. */
function snrForEvenChance(chanceAt: (snr: number) => number): number {
  let snrDb = 0;
  for (let stepDb = 32; stepDb > 0.01; stepDb /= 2) snrDb += chanceAt(fromDecibels(snrDb)) < 0.5 ? stepDb : -stepDb;
  return fromDecibels(snrDb);
}

export default arrivalLearned;
