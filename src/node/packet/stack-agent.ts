import { BEACON_BYTES, NO_RELAY, type View } from '../../contracts/agent/agent.js';
import { SIGHTING } from '../../contracts/batches/frames.js';
import type { Advice, Announcement, StackAgent } from '../../contracts/stack/stack-agent.js';
import type { SupervisedRouter } from '../../hosts/agent/supervised-router.js';
import { RULED_OUT, weighAnswer } from '../../hosts/agent/weigh-answer.js';
import { wrapOffset } from '../../math/plane.js';
import type { PacketNode } from './state.js';
import { gainOf, viewOf } from './view-of.js';

/** The agent starts when the stack first turns to it. Its failure is the stack's. */
export function stackAgentFor(node: PacketNode): StackAgent {
  const { address, stack, table } = node;
  const { settings, log } = node.platform;

  function withRouter<Answer>(call: (router: SupervisedRouter) => Answer): Answer {
    const router = stack.startedRouter(node.slot);
    const answer = call(router);
    const error = stack.shareAgentFailure();
    if (error) throw error;
    return answer;
  }

  function noteBeacon(from: number, { x, y, load, bytes, lifetimeUs }: Announcement): void {
    const link = table.get(from, node.slot);
    if (!link) throw new Error(`it noted a beacon of ${String(from)}, which the radio has not heard`);
    if (![x, y, load].every(Number.isFinite) || !(lifetimeUs >= 0) || !(bytes instanceof Uint8Array))
      throw new Error('an announcement has finite x, y and load, bytes, and a lifetimeUs of 0 or more');
    link.announced = { x, y, load, lifetimeSlots: lifetimeUs / node.clock.durationUs(1) };
    const { registers } = node;
    const squaredDistance =
      wrapOffset(x - registers.x, settings.period) ** 2 + wrapOffset(y - registers.y, settings.period) ** 2;
    withRouter((router) => {
      if (!router.hearsBeacons || squaredDistance > settings.network.zoneRadius ** 2) return;
      const words = new Uint32Array(BEACON_BYTES / 4);
      new Uint8Array(words.buffer).set(bytes.subarray(0, BEACON_BYTES));
      const sighting = new Float64Array(SIGHTING.width);
      sighting.set([from, x, y, load, ...words, node.slot, gainOf(link, squaredDistance, settings)], SIGHTING.subject);
      router.onBeacon(sighting, 0);
    });
  }

  function ask(view: View): Advice | undefined {
    const { router, own, scores } = withRouter((router) => {
      const own = router.choose(view);
      return { router, own, scores: own === NO_RELAY ? undefined : router.explain(view) };
    });
    if (own === NO_RELAY) {
      log.decided(address, view, undefined, router);
      return undefined;
    }
    return {
      allowed: Array.from({ length: view.count }, (_, index) => scores?.[index] !== RULED_OUT),
      best(worths) {
        if (worths?.length !== view.count || !worths.every((worth) => worth >= 0 && Number.isFinite(worth)))
          throw new Error(`best takes a finite worth of 0 or more for each of the view's ${view.count} neighbours`);
        const index = withRouter(() => weighAnswer(router, { view, own, scores }, worths, settings.network));
        const verdict =
          index === NO_RELAY
            ? { relay: NO_RELAY, isRuledOut: worths.some((worth) => worth > 0) }
            : { relay: view.address[index], agentRelay: view.address[own] };
        log.decided(address, view, verdict, router);
        return index;
      },
    };
  }

  return {
    get routes() {
      return withRouter((router) => router.routes);
    },
    noteBeacon,
    fillBeacon() {
      const words = new Float64Array(BEACON_BYTES / 4);
      withRouter((router) => router.fillBeacon(words, 0));
      return new Uint8Array(Uint32Array.from(words).buffer);
    },
    noteOutcome: (relayAddress, acknowledged) =>
      withRouter((router) => router.onOutcome({ slot: node.slot, relayAddress, carriedMessage: true, acknowledged })),
    forget(address) {
      const link = table.get(address, node.slot);
      if (link) link.announced = undefined;
    },
    view: (here = node.registers, isOffered) => viewOf(node, node.slot, here, isOffered),
    ask,
    route: (view, routed) =>
      withRouter((router) => {
        const index = router.route(view, { ...routed });
        log.decided(address, view, index >= 0 ? { relay: view.address[index], routed } : undefined, router);
        return index;
      }),
  };
}
