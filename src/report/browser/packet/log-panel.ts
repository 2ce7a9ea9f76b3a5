import { fixed } from '../../format.js';
import type { LogRow } from '../../packet/data.js';
import { nameOf } from '../../packet/words.js';
import { byId, fill } from '../dom.js';
import { type Contents, listOf, rowOf } from './contents.js';
import type { Timeline } from './timeline.js';

/** The stacks' logs, filtered by text and by what the timeline shows. */
export function showLogs({ logs, byAddress, data }: Contents, timeline: Timeline): void {
  const [search, follows] = ['log-search', 'log-follows'].map(byId<HTMLInputElement>);
  const lineOf = ([, slot, node, text]: LogRow): HTMLElement => {
    const [id, time] = [byAddress.get(node)?.id ?? `#${node}`, fixed(slot * data.slotSeconds, 6)];
    return rowOf([timeline.linkTo(time, [id], slot) ?? time, nameOf(id), text]);
  };
  const draw = (): void => {
    const wanted = search.value.toLowerCase();
    const { fromSlot, untilSlot } = timeline.view;
    const shown = new Set(timeline.nodes.map(({ address }) => address));
    const lines = logs.filter(
      ([, slot, node, text]) =>
        (!follows.checked || (shown.has(node) && slot >= fromSlot && slot <= untilSlot)) &&
        text.toLowerCase().includes(wanted),
    );
    fill(byId('log-list'), listOf('line', ['Time (s)', 'Node', 'Text'], lines, lineOf));
  };
  for (const control of [search, follows]) control.addEventListener('input', draw);
  timeline.onChange = () => follows.checked && draw();
  draw();
}
