/** One pass over a packet radio's trace, which keeps what fits a page: timelines, logs and messages' stories. */

import { type Story, type StoryRequest, StoryTeller } from '../../measure/trace/message-story.js';
import type { Trace } from '../../measure/trace/read-trace.js';
import type { FrameRecord, ReceptionRecord } from '../../measure/trace/records.js';
import { describeTuning } from '../../radios/tuning.js';
import { shortened } from '../format.js';
import { type PackedSlots, SlotPacker } from '../replay/slot-packer.js';
import type { LaneRow, LogRow, Outage } from './data.js';

const MAX_LOG_LINE = 500;

export interface ExcerptRequest {
  fromSlot: number;
  untilSlot: number;
  /** The nodes that get a timeline, and those whose logs are kept; left out: all. */
  lanes: ReadonlySet<number>;
  loggers?: ReadonlySet<number>;
  laneBytes: number;
  logBytes: number;
  stories: StoryRequest;
}

export interface Excerpt {
  /** Of the whole trace. */
  firstSlot: number;
  lastSlot: number;
  lanes: PackedSlots | undefined;
  logs: PackedSlots | undefined;
  stories: Map<string, Story>;
  /** The nodes that the rows name. */
  named: Set<number>;
  /** By node, over the whole trace. */
  outages: Map<number, Outage[]>;
}

export function takeExcerpt(trace: Trace, request: ExcerptRequest): Excerpt {
  const { fromSlot, untilSlot } = request;
  const teller = new StoryTeller(trace.header.ids, request.stories);
  const [lanes, logs] = [new SlotPacker(request.laneBytes), new SlotPacker(request.logBytes)];
  const [named, states] = [new Set<number>(), new Map<number, string>()];
  let [firstSlot, lastSlot, isOpen] = [Number.POSITIVE_INFINITY, -1, false];
  const open = (): void => {
    isOpen = true;
    for (const [node, state] of states)
      if (request.lanes.has(node)) lanes.add(fromSlot, ['state', fromSlot, node, state]);
  };
  const outages = new Map<number, Outage[]>();
  const noteState = (node: number, slot: number, state: string): void => {
    const own = outages.get(node) ?? [];
    if (states.get(node) === 'off') own[own.length - 1][1] = slot;
    if (state === 'off') own.push([slot, null]);
    outages.set(node, own);
    states.set(node, state);
  };
  for (const record of trace.records()) {
    const { type, slot, node } = record;
    [firstSlot, lastSlot] = [Math.min(firstSlot, slot), slot];
    teller.read(record);
    if (slot >= fromSlot && !isOpen) open();
    if (type === 'state') noteState(node, slot, record.state);
    if (slot < fromSlot || slot >= untilSlot) continue;
    if (type === 'log' && (request.loggers?.has(node) ?? true)) {
      const row: LogRow = ['log', slot, node, shortened(record.text, MAX_LOG_LINE)];
      if (logs.add(slot, row)) named.add(node);
    }
    if (!request.lanes.has(node)) continue;
    if (type === 'state') lanes.add(slot, ['state', slot, node, record.state] satisfies LaneRow);
    if ((type === 'frame' || type === 'reception') && lanes.add(slot, rowOf(record)))
      named.add(type === 'frame' ? (record.to ?? node) : record.from);
  }
  return { firstSlot, lastSlot, lanes: lanes.finish(), logs: logs.finish(), stories: teller.finish(), named, outages };
}

function rowOf(record: FrameRecord | ReceptionRecord): LaneRow {
  const { slot, node } = record;
  const holds = record.isAck ? 'ack' : record.messages.join(', ');
  if (record.type === 'frame')
    return [
      'frame',
      slot,
      node,
      record.endSlot - slot,
      holds,
      record.to,
      record.byteCount,
      record.tuning ? describeTuning(record.tuning) : '',
    ];
  const { startSlot, from, outcome, signalDbm } = record;
  const level = signalDbm === null ? null : Math.round(10 * signalDbm) / 10;
  return ['arrival', startSlot, node, slot - startSlot, holds, from, outcome, level];
}
