/** The figures of a packet radio's run that need no chart. */

import { unlistedCountOf } from '../../measure/packet/undelivered.js';
import type { PacketRunResult } from '../../measure/result.js';
import { LOSS_CAUSES } from '../../truth/broker/packet/frame.js';
import { percentage, plural, shortened, significant, whole } from '../format.js';
import { type Content, type Html, html } from '../html.js';
import { card, emptyNote, sideBySide, tableCard, tile } from '../page.js';
import { settingsOf } from '../run/describe-scenario.js';
import { unheardSources } from '../weak-spots.js';
import { nodeTable } from './site-tables.js';
import { durationOf, FATES, type Fate, nodeNames, OUTCOMES, UNHEARD_LABEL } from './words.js';

/** The messages of sources that nobody hears. */
function strandedIn(result: PacketRunResult): PacketRunResult['undelivered'] {
  const unheard = unheardSources(result);
  return result.undelivered.filter(({ source }) => unheard.has(source));
}

export function packetTiles(result: PacketRunResult): Html {
  const { scenario, messages, deliveryRatio, delaySeconds, hops, overhead, routeSetup, channelUse, energy, mac } =
    result;
  const never = routeSetup.neverDelivered > 0 && `${whole(routeSetup.neverDelivered)} never delivered`;
  const noun = result.broadcasts ? 'due arrival' : 'message';
  const stranded = strandedIn(result).reduce(
    (sum, { fate, missed }) => sum + (fate === 'inNetwork' ? (missed?.count ?? 1) : 0),
    0,
  );
  const tiles =
    scenario.traffic.model === 'none'
      ? [tile('Frames sent', whole(mac.sent), `${whole(mac.received)} receptions`)]
      : [
          tile(
            'Delivered',
            percentage(deliveryRatio),
            `${whole(messages.delivered)} of ${plural(messages.generated, noun)}`,
            `${whole(messages.inNetwork - stranded)} still on their way`,
            ...(stranded > 0 ? [`${whole(stranded)} from cut-off sources`] : []),
          ),
          tile(
            'Median delay',
            durationOf(delaySeconds.p50),
            `90% within ${durationOf(delaySeconds.p90)}`,
            `${significant(hops.mean, 3)} hops on average`,
          ),
          tile(
            'First delivery',
            durationOf(routeSetup.medianSeconds),
            'the median source',
            never || `at most ${durationOf(routeSetup.maxSeconds)}`,
          ),
          tile(
            'Control overhead',
            percentage(overhead.controlShare),
            'of the bytes sent',
            `${significant(overhead.framesPerDelivery, 3)} frames a delivery`,
          ),
        ];
  const perDelivery = energy.millijoulesPerDelivery;
  return html`<dl class="tiles">
    ${tiles}
    ${result.rates && tile('Goodput', `${significant(result.goodputMbps ?? null, 3)} Mb/s`, 'of messages', `${significant(result.linkGoodputMbps ?? null, 3)} Mb/s over all links`)}
    ${tile('Channel use', percentage(channelUse.meanDutyCycle, 2), 'of a node’s time', `the busiest: ${percentage(channelUse.maxDutyCycle, 2)}`)}
    ${tile('Power', `${significant(energy.meanMilliwatts, 3)} mW`, 'a radio, on average', perDelivery === null ? '' : `${significant(perDelivery, 3)} mJ a delivery`)}
  </dl>`;
}

export function lossTables(result: PacketRunResult): Html {
  const { drops, messages, frames, mac, undelivered, perNode } = result;
  const [nameOf, stranded] = [nodeNames(perNode.map(({ id }) => id)), strandedIn(result)];
  const strandedNote = (fate: Fate): Content => {
    const { length } = stranded.filter((message) => message.fate === fate);
    return length > 0 && html`<br><span class="margin">${whole(length)}: ${UNHEARD_LABEL}</span>`;
  };
  const fates = Object.entries({ ...drops, inNetwork: messages.inNetwork }) as [Fate, number][];
  const isListWhole = unlistedCountOf(result) === 0;
  const commonestPlace = (fate: Fate): string => {
    const counts = new Map(perNode.map(({ id }) => [id, 0]));
    for (const { lastNode } of undelivered.filter((message) => message.fate === fate))
      counts.set(lastNode, (counts.get(lastNode) ?? 0) + 1);
    const [id, count] = [...counts].reduce((most, other) => (other[1] > most[1] ? other : most));
    return count > 0 ? `node ${nameOf(id)} (${whole(count)})` : '';
  };
  const kinds = [frames.unicast, frames.broadcast, frames.acks];
  return sideBySide([
    tableCard({
      title: 'Undelivered messages',
      caption: `By what was last seen of each, over the whole run.${isListWhole ? '' : ` Places are of the first ${whole(undelivered.length)}.`}`,
      headings: ['Fate', 'Mostly at', 'Messages', 'Of all made'],
      rows: fates
        .filter(([, count]) => count > 0)
        .sort((a, b) => b[1] - a[1])
        .map(([fate, count]) => [
          html`<span title="${FATES[fate].cause}">${FATES[fate].label}</span>${strandedNote(fate)}`,
          commonestPlace(fate),
          whole(count),
          percentage(count / messages.generated),
        ]),
      textColumns: 2,
    }) || card('Undelivered messages', 'Over the whole run.', emptyNote('There are none.')),
    tableCard({
      title: 'Frames',
      caption: `After the warm-up. A broadcast counts at each node that could have received it alone. Of the sends, ${whole(mac.noAck)} ran out of retries, ${whole(mac.channelBusy)} found the channel busy and ${whole(mac.queueFull)} the queue full.`,
      headings: ['', 'Unicast', 'Broadcast', 'Acks'],
      rows: [
        ['sent', ...kinds.map(({ sent }) => whole(sent))],
        ['received', ...kinds.map(({ received }) => whole(received))],
        ...LOSS_CAUSES.map((cause) => [
          html`<span title="${OUTCOMES[cause].meaning}">${OUTCOMES[cause].label}</span>`,
          ...kinds.map(({ lost }) => whole(lost[cause])),
        ]),
      ],
    }),
  ]);
}

export function packetTables(result: PacketRunResult, maxRows: number): Content {
  const { scenario, flows, reported, perNode, agentFailures, rates = [], frames } = result;
  const timeOf = (slot: number): string => String(Number((slot * scenario.slotSeconds).toPrecision(7)));
  const delayOf = (slots: number | null): string => durationOf(slots === null ? null : slots * scenario.slotSeconds);
  const nameOf = nodeNames(perNode.map(({ id }) => id));
  return [
    tableCard({
      title: 'Faults',
      caption: 'Time counts from 0, warm-up included.',
      headings: ['Fault', 'Settings', 'From (s)', 'Until (s)'],
      rows: scenario.faults.map((fault) => [
        fault.type,
        settingsOf(fault),
        timeOf(fault.from),
        fault.until === undefined ? 'the end' : timeOf(fault.until),
      ]),
      textColumns: 2,
    }),
    tableCard({
      title: 'Rates',
      caption: 'Attempts at unicasts, after the warm-up.',
      headings: ['Rate (Mb/s)', 'Sent', 'Of all sent', 'Received'],
      rows: rates.map(({ rateMbps, sent, received }) => [
        String(rateMbps),
        whole(sent),
        percentage(sent / frames.unicast.sent),
        percentage(received / sent),
      ]),
    }),
    tableCard({
      title: 'Flows',
      caption: 'Over the whole run. Delays and hops are those of the delivered messages.',
      headings: ['From', 'To', 'Made', 'Delivered', 'Median delay', '90% within', 'Mean hops'],
      rows: flows.map(({ from, to, generated, deliveryRatio, delaySlots, hops }) => [
        ...[from, to].map(nameOf),
        whole(generated),
        percentage(deliveryRatio),
        ...[delaySlots.p50, delaySlots.p90].map(delayOf),
        significant(hops.mean, 3),
      ]),
      maxRows,
      textColumns: 2,
    }),
    tableCard({
      title: 'Values that the stacks report',
      caption: 'Each node’s last value.',
      headings: ['Name', 'Nodes', 'Mean', 'Least', 'Most', 'Sum'],
      rows: Object.entries(reported).map(([name, { nodes, mean, min, max, sum }]) => [
        name,
        ...[nodes, mean, min, max, sum].map((value) => significant(value)),
      ]),
    }),
    tableCard({
      title: 'Nodes that their stack crashed',
      caption: 'Time counts from 0, warm-up included.',
      headings: ['Node', 'Cause', 'Time (s)'],
      rows: agentFailures.map(({ node, cause, slot }) => [nameOf(node), shortened(cause, 300), timeOf(slot)]),
      textColumns: 2,
    }),
    nodeTable(result, maxRows),
  ];
}
