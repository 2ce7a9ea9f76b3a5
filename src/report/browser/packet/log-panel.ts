import { fixed } from '../../format.js';
import type { LogRow } from '../../packet/data.js';
import { byId, fill } from '../dom.js';
import { keep, opening } from '../fragment.js';
import { type Contents, isFound, listOf, rowOf } from './contents.js';
import type { Timeline } from './timeline.js';

/** The stacks' logs, filtered by text and by what the timeline shows. */
export function showLogs({ logs, byAddress, data, nameOf }: Contents, timeline: Timeline): void {
  const [search, follows] = ['log-search', 'log-follows'].map(byId<HTMLInputElement>);
  const idOf = (node: number): string => byAddress.get(node)?.id ?? `#${node}`;
  const timeOf = (slot: number): string => fixed(slot * data.slotSeconds, 6);
  const lineOf = ([, slot, node, text]: LogRow): HTMLElement =>
    rowOf([timeline.linkTo(timeOf(slot), [idOf(node)], slot) ?? timeOf(slot), nameOf(idOf(node)), text]);
  search.value = opening.get('log') ?? '';
  const draw = (): void => {
    keep({ log: search.value });
    const { fromSlot, untilSlot } = timeline.view;
    const shown = new Set(timeline.nodes.map(({ address }) => address));
    const lines = logs.filter(
      ([, slot, node, text]) =>
        (!follows.checked || (shown.has(node) && slot >= fromSlot && slot <= untilSlot)) &&
        isFound(search.value, [text, idOf(node), nameOf(idOf(node)), timeOf(slot)]),
    );
    fill(byId('log-list'), listOf('line', ['Time (s)', 'Node', 'Text'], lines, lineOf));
  };
  for (const control of [search, follows]) control.addEventListener('input', draw);
  timeline.onChange = () => follows.checked && draw();
  draw();
}
