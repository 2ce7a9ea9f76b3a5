import { type LinkCurves, type Network, NO_RELAY, type View } from '../../contracts/agent/agent.js';
import { AgentError } from '../../contracts/agent/agent-error.js';
import { knowledgeFrom } from '../../contracts/agent/knowledge.js';
import { SIGHTING } from '../../contracts/batches/frames.js';
import { loadAgent } from '../../hosts/agent/load-agent.js';
import type { PreparedAgent } from '../../hosts/agent/prepare-agent.js';
import { type LoadedAgent, SupervisedRouter } from '../../hosts/agent/supervised-router.js';
import { runGuarded } from '../../hosts/code/run-guarded.js';
import { toDecibels } from '../../math/radio.js';
import { purposeKey, RandomStream, subkey } from '../../math/random.js';
import type { Scenario } from '../../scenario/schema.js';
import { edgeMessages } from '../sample-messages.js';

export interface Subject {
  code: PreparedAgent;
  /** What the agent is told. */
  network: Network;
  /** What its choices are valued in. */
  trueNetwork: Network;
  routing: Scenario['routing'];
  seed: number;
  /** On a packet radio. */
  radio?: { curves: LinkCurves; noiseFloorDbm: number };
}

const BEACONS_PER_TURN = 3;
/** No reading is infinite, even of a gain of 0. */
const LEAST_SNR_DB = -300;

/** Runs `work` on a fresh copy of the agent's code. */
export async function withTestBench<Result>(
  subject: Subject,
  work: (bench: TestBench) => Result,
): Promise<Awaited<Result>> {
  const agent = await loadAgent(subject.code, subject.network, subject.routing, () => {}, subject.radio?.curves);
  try {
    return await work(new TestBench(agent, subject));
  } finally {
    agent.host.close?.();
  }
}

/** Nodes outside any emulation, which start when they are first used. A failure is thrown as an AgentError. */
class TestBench {
  private readonly routers = new Map<number, SupervisedRouter>();

  constructor(
    readonly agent: LoadedAgent,
    private readonly subject: Subject,
  ) {}

  attend<Result>(address: number, view: View, work: (router: SupervisedRouter) => Result): Result {
    const { seed, network } = this.subject;
    const known = this.routers.get(address);
    const stream = (): RandomStream => new RandomStream(subkey(purposeKey(seed, 'agent'), address));
    const router = known ?? new SupervisedRouter(this.agent, address, stream());
    this.routers.set(address, router);
    let result!: Result;
    const cutOff = runGuarded([this.agent], () => {
      if (!known) router.start(0);
      result = work(router);
    });
    const cause = cutOff ?? router.failure?.cause;
    if (cause === undefined) return result;
    const highest = Math.max(address, ...view.address.subarray(0, view.count));
    const ids = Array.from({ length: highest + 1 }, (_, id) => String(id));
    throw new AgentError(cause, knowledgeFrom(view, address, network, ids, router.failure?.message));
  }

  /** Takes a node through every hook and one decision. Returns all that it answered. */
  turn(address: number, view: View, { withScores = false } = {}): number[] {
    const { radio, network } = this.subject;
    return this.attend(address, view, (router) => {
      const sighting = new Float64Array(SIGHTING.width);
      router.fillBeacon(sighting, SIGHTING.agentBytesLow);
      const beaconWords = [sighting[SIGHTING.agentBytesLow], sighting[SIGHTING.agentBytesHigh]];
      for (let index = 0; index < Math.min(view.count, BEACONS_PER_TURN); index++) {
        sighting[SIGHTING.subject] = view.address[index];
        sighting[SIGHTING.x] = view.x + view.dx[index];
        sighting[SIGHTING.y] = view.y + view.dy[index];
        sighting[SIGHTING.gain] = view.gain[index];
        sighting[SIGHTING.heardSlot] = view.slot;
        if (radio) {
          const snrDb = Math.max(LEAST_SNR_DB, toDecibels(view.signal[index] / network.noisePower));
          const [rssiDbm, ageSlots] = [radio.noiseFloorDbm + snrDb, view.ageSlots[index]];
          router.onReading({ slot: view.slot, address: view.address[index], rssiDbm, snrDb, ageSlots, isAck: false });
        }
        router.onBeacon(sighting, 0);
        if (!radio) router.onEnergy(view.signal[index]);
      }
      const relay = router.choose(view);
      const messages = router.routes ? edgeMessages(view, network, address) : [];
      const routes = messages.map((message) => router.route(view, message));
      const scores = (withScores && router.explain(view)) || [];
      const used = routes[0] ?? relay;
      if (used > NO_RELAY) {
        const [relayAddress, acknowledged] = [view.address[used], view.gain[used] > 1];
        router.onOutcome({ slot: view.slot, relayAddress, carriedMessage: true, acknowledged });
      }
      return [relay, ...routes, ...beaconWords, ...scores];
    });
  }
}
