import {
  AirtimeCosts,
  checkRoom,
  EVERYONE,
  type Frame,
  frameFormat,
  numericOptions,
  RecentKeys,
  retryPauseUs,
  type Stack,
  type StackHooks,
  type StackNode,
  withAcks,
  withPowerControl,
} from 'wanet/agent';

/** `cost` is the sender's ETX to the sink, in 1/128. */
const BEACON = frameFormat(0x31, { cost: 2, parent: 2 });
const DATA = frameFormat(0x32, { cost: 2, hops: 1, source: 2, sequence: 2 });
const COST_STEPS = 128;
const NONE = 0xffff;

const OPTIONS = numericOptions({
  minBeaconSeconds: { default: (radio) => (64 * radio.airtimeUs(BEACON.headerBytes)) / 1e6, min: 0.001, max: 1e6 },
  doublings: { default: 12, min: 0, max: 30, isWhole: true },
  redundancy: { default: 10, min: 1, max: 1000, isWhole: true },
  hysteresisEtx: { default: 1.5, min: 0, max: 100 },
  marginDb: { default: 3, min: 0, max: 100 },
  hopLimit: { default: 64, min: 1, max: 255, isWhole: true },
  retries: { default: 30, min: 0, max: 255, isWhole: true },
  bufferMessages: { default: 32, min: 1, max: 10_000, isWhole: true },
});

const TIMER = { beacon: 0, interval: 1, pause: 2, holdDown: 3 };
/** A change of cost that neighbours must hear of soon. */
const NEWS_ETX = 1.5;
const MAX_COST = 500;
/**
 * Nodes that are cut off raise each other's costs without end. So a path that costs this much more than the best that
 * a node has had counts as none, until the node has gone without for some of the shortest beacon intervals.
 */
const MAX_COST_RISE = 16;
const HOLD_DOWN_INTERVALS = 512;
/** Of each new sample in a link's ETX. It is small, or a lossy link would shake the whole tree behind it. */
const SAMPLE_WEIGHT = 0.05;
/** A beacon that arrived promises at least this. */
const LEAST_CHANCE = 0.1;
/** The size of frame by which a signal is judged. */
const TYPICAL_BYTES = 48;
/** A node that has messages and no route keeps asking for one. */
const MAX_DOUBLINGS_WHEN_STUCK = 7;
const REMEMBERED_MESSAGES = 256;

interface Link {
  etx: number;
  samples: number;
  /** Attempts since the last acknowledgement. */
  misses: number;
  /** As the neighbour last gave it. Infinity if it has no route, or one through this node. */
  cost: number;
}

type Message = Record<'hops' | 'source' | 'sequence' | 'failures', number> & { payload: Uint8Array };

/**
 * A collection tree. Each node sends to the parent with the least ETX, the expected transmissions to any sink.
 * Beacons spread the costs, and slow down by Trickle (RFC 6206) while nothing changes. Data frames carry their
 * sender's cost too, so a loop shows as soon as a message enters it. With `linkCost: airtime`, each transmission
 * counts by the time that it takes.
 */
function create(node: StackNode): StackHooks {
  const options = OPTIONS.read(node);
  const isSink = node.sinks.includes(node.address);
  const minIntervalUs = 1e6 * options.minBeaconSeconds;
  const links = new Map<number, Link>();
  const airtimes = AirtimeCosts.ifChosen(node, options.marginDb);
  const seen = new RecentKeys(REMEMBERED_MESSAGES);
  const queue: Message[] = [];
  const trickle = { doublings: 0, heard: 0 };
  let parent = NONE;
  let parentChanges = 0;
  let loops = 0;
  let cost = isSink ? 0 : Infinity;
  let advertisedCost = cost;
  let costLimit = MAX_COST;
  let sequence = Math.floor(node.random() * 0x10000);
  let isSending = false;
  let isPaused = false;

  // Trickle

  function startInterval(doublings: number): void {
    const intervalUs = minIntervalUs * 2 ** doublings;
    Object.assign(trickle, { doublings, heard: 0 });
    node.setTimer(TIMER.beacon, (intervalUs * (1 + node.random())) / 2);
    node.setTimer(TIMER.interval, intervalUs);
  }

  function doubleInterval(): void {
    const isStuck = parent === NONE && queue.length > 0;
    startInterval(Math.min(trickle.doublings + 1, options.doublings, isStuck ? MAX_DOUBLINGS_WHEN_STUCK : Infinity));
  }

  function resetTrickle(): void {
    if (trickle.doublings > 0) startInterval(0);
    trickle.heard = 0;
  }

  /** A node that does not relay offers no route, and only asks for one. */
  function sendBeacon(): void {
    if (!node.relays && !isSink && parent !== NONE) return;
    if (trickle.heard >= options.redundancy && !hasNews()) return;
    advertisedCost = cost;
    node.send(EVERYONE, BEACON.write({ cost: packed(cost), parent }));
  }

  // The tree

  const hasNews = (): boolean => Math.abs(cost - advertisedCost) > NEWS_ETX;

  /** A signal tells only of the way here. It is judged as it is and after a fade, so a link with no margin costs 2. */
  function takeBeacon({ from, snrDb }: Frame, beacon: { cost: number; parent: number }): void {
    const chanceAt = (lossDb: number): number => node.radio.arrivalChance(snrDb - lossDb, TYPICAL_BYTES);
    const link = links.get(from) ?? { etx: 0, samples: 0, misses: 0, cost: 0 };
    links.set(from, link);
    airtimes?.note(from, snrDb);
    addSample(link, 1 / Math.max(LEAST_CHANCE, (chanceAt(0) + chanceAt(options.marginDb)) / 2));
    link.misses = Math.floor(0.75 * link.misses);
    link.cost = beacon.parent === node.address ? Infinity : unpacked(beacon.cost);
    const isAskingForRoute = beacon.cost === NONE;
    const isMisled = beacon.parent === node.address && unpacked(beacon.cost) <= cost;
    if ((isAskingForRoute && cost < Infinity) || isMisled) resetTrickle();
    else if (!isAskingForRoute) trickle.heard++;
  }

  function costThrough(address: number, link = links.get(address)): number {
    const sum = link ? link.cost + etxOf(link) * (airtimes?.of(address) ?? 1) : Infinity;
    return sum <= costLimit ? sum : Infinity;
  }

  function chooseParent(): void {
    if (isSink) return;
    let [best, leastCost] = [NONE, Infinity];
    links.forEach((link, address) => {
      const linkCost = costThrough(address, link);
      if (linkCost >= leastCost) return;
      best = address;
      leastCost = linkCost;
    });
    const keepsParent = costThrough(parent) < Infinity && costThrough(parent) <= leastCost + options.hysteresisEtx;
    if (!keepsParent && best !== parent) changeParent(best);
    cost = costThrough(parent);
    costLimit = Math.min(costLimit, cost + MAX_COST_RISE);
    if (hasNews()) resetTrickle();
  }

  function changeParent(address: number): void {
    parent = address;
    if (node.options.log)
      node.log(parent === NONE ? 'no parent' : `parent ${parent}, ETX ${costThrough(parent).toFixed(1)}`);
    node.report('parentChanges', ++parentChanges);
    if (parent === NONE) node.setTimer(TIMER.holdDown, HOLD_DOWN_INTERVALS * minIntervalUs);
    else node.cancelTimer(TIMER.holdDown);
  }

  /** Any cost will do now, if a neighbour gives it afresh. */
  function startOver(): void {
    costLimit = MAX_COST;
    for (const link of links.values()) link.cost = Infinity;
    resetTrickle();
  }

  // Forwarding

  /** A message that comes round a loop has made more hops, so only the sink takes it for a repeat. */
  function takeData(from: number, data: Omit<Message, 'failures'> & { cost: number }): void {
    const hops = data.hops + 1;
    const isNew = seen.add(((isSink ? 0 : hops) * 0x10000 + data.source) * 0x10000 + data.sequence);
    if (isNew && isSink) node.deliver(data.payload);
    if (!isNew || isSink) return;
    if (unpacked(data.cost) <= cost || from === parent) repairLoop();
    const child = links.get(from);
    if (child) child.cost = Infinity;
    if (hops >= options.hopLimit) node.drop(data.payload, 'hopLimit');
    else enqueue({ ...data, hops, failures: 0 });
  }

  /** Costs must fall toward the sink. Where they do not, the sender's are stale: a beacon goes before the message. */
  function repairLoop(): void {
    node.report('loops', ++loops);
    resetTrickle();
    pause(minIntervalUs);
  }

  /** The first of the queue stays while the MAC has it. */
  function dropExpired(): void {
    for (const message of queue.slice(Number(isSending)).filter(({ payload }) => node.isExpired(payload))) {
      queue.splice(queue.indexOf(message), 1);
      node.drop(message.payload, 'expired');
    }
  }

  function enqueue(message: Message): void {
    dropExpired();
    if (queue.length < options.bufferMessages) queue.push(message);
    else node.drop(message.payload, parent === NONE ? 'noRoute' : 'bufferFull');
  }

  function pause(delayUs: number): void {
    isPaused = true;
    node.setTimer(TIMER.pause, delayUs);
  }

  const backOff = (failures: number): void => pause(retryPauseUs(node, failures, TYPICAL_BYTES));

  function forward(): void {
    dropExpired();
    if (isSending || isPaused || parent === NONE || queue.length === 0) return;
    isSending = node.send(parent, DATA.write({ ...queue[0], cost: packed(cost) }, queue[0].payload));
    if (!isSending) backOff(1);
  }

  return {
    onStart() {
      node.report('parentChanges', 0);
      node.report('loops', 0);
      if (node.sinks.length > 0) startInterval(0);
    },

    onTimer(id) {
      if (id === TIMER.beacon) sendBeacon();
      else if (id === TIMER.interval) doubleInterval();
      else if (id === TIMER.holdDown) startOver();
      else isPaused = false;
      forward();
    },

    onMessage({ destination, bytes }) {
      if (!node.sinks.includes(destination)) return node.drop(bytes, 'noRoute');
      sequence = (sequence + 1) & 0xffff;
      enqueue({ hops: 0, source: node.address, sequence, failures: 0, payload: bytes });
      forward();
    },

    onFrame(frame) {
      if (frame.from === node.address) return;
      const [beacon, data] = [BEACON.read(frame.bytes), DATA.read(frame.bytes)];
      if (beacon) takeBeacon(frame, beacon);
      else if (data && frame.to !== EVERYONE) takeData(frame.from, data);
      else return;
      chooseParent();
      forward();
    },

    onSent({ to, status, attempts, ackSnrDb }) {
      if (to === EVERYONE) return;
      isSending = false;
      airtimes?.note(to, ackSnrDb);
      countAttempts(links.get(to) as Link, attempts, status === 'succeeded');
      const failures = status === 'succeeded' ? 0 : ++queue[0].failures;
      if (status === 'succeeded') queue.shift();
      else if (failures > options.retries) node.drop((queue.shift() as Message).payload, status);
      // Also after a success: the parent is about to send the message on, and the next would collide with it.
      backOff(failures);
      chooseParent();
    },

    held: () => queue.map(({ payload }) => payload),
  };
}

function addSample(link: Link, etx: number): void {
  link.etx += (etx - link.etx) * Math.max(SAMPLE_WEIGHT, 1 / ++link.samples);
}

function countAttempts(link: Link, attempts: number, isAcknowledged: boolean): void {
  link.misses += attempts;
  if (!isAcknowledged) return;
  addSample(link, link.misses);
  link.misses = 0;
}

/** A run of misses that is too long for chance counts at once, and in the end as a dead link. */
function etxOf({ etx, misses }: Link): number {
  return misses > 16 + 8 * etx ? Infinity : Math.max(etx, misses / 4);
}

const packed = (cost: number): number => Math.min(NONE, Math.round(cost * COST_STEPS));
const unpacked = (cost: number): number => (cost === NONE ? Infinity : cost / COST_STEPS);

const collect: Stack = {
  name: 'collect',
  check(setting) {
    if (setting.sinks.length === 0 && !setting.hasBroadcasts)
      return 'it needs a sink: give traffic.to, or flows that all end at one node';
    return OPTIONS.check(setting) ?? AirtimeCosts.check(setting, 'etx') ?? checkRoom(DATA, setting);
  },
  create,
};

export default withAcks(withPowerControl(collect));
