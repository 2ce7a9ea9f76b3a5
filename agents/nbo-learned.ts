import { type Agent, type Beacon, pathGain, rateAt, typicalInterference } from 'wanet/agent';

const EULER_GAMMA = 0.5772156649015329;
/** The link that was heard longest ago makes room for a new one. */
const MOST_LINKS = 128;
/** A link's mean follows about this many of its last beacons. */
const MEAN_BEACONS = 128;
/** Sums are halved at this many pairs, so that they follow a change of speed. */
const MOST_PAIRS = 1024;
/** What has been seen n times is believed n/(n + this). */
const DOUBT = 2;
/** A link's first beacons only start its mean. */
const SETTLING_BEACONS = 3;
/** In a pair, a gain counts as at most this many times its link's mean. */
const MOST_GAIN = 16;

interface Link {
  heardSlot: number;
  gain: number;
  beacons: number;
  meanGain: number;
  meanGapSlots: number;
}

/** Of successive gains a and b, each over its link's mean: Σ (a − b)², and Σ (a − 1)² + (b − 1)². */
class Pairs {
  count = 0;
  change = 0;
  spread = 0;

  add(a: number, b: number): void {
    if (this.count === MOST_PAIRS) {
      this.count /= 2;
      this.change /= 2;
      this.spread /= 2;
    }
    this.count++;
    this.change += (a - b) ** 2;
    this.spread += (a - 1) ** 2 + (b - 1) ** 2;
  }

  /** The correlation of the two gains, which is c² in Rayleigh fading. */
  get trust(): number {
    return this.spread > 0 ? Math.max(0, 1 - this.change / this.spread) * beliefAfter(this.count) : 0;
  }

  get variance(): number {
    return (this.spread + 2 * DOUBT) / (2 * (this.count + DOUBT));
  }
}

const beliefAfter = (count: number): number => count / (count + DOUBT);
/** Gaps of 1, 2, 3, 4–5, 6–7, 8–11 slots and so on. */
const binOf = (slots: number): number => (slots < 4 ? slots : 2 + binOf(Math.floor(slots / 2)));

/**
 * `nbo-aged`, told nothing of the fading. From the beacons that it hears it learns each link's lasting mean m, the
 * variance v of gains around their means, and the trust t that a gain deserves at each age. It scores the gain
 * t g + (1 − t) e^(−γv) m, which is `nbo-aged`'s when m = v = 1 and t = c².
 */
const nboLearned: Agent = {
  name: 'nbo-learned',
  create({ network }) {
    const disturbance = typicalInterference(network) + network.noisePower;
    const links = new Map<number, Link>();
    const pairsByGap: Pairs[] = [];
    const allPairs = new Pairs();
    let gaps = 0;
    let meanGapSlots = 0;

    function meet({ address, slot, gain }: Beacon): void {
      if (links.size === MOST_LINKS)
        links.delete([...links].reduce((a, b) => (b[1].heardSlot < a[1].heardSlot ? b : a))[0]);
      links.set(address, { heardSlot: slot, gain, beacons: 1, meanGain: gain, meanGapSlots: 0 });
    }

    function hear(link: Link, { slot, gain }: Beacon): void {
      const relative = (value: number): number => Math.min(MOST_GAIN, value / link.meanGain);
      const gapSlots = slot - link.heardSlot;
      gaps = Math.min(MOST_PAIRS, gaps + 1);
      meanGapSlots += (gapSlots - meanGapSlots) / gaps;
      link.meanGapSlots += (gapSlots - link.meanGapSlots) / link.beacons;
      link.beacons = Math.min(MEAN_BEACONS, link.beacons + 1);
      link.meanGain += (gain - link.meanGain) / link.beacons;
      // Links that are seldom heard are heard only at their peaks and through noise, so they would mislead.
      if (link.meanGapSlots <= meanGapSlots && link.beacons > SETTLING_BEACONS) {
        const bin = binOf(gapSlots);
        pairsByGap[bin] ??= new Pairs();
        pairsByGap[bin].add(relative(link.gain), relative(gain));
        allPairs.add(relative(link.gain), relative(gain));
      }
      link.heardSlot = slot;
      link.gain = gain;
    }

    return {
      onBeacon(beacon) {
        // A radio that made no estimate reports exactly 1.
        if (beacon.gain === 1 || beacon.gain === 0) return;
        const link = links.get(beacon.address);
        if (link) hear(link, beacon);
        else meet(beacon);
      },
      score(view, index) {
        const [distance, age] = [view.distance[index], view.ageSlots[index]];
        const link = links.get(view.address[index]);
        const trust = age === 0 ? 1 : (pairsByGap[binOf(age)]?.trust ?? 0);
        const meanGain = link ? link.meanGain ** beliefAfter(link.beacons) : 1;
        const unseenGain = Math.exp(-EULER_GAMMA * allPairs.variance) * meanGain;
        const signal = trust * view.signal[index] + (1 - trust) * unseenGain * pathGain(distance ** 2, network);
        return distance * rateAt(signal / disturbance);
      },
    };
  },
};

export default nboLearned;
