import { DROP_CAUSES, plural, whole } from '../format.js';
import type { Journey, Stop } from '../replay/data.js';
import { action, type Child, element, headRow, scrollingTable } from './dom.js';
import type { Focus, Refocus } from './focus.js';
import type { Recording } from './recording.js';

const EVENTS: Record<string, string> = { generated: 'made', ...DROP_CAUSES };

export function journeyLabel(recording: Recording, journey: Journey): string {
  const [source, destination] = [journey.source, journey.destination].map((node) => recording.node(node).name);
  const isDelivered = journey.stops.some(({ event }) => event === 'delivered');
  const hops = plural(Math.max(...journey.stops.map(({ hops }) => hops)), 'hop');
  return `${source} → ${destination}, ${hops}${isDelivered ? ', delivered' : ''} (${journey.message})`;
}

/** Every stop of the followed message that the trace holds, inside the window or not. */
export function messagePanel(recording: Recording, { slot, message }: Focus, refocus: Refocus): Child {
  const journey = recording.journeys.get(message ?? '');
  if (!journey) return null;
  const { firstSlot, lastSlot } = recording.data;
  const nameOf = (node: number): string => recording.node(node).name;
  const row = (stop: Stop): HTMLElement => {
    const isInWindow = stop.slot >= firstSlot && stop.slot <= lastSlot;
    const cells = [
      isInWindow
        ? action(whole(stop.slot), () => refocus({ slot: stop.slot, node: stop.from ?? stop.node }))
        : [whole(stop.slot), element('span', { class: 'tag' }, 'outside the window')],
      stop.from === undefined ? nameOf(stop.node) : `${nameOf(stop.from)} → ${nameOf(stop.node)}`,
      EVENTS[stop.event] ?? stop.event,
      stop.from !== undefined && whole(stop.hops),
    ];
    return element(
      'tr',
      { class: stop.slot > slot ? 'ahead' : '' },
      cells.map((cell) => element('td', {}, cell)),
    );
  };
  const hops = journey.stops.filter(({ from }) => from !== undefined);
  const hasGaps = hops.some((stop, index) => stop.hops > (hops[index - 1]?.hops ?? 0) + 1);
  return [
    element(
      'p',
      {},
      `Made in slot ${whole(journey.bornSlot)} by ${nameOf(journey.source)}, for ${nameOf(journey.destination)}. `,
      hasGaps && 'Some of its hops are not on record.',
    ),
    scrollingTable(headRow(['Slot', 'Where', 'What', 'Hop']), journey.stops.map(row)),
  ];
}
