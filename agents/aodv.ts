import {
  AirtimeCosts,
  checkRoom,
  EVERYONE,
  endsAt,
  type Frame,
  frameFormat,
  goalOf,
  numericOptions,
  type RadioFacts,
  RecentKeys,
  retryPauseUs,
  type Stack,
  type StackHooks,
  type StackNode,
  withAcks,
  withPowerControl,
} from 'wanet/agent';

/** A sequence number of 0 is unknown. Each request has a new `originSequence`, which is also its id. */
const REQUEST = frameFormat(0x34, {
  ttl: 1,
  hops: 1,
  takesAnyLink: 1,
  destination: 2,
  sequence: 4,
  origin: 2,
  originSequence: 4,
});
const REPLY = frameFormat(0x35, { hops: 1, destination: 2, sequence: 4, origin: 2, lifetimeMs: 4 });
/** With `linkCost: airtime`, the payload of a request or a reply: the cost of its path so far, in 1/64. */
const COST = frameFormat(0, { cost: 2 });
const COST_STEPS = 64;
/** Its payload is the next lost destination, in the same form. */
const ERROR = frameFormat(0x36, { destination: 2, sequence: 4 });
const DATA = frameFormat(0x37, { hopsLeft: 1, source: 2, destination: 2, id: 2 });

/** On a faster radio the time goes to waiting for others' frames, not to the request. */
const LEAST_REQUEST_US = 1000;
/** NODE_TRAVERSAL_TIME. On 802.15.4 it is close to the RFC's 40 ms. Under a duty cycle a hop also waits out two rests. */
const traversalUsOf = (radio: RadioFacts): number =>
  (36 + 2 * (1 / radio.dutyCycle - 1)) * Math.max(LEAST_REQUEST_US, radio.airtimeUs(REQUEST.headerBytes));

const OPTIONS = numericOptions({
  traversalSeconds: { default: (radio) => traversalUsOf(radio) / 1e6, min: 0.001, max: 1e4 },
  activeRouteSeconds: { default: (radio) => (75 * traversalUsOf(radio)) / 1e6, min: 0.001, max: 1e6 },
  netDiameter: { default: 35, min: 1, max: 255, isWhole: true },
  ttlStart: { default: 1, min: 1, max: 255, isWhole: true },
  requestRetries: { default: 2, min: 0, max: 16, isWhole: true },
  marginDb: { default: 3, min: 0, max: 100 },
  retries: { default: 2, min: 0, max: 255, isWhole: true },
  bufferMessages: { default: 32, min: 1, max: 10_000, isWhole: true },
});

const TTL_INCREMENT = 2;
const TTL_THRESHOLD = 7;
const TIMEOUT_BUFFER = 2;
/** A link is good if it carries this share of frames of this size. */
const GOOD_CHANCE = 0.9;
const TYPICAL_BYTES = 48;
/** By one node for one message. */
const ROUTES_TRIED = 3;
const REMEMBERED = 256;

type Fields<Format extends { read(bytes: Uint8Array): unknown }> = NonNullable<ReturnType<Format['read']>>;

interface Route {
  nextHop: number;
  hops: number;
  /** Its hops, or its airtime. */
  cost: number;
  sequence: number;
  isValid: boolean;
  expiresUs: number;
  /** The neighbours that send through this node, and must hear of a break. */
  precursors: Set<number>;
}

/** A message or a reply, which waits for its turn and for a route `toward` a node. */
interface Outgoing {
  bytes: Uint8Array;
  toward: number;
  isMessage: boolean;
  failures: number;
}

/**
 * Ad hoc on-demand distance vector routing. The numbers in comments are sections of RFC 3561.
 * Several sinks share one address, and each of them answers a request for it.
 */
function create(node: StackNode): StackHooks {
  const options = OPTIONS.read(node);
  const { address, radio } = node;
  const traversalUs = Math.round(1e6 * options.traversalSeconds);
  const netTraversalUs = 2 * traversalUs * options.netDiameter;
  const activeUs = 1e6 * options.activeRouteSeconds;
  const routes = new Map<number, Route>();
  const airtimes = AirtimeCosts.ifChosen(node, options.marginDb);
  /** By destination: the request that awaits a reply. */
  const searches = new Map<number, object>();
  const blacklistedUntilUs = new Map<number, number>();
  const [seenRequests, seenMessages] = [new RecentKeys(REMEMBERED), new RecentKeys(REMEMBERED)];
  const counts = { searches: 0, linkBreaks: 0 };
  const timers = new Map<number, () => void>();
  /** The node's sequence number is kept in flash, in place of the silence after a restart that 6.13 asks for. */
  const own = new DataView(node.flash.buffer, node.flash.byteOffset);
  let outbox: Outgoing[] = [];
  let sending: Outgoing | undefined;
  let isPaused = false;
  let lastTimer = 0;
  let lastId = Math.floor(node.random() * 0x10000);

  function after(delayUs: number, action: () => void): void {
    timers.set(++lastTimer, action);
    node.setTimer(lastTimer, delayUs);
  }

  function raiseSequence(least: number): number {
    own.setUint32(0, Math.max(own.getUint32(0), least, 1));
    return own.getUint32(0);
  }

  const costBytes = (cost: number): Uint8Array | undefined => airtimes && COST.write({ cost: Math.min(0xffff, cost) });

  /** Of the path that a request or a reply has come by. */
  function costVia(from: number, { hops, payload }: { hops: number; payload: Uint8Array }): number {
    if (!airtimes) return hops + 1;
    return (COST.read(payload)?.cost ?? hops * COST_STEPS) + Math.round(COST_STEPS * airtimes.of(from));
  }

  // The routing table

  function activeRoute(destination: number): Route | undefined {
    const route = routes.get(destination);
    if (route?.isValid && route.expiresUs <= node.nowUs()) invalidate(route);
    return route?.isValid ? route : undefined;
  }

  /** 6.1: only news from the destination itself can replace a route that was lost, so no loop can form. */
  function invalidate(route: Route, least = 0): void {
    route.isValid = false;
    route.sequence = Math.max(route.sequence + 1, least);
  }

  function keepAlive(route: Route | undefined, lifetimeUs = activeUs): void {
    if (route) route.expiresUs = Math.max(route.expiresUs, node.nowUs() + lifetimeUs);
  }

  /** 6.2: takes an offer that is newer, or as new and cheaper. Returns the route that is active afterward. */
  function learn(
    destination: number,
    offer: Pick<Route, 'nextHop' | 'hops' | 'cost' | 'sequence'>,
    lifetimeUs: number,
  ): Route | undefined {
    const [active, known] = [activeRoute(destination), routes.get(destination)];
    const lead = offer.sequence - (known?.sequence ?? 0);
    if (lead < 0 || (lead === 0 && active && active.cost <= offer.cost)) return active;
    const route = {
      ...offer,
      isValid: true,
      expiresUs: active?.expiresUs ?? 0,
      precursors: active?.precursors ?? new Set(),
    };
    keepAlive(route, lifetimeUs);
    routes.set(destination, route);
    searches.delete(destination);
    return route;
  }

  // Finding routes

  /** 6.3 and 6.4: rings that widen, and then the whole network, with twice the wait each time. A ring would hide a quicker path of more hops. */
  function search(destination: number, ring: number, retries = 0): void {
    const ttl = ring > TTL_THRESHOLD || airtimes ? options.netDiameter : Math.min(ring, options.netDiameter);
    const isWhole = ttl === options.netDiameter;
    const isLast = isWhole && retries === options.requestRetries;
    const sequence = routes.get(destination)?.sequence ?? 0;
    const originSequence = raiseSequence(own.getUint32(0) + 1);
    const request = {
      ttl,
      hops: 0,
      takesAnyLink: Number(isLast),
      destination,
      sequence,
      origin: address,
      originSequence,
    };
    searches.set(destination, request);
    node.send(EVERYONE, REQUEST.write(request));
    after(isWhole ? netTraversalUs * 2 ** retries : 2 * traversalUs * (ttl + TIMEOUT_BUFFER), () => {
      if (searches.get(destination) !== request) return;
      if (isLast) giveUp(destination);
      else search(destination, ttl + TTL_INCREMENT, isWhole ? retries + 1 : 0);
    });
  }

  function giveUp(destination: number): void {
    searches.delete(destination);
    if (node.options.log) node.log(`no route to ${destination}`);
    const isLost = (item: Outgoing): boolean => item.toward === destination && item !== sending;
    for (const { bytes } of outbox.filter(isLost)) node.drop(bytes, 'noRoute');
    outbox = outbox.filter((item) => !isLost(item));
  }

  /** By airtime, as in 802.11s, a copy counts too if it has come by a cheaper path. */
  function isNews(from: number, request: Fields<typeof REQUEST>): boolean {
    if (!seenRequests.has(keyOf(request.origin, request.originSequence))) return true;
    const back = airtimes && activeRoute(request.origin);
    return back?.sequence === request.originSequence && costVia(from, request) < back.cost;
  }

  /** A short request crosses links that messages do not. One over a link with no margin waits for a better copy. */
  function screenRequest({ from, snrDb }: Frame, request: Fields<typeof REQUEST>): void {
    const isGoodAfter = (lossDb: number): boolean => radio.arrivalChance(snrDb - lossDb, TYPICAL_BYTES) >= GOOD_CHANCE;
    if (request.origin === address || !isNews(from, request)) return;
    if (node.nowUs() < (blacklistedUntilUs.get(from) ?? 0)) return;
    if (isGoodAfter(options.marginDb)) takeRequest(from, request);
    else if (isGoodAfter(0)) after(traversalUs / 2, () => takeRequest(from, request));
    else if (request.takesAnyLink) after(2 * traversalUs, () => takeRequest(from, request));
  }

  /** 6.5 and 6.6. */
  function takeRequest(from: number, request: Fields<typeof REQUEST>): void {
    const { origin, destination, ttl } = request;
    const isSought = endsAt(node, destination);
    if (!isNews(from, request) || !(isSought || node.relays)) return;
    seenRequests.add(keyOf(origin, request.originSequence));
    const [hops, cost] = [request.hops + 1, costVia(from, request)];
    const lifetimeUs = 2 * netTraversalUs - 2 * hops * traversalUs;
    const back = learn(origin, { nextHop: from, hops, cost, sequence: request.originSequence }, lifetimeUs);
    if (!back) return;
    // By airtime only the destination answers, so that the request goes on to try every path.
    const onward = airtimes ? undefined : activeRoute(destination);
    if (isSought) {
      const sequence = raiseSequence(request.sequence);
      enqueue(REPLY.write({ hops: 0, destination, sequence, origin, lifetimeMs: activeUs / 500 }), origin, false);
    } else if (onward && onward.sequence >= request.sequence && onward.nextHop !== from)
      reply(destination, onward, origin, back);
    else if (ttl > 1) {
      const sequence = Math.max(request.sequence, routes.get(destination)?.sequence ?? 0);
      const bytes = REQUEST.write({ ...request, ttl: ttl - 1, hops, sequence }, costBytes(cost));
      after((node.random() * traversalUs) / 3, () => {
        const isBettered = airtimes && routes.get(origin)?.sequence === back.sequence && routes.get(origin) !== back;
        if (!isBettered) node.send(EVERYONE, bytes);
      });
    }
  }

  function reply(destination: number, onward: Route, origin: number, back: Route): void {
    onward.precursors.add(back.nextHop);
    back.precursors.add(onward.nextHop);
    keepAlive(back);
    const lifetimeMs = (onward.expiresUs - node.nowUs()) / 1000;
    enqueue(REPLY.write({ ...onward, destination, origin, lifetimeMs }, costBytes(onward.cost)), origin, false);
  }

  /** 6.7. A node that already had as good a route passes that on, or the origin would hear nothing. */
  function takeReply(from: number, answer: Fields<typeof REPLY>): void {
    const { destination, origin, hops, sequence, lifetimeMs } = answer;
    if (endsAt(node, destination) || hops >= options.netDiameter) return;
    const onward = learn(
      destination,
      { nextHop: from, hops: hops + 1, cost: costVia(from, answer), sequence },
      1000 * lifetimeMs,
    );
    const back = activeRoute(origin);
    if (onward && back && node.relays) reply(destination, onward, origin, back);
  }

  // Losing routes

  /** 6.11: ends the active routes through a neighbour to these destinations, and tells those who use them. */
  function loseRoutes(nextHop: number, lost: { destination: number; sequence?: number }[]): void {
    const used = lost.flatMap(({ destination, sequence }) => {
      const route = activeRoute(destination);
      if (route?.nextHop !== nextHop) return [];
      invalidate(route, sequence);
      return route.precursors.size > 0 ? [{ ...route, destination }] : [];
    });
    const precursors = [...new Set(used.flatMap((route) => [...route.precursors]))];
    while (used.length > 0) {
      const some = used.splice(0, Math.floor(radio.maxPayloadBytes / ERROR.headerBytes));
      const bytes = some.reduce<Uint8Array>((rest, route) => ERROR.write(route, rest), new Uint8Array());
      node.send(precursors.length === 1 ? precursors[0] : EVERYONE, bytes);
    }
  }

  function breakLink(neighbour: number): void {
    if (node.options.log) node.log(`the link to ${neighbour} broke`);
    node.report('linkBreaks', ++counts.linkBreaks);
    loseRoutes(
      neighbour,
      [...routes.keys()].map((destination) => ({ destination })),
    );
  }

  // Forwarding

  function takeData(from: number, data: Fields<typeof DATA>): void {
    const { source, destination, hopsLeft, payload } = data;
    keepAlive(activeRoute(source));
    if (endsAt(node, destination)) {
      if (seenMessages.add(keyOf(source, data.id))) node.deliver(payload);
      return;
    }
    const route = activeRoute(destination);
    route?.precursors.add(from);
    if (!route) node.send(from, ERROR.write({ destination, sequence: routes.get(destination)?.sequence ?? 0 }));
    // A restart wipes a table, and a loop can form after all.
    else if (hopsLeft === 0) loseRoutes(route.nextHop, [{ destination }]);
    if (hopsLeft === 0) node.drop(payload, 'hopLimit');
    else enqueue(DATA.write({ ...data, hopsLeft: hopsLeft - 1 }, payload), destination, true);
  }

  function dropExpired(): void {
    const expired = outbox.filter((item) => item.isMessage && item !== sending && node.isExpired(item.bytes));
    for (const { bytes } of expired) node.drop(bytes, 'expired');
    if (expired.length > 0) outbox = outbox.filter((item) => !expired.includes(item));
  }

  function enqueue(bytes: Uint8Array, toward: number, isMessage: boolean): void {
    dropExpired();
    if (isMessage && outbox.filter((item) => item.isMessage).length >= options.bufferMessages)
      node.drop(bytes, 'bufferFull');
    else outbox.push({ bytes, toward, isMessage, failures: 0 });
  }

  function pause(failures: number): void {
    isPaused = true;
    after(retryPauseUs(node, failures, TYPICAL_BYTES), () => {
      isPaused = false;
    });
  }

  /** Sends the oldest frame that has a route. A relay searches for one just as a source does: 6.12's local repair. */
  function forward(): void {
    dropExpired();
    outbox = outbox.filter((item) => item.isMessage || item === sending || activeRoute(item.toward));
    for (const item of outbox) {
      const route = activeRoute(item.toward);
      if (item === sending || searches.has(item.toward)) continue;
      if (!route) {
        const lastHops = routes.get(item.toward)?.hops;
        node.report('searches', ++counts.searches);
        search(item.toward, Math.max(options.ttlStart, lastHops ? lastHops + TTL_INCREMENT : 0));
      } else if (!sending && !isPaused) {
        keepAlive(route);
        if (node.send(route.nextHop, item.bytes)) sending = item;
        else pause(1);
      }
    }
  }

  return {
    onStart() {
      for (const name of Object.keys(counts)) node.report(name, 0);
    },

    onTimer(id) {
      timers.get(id)?.();
      timers.delete(id);
      forward();
    },

    onMessage({ destination: addressee, bytes }) {
      if (addressee === EVERYONE) return node.drop(bytes, 'noRoute');
      const destination = goalOf(node, addressee);
      lastId = (lastId + 1) & 0xffff;
      const header = { hopsLeft: options.netDiameter - 1, source: address, destination, id: lastId };
      enqueue(DATA.write(header, bytes), destination, true);
      forward();
    },

    onFrame(frame) {
      const { from, to, bytes } = frame;
      if (from === address) return;
      airtimes?.note(from, frame.snrDb);
      const [request, answer, data] = [REQUEST.read(bytes), REPLY.read(bytes), DATA.read(bytes)];
      if (request) screenRequest(frame, request);
      else if (answer && to === address) takeReply(from, answer);
      else if (data && to === address) takeData(from, data);
      else loseRoutes(from, errorsIn(bytes));
      forward();
    },

    onSent({ to, status, bytes }) {
      if (!sending || to === EVERYONE || ERROR.read(bytes)) return;
      const item = sending;
      sending = undefined;
      const isSpent = status !== 'succeeded' && ++item.failures % (options.retries + 1) === 0;
      if (isSpent && status === 'noAck') {
        // 6.8: a link that brought a request and takes no reply works one way only.
        if (!item.isMessage) blacklistedUntilUs.set(to, node.nowUs() + options.requestRetries * netTraversalUs);
        breakLink(to);
      }
      const isLost = isSpent && (!item.isMessage || item.failures === ROUTES_TRIED * (options.retries + 1));
      if (isLost) node.drop(item.bytes, status);
      if (isLost || status === 'succeeded') outbox = outbox.filter((other) => other !== item);
      pause(status === 'succeeded' ? 0 : item.failures);
      forward();
    },

    held: () => outbox.map(({ bytes }) => bytes),
  };
}

const keyOf = (origin: number, number: number): number => origin * 2 ** 32 + number;

function errorsIn(bytes: Uint8Array): Fields<typeof ERROR>[] {
  const first = ERROR.read(bytes);
  return first ? [first, ...errorsIn(first.payload)] : [];
}

const aodv: Stack = {
  name: 'aodv',
  check: (setting) => OPTIONS.check(setting) ?? AirtimeCosts.check(setting, 'hops') ?? checkRoom(DATA, setting),
  create,
};

export default withAcks(withPowerControl(aodv));
