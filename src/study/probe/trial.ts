import { type Network, NO_RELAY, type View } from '../../contracts/agent/agent.js';
import { ViewBuilder } from '../../contracts/agent/view.js';
import { Rows } from '../../contracts/batches/rows.js';
import { FarGains } from '../../math/far-gains.js';
import { drawGain, drawShadowing, type GainLaw, RAYLEIGH } from '../../math/gain-law.js';
import { interferenceBeyondDisc, pathGain, rateAt } from '../../math/radio.js';
import { correlatedGain, exponential, type Key, RandomStream, subkey, uniform } from '../../math/random.js';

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
  private readonly farGains: FarGains;
  /** The draw behind each neighbour's gain. */
  private readonly gainKeys: Key[] = [];
  /** The transmitters between the zone and the disc's edge: x, y and gain. */
  private readonly ring = new Rows(3);
  private key: Key = 0;

  constructor(
    private readonly network: Network,
    private readonly correlation: number,
    private readonly maxSinr: number,
    private readonly law: GainLaw = RAYLEIGH,
    poolKey: Key = 0,
  ) {
    const { zoneRadius, density, pTx } = network;
    this.builder = new ViewBuilder(network);
    this.farGains = new FarGains(law, poolKey);
    this.discRadius = Math.sqrt(Math.max(DISC_ZONES * zoneRadius ** 2, DISC_TRANSMITTERS / (Math.PI * density * pTx)));
  }

  /** Draws the zone, and returns the transmitter's M_j. */
  draw(key: Key): View {
    const { builder, network, law, gainKeys } = this;
    const correlation = law.directShare + (1 - law.directShare) * this.correlation;
    const stream = new RandomStream(subkey(key, 0));
    this.key = key;
    this.ring.clear();
    builder.begin(0, 0, 0);
    scatter(stream, network.density, 0, network.zoneRadius, (x, y) => {
      gainKeys[builder.count] = stream.nextKey();
      builder.add(builder.count + 1, x, y, drawGain(law, gainKeys[builder.count]), 0, correlation, 0);
    });
    return builder.finish();
  }

  /** r · log₂(1 + SINR) if this neighbour is the relay and listens. Agents that agree get the same value. */
  progressVia(relay: number): number {
    if (relay === NO_RELAY) return 0;
    const { builder: view, network, law, key, discRadius } = this;
    const txDensity = network.density * network.pTx;
    const distance = view.distance[relay];
    const [coinKey, fadingKey] = [subkey(key, 1), subkey(key, 2)];
    const farGain = this.farGains.beyond(Math.PI * discRadius ** 2 * txDensity, network.alpha, subkey(key, 5));
    let disturbance =
      network.noisePower + farGain * interferenceBeyondDisc(txDensity, network.alpha, discRadius, distance);
    const interfere = (x: number, y: number, gain: number): void => {
      disturbance += gain * pathGain((x - view.dx[relay]) ** 2 + (y - view.dy[relay]) ** 2, network);
    };
    for (let other = 0; other < view.count; other++) {
      const transmits = other !== relay && uniform(subkey(coinKey, other)) < network.pTx;
      if (transmits) interfere(view.dx[other], view.dy[other], drawGain(law, subkey(fadingKey, other)));
    }
    const { cells, end } = this.drawRing();
    for (let row = 0; row < end; row += this.ring.width) interfere(cells[row], cells[row + 1], cells[row + 2]);
    const trueGain = this.trueGainOf(relay, subkey(key, 4));
    return distance * rateAt(Math.min(this.maxSinr, (trueGain * pathGain(distance ** 2, network)) / disturbance));
  }

  /** Once a trial, however many relays are tried. */
  private drawRing(): Rows {
    const { ring, network, law } = this;
    if (ring.end > 0) return ring;
    const stream = new RandomStream(subkey(this.key, 3));
    scatter(stream, network.density * network.pTx, network.zoneRadius, this.discRadius, (x, y) =>
      ring.push(x, y, drawGain(law, stream.nextKey())),
    );
    return ring;
  }

  /** The shadowing and the direct part d of h last. What is left, h − d, keeps the correlation c. */
  private trueGainOf(relay: number, key: Key): number {
    const { law, correlation } = this;
    const known = this.builder.gain[relay];
    if (correlation === 1 || law.directShare === 1) return known;
    const shadow = drawShadowing(law, this.gainKeys[relay]);
    if (law.directShare === 0) return shadow * correlatedGain(known / shadow, correlation, key);
    const scatteredShare = 1 - law.directShare;
    const scattered = scatteredShare * exponential(this.gainKeys[relay]);
    // |d + c(h − d)|², by the law of cosines on |h|², |d|² and |h − d|².
    const cross = known / shadow - law.directShare - scattered;
    const kept = Math.max(0, law.directShare + correlation * cross + correlation ** 2 * scattered);
    const power = kept + scatteredShare * (1 - correlation ** 2);
    return shadow * power * correlatedGain(1, Math.sqrt(kept / power), key);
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
