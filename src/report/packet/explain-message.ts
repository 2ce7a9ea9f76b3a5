import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../errors.js';
import { NO_WRAP } from '../../math/plane.js';
import { unlistedCountOf } from '../../measure/packet/undelivered.js';
import { isPacketResult, type PacketRunResult } from '../../measure/result.js';
import { StoryTeller } from '../../measure/trace/message-story.js';
import { readTrace, TRACE_FILE_NAME, type Trace } from '../../measure/trace/read-trace.js';
import { isPacketRadio } from '../../radios/catalogue.js';
import { RESULT_FILE_NAME } from '../../runtime/run-folder.js';
import { zoneGraph } from '../../scenario/plan/zone-graph.js';
import { whole } from '../format.js';
import { checkSameRun } from '../replay/same-run.js';
import { readResult } from '../run/read-run.js';
import type { NameOf } from '../short-names.js';
import { backgroundOf, type ExplainedMessage, explain } from './answer.js';

export interface MessageExplanation extends ExplainedMessage {
  format: 'wanet-message';
  version: 1;
  slotSeconds: number;
  /** What the answer lacks, and why. */
  warnings: string[];
}

/** Once its records have run out. */
export function isWhole({ header: { filter }, end }: Trace): boolean {
  return end !== undefined && !filter.nodes && !filter.fromSlot && (filter.untilSlot ?? end.slots) >= end.slots;
}

export function readPacketResult(folder: string): PacketRunResult | undefined {
  const result = existsSync(join(folder, RESULT_FILE_NAME)) ? readResult(folder) : undefined;
  return result && isPacketResult(result) ? result : undefined;
}

/** Follows one message through a trace, or a run's folder. An undelivered one on a packet radio needs no trace. */
export function explainMessage(path: string, message: string): MessageExplanation {
  if (!/^\d+:\d+$/.test(message)) throw new InputError(`a message is named STREAM:SEQUENCE, as 3:0, not "${message}"`);
  const result = statSync(path, { throwIfNoEntry: false })?.isDirectory() ? readPacketResult(path) : undefined;
  const trace = result && !existsSync(join(path, TRACE_FILE_NAME)) ? undefined : readTrace(path);
  const teller = new StoryTeller(trace?.header.ids ?? [], { messages: new Map([[message, undefined]]) });
  for (const record of trace?.records() ?? []) teller.read(record);
  if (trace && result) checkSameRun(trace, result);
  const story = teller.finish().get(message);
  const undelivered = result?.undelivered.find((other) => other.message === message);
  if (!story && !undelivered) throw new InputError(`${path}: ${whyUnknown(message, result, trace)}`);
  const { slotSeconds } = (result ?? (trace as Trace).header).scenario;
  const isTraceWhole = trace !== undefined && isWhole(trace);
  const background = backgroundOf(result, trace?.header.ids ?? []);
  const explained = explain(message, { ...background, slotSeconds, undelivered, story, isTraceWhole });
  const apart = trace && explained.fate === 'unknown' ? apartOnIdealRadio(trace, explained, background.nameOf) : [];
  const gap = trace
    ? (trace.cutOff ?? 'the trace has only some nodes or slots, so steps may be missing')
    : 'the run has no trace: for each frame and why it was lost, run again with --trace';
  return {
    format: 'wanet-message',
    version: 1,
    slotSeconds,
    ...explained,
    answer: [...apart, ...explained.answer],
    warnings: isTraceWhole ? [] : [gap],
  };
}

/** Where nodes stand still, the zones alone say whether a message can arrive. */
function apartOnIdealRadio({ header }: Trace, { source, destination }: ExplainedMessage, nameOf: NameOf): string[] {
  const { scenario, ids, x, y, period, network } = header;
  const isByDistance =
    !isPacketRadio(scenario.radio) && !scenario.channel.links && scenario.mobility.model === 'static';
  if (!isByDistance || source === null || destination === null) return [];
  const positions = { x: Float64Array.from(x), y: Float64Array.from(y) };
  const { neighbours, partOf } = zoneGraph(positions, network.zoneRadius, period ?? NO_WRAP);
  const [from, to] = [source, destination].map((id) => ids.indexOf(id));
  if (neighbours[from] === 0) return [`Nobody hears its source: node ${nameOf(source)} has no neighbour in its zone.`];
  return partOf[from] === partOf[to] ? [] : ['No chain of neighbours joins its source to its destination.'];
}

function whyUnknown(message: string, result: PacketRunResult | undefined, trace: Trace | undefined): string {
  if (trace) return `the trace holds no message ${message}`;
  const { undelivered } = result as PacketRunResult;
  const isListWhole = unlistedCountOf(result as PacketRunResult) === 0;
  const cause = isListWhole
    ? 'was delivered, or never made'
    : `is not among the first ${whole(undelivered.length)} undelivered ones`;
  return `message ${message} ${cause}. To follow it, run again with --trace`;
}
