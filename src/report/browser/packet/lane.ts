import type { ArrivalRow, FrameRow } from '../../packet/data.js';
import { type Child, shape } from '../dom.js';
import { indexUpTo } from '../rows.js';
import type { KnownNode } from './contents.js';

export const LANE_PIXELS = 42;
const STATE_BAND = { top: 4, height: 20 };
const ARRIVAL_BAND = { top: 26, height: 9 };
const LETTER_PIXELS = 6.2;

/** A state that sends is drawn as the wait that it begins with, under its frame. */
const STATE_KINDS: Record<string, string> = {
  listening: 'listening',
  receiving: 'listening',
  asleep: 'asleep',
  off: 'off',
  awaitingAck: 'awaiting',
};
/** The later lie on top. */
const KINDS = ['listening', 'asleep', 'off', 'awaiting', 'waiting', 'ack', 'control', 'message', 'received', 'lost'];

export interface TimeView {
  fromSlot: number;
  untilSlot: number;
  widthPixels: number;
}

export type LaneFrame = FrameRow | ArrivalRow;

export function kindOf(row: LaneFrame): string {
  if (row[0] === 'arrival') return row[6] === 'received' ? 'received' : 'lost';
  return row[4] === 'ack' ? 'ack' : row[4] === '' ? 'control' : 'message';
}

export function framesIn({ lane }: KnownNode, { fromSlot, untilSlot }: TimeView): LaneFrame[] {
  return lane?.frames.filter(([, slot, , slots]) => slot < untilSlot && slot + slots > fromSlot) ?? [];
}

/** One node's states and frames, as a path for each kind. Bars that touch are joined, so their number is bounded. */
export function drawLane(node: KnownNode, view: TimeView, captionOf: (row: LaneFrame) => string): Child {
  const { fromSlot, untilSlot, widthPixels } = view;
  const pixelAt = (slot: number): number =>
    Math.min(widthPixels, Math.max(0, ((slot - fromSlot) / (untilSlot - fromSlot)) * widthPixels));
  const bars = new Map(KINDS.map((kind): [string, [left: number, right: number][]] => [kind, []]));
  const captions: SVGElement[] = [];
  const add = (kind: string, start: number, end: number, caption?: () => string): void => {
    const [left, own] = [pixelAt(start), bars.get(kind) ?? []];
    const right = Math.max(pixelAt(end), left + 1);
    const last = own.at(-1);
    if (last && left <= last[1]) last[1] = Math.max(last[1], right);
    else own.push([left, right]);
    const text = right - left > 4 * LETTER_PIXELS ? caption?.() : undefined;
    if (text && (text.length + 1) * LETTER_PIXELS < right - left)
      captions.push(shape('text', { class: 'inside', x: left + 4, y: STATE_BAND.top + 14 }, text));
  };
  const states = node.lane?.states ?? [];
  for (let index = Math.max(0, indexUpTo(states, fromSlot)); states[index]?.[1] < untilSlot; index++) {
    const [, start, , state] = states[index];
    const end = states[index + 1]?.[1] ?? untilSlot;
    if (end > start) add(STATE_KINDS[state] ?? 'waiting', start, end, state === 'off' ? () => 'crashed' : undefined);
  }
  for (const row of framesIn(node, view))
    add(kindOf(row), row[1], row[1] + row[3], row[0] === 'frame' ? () => captionOf(row) : undefined);
  const paths = [...bars].map(([kind, own]) => {
    const { top, height } = kind === 'received' || kind === 'lost' ? ARRIVAL_BAND : STATE_BAND;
    const d = own.map(([left, right]) => `M${left} ${top}H${right}v${height}H${left}z`).join('');
    return own.length > 0 && shape('path', { class: `span ${kind}`, d });
  });
  return [paths, captions];
}
