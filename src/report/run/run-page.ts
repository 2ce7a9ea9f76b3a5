import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../errors.js';
import type { IdealRunResult, RunResult } from '../../measure/result.js';
import { readTrace, TRACE_FILE_NAME, type Trace } from '../../measure/trace/read-trace.js';
import type { TraceFilter } from '../../measure/trace/records.js';
import { LAYOUT_FILE_NAME } from '../../runtime/run-folder.js';
import { snrDbOf } from '../../scenario/plan/physics.js';
import type { Scenario } from '../../scenario/schema.js';
import { plural, significant, whole } from '../format.js';
import { type Html, html } from '../html.js';
import { type Page, scenarioCard, sideBySide } from '../page.js';
import { buildReplay, type ReplayRequest } from '../replay/build-replay.js';
import { replayParts } from '../replay/replay-card.js';
import { breachesOf } from '../weak-spots.js';
import { agentName, factsOf, titleOf } from './describe-scenario.js';
import { mapLimitsFor } from './map-chart.js';
import { readSavedLayout } from './read-run.js';
import { adorpCard, knowledgeAndDelayCards, mapCard } from './run-charts.js';
import { detailTables, headlineTiles } from './run-tables.js';

export type SlotSpan = Record<'firstSlot' | 'lastSlot', number>;

export interface RunPage extends Page {
  /** The slots that the page holds of a trace, and those of the whole; with their length where users count in seconds. */
  replay?: { data: SlotSpan; trace: SlotSpan; slotSeconds?: number };
}

/** What a kind of radio gives the page of a trace that has no result. */
export type TraceParts = Omit<RunPage, 'kind' | 'title' | 'warnings'>;

export async function runPage(folder: string, result: IdealRunResult, request: ReplayRequest): Promise<RunPage> {
  const { scenario, nodes, slots, agents } = result;
  const layout = readSavedLayout(folder);
  const hasLayout = layout?.nodes.length === nodes;
  const warnings = hasLayout ? [] : [`There is no map: ${LAYOUT_FILE_NAME} is missing, or of another run.`];
  const overview = [headlineTiles(result), await adorpCard(result)];
  const details = [
    await knowledgeAndDelayCards(result),
    detailTables(result),
    sideBySide([
      hasLayout && (await mapCard(result, layout, mapLimitsFor(request.maxBytes))),
      scenarioCard(scenario, fingerprintNote(result)),
    ]),
  ];
  const takenBytes = Buffer.byteLength(html`${overview}${details}`.markup);
  const rest = { ...request, maxBytes: request.maxBytes - takenBytes };
  const replay = withTrace(folder, 'replay', request, warnings, (trace) => buildReplay(trace, rest, result));
  const { card, ...scripted } = replay ? await replayParts(replay) : { card: null };
  if (result.partial)
    warnings.unshift(
      `The run was interrupted: its figures are from ${whole(slots)} of ${plural(scenario.slots, 'slot')}.`,
    );
  const names = agents.map(({ agent }) => agentName(agent));
  return {
    kind: 'run',
    title: titleOf(names, 'agent', nodes),
    facts: [`${plural(slots, 'slot')} after ${whole(scenario.warmupSlots)} of warm-up`, ...idealFactsOf(scenario)],
    cautions: [...breachesOf(result), ...result.warnings],
    body: [overview, card, details],
    ...scripted,
    replay,
    warnings,
  };
}

export async function traceParts(trace: Trace, request: ReplayRequest): Promise<TraceParts> {
  const replay = buildReplay(trace, request);
  const { card, ...scripted } = await replayParts(replay);
  return { facts: idealFactsOf(trace.header.scenario), body: card, ...scripted, replay };
}

function idealFactsOf(scenario: Scenario): string[] {
  const snrDb = snrDbOf(scenario);
  const noise = snrDb === null ? 'no noise' : `SNR ${significant(snrDb)} dB at 1 m`;
  return factsOf(scenario, [`p = ${scenario.mac.pTx}`], [noise, `knowledge: ${scenario.knowledge.mode}`]);
}

export function fingerprintNote({ fingerprint }: RunResult): Html {
  return html`Fingerprint <code>${fingerprint}</code>. To repeat the run: <code>wanet run result.json</code>`;
}

/** A trace that cannot be shown costs the page only that `part`, unless the user asked for some of it. */
export function withTrace<Built>(
  folder: string,
  part: string,
  request: TraceFilter,
  warnings: string[],
  build: (trace: Trace) => Built,
): Built | undefined {
  const isAskedFor = [request.fromSlot, request.untilSlot, request.nodes].some((choice) => choice !== undefined);
  if (!isAskedFor && !existsSync(join(folder, TRACE_FILE_NAME))) return undefined;
  try {
    const trace = readTrace(folder);
    const built = build(trace);
    if (!trace.end)
      warnings.push('The trace is cut off, so its fingerprint could not be checked against the result’s.');
    return built;
  } catch (error) {
    if (isAskedFor || !(error instanceof InputError)) throw error;
    warnings.push(`There is no ${part}: ${error.message.replace(join(folder, TRACE_FILE_NAME), TRACE_FILE_NAME)}.`);
    return undefined;
  }
}
