import { interferenceBeyondDisc, pathGain, rateAt } from '../../math/radio.js';
import { correlatedGain, exponential, type Key, RandomStream, subkey, uniform } from '../../math/random.js';
import { type Network, NO_RELAY, type View } from '../../routing/contract.js';
import { ViewBuilder } from '../../routing/view.js';

/** The disc holds at least this many transmitters on average, and ten zones; the paper's holds 300 nodes. */
const DISC_TRANSMITTERS = 60;
const DISC_ZONES = 10;

/**
 * One fresh Poisson network around a transmitter at the origin. The interference at a relay is drawn, transmitter by
 * transmitter, and owes nothing to the formulas that the agents use.
 */
export class ProbeTrial {
  private readonly builder: ViewBuilder;
  private readonly discRadius: number;
  private key: Key = 0;

  constructor(
    private readonly network: Network,
    private readonly correlation: number,
    private readonly maxSinr: number,
  ) {
    const { zoneRadius, density, pTx } = network;
    this.builder = new ViewBuilder(network);
    this.discRadius = Math.sqrt(Math.max(DISC_ZONES * zoneRadius ** 2, DISC_TRANSMITTERS / (Math.PI * density * pTx)));
  }

  /** Draws the zone, and returns the transmitter's M_j. */
  draw(key: Key): View {
    const { builder, network, correlation } = this;
    const stream = new RandomStream(subkey(key, 0));
    this.key = key;
    builder.begin(0, 0, 0);
    scatter(stream, network.density, 0, network.zoneRadius, (x, y) =>
      builder.add(builder.count + 1, x, y, stream.exponential(), 0, correlation, 0),
    );
    return builder.finish();
  }

  /** r · log₂(1 + SINR) if this neighbour is the relay and listens. Agents that agree get the same value. */
  progressVia(relay: number): number {
    if (relay === NO_RELAY) return 0;
    const { builder: view, network, key, discRadius } = this;
    const txDensity = network.density * network.pTx;
    const distance = view.distance[relay];
    const [coinKey, fadingKey] = [subkey(key, 1), subkey(key, 2)];
    let disturbance = network.noisePower + interferenceBeyondDisc(txDensity, network.alpha, discRadius, distance);
    const interfere = (x: number, y: number, gain: number): void => {
      disturbance += gain * pathGain((x - view.dx[relay]) ** 2 + (y - view.dy[relay]) ** 2, network);
    };
    for (let other = 0; other < view.count; other++) {
      const transmits = other !== relay && uniform(subkey(coinKey, other)) < network.pTx;
      if (transmits) interfere(view.dx[other], view.dy[other], exponential(subkey(fadingKey, other)));
    }
    const ring = new RandomStream(subkey(key, 3));
    scatter(ring, txDensity, network.zoneRadius, discRadius, (x, y) => interfere(x, y, ring.exponential()));
    const trueGain = correlatedGain(view.gain[relay], this.correlation, subkey(key, 4));
    return distance * rateAt(Math.min(this.maxSinr, (trueGain * pathGain(distance ** 2, network)) / disturbance));
  }
}

/** A Poisson field on a ring, from the inside out: the area between one point and the next is exponential. */
function scatter(
  stream: RandomStream,
  density: number,
  inner: number,
  outer: number,
  visit: (x: number, y: number) => void,
): void {
  const nextGap = (): number => stream.exponential() / (Math.PI * density);
  for (let squaredRadius = inner ** 2 + nextGap(); squaredRadius < outer ** 2; squaredRadius += nextGap()) {
    const angle = 2 * Math.PI * stream.uniform();
    visit(Math.sqrt(squaredRadius) * Math.cos(angle), Math.sqrt(squaredRadius) * Math.sin(angle));
  }
}
