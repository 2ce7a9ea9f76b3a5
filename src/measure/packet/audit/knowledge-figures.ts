/** From the audit's sums to the result's `knowledge`. */

import type { PacketPlan } from '../../../scenario/plan/plan.js';
import { plainKernel } from '../../../truth/kernel/plain-kernel.js';
import { World } from '../../../truth/world/world.js';
import type { AuditCollector } from './audit-collector.js';
import { AuditSums, type BinnedSums } from './audit-sums.js';
import type { LinkLog } from './link-log.js';
import { LinkTruth } from './link-truth.js';
import type { AuditBin, LinkHistory, PacketKnowledge } from './result.js';

const MAX_LISTED_LINKS = 50;
/** Where `measure.links` names none. */
const USUAL_HISTORIES = 3;
const TRUTH_STEPS = 400;

export function knowledgeFiguresOf(plan: PacketPlan, audit: AuditCollector, windowSeconds: number[]): PacketKnowledge {
  const { ids } = plan.site;
  const { slotSeconds } = plan.scenario;
  const links = [...audit.links.values()]
    .filter(({ sums }) => sums.unicasts > 0)
    .sort(
      (a, b) => b.sums.squares - a.sums.squares || b.sums.unicasts - a.sums.unicasts || a.node - b.node || a.to - b.to,
    );
  const followed = links.filter((link) => isFollowed(plan, link));
  const total = audit.total.describe(slotSeconds);
  const blind = audit.blind.describe(slotSeconds);
  return {
    ...total,
    whyNull: total.gainErrorDb === null ? whyUnaudited(audit) : null,
    blind: { unicasts: blind.unicasts, lossRatio: blind.lossRatio },
    lossByAge: binsOf(audit.byAge, slotSeconds),
    lossByError: binsOf(audit.byError, slotSeconds),
    links: links
      .filter((link, rank) => rank < MAX_LISTED_LINKS || followed.includes(link))
      .map(({ node, to, sums }) => ({ from: ids[node], to: ids[to], ...sums.describe(slotSeconds) })),
    histories: historiesOf(plan, plan.packet.followedLinks.length > 0 ? followed : links.slice(0, USUAL_HISTORIES)),
    timeline: windowSeconds.map((fromSeconds, window) => ({
      fromSeconds,
      ...(audit.windows[window] ?? new AuditSums()).describe(slotSeconds),
    })),
  };
}

export function auditDoubtsAbout({ site: { ids }, packet, scenario }: PacketPlan, audit: AuditCollector): string[] {
  const doubts = packet.followedLinks
    .filter(([node, to]) => audit.links.get(node * ids.length + to)?.sums.unicasts === 0)
    .map(
      ([node, to]) =>
        `measure.links: ${ids[node]} sent no unicast on a reading of ${ids[to]}, so that link has no history`,
    );
  if (scenario.knowledge.mode === 'ideal' && !audit.hasLookedUp)
    doubts.push(
      "true knowledge reached no node: knowledge.mode ideal acts when a stack looks a neighbour up or asks its agent, and this one never did. It goes by its frames' own readings, if by any",
    );
  return doubts;
}

const isFollowed = ({ packet }: PacketPlan, link: LinkLog): boolean =>
  packet.followedLinks.some(([node, to]) => node === link.node && to === link.to);

function whyUnaudited({ total, blind }: AuditCollector): string {
  if (total.unicasts > 0) return 'no addressee could be heard when a unicast was sent to it, so there is no true power';
  if (blind.unicasts > 0) return 'no node had a reading of a node that it sent a unicast to';
  return "no unicast was sent after the warm-up. A raw frame is one only if the radio's own header names its addressee";
}

function binsOf({ edges, bins }: BinnedSums, slotSeconds: number): AuditBin[] {
  return bins
    .map((sums, bin) => ({ from: edges[bin - 1] ?? null, until: edges[bin] ?? null, ...sums.describe(slotSeconds) }))
    .filter(({ unicasts }) => unicasts > 0);
}

/** The truth follows from the plan, so it can be had afterward for any slot. */
function historiesOf(plan: PacketPlan, links: LinkLog[]): LinkHistory[] {
  if (links.length === 0) return [];
  const { slotSeconds } = plan.scenario;
  const world = new World(plan, plainKernel);
  const truth = new LinkTruth(plan, world);
  const timeOf = (slot: number): number => Number((slot * slotSeconds).toPrecision(12));
  const rounded = (dbm: number): number => Math.round(100 * dbm) / 100;
  const roundedOrNull = (dbm: number): number | null => (Number.isNaN(dbm) ? null : rounded(dbm));
  return links.map(({ node, to, sums, worstEpisode: { frames, readings } }) => {
    const ended = frames.filter(({ arrived }) => arrived !== undefined);
    const [firstSlot, lastSlot] = [
      readings[0],
      Math.max(frames[frames.length - 1].slot, readings[readings.length - 2]),
    ];
    const stepSlots = Math.max(1, Math.ceil((lastSlot - firstSlot) / TRUTH_STEPS));
    const dbm = Array.from({ length: Math.ceil((lastSlot - firstSlot) / stepSlots) + 1 }, (_, step) => {
      const slot = firstSlot + step * stepSlots;
      world.jumpTo(slot);
      return roundedOrNull(truth.dbm(to, node, slot, plan.packet.nodeRadios[node].tuning));
    });
    return {
      from: plan.site.ids[node],
      to: plan.site.ids[to],
      isWhole: ended.length === sums.unicasts,
      truth: { fromSeconds: timeOf(firstSlot), stepSeconds: timeOf(stepSlots), dbm },
      readings: Array.from({ length: readings.length / 2 }, (_, at) => [
        timeOf(readings[2 * at]),
        rounded(readings[2 * at + 1]),
      ]),
      frames: ended.map(({ slot, readingDbm, trueDbm, arrived }) => [
        timeOf(slot),
        rounded(readingDbm),
        roundedOrNull(trueDbm),
        arrived === true,
      ]),
    };
  });
}
