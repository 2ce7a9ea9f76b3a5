import {
  type AgentContext,
  BEACON_BYTES,
  DROP,
  HOLD,
  NO_RELAY,
  type Outcome,
  type Reading,
  type RoutedMessage,
  type View,
} from '../../contracts/agent/agent.js';
import { SIGHTING } from '../../contracts/batches/frames.js';
import { messageOf } from '../../errors.js';
import type { RandomStream } from '../../math/random.js';
import { type AgentHost, type HostedRouter, HostLostError, requireDecider } from '../code/host.js';

/** One agent's code on one thread, and the scratch space that its routers share. */
export class LoadedAgent {
  /** Of the latest decision made by scoring. */
  scores = new Float64Array(64);
  readonly beaconWords = new Uint32Array(BEACON_BYTES / 4);
  readonly beacon = { slot: 0, address: 0, x: 0, y: 0, gain: 0, bytes: new Uint8Array(this.beaconWords.buffer) };

  constructor(
    readonly host: AgentHost,
    readonly settings: Pick<AgentContext, 'network' | 'options' | 'arrivalChance' | 'goodputMbps'>,
    readonly log: (address: number, text: string) => void,
    readonly unreadOptions: ReadonlySet<string>,
  ) {}
}

export interface AgentFailure {
  cause: string;
  /** Whether the other nodes' routers are unharmed. */
  canSurvive: boolean;
  /** What it was routing. */
  message?: RoutedMessage;
}

const STOPPED: HostedRouter = { choose: () => NO_RELAY };

/** One node's router, with every answer checked. It never throws: the first failure is kept, and the router stops. */
export class SupervisedRouter {
  failure: AgentFailure | undefined = undefined;
  private router = STOPPED;
  private scoresAreCurrent = false;
  private busySeconds = 0;

  constructor(
    readonly agent: LoadedAgent,
    private readonly address: number,
    private readonly stream: RandomStream,
  ) {}

  get routes(): boolean {
    return this.router.route !== undefined;
  }

  get hasChoose(): boolean {
    return this.router.choose !== undefined;
  }

  get hasScores(): boolean {
    return this.router.score !== undefined;
  }

  get hearsBeacons(): boolean {
    return this.router.onBeacon !== undefined;
  }

  get hearsReadings(): boolean {
    return this.router.onReading !== undefined;
  }

  get hearsEnergy(): boolean {
    return this.router.onEnergy !== undefined;
  }

  get hearsOutcomes(): boolean {
    return this.router.onOutcome !== undefined;
  }

  get hasListeningHooks(): boolean {
    return this.hearsBeacons || this.hearsEnergy || this.hearsOutcomes;
  }

  get takesTime(): boolean {
    return this.router.lastDecisionSeconds !== undefined;
  }

  start(slot: number): void {
    const { agent, address, stream } = this;
    this.attempt(() => {
      const random = (): number => stream.uniform();
      const router = agent.host.create({
        ...agent.settings,
        address,
        random,
        log: (text) => agent.log(address, String(text)),
      });
      requireDecider(router);
      this.router = router;
      router.onStart?.(slot);
    });
  }

  stop(): void {
    const { router } = this;
    this.router = STOPPED;
    this.attempt(() => router.dispose?.());
  }

  /** For a router that `routes`: a neighbour's index, HOLD or DROP. */
  route(view: View, message: RoutedMessage): number {
    this.scoresAreCurrent = false;
    try {
      const index = this.router.route ? this.router.route(view, message) : HOLD;
      this.busySeconds += this.router.lastDecisionSeconds?.() ?? 0;
      if (Number.isInteger(index) && index >= DROP && index < view.count) return index;
      throw new Error(
        `it routed to ${describe(index)}, which is not -1 (hold), -2 (drop) or an index below ${view.count}`,
      );
    } catch (error) {
      this.fail(error, message);
      return HOLD;
    }
  }

  /** No relay from a router that only routes. */
  choose(view: View): number {
    this.scoresAreCurrent = false;
    try {
      if (!this.router.choose) return this.hasScores ? this.bestScored(view) : NO_RELAY;
      const index = this.router.choose(view);
      this.busySeconds += this.router.lastDecisionSeconds?.() ?? 0;
      if (Number.isInteger(index) && index >= NO_RELAY && index < view.count) return index;
      throw new Error(`it chose ${describe(index)}, which is not an index from -1 to ${view.count - 1}`);
    } catch (error) {
      this.fail(error);
      return NO_RELAY;
    }
  }

  /** For a router that `hasScores`. */
  scoreAll(view: View): number[] {
    this.attempt(() => this.bestScored(view));
    return [...this.agent.scores.subarray(0, view.count)];
  }

  /** The scores behind the decision just made on this view, or none. It leaves the random stream where it was. */
  explain(view: View): number[] | undefined {
    if (this.scoresAreCurrent) return [...this.agent.scores.subarray(0, view.count)];
    if (!this.hasScores) return undefined;
    const { drawn } = this.stream;
    const scores = this.scoreAll(view);
    this.stream.drawn = drawn;
    return scores;
  }

  /** The emulated time that `choose` and `route` have taken since this was last asked. */
  takeBusySeconds(): number {
    const { busySeconds } = this;
    this.busySeconds = 0;
    return busySeconds;
  }

  onBeacon(sightings: Float64Array, sighting: number): void {
    const { beacon, beaconWords } = this.agent;
    const gain = sightings[sighting + SIGHTING.gain];
    beacon.slot = sightings[sighting + SIGHTING.heardSlot];
    beacon.address = sightings[sighting + SIGHTING.subject];
    beacon.x = sightings[sighting + SIGHTING.x];
    beacon.y = sightings[sighting + SIGHTING.y];
    beacon.gain = Number.isNaN(gain) ? 1 : gain;
    beaconWords[0] = sightings[sighting + SIGHTING.agentBytesLow];
    beaconWords[1] = sightings[sighting + SIGHTING.agentBytesHigh];
    this.attempt(() => this.router.onBeacon?.(beacon));
  }

  onReading(reading: Reading): void {
    this.attempt(() => this.router.onReading?.(reading));
  }

  onEnergy(power: number): void {
    this.attempt(() => this.router.onEnergy?.(power));
  }

  onOutcome(outcome: Outcome): void {
    this.attempt(() => this.router.onOutcome?.(outcome));
  }

  /** Writes the agent's bytes, as two words, from `at` on. */
  fillBeacon(cells: Float64Array, at: number): void {
    const { beacon, beaconWords } = this.agent;
    beaconWords[0] = beaconWords[1] = 0;
    if (this.router.fillBeacon) this.attempt(() => this.router.fillBeacon?.(beacon.bytes));
    cells[at] = beaconWords[0];
    cells[at + 1] = beaconWords[1];
  }

  private bestScored(view: View): number {
    const router = this.router as Required<HostedRouter>;
    if (this.agent.scores.length < view.count) this.agent.scores = new Float64Array(2 * view.count);
    const { scores } = this.agent;
    let best = NO_RELAY;
    let bestScore = Number.NEGATIVE_INFINITY;
    for (let index = 0; index < view.count; index++) {
      const score = router.score(view, index);
      if (typeof score !== 'number' || Number.isNaN(score))
        throw new Error(`it gave neighbour ${index} the score ${describe(score)}`);
      scores[index] = score;
      if (score <= bestScore) continue;
      best = index;
      bestScore = score;
    }
    this.scoresAreCurrent = true;
    return best;
  }

  private attempt(call: () => void): void {
    try {
      call();
    } catch (error) {
      this.fail(error);
    }
  }

  private fail(error: unknown, message?: RoutedMessage): void {
    this.failure ??= { cause: messageOf(error), canSurvive: !(error instanceof HostLostError), message };
    this.stop();
  }
}

function describe(answer: unknown): string {
  if (answer instanceof Promise) return 'a promise (an agent cannot be async)';
  return typeof answer === 'string' ? JSON.stringify(answer) : String(answer);
}
