import { counted, grouped } from '../../files/output/counts.js';
import { printable } from '../../files/output/terminal.js';
import { ratioOrNull } from '../../math/statistics.js';
import { sumOf } from '../../math/sums.js';
import type { FrameCounts, NodeResult } from '../../measure/packet/result.js';
import type { PacketRunResult } from '../../measure/result.js';
import { wakeHzOf } from '../../radios/catalogue.js';
import type { FilledRadio } from '../../radios/defaults.js';
import {
  BATTERY_MILLIAMP_HOURS,
  batteryDaysOf,
  deliveredShareOf,
  leastReached,
  refutedSplit,
  shortestBatteries,
  unheardSources,
  weakestSources,
} from '../../report/weak-spots.js';
import { describePacketSetting } from '../../scenario/plan/packet/describe-packet.js';
import { columns, figure, percent } from '../print.js';
import { knowledgeRows, stretchRows } from './knowledge-view.js';
import { breakdown, cutTable, spreadOf, threadsOf } from './run-parts.js';

const MAX_SOURCES_SHOWN = 5;
const NEXT_BATTERIES_SHOWN = 2;

function settingOf({ nodes, seconds, seed, scenario, partial }: PacketRunResult): string {
  const warmup = `after ${figure(scenario.warmupSlots * scenario.slotSeconds)} s of warm-up`;
  return [
    `${counted(nodes, 'node')}, ${figure(seconds)} s${partial ? ' (partial)' : ''} ${warmup}, seed ${seed}`,
    describePacketSetting(scenario, figure),
  ].join('\n');
}

function frameRows(name: string, { sent, received, lost }: FrameCounts): string[][] {
  const losses = Object.values(lost).reduce((sum, count) => sum + count);
  return sent > 0
    ? [[name, `${grouped(sent)} sent, ${grouped(received)} received, ${grouped(losses)} lost${breakdown(lost)}`]]
    : [];
}

/** The raw radio bypasses the MAC. */
function sendRows({ mac }: PacketRunResult): string[][] {
  const outcomes = ['succeeded', 'noAck', 'channelBusy', 'queueFull'] as const;
  if (outcomes.every((outcome) => mac[outcome] === 0)) return [];
  return [['Sends', outcomes.map((outcome) => `${grouped(mac[outcome])} ${outcome}`).join(', ')]];
}

function rateRows({ rates = [], meanRateMbps = null, scenario, ...result }: PacketRunResult): string[][] {
  const { goodputMbps = null, linkGoodputMbps = null, frames } = result;
  if (goodputMbps === null) return [];
  const ofMessages = scenario.traffic.model === 'none' ? '' : `${figure(goodputMbps, 3)} Mb/s of messages, `;
  const shares = rates.map(({ rateMbps, sent }) => `${percent(sent / frames.unicast.sent)} at ${rateMbps}`);
  return [
    ['Goodput', `${ofMessages}${figure(linkGoodputMbps, 3)} Mb/s acknowledged over all links`],
    ...(rates.length > 0 ? [['Rates, Mb/s', `mean ${figure(meanRateMbps, 3)}: ${shares.join(', ')}`]] : []),
  ];
}

/** Under lighter traffic they only repeat the load that was offered. */
function transportRows({ scenario, ...result }: PacketRunResult): string[][] {
  const { bitMetresPerSecond: overHops, deliveredBitMetresPerSecond: delivered } = result;
  if (scenario.traffic.model !== 'saturated' || delivered === null) return [];
  const hops = overHops === null ? '' : `${grouped(Math.round(overHops))} over hops, `;
  return [['Bit-metres/s', `${hops}${grouped(Math.round(delivered))} from end to end`]];
}

function broadcastRows({ broadcasts, nodes }: PacketRunResult): string[][] {
  if (!broadcasts) return [];
  const made = `${counted(broadcasts.made, 'message')}, each due at ${counted(nodes - 1, 'node')}`;
  return [['For everyone', `${made}; ${grouped(broadcasts.reachedAll)} reached them all`]];
}

function leastReachedTable(result: PacketRunResult): string[] {
  const rows = leastReached(result).map(({ id, broadcastShare = null }) => [id, percent(broadcastShare)]);
  return cutTable('sites', ['Least reached', 'Received'], rows, MAX_SOURCES_SHOWN);
}

function messageRows(result: PacketRunResult): string[][] {
  const { scenario, messages, drops, deliveryRatio, routeSetup, overhead } = result;
  if (scenario.traffic.model === 'none') return [];
  const fates = `${grouped(messages.inNetwork)} in the network, ${grouped(messages.dropped)} dropped${breakdown(drops)}`;
  const never = routeSetup.neverDelivered > 0 ? `; ${grouped(routeSetup.neverDelivered)} never delivered` : '';
  return [
    [
      'Delivered',
      `${percent(deliveryRatio)}: ${grouped(messages.delivered)} of ${grouped(messages.generated)} ${result.broadcasts ? 'due arrivals' : 'messages'}; ${fates}`,
    ],
    ...broadcastRows(result),
    ...(messages.delivered > 0
      ? [
          ['Delay, s', spreadOf(result.delaySeconds, 3)],
          ['Hops', spreadOf(result.hops, 3)],
          ...stretchRows(result),
          [
            'Airtime',
            `${figure(overhead.airtimePerDeliverySeconds, 3)} s a delivery, of all frames and acknowledgements`,
          ],
          [
            'First delivery',
            `for a source, after ${figure(routeSetup.medianSeconds, 3)} s (median), at most ${figure(routeSetup.maxSeconds, 3)} s${never}`,
          ],
        ]
      : []),
    [
      'Overhead',
      `${counted(overhead.controlFrames, 'control frame')}, ${percent(overhead.controlShare)} of the bytes; ${figure(overhead.framesPerDelivery, 3)} frames a delivery`,
    ],
  ];
}

function energyOf({ energy, scenario }: PacketRunResult): string {
  const { supplyVolts, sendingMilliamps, listeningMilliamps } = scenario.radio as FilledRadio;
  const each = energy.millijoulesPerDelivery === null ? '' : `, ${figure(energy.millijoulesPerDelivery)} mJ a delivery`;
  return `${figure(energy.meanMilliwatts)} mW a node${each}, at ${supplyVolts} V, ${sendingMilliamps} mA sending and ${listeningMilliamps} mA listening`;
}

/** Beside sleeping radios, one that keeps listening is likely on mains power, and would hide their figures. */
function splitBySleep({ scenario, perNode }: PacketRunResult): { sleepers: NodeResult[]; awake: NodeResult[] } {
  const isAwake = ({ seconds }: NodeResult): boolean => seconds.asleep === 0 && seconds.listening > 0;
  if (!wakeHzOf(scenario.radio as FilledRadio) || perNode.every(isAwake)) return { sleepers: perNode, awake: [] };
  return { sleepers: perNode.filter((node) => !isAwake(node)), awake: perNode.filter(isAwake) };
}

function sleepRows(result: PacketRunResult): string[][] {
  const wakeHz = wakeHzOf(result.scenario.radio as FilledRadio);
  if (!wakeHz) return [];
  const { sleepers, awake } = splitBySleep(result);
  const onSeconds = sumOf(sleepers, ({ seconds }) => seconds.listening + seconds.sending);
  const share = ratioOrNull(onSeconds, onSeconds + sumOf(sleepers, ({ seconds }) => seconds.asleep));
  const aside = awake.length > 0 ? `, apart from ${grouped(awake.length)} that never slept` : '';
  return [['Sleep', `radios wake at ${wakeHz} Hz, and are on ${percent(share, 2)} of the time${aside}`]];
}

function batteryRows(result: PacketRunResult): string[][] {
  const { sleepers, awake } = splitBySleep(result);
  const [first, ...others] = shortestBatteries({ ...result, perNode: sleepers });
  if (!first) return [];
  const daysOf = (node: NodeResult): string => figure(batteryDaysOf(node), 3);
  const listOf = (nodes: NodeResult[], most: number): string =>
    nodes
      .slice(0, most)
      .map((node) => `${printable(node.id)} (${daysOf(node)})`)
      .join(', ');
  const days = `${daysOf(first)} days on ${grouped(BATTERY_MILLIAMP_HOURS)} mAh`;
  const radio = awake.length > 0 ? 'sleeping radio' : 'radio';
  return [
    `${days} for the ${radio} that draws most: ${figure(first.meanMilliamps, 3)} mA at node ${printable(first.id)}`,
    others.length > 0 &&
      `then ${listOf(others, NEXT_BATTERIES_SHOWN)}; the last ends after ${daysOf(others[others.length - 1])} days`,
    awake.length > 0 &&
      `of those that never slept, the first to end is node ${listOf(shortestBatteries({ ...result, perNode: awake }), 1)}`,
  ]
    .filter((line) => line !== false)
    .map((line, index) => [index === 0 ? 'Battery' : '', line]);
}

/** Listed flows have a table of their own. */
function weakSourceTable(result: PacketRunResult): string[] {
  if (result.flows.length > 0 || result.messages.generated === 0) return [];
  const unheard = unheardSources(result);
  const rows = weakestSources(result).map((node) => [
    node.id,
    grouped(node.generated),
    percent(deliveredShareOf(node)) + (unheard.has(node.id) ? ', cut off' : ''),
  ]);
  if (rows.length === 0)
    return ['Every source delivered all of its messages. wanet layout lists the links with the least margin.'];
  return cutTable(
    'sources',
    ['Weakest sources', result.broadcasts ? 'Arrivals due' : 'Made', 'Delivered'],
    rows,
    MAX_SOURCES_SHOWN,
  );
}

export function packetView(result: PacketRunResult): string {
  const { frames, channelUse, timing } = result;
  const refuted = refutedSplit(result);
  const rows = [
    ...result.stacks.map(({ stack, nodes }) => ['Stack', `${stack} on ${counted(nodes, 'node')}`]),
    ...result.agents.map(({ agent, nodes }) => ['Agent', `${agent} on ${counted(nodes, 'node')}`]),
    ...messageRows(result),
    ...(refuted ? [['Parts', refuted]] : []),
    ...rateRows(result),
    ...transportRows(result),
    ...sendRows(result),
    ...frameRows('Unicast', frames.unicast),
    ...frameRows('Broadcast', frames.broadcast),
    ...frameRows('Acks', frames.acks),
    ...knowledgeRows(result),
    [
      'Channel',
      `a node sends ${percent(channelUse.meanDutyCycle, 2)} of the time, the busiest ${percent(channelUse.maxDutyCycle, 2)}`,
    ],
    ...sleepRows(result),
    ['Energy', energyOf(result)],
    ...batteryRows(result),
    ['Speed', `${figure(timing.runSeconds, 3)} s on ${threadsOf(timing.workers)}, ${result.interference} interference`],
    ['Fingerprint', result.fingerprint],
  ];
  const flows = result.flows.map(({ from, to, generated, deliveryRatio, delaySlots, hops }) => [
    `${from} → ${to}`,
    grouped(generated),
    percent(deliveryRatio),
    figure(delaySlots.p50 === null ? null : delaySlots.p50 * result.scenario.slotSeconds, 3),
    figure(hops.mean, 3),
  ]);
  const reported = Object.entries(result.reported).map(([name, { nodes, mean, min, max }]) => [
    name,
    ...[nodes, mean, min, max].map((value) => figure(value)),
  ]);
  return [
    settingOf(result),
    columns(rows),
    ...weakSourceTable(result),
    ...leastReachedTable(result),
    ...cutTable(
      'flows',
      ['Flow', result.broadcasts ? 'Arrivals due' : 'Made', 'Delivered', 'Median delay, s', 'Hops'],
      flows,
    ),
    ...cutTable('values', ['Reported', 'Nodes', 'Mean', 'Least', 'Most'], reported),
  ].join('\n\n');
}

export function packetComparisonView(results: Record<string, PacketRunResult>): string {
  const rows = Object.entries(results).map(([agent, { partial, deliveryRatio, delaySeconds, hops, overhead }]) => [
    partial ? `${agent} (partial)` : agent,
    percent(deliveryRatio),
    ...[delaySeconds.mean, hops.mean, overhead.framesPerDelivery].map((value) => figure(value, 3)),
  ]);
  const header = ['Agent', 'Delivered', 'Mean delay, s', 'Mean hops', 'Frames a delivery'];
  return `${settingOf(Object.values(results)[0])}\n\n${columns([header, ...rows])}`;
}
