import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { unlistedCountOf } from '../../measure/packet/undelivered.js';
import type { PacketRunResult } from '../../measure/result.js';
import { TRACE_FILE_NAME, type Trace } from '../../measure/trace/read-trace.js';
import type { PacketRadioSettings } from '../../radios/catalogue.js';
import { LAYOUT_FILE_NAME, type SavedLayout } from '../../runtime/run-folder.js';
import { hasPositions } from '../../scenario/check-links.js';
import { describeRadioParameters } from '../../scenario/plan/packet/describe-packet.js';
import type { Scenario } from '../../scenario/schema.js';
import { significant } from '../format.js';
import { html } from '../html.js';
import { scenarioCard } from '../page.js';
import { browserScript } from '../replay/browser-script.js';
import type { ReplayRequest } from '../replay/build-replay.js';
import { REPLAY_STYLE } from '../replay/replay-style.js';
import { agentName, factsOf, titleOf } from '../run/describe-scenario.js';
import { mapLimitsFor } from '../run/map-chart.js';
import { readSavedLayout } from '../run/read-run.js';
import { fingerprintNote, type RunPage, type TraceParts, withTrace } from '../run/run-page.js';
import { cautionsOf } from '../weak-spots.js';
import { buildExplorer, type Explorer } from './build-explorer.js';
import { explorerCards } from './explorer-cards.js';
import { EXPLORER_STYLE } from './explorer-style.js';
import { knowledgeCards } from './knowledge-cards.js';
import { airtimeCard, delayAndHopCards, deliveryCard } from './packet-charts.js';
import { mapCards } from './packet-maps.js';
import { lossTables, packetTables, packetTiles } from './packet-tables.js';
import { weakSpotCards } from './site-tables.js';
import { durationOf } from './words.js';

/** However large the charts are, the script gets this share of the page. */
const LEAST_SHARE = 0.25;

export async function packetPage(folder: string, result: PacketRunResult, request: ReplayRequest): Promise<RunPage> {
  const { scenario, nodes, seconds, stacks } = result;
  const saved = readSavedLayout(folder);
  const isOwn = saved?.nodes.length === nodes && saved.nodes.every(({ id }, node) => id === result.perNode[node].id);
  const warnings = isOwn ? [] : [`There is no map: ${LAYOUT_FILE_NAME} is missing, or of another run.`];
  const sources = { layout: isOwn ? saved : ringOf(result), hasPositions: isOwn && !saved.isGraphLayout, result };
  const overview = [
    packetTiles(result),
    weakSpotCards(result),
    isOwn && (await mapCards(result, saved, mapLimitsFor(request.maxBytes))),
    await deliveryCard(result),
    await airtimeCard(result),
    lossTables(result),
    await knowledgeCards(result, isOwn ? saved : undefined, mapLimitsFor(request.maxBytes)),
  ];
  const details = [
    await delayAndHopCards(result),
    packetTables(result, mapLimitsFor(request.maxBytes).rows),
    scenarioCard(scenario, fingerprintNote(result)),
  ];
  const takenBytes = Buffer.byteLength(html`${overview}${details}`.markup);
  const rest = { ...request, maxBytes: Math.max(request.maxBytes - takenBytes, LEAST_SHARE * request.maxBytes) };
  const explorer =
    (existsSync(join(folder, TRACE_FILE_NAME)) &&
      withTrace(folder, 'radio timeline', request, warnings, (trace) => buildExplorer({ ...sources, trace }, rest))) ||
    buildExplorer(sources, rest);
  const timeOf = (slots: number): string => durationOf(slots * scenario.slotSeconds);
  if (result.partial)
    warnings.unshift(
      `The run was interrupted: its figures are from ${durationOf(seconds)} of ${timeOf(scenario.slots)}.`,
    );
  const names = [...new Set(stacks.map(({ stack }) => agentName(stack)))];
  return {
    kind: 'run',
    title: titleOf(names, 'stack', nodes),
    facts: [`${durationOf(seconds)} after ${timeOf(scenario.warmupSlots)} of warm-up`, ...packetFactsOf(scenario)],
    cautions: cautionsOf(result),
    body: [
      overview,
      explorerCards(explorer, { nodes, undelivered: result.undelivered.length + unlistedCountOf(result) }),
      details,
    ],
    warnings,
    ...(await scriptedParts(explorer)),
  };
}

export async function packetTraceParts(trace: Trace, request: ReplayRequest): Promise<TraceParts> {
  const { scenario, ids, x, y, period } = trace.header;
  const layout = { period, nodes: ids.map((id, node) => ({ id, x: x[node], y: y[node] })) };
  const explorer = buildExplorer({ layout, hasPositions: hasPositions(scenario), trace }, request);
  return {
    facts: packetFactsOf(scenario),
    body: explorerCards(explorer, { nodes: ids.length }),
    ...(await scriptedParts(explorer)),
  };
}

function packetFactsOf(scenario: Scenario): string[] {
  const radio = scenario.radio as PacketRadioSettings;
  const receiving = [`${significant(scenario.channel.linkBudget?.txPowerDbm)} dBm`, `carrier sense: ${radio.cca}`];
  return factsOf(scenario, [radio.model, ...describeRadioParameters(radio)], receiving);
}

/** Somewhere to draw a message's way. */
function ringOf({ perNode, network }: PacketRunResult): Pick<SavedLayout, 'period' | 'nodes'> {
  const nodes = perNode.map(({ id }, node) => {
    const angle = (2 * Math.PI * node) / perNode.length;
    return { id, x: network.zoneRadius * Math.cos(angle), y: network.zoneRadius * Math.sin(angle) };
  });
  return { period: null, nodes };
}

async function scriptedParts({ data, excerpt }: Explorer): Promise<Pick<RunPage, 'style' | 'script' | 'replay'>> {
  const { lanes, slotSeconds } = data;
  const trace = excerpt && { firstSlot: excerpt.firstSlot, lastSlot: excerpt.lastSlot };
  const replay = lanes && trace ? { data: lanes, trace, slotSeconds } : undefined;
  return { style: REPLAY_STYLE + EXPLORER_STYLE, script: await browserScript('packet/main.js'), replay };
}
