import {
  type Advice,
  ANY_SINK,
  BEACON_BYTES,
  checkRoom,
  DROP,
  EVERYONE,
  endsAt,
  frameFormat,
  goalOf,
  HOLD,
  NO_RELAY,
  nextOnFace,
  numericOptions,
  type Point,
  RecentKeys,
  RouteSearch,
  type Stack,
  type StackDropCause,
  type StackHooks,
  type StackNode,
  type View,
  walkAfter,
  withAcks,
  withPowerControl,
  worthOfHop,
  wrapOffset,
} from 'wanet/agent';

/** Lengths go on the air in centimetres, and the age of the destination's position in tenths of a second. */
const ROUTE = { source: 2, destination: 2, sequence: 2, hops: 2, x: 4, y: 4, age: 2, failedWalks: 1 } as const;
const DETOUR = { entryDistance: 4, hopsLeft: 2, firstFrom: 2, firstTo: 2 } as const;
const BEACON = frameFormat(0x38, { x: 4, y: 4, load: 1 });
/** Of a node that does not relay. */
const LEAF_BEACON = frameFormat(0x33, { x: 4, y: 4, load: 1 });
const GREEDY = frameFormat(0x39, ROUTE);
const WALKING = frameFormat(0x3a, { ...ROUTE, ...DETOUR });
const AGE_UNIT_US = 100_000;

const OPTIONS = numericOptions({
  /** By default beacons take 0.1% of a node's time. */
  beaconSeconds: {
    default: (radio) => radio.airtimeUs(BEACON.headerBytes + BEACON_BYTES) / 1000,
    min: 0.001,
    max: 86_400,
  },
  expiryBeacons: { default: 5, min: 1, max: 1e6 },
  holdBeacons: { default: 30, min: 1, max: 1e6 },
  bufferMessages: { default: 32, min: 1, max: 255, isWhole: true },
  hopLimit: { default: 255, min: 1, max: 65_535, isWhole: true },
  searchAfterTroubles: { default: 32, min: 0, max: 1e6, isWhole: true },
});

/** After power-on the gap between beacons doubles from this share of the usual one. */
const FIRST_GAP_SHARE = 1 / 8;
/** A neighbour that misses this many sends in a row is forgotten, and a message that fails this many is dropped. */
const [MOST_MISSES, MOST_FAILURES] = [3, 16];
/** Less is rounding. */
const LEAST_PROGRESS_METRES = 0.001;
/** After a search, the metric chooses among the relays whose paths are within this many transmissions of the best. */
const SPARE_COST = 2;
const REMEMBERED_MESSAGES = 256;
const [BEACON_TIMER, RETRY_TIMER] = [0, 1];

type Detour = Record<keyof typeof DETOUR, number>;

type CostVia = (neighbour: number) => number;

interface Message {
  route: Record<keyof typeof ROUTE, number>;
  detour?: Detour;
  payload: Uint8Array;
  from: number;
  /** When the destination was at the position in `route`. */
  locatedUs: number;
  dueUs: number;
  expiresUs: number;
  failures: number;
  /** Relays that have failed it, and that wait until the others have had their turn. */
  tried: Set<number>;
}

interface Hop {
  relay: number;
  detour?: Detour;
}

function toCentimetres(point: Point): Point {
  const [x, y] = [Math.round(100 * point.x), Math.round(100 * point.y)];
  if (x !== (x | 0) || y !== (y | 0)) throw new Error('its frames hold positions up to 21,474 km from the origin');
  return { x, y };
}

const toMetres = ({ x, y }: Point): Point => ({ x: (x | 0) / 100, y: (y | 0) / 100 });

/**
 * The paper's node on a real radio. It broadcasts its position, and hands each message to the neighbour with the highest
 * metric × (progress / hop length) / (1 + load/4), where `routing.agent` is the metric. At a dead end it walks around
 * the void, and where that goes badly it searches for a route. The MAC gets one frame at a time, so that each choice is
 * made on the latest measurements.
 */
function create(node: StackNode): StackHooks {
  const { agent, radio } = node;
  const { routes } = agent;
  const options = OPTIONS.read(node);
  const beaconUs = 1e6 * options.beaconSeconds;
  /** Each node's last beacon, and the sends that it has missed since. */
  const heard = new Map<number, Point & { atUs: number; misses: number }>();
  const leaves = new Set<number>();
  const seen = new RecentKeys(REMEMBERED_MESSAGES);
  const search = new RouteSearch(node, options.searchAfterTroubles);
  const waiting: Message[] = [];
  let inFlight: Message | 'broadcast' | undefined;
  let isBeaconDue = false;
  let gapUs = FIRST_GAP_SHARE * beaconUs;
  /** As announced: neighbours that disagreed on who is nearer would pass a message back and forth. */
  let here = toMetres(toCentimetres(node.position()));
  /** Others still remember the numbers that this node used before a crash. */
  let sequence = Math.floor(node.random() * 0x10000);

  function accept(route: Message['route'], payload: Uint8Array, from: number, detour?: Detour): void {
    const nowUs = node.nowUs();
    const times = {
      locatedUs: nowUs - route.age * AGE_UNIT_US,
      dueUs: nowUs,
      expiresUs: nowUs + options.holdBeacons * beaconUs,
    };
    if (route.hops >= options.hopLimit) node.drop(payload, 'hopLimit');
    else if (waiting.length >= options.bufferMessages) node.drop(payload, 'bufferFull');
    else waiting.push({ route, detour, payload, from, ...times, failures: 0, tried: new Set() });
    sendNext();
  }

  function giveUp(message: Message, cause: StackDropCause): undefined {
    waiting.splice(waiting.indexOf(message), 1);
    node.drop(message.payload, cause);
  }

  /** `cause` is its fate if it has waited long enough. */
  function postpone(message: Message, cause: StackDropCause, delayUs = beaconUs / 4): undefined {
    if (node.nowUs() >= message.expiresUs) return giveUp(message, cause);
    message.dueUs = node.nowUs() + delayUs * (0.5 + node.random());
  }

  function sendNext(): void {
    for (const message of waiting.filter((other) => other !== inFlight && node.isExpired(other.payload)))
      giveUp(message, 'expired');
    if (!inFlight && isBeaconDue) sendBeacon();
    if (!inFlight) broadcast(search.takeDue());
    for (const message of waiting.filter(({ dueUs }) => dueUs <= node.nowUs())) {
      const hop = inFlight ? undefined : nextHop(message);
      if (hop) sendMessage(message, hop);
    }
    const dueUs = Math.min(search.dueUs, ...waiting.map(({ dueUs }) => dueUs));
    if (!inFlight && dueUs < Infinity) node.setTimer(RETRY_TIMER, Math.max(0, dueUs - node.nowUs()));
  }

  function sendBeacon(): void {
    const position = toCentimetres(node.position());
    [isBeaconDue, here] = [false, toMetres(position)];
    broadcast((node.relays ? BEACON : LEAF_BEACON).write({ ...position, load: waiting.length }, agent.fillBeacon()));
  }

  function broadcast(bytes: Uint8Array | undefined): void {
    if (!bytes) return;
    inFlight = 'broadcast';
    node.send(EVERYONE, bytes);
  }

  function sendMessage(message: Message, { relay, detour }: Hop): void {
    const age = Math.min(0xffff, Math.round((node.nowUs() - message.locatedUs) / AGE_UNIT_US));
    const route = { ...message.route, hops: message.route.hops + 1, age };
    inFlight = message;
    if (detour) search.noteTrouble(goalOf(node, route.destination));
    node.send(
      relay,
      detour ? WALKING.write({ ...detour, ...route }, message.payload) : GREEDY.write(route, message.payload),
    );
  }

  function nextHop(message: Message): Hop | undefined {
    const isOffered = (address: number): boolean =>
      !leaves.has(address) || endsAt(node, message.route.destination, address);
    const view = agent.view(here, leaves.size > 0 ? isOffered : undefined);
    if (goalOf(node, message.route.destination) === ANY_SINK) aimAtNearerSink(message, view);
    const target = toMetres(locate(message));
    const [dx, dy] = [wrapOffset(target.x - here.x, node.period), wrapOffset(target.y - here.y, node.period)];
    if (!routes) return hopByMetric(message, view, dx, dy);
    const { source, destination, hops } = message.route;
    const ageSlots = Math.round((node.messageAgeUs(message.payload) ?? 0) / (1e6 * node.network.slotSeconds));
    const [x, y] = [here.x + dx, here.y + dy];
    const index = agent.route(view, { source, destination, x, y, from: message.from, hops, ageSlots });
    if (index === DROP) return giveUp(message, 'agent');
    return index === HOLD ? postpone(message, view.count > 0 ? 'agent' : 'noRoute') : { relay: view.address[index] };
  }

  function aimAtNearerSink(message: Message, view: View): void {
    for (let index = 0; index < view.count; index++) {
      const sink = view.address[index];
      if (sink === message.route.destination || !node.sinks.includes(sink)) continue;
      const { x, y } = toMetres(locate(message));
      const distance = Math.hypot(wrapOffset(x - here.x, node.period), wrapOffset(y - here.y, node.period));
      if (view.distance[index] >= distance) continue;
      message.route.destination = sink;
      [message.locatedUs, message.detour] = [-Infinity, undefined];
    }
  }

  /** A beacon of the destination that is newer than the message's position replaces it. */
  function locate(message: Message): Point {
    const { route } = message;
    const last = heard.get(route.destination);
    if (!last || last.atUs <= message.locatedUs) return route;
    if (last.x !== route.x >>> 0 || last.y !== route.y >>> 0) message.detour = undefined;
    message.locatedUs = last.atUs;
    return Object.assign(route, { x: last.x, y: last.y });
  }

  function hopByMetric(message: Message, view: View, dx: number, dy: number): Hop | undefined {
    const advice = agent.ask(view);
    if (!advice) return postpone(message, view.count > 0 ? 'agent' : 'noRoute');
    const goal = goalOf(node, message.route.destination);
    const guidance = search.guidanceTo(goal);
    if (guidance.state !== 'unknown') message.detour = undefined;
    const distance = Math.hypot(dx, dy);
    const isWalking = message.detour !== undefined && Math.round(100 * distance) >= message.detour.entryDistance;
    if (!isWalking) message.detour = undefined;
    const worths = advice.allowed.map((isAllowed, index) => {
      if (view.address[index] === message.route.destination) return Number(isAllowed);
      const progress = distance - Math.hypot(dx - view.dx[index], dy - view.dy[index]);
      if (!isAllowed || isWalking || progress < LEAST_PROGRESS_METRES) return 0;
      return worthOfHop(view, index, message.route.destination, progress / view.distance[index]);
    });
    if (guidance.state === 'found') return hopDownhill(message, view, advice, worths, guidance.costVia);
    const isDeadEnd = worths.every((worth) => worth === 0);
    const isInReach = view.address.subarray(0, view.count).includes(message.route.destination);
    if (guidance.state === 'sought' ? isDeadEnd : guidance.state === 'unreachable' && (isDeadEnd || !isInReach))
      return postpone(message, 'noRoute');
    const step = isDeadEnd ? walk(message, view, dx, dy, advice.allowed) : undefined;
    if (step) worths[step.index] = 1;
    const index = advice.best(untried(message, view, worths));
    if (index !== NO_RELAY) return { relay: view.address[index], detour: step?.detour };
    if (!isDeadEnd || step) return postpone(message, 'agent');
    message.detour = undefined;
    // This sink is out of reach, and a search may find another.
    if (goal === ANY_SINK) search.noteTrouble(goal, true);
    const restBeacons = 2 ** ++message.route.failedWalks / 4;
    if (restBeacons > options.holdBeacons) return giveUp(message, 'noRoute');
    return postpone(message, 'noRoute', restBeacons * beaconUs);
  }

  /** Among the relays on cheap paths, the metric chooses as ever. If none makes progress, the cheapest is taken. */
  function hopDownhill(message: Message, view: View, advice: Advice, worths: number[], costVia: CostVia) {
    const costs = advice.allowed.map((isAllowed, index) => (isAllowed ? costVia(view.address[index]) : Infinity));
    const least = Math.min(...costs);
    // A message from downhill is in a loop: that neighbour has restarted, or has other costs.
    if (costVia(message.from) < Infinity) search.noteTrouble(goalOf(node, message.route.destination));
    const merits = costs.map((cost) => (cost < Infinity && cost <= least + SPARE_COST ? 1 / cost : 0));
    const open = untried(message, view, merits);
    const forward = worths.map((worth, index) => (open[index] > 0 ? worth : 0));
    const best = Math.max(...open);
    const index = advice.best(forward.some(Boolean) ? forward : open.map((merit) => (merit === best ? merit : 0)));
    if (index !== NO_RELAY) return { relay: view.address[index] };
    if (least === Infinity) search.noteTrouble(goalOf(node, message.route.destination));
    return postpone(message, least === Infinity ? 'noRoute' : 'agent');
  }

  /** The worths of the relays whose turn it is. */
  function untried({ tried, route }: Message, view: View, worths: number[]): number[] {
    const others = worths.map((worth, index) => (tried.has(view.address[index]) ? 0 : worth));
    if (others.some(Boolean)) return others;
    if (tried.size > 0) search.noteTrouble(goalOf(node, route.destination));
    tried.clear();
    return worths;
  }

  /** Nothing if the walk has come full circle or run out of hops. */
  function walk({ detour, route, from }: Message, view: View, dx: number, dy: number, allowed: readonly boolean[]) {
    const { isClockwise, hops } = walkAfter(route.failedWalks);
    const index = nextOnFace(view, { cameFrom: detour ? from : NO_RELAY, dx, dy, isClockwise }, allowed);
    if (index === NO_RELAY) return undefined;
    const [firstFrom, firstTo] = [node.address, view.address[index]];
    if (!detour) {
      const entryDistance = Math.round(100 * Math.hypot(dx, dy));
      return { index, detour: { entryDistance, hopsLeft: Math.min(options.hopLimit, hops), firstFrom, firstTo } };
    }
    if (detour.hopsLeft === 0 || (detour.firstFrom === firstFrom && detour.firstTo === firstTo)) return undefined;
    return { index, detour: { ...detour, hopsLeft: detour.hopsLeft - 1 } };
  }

  /** A lost acknowledgement makes a copy. A walk may bring a message back, but with more hops. */
  function isCopy({ source, destination, sequence, hops }: Message['route']): boolean {
    return !seen.add((source * 0x10000 + sequence) * 0x10000 + (endsAt(node, destination) ? 0 : hops));
  }

  function noteOutcome(relay: number, isAcknowledged: boolean): void {
    const last = heard.get(relay);
    agent.noteOutcome(relay, isAcknowledged);
    if (last) last.misses = isAcknowledged ? 0 : last.misses + 1;
    if (last?.misses === MOST_MISSES) agent.forget(relay);
  }

  return {
    onStart: () => node.setTimer(BEACON_TIMER, gapUs * node.random()),

    onTimer(id) {
      if (id === BEACON_TIMER) {
        isBeaconDue = true;
        node.setTimer(BEACON_TIMER, gapUs * (0.75 + node.random() / 2));
        gapUs = Math.min(beaconUs, 2 * gapUs);
      }
      sendNext();
    },

    onMessage({ destination, bytes, ...position }) {
      if (destination === EVERYONE) return node.drop(bytes, 'noRoute');
      sequence = (sequence + 1) & 0xffff;
      const route = { source: node.address, destination, sequence, hops: 0, age: 0, failedWalks: 0 };
      accept({ ...route, ...toCentimetres(position) }, bytes, NO_RELAY);
    },

    onFrame(frame) {
      const { from, bytes } = frame;
      if (from === node.address) return;
      if (search.noteFrame(frame)) return sendNext();
      const leaf = LEAF_BEACON.read(bytes);
      if (leaf) leaves.add(from);
      const beacon = leaf ?? BEACON.read(bytes);
      if (beacon) {
        heard.set(from, { x: beacon.x, y: beacon.y, atUs: node.nowUs(), misses: 0 });
        const lifetimeUs = options.expiryBeacons * beaconUs;
        const { x, y } = toMetres(beacon);
        return agent.noteBeacon(from, { x, y, load: beacon.load, bytes: beacon.payload, lifetimeUs });
      }
      const detour = WALKING.read(bytes);
      const data = detour ?? GREEDY.read(bytes);
      if (!data || isCopy(data)) return;
      if (endsAt(node, data.destination)) return node.deliver(data.payload);
      const { source, destination, sequence, hops, x, y, age, failedWalks, payload } = data;
      accept({ source, destination, sequence, hops, x, y, age, failedWalks }, payload, from, detour);
    },

    onSent(sent) {
      const { to, status, bytes } = sent;
      search.noteSent(sent);
      const message = inFlight;
      inFlight = undefined;
      if (typeof message === 'object') {
        if (status !== 'channelBusy') noteOutcome(to, status === 'succeeded');
        if (status === 'noAck') message.tried.add(to);
        if (status === 'succeeded') waiting.splice(waiting.indexOf(message), 1);
        else if (++message.failures === MOST_FAILURES) giveUp(message, status);
        else postpone(message, status, 2 * message.failures * radio.airtimeUs(bytes.length));
      }
      sendNext();
    },

    held: () => waiting.map(({ payload }) => payload),
  };
}

const geographic: Stack = {
  name: 'geographic',
  check: (setting) => OPTIONS.check(setting) ?? checkRoom(WALKING, setting),
  create,
};

export default withAcks(withPowerControl(geographic));
