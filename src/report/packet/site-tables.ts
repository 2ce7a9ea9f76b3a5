/** The nodes by name: the weakest, those whose batteries end first, and all of them. */

import { totalOf } from '../../math/sums.js';
import type { NodeResult } from '../../measure/packet/result.js';
import type { PacketRunResult } from '../../measure/result.js';
import { fixed, percentage, plural, significant, whole } from '../format.js';
import { type Content, type Html, html } from '../html.js';
import { card, emptyNote, sideBySide, tableCard } from '../page.js';
import { agentName } from '../run/describe-scenario.js';
import {
  BATTERY_MILLIAMP_HOURS,
  batteryDaysOf,
  deliveredShareOf,
  leastReached,
  shortestBatteries,
  unheardSources,
  weakestSources,
} from '../weak-spots.js';
import { FATES, type Fate, nodeNames } from './words.js';

const MAX_RANKED = 5;

/** With the whole id as its tooltip, where it is cut. */
function nameCells({ perNode }: PacketRunResult): (node: NodeResult) => Content {
  const nameOf = nodeNames(perNode.map(({ id }) => id));
  return ({ id, isDown }) => [
    nameOf(id) === id ? id : html`<span title="${id}">${nameOf(id)}</span>`,
    isDown && html` <span class="margin">crashed</span>`,
  ];
}

export function weakSpotCards(result: PacketRunResult): Html {
  return sideBySide([
    result.messages.generated > 0 && weakestCard(result),
    leastReachedCard(result),
    batteryCard(result),
  ]);
}

function weakestCard(result: PacketRunResult): Content {
  const title = 'Which site is weakest?';
  const [weakest, unheard, nameOf] = [weakestSources(result), unheardSources(result), nameCells(result)];
  const causeOf = ({ id }: NodeResult): string => {
    if (unheard.has(id)) return 'cut off';
    const counts = new Map<Fate, number>();
    for (const { source, fate } of result.undelivered) if (source === id) counts.set(fate, (counts.get(fate) ?? 0) + 1);
    const [commonest] = [...counts].sort((a, b) => b[1] - a[1]);
    return commonest ? FATES[commonest[0]].label : '';
  };
  const advice = html`Every source delivered all of its messages. <code>wanet layout</code> lists the links with the least margin.`;
  return (
    tableCard({
      title,
      caption: `By the share of its own messages that arrived. ${plural(weakest.length, 'site')} did not deliver all.`,
      headings: ['Site', 'Main cause', result.broadcasts ? 'Arrivals due' : 'Made', 'Delivered'],
      rows: weakest
        .slice(0, MAX_RANKED)
        .map((node) => [nameOf(node), causeOf(node), whole(node.generated), percentage(deliveredShareOf(node))]),
      textColumns: 2,
    }) || card(title, '', emptyNote(advice))
  );
}

function leastReachedCard(result: PacketRunResult): Content {
  const nameOf = nameCells(result);
  return tableCard({
    title: 'Which site is least reached?',
    caption: 'By the share of the messages for everyone that it received.',
    headings: ['Site', 'Reached'],
    rows: leastReached(result)
      .slice(0, MAX_RANKED)
      .map((node) => [nameOf(node), percentage(node.broadcastShare ?? null)]),
  });
}

function batteryCard(result: PacketRunResult): Content {
  const [ranked, nameOf] = [shortestBatteries(result), nameCells(result)];
  const longest = ranked.at(-1);
  return tableCard({
    title: 'Which battery ends first?',
    caption: `On ${whole(BATTERY_MILLIAMP_HOURS)} mAh, for the radio alone, at this run’s mean current. The last ends after ${significant(longest && batteryDaysOf(longest))} days.`,
    headings: ['Site', 'Relayed', 'Current (mA)', 'Lasts (days)'],
    rows: ranked
      .slice(0, MAX_RANKED)
      .map((node) => [
        nameOf(node),
        whole(node.relayed),
        significant(node.meanMilliamps),
        significant(batteryDaysOf(node)),
      ]),
  });
}

export function nodeTable(result: PacketRunResult, maxRows: number): Content {
  const isMixed = new Set(result.stacks.map(({ stack }) => stack)).size > 1;
  const nameOf = nameCells(result);
  const shareOf = (node: NodeResult): number => deliveredShareOf(node) ?? 1;
  return tableCard({
    title: 'Nodes',
    caption: `The weakest come first, and a heading sorts by its column. Batteries hold ${whole(BATTERY_MILLIAMP_HOURS)} mAh. result-nodes.csv has more columns.`,
    headings: [
      'Node',
      ...(isMixed ? ['Stack'] : []),
      ...['Made', 'Delivered', 'Share delivered', 'Battery (days)', 'Relayed', 'Ended here', 'Frames sent', 'Received'],
      ...['Lost', 'Energy (mJ)', 'Current (mA)', 'Down (s)'],
    ],
    rows: result.perNode
      .toSorted((a, b) => shareOf(a) - shareOf(b) || b.lastSeenHere - a.lastSeenHere)
      .map((node) => [
        nameOf(node),
        ...(isMixed ? [agentName(node.stack)] : []),
        ...[node.generated, node.delivered].map(whole),
        percentage(deliveredShareOf(node)),
        significant(batteryDaysOf(node)),
        ...[node.relayed, node.lastSeenHere, node.sent, node.received, totalOf(Object.values(node.lost))].map(whole),
        fixed(node.millijoules, 1),
        significant(node.meanMilliamps),
        significant(node.seconds.off, 3),
      ]),
    textColumns: isMixed ? 2 : 1,
    maxRows,
  });
}
