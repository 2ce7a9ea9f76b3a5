/**
 * The way out where positions mislead. A node that has trouble with a destination floods a search, and the destination
 * floods an answer, in which each node tells its expected transmissions to there. These costs lead downhill on any graph.
 * The destination may be ANY_SINK, for which every sink answers. A node that does not relay passes neither flood on.
 */

import { EVERYONE, type Frame, type Sent, type StackNode } from '../stack/stack.js';
import { frameFormat } from './frame-format.js';
import { LinkCosts } from './link-costs.js';
import { RecentKeys } from './recent-keys.js';
import { ANY_SINK, endsAt } from './sinks.js';

const SEARCH = frameFormat(0x3b, { destination: 2, round: 2 });
const ANSWER = frameFormat(0x3c, { destination: 2, round: 2, cost: 2 });
const COST_STEPS = 16;
const MOST_COST = 0xffff / COST_STEPS;

/** Times are in airtimes of an answer, which is 0.77 ms on 802.15.4. */
const AIRTIMES = { hop: 32, repeat: 256, leastGap: 512, mostGap: 4096, lifetime: 65_536 };
/** Every node hears every flood, so this bounds the floods of the whole network. */
const MOST_DESTINATIONS = 4;
/** A node tells its cost again if it has fallen by this much. */
const NEWS_COST = 1;
const REMEMBERED_ROUNDS = 64;

interface Lead {
  /** Of the last search, or of the answer's first frame. */
  atUs: number;
  unanswered: number;
  answer?: { round: number; cost: number; toldCost: number; costs: Map<number, number> };
}

interface Broadcast {
  dueUs: number;
  /** Nothing if there is no longer anything to say. */
  write(): Uint8Array | undefined;
}

/** What the searches have shown of a destination. */
export type Guidance =
  | { state: 'unknown' | 'sought' | 'unreachable' }
  /** `costVia` is Infinity for a neighbour that is not downhill. */
  | { state: 'found'; costVia(neighbour: number): number };

/** A stack gives it all frames and outcomes, and sends its broadcasts. These begin with 0x3b and 0x3c. */
export class RouteSearch {
  private readonly links: LinkCosts;
  private readonly leads = new Map<number, Lead>();
  private readonly troubles = new Map<number, { count: number; atUs: number }>();
  private readonly rounds = new RecentKeys(REMEMBERED_ROUNDS);
  private readonly broadcasts: Broadcast[] = [];
  private readonly airtimeUs: number;

  /** A search starts after `mostTroubles` with one destination; never, if that is 0. */
  constructor(
    private readonly node: StackNode,
    private readonly mostTroubles: number,
  ) {
    this.links = new LinkCosts(node.radio);
    this.airtimeUs = node.radio.airtimeUs(ANSWER.headerBytes);
  }

  /** When the next broadcast is due; Infinity if there is none. */
  get dueUs(): number {
    return Math.min(...this.broadcasts.map(({ dueUs }) => dueUs));
  }

  takeDue(): Uint8Array | undefined {
    const index = this.broadcasts.findIndex(({ dueUs }) => dueUs <= this.node.nowUs());
    return index < 0 ? undefined : (this.broadcasts.splice(index, 1)[0].write() ?? this.takeDue());
  }

  /** For a message that is about to leave. A search that has had no answer is repeated, ever more seldom. */
  guidanceTo(destination: number): Guidance {
    const lead = this.leadTo(destination);
    if (!lead || this.mostTroubles === 0) return { state: 'unknown' };
    const { answer, unanswered } = lead;
    const gap = Math.min(AIRTIMES.mostGap, AIRTIMES.leastGap * 2 ** unanswered);
    if (unanswered > 0 && this.airtimesSince(lead.atUs) > gap) this.search(destination, this.newRound());
    if (!answer) return { state: unanswered > 1 ? 'unreachable' : 'sought' };
    const costVia = (neighbour: number): number => {
      const cost = answer.costs.get(neighbour) ?? Infinity;
      return cost < answer.cost ? cost + this.links.of(neighbour) : Infinity;
    };
    return { state: 'found', costVia };
  }

  /** A frame for this destination was spent on a detour, or in vain. A grave trouble is enough alone. */
  noteTrouble(destination: number, isGrave = false): void {
    const last = this.troubles.get(destination);
    const count = 1 + (last && this.airtimesSince(last.atUs) < AIRTIMES.lifetime ? last.count : 0);
    this.troubles.set(destination, { count, atUs: this.node.nowUs() });
    if (this.mostTroubles === 0 || (count < this.mostTroubles && !isGrave)) return;
    const lead = this.leadTo(destination);
    const hasRoom = (): boolean => [...this.leads.keys()].filter((one) => this.leadTo(one)).length < MOST_DESTINATIONS;
    if (lead ? this.airtimesSince(lead.atUs) > AIRTIMES.mostGap : hasRoom()) this.search(destination, this.newRound());
  }

  noteSent(sent: Sent): void {
    if (sent.to !== EVERYONE) this.links.noteSent(sent);
  }

  /** Whether the frame was a search or an answer. */
  noteFrame(frame: Frame): boolean {
    if (frame.to === EVERYONE) this.links.noteHeard(frame);
    const [search, answer] = [SEARCH.read(frame.bytes), ANSWER.read(frame.bytes)];
    if (search) this.hearSearch(search.destination, search.round);
    if (answer) this.hearAnswer(frame.from, answer.destination, answer.round, answer.cost / COST_STEPS);
    return Boolean(search ?? answer);
  }

  /** Searches that start at about the same time count as one. */
  private hearSearch(destination: number, round: number): void {
    const lead = this.leadTo(destination);
    const isNew = this.rounds.add(-1 - keyOf(destination, round));
    if (!isNew || (lead && this.airtimesSince(lead.atUs) < AIRTIMES.leastGap)) return;
    if (endsAt(this.node, destination)) this.improve(destination, this.openAnswer(destination, this.newRound()), 0, 1);
    else if (this.node.relays) this.search(destination, round);
  }

  /** An older answer serves until two searches have had none. */
  private search(destination: number, round: number): void {
    const last = this.leadTo(destination);
    const unanswered = 1 + (last?.unanswered ?? 0);
    this.leads.set(destination, {
      atUs: this.node.nowUs(),
      unanswered,
      answer: unanswered > 2 ? undefined : last?.answer,
    });
    this.rounds.add(-1 - keyOf(destination, round));
    this.broadcastIn(AIRTIMES.hop * this.node.random(), () => SEARCH.write({ destination, round }));
  }

  private hearAnswer(from: number, destination: number, round: number, cost: number): void {
    if (endsAt(this.node, destination) || !this.isInView(from)) return;
    const [isNew, lead] = [this.rounds.add(keyOf(destination, round)), this.leadTo(destination)];
    // The sinks' answers to one search have different rounds, and count as one.
    const isJoint =
      destination === ANY_SINK && lead?.unanswered === 0 && this.airtimesSince(lead.atUs) < AIRTIMES.mostGap;
    const answer = isNew && !isJoint ? this.openAnswer(destination, round) : lead?.answer;
    if (!answer || (answer.round !== round && !isJoint)) return;
    answer.costs.set(from, cost);
    const linkCost = this.links.of(from);
    this.improve(destination, answer, Math.min(MOST_COST, cost + linkCost), linkCost);
  }

  private openAnswer(destination: number, round: number): NonNullable<Lead['answer']> {
    const answer = { round, cost: Infinity, toldCost: Infinity, costs: new Map() };
    this.leads.set(destination, { atUs: this.node.nowUs(), unanswered: 0, answer });
    this.troubles.delete(destination);
    return answer;
  }

  /**
   * A cost waits in proportion to its last link's, so that the best one mostly comes first, as in Dijkstra's method.
   * A broadcast is not acknowledged, so it is sent twice.
   */
  private improve(destination: number, answer: NonNullable<Lead['answer']>, cost: number, linkCost: number): void {
    if (cost >= answer.cost) return;
    answer.cost = cost;
    if (!this.node.relays && cost > 0) return;
    const write = (): Uint8Array =>
      ANSWER.write({ destination, round: answer.round, cost: Math.ceil(COST_STEPS * answer.cost) });
    this.broadcastIn(AIRTIMES.hop * (Math.min(linkCost, 8) - this.node.random()), () => {
      if (answer.cost > answer.toldCost - NEWS_COST) return undefined;
      if (answer.toldCost === Infinity) this.broadcastIn(AIRTIMES.repeat * (0.5 + this.node.random()), write);
      answer.toldCost = answer.cost;
      return write();
    });
  }

  /** A path counts only through neighbours that the agent can be offered. */
  private isInView(neighbour: number): boolean {
    const { address, count } = this.node.agent.view();
    return address.subarray(0, count).includes(neighbour);
  }

  private leadTo(destination: number): Lead | undefined {
    const lead = this.leads.get(destination);
    if (lead && this.airtimesSince(lead.atUs) > AIRTIMES.lifetime) this.leads.delete(destination);
    return this.leads.get(destination);
  }

  private broadcastIn(airtimes: number, write: Broadcast['write']): void {
    this.broadcasts.push({ dueUs: this.node.nowUs() + airtimes * this.airtimeUs, write });
  }

  private airtimesSince(atUs: number): number {
    return (this.node.nowUs() - atUs) / this.airtimeUs;
  }

  private newRound(): number {
    return Math.floor(0x10000 * this.node.random());
  }
}

const keyOf = (destination: number, round: number): number => destination * 0x10000 + round;
