import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../errors.js';
import type { RunResult } from '../../measure/result.js';
import { LAYOUT_FILE_NAME } from '../../runtime/run-folder.js';
import { readTrace, TRACE_FILE_NAME } from '../../trace/read-trace.js';
import { plural, whole } from '../format.js';
import { html } from '../html.js';
import { type Page, scenarioCard, sideBySide } from '../page.js';
import { buildReplay, type Replay, type ReplayRequest } from '../replay/build-replay.js';
import { replayParts } from '../replay/replay-card.js';
import { agentName, factsOf } from './describe-scenario.js';
import { readResult, readSavedLayout } from './read-run.js';
import { adorpCard, knowledgeAndDelayCards, mapCard } from './run-charts.js';
import { detailTables, headlineTiles } from './run-tables.js';

export interface RunPage extends Page {
  replay?: Replay;
}

export async function runPage(folder: string, request: ReplayRequest): Promise<RunPage> {
  const result = readResult(folder);
  const { scenario, nodes, slots, agents } = result;
  const layout = readSavedLayout(folder);
  const hasLayout = layout?.nodes.length === nodes;
  const warnings = hasLayout ? [] : [`There is no map: ${LAYOUT_FILE_NAME} is missing, or of another run.`];
  const overview = [headlineTiles(result), await adorpCard(result)];
  const details = [
    await knowledgeAndDelayCards(result),
    detailTables(result),
    sideBySide([
      hasLayout && (await mapCard(result, layout)),
      scenarioCard(
        scenario,
        html`Fingerprint <code>${result.fingerprint}</code>. To repeat the run: <code>wanet run result.json</code>`,
      ),
    ]),
  ];
  const takenBytes = Buffer.byteLength(html`${overview}${details}`.markup);
  const replay = replayOf(folder, result, { ...request, maxBytes: request.maxBytes - takenBytes }, warnings);
  const { card, style, script } = replay ? await replayParts(replay) : { card: null, style: '', script: undefined };
  const names = agents.map(({ agent }) => agentName(agent));
  if (result.partial)
    warnings.unshift(
      `The run was interrupted: its figures are from ${whole(slots)} of ${plural(scenario.slots, 'slot')}.`,
    );
  return {
    kind: 'run',
    title: `${names.length > 3 ? plural(names.length, 'agent') : names.join(', ')} on ${plural(nodes, 'node')}`,
    facts: [`${plural(slots, 'slot')} after ${whole(scenario.warmupSlots)} of warm-up`, ...factsOf(scenario)],
    cautions: result.warnings,
    body: [overview, card, details],
    style,
    script,
    replay,
    warnings,
  };
}

/** A run that was killed leaves only its trace. */
export async function tracePage(folder: string, request: ReplayRequest): Promise<RunPage> {
  const trace = readTrace(folder);
  const { scenario, ids } = trace.header;
  const warnings = ['The folder holds a trace but no result, so this page has only the replay.'];
  const replay = buildReplay(trace, request);
  const { card, style, script } = await replayParts(replay);
  return {
    kind: 'run',
    title: `A trace of ${plural(ids.length, 'node')}`,
    facts: factsOf(scenario),
    body: [card, scenarioCard(scenario, '')],
    style,
    script,
    replay,
    warnings,
  };
}

/** A trace that cannot be shown costs the page only its replay, unless the user asked for a part of it. */
function replayOf(folder: string, result: RunResult, request: ReplayRequest, warnings: string[]): Replay | undefined {
  const isAskedFor = [request.fromSlot, request.untilSlot, request.nodes].some((choice) => choice !== undefined);
  if (!isAskedFor && !existsSync(join(folder, TRACE_FILE_NAME))) return undefined;
  try {
    const replay = buildReplay(readTrace(folder), request, result);
    if (replay.isCutOff)
      warnings.push('The trace is cut off, so its fingerprint could not be checked against the result’s.');
    return replay;
  } catch (error) {
    if (isAskedFor || !(error instanceof InputError)) throw error;
    warnings.push(`There is no replay: ${error.message.replace(join(folder, TRACE_FILE_NAME), TRACE_FILE_NAME)}.`);
    return undefined;
  }
}
