/** The replay's script. It runs in the reader's browser, and reads only what the page holds. */

import { messageOf } from '../../errors.js';
import { plural, whole } from '../format.js';
import { REPLAY_ELEMENT_ID } from '../replay/data.js';
import { byId, element, fill } from './dom.js';
import { Field, faultsIn } from './field.js';
import type { Focus } from './focus.js';
import { keep, opening, openingNumber } from './fragment.js';
import { journeyLabel, messagePanel } from './message-panel.js';
import { nodePanel } from './node-panel.js';
import { Player } from './player.js';
import { Recording } from './recording.js';
import { indexUpTo } from './rows.js';
import { sortTables } from './sort-tables.js';

function summaryOf(recording: Recording, slot: number): string {
  const transmissions = recording.transmissionsIn(slot);
  const heard = transmissions.filter(([, , , , , isHeard]) => isHeard).length;
  const faults = [...new Set(faultsIn(recording, slot).map(({ type }) => type))];
  const acting = faults.length > 0 ? ` Faults now: ${faults.join(', ')}.` : '';
  return `${plural(transmissions.length, 'transmission')}, ${whole(heard)} to a relay that listens.${acting}`;
}

/** The slots of the node's decisions before and after the one on show. */
function decisionsAround(recording: Recording, { node, slot }: Focus): (number | undefined)[] {
  const decisions = node === undefined ? [] : recording.node(node).decisions;
  const shown = indexUpTo(decisions, slot);
  return [decisions[shown - 1]?.[1], decisions[shown + 1]?.[1]];
}

function start(recording: Recording): void {
  const { data, nodes, journeys } = recording;
  const nodeChoice = byId<HTMLInputElement>('node-choice');
  const messageChoice = byId<HTMLSelectElement>('message-choice');
  const jumps = ['earlier-decision', 'later-decision'].map(byId<HTMLButtonElement>);
  const field = new Field(recording, refocus);
  const player = new Player(data, refocus);
  let focus: Focus = { slot: data.firstSlot };

  function addressOf(id: string | null): number | undefined {
    const find = (fold: (text: string) => string) =>
      [...nodes].find(([, node]) => id !== null && fold(node.id) === fold(id));
    return (find(String) ?? find((text) => text.toLowerCase()))?.[0];
  }

  function refocus(change: Partial<Focus>): void {
    focus = { ...focus, ...change };
    keep({ ...focus, node: nodes.get(focus.node ?? -1)?.id });
    player.show(focus.slot);
    field.draw(focus);
    byId('slot-summary').textContent = summaryOf(recording, focus.slot);
    fill(byId('node-panel'), nodePanel(recording, focus, refocus));
    fill(byId('message-panel'), messagePanel(recording, focus, refocus));
    if (change.node !== undefined) nodeChoice.value = recording.node(change.node).id;
    if (change.message !== undefined) messageChoice.value = change.message;
    for (const [side, slot] of decisionsAround(recording, focus).entries()) jumps[side].disabled = slot === undefined;
  }

  fill(
    byId('node-ids'),
    data.nodes.map(([, id, , , isTraced]) => isTraced && element('option', { value: id })),
  );
  nodeChoice.addEventListener('input', () => {
    const typed = nodeChoice.value;
    refocus({ node: addressOf(typed) });
    nodeChoice.value = typed;
  });
  for (const [side, jump] of jumps.entries())
    jump.addEventListener('click', () => refocus({ slot: decisionsAround(recording, focus)[side] ?? focus.slot }));

  fill(
    messageChoice,
    element('option', { value: '' }, journeys.size > 0 ? `Follow one of ${whole(journeys.size)}…` : 'None to follow'),
    [...journeys].map(([message, journey]) => element('option', { value: message }, journeyLabel(recording, journey))),
  );
  messageChoice.addEventListener('change', () => {
    const stops = journeys.get(messageChoice.value)?.stops ?? [];
    const stop = stops.find(({ slot }) => slot >= data.firstSlot && slot <= data.lastSlot);
    refocus({ message: messageChoice.value, ...(stop && { slot: stop.slot, node: stop.from ?? stop.node }) });
  });

  byId('replay-status').hidden = true;
  byId('replay').hidden = false;
  const [, slot = data.firstSlot, node] = recording.openingTransmission() ?? [];
  const kept = openingNumber('slot');
  const message = opening.get('message') ?? '';
  refocus({
    slot: Math.min(data.lastSlot, Math.max(data.firstSlot, Math.round(kept ?? slot))),
    node: addressOf(opening.get('node')) ?? (kept === undefined ? node : undefined),
    ...(journeys.has(message) && { message }),
  });
}

sortTables();
byId('replay-status').textContent = 'Unpacking the replay…';
Recording.open(JSON.parse(byId(REPLAY_ELEMENT_ID).textContent))
  .then(start)
  .catch((error) => {
    byId('replay-status').textContent = `This browser cannot show the replay: ${messageOf(error)}`;
    throw error;
  });
