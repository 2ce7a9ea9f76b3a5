import { fixed, NOTHING, plural, significant, whole } from '../format.js';
import type { Decibels, Decision, Neighbour, Transmission } from '../replay/data.js';
import { action, type Child, element, scrollingTable } from './dom.js';
import type { Focus, Refocus } from './focus.js';
import type { Recording } from './recording.js';
import { indexUpTo } from './rows.js';
import { zonePlots } from './zone-plots.js';

const level = (decibels: Decibels): string => (decibels === null ? '−∞' : fixed(decibels, 1));
const hint = (...text: Child[]): HTMLElement => element('p', { class: 'empty' }, text);

/** The node's last decision up to the slot in focus. */
export function nodePanel(recording: Recording, { slot, node }: Focus, refocus: Refocus): Child {
  if (node === undefined) return hint('Click a node on the map, or type its id.');
  const { id, isTraced, decisions, transmissions } = recording.node(node);
  if (!isTraced) return hint(`This page does not hold the decisions of node ${id}.`);
  if (recording.isDown(node, slot)) return hint(`Node ${id} has crashed, and is off in this slot.`);
  if (decisions.length === 0) return hint(`Node ${id} decides nothing in this window.`);
  const decision = decisions[indexUpTo(decisions, slot)];
  if (!decision) {
    const [, firstSlot] = decisions[0];
    const goThere = action(`slot ${whole(firstSlot)}`, () => refocus({ slot: firstSlot }));
    return hint(`Node ${id} first decides in `, goThere, ' of this window.');
  }
  const transmission = transmissions[indexUpTo(transmissions, slot)];
  return [
    element(
      'p',
      { id: 'decision' },
      choiceOf(recording, decision, slot),
      transmission && outcomeOf(recording, transmission, decision, refocus),
    ),
    zonePlots(recording, decision),
    decision[9].length > 0 && candidateTable(recording, decision, refocus),
  ];
}

function choiceOf(recording: Recording, decision: Decision, now: number): Child {
  const [, slot, node, relay, x, y, believedX, believedY, , neighbours, overridden] = decision;
  const known = neighbours.filter(([, , , , , belief]) => belief).length;
  const misplacement = Math.hypot(believedX - x, believedY - y);
  return [
    `In slot ${whole(slot)}${slot < now ? `, ${plural(now - slot, 'slot')} ago` : ''}, ${recording.node(node).id} chose `,
    element('strong', {}, relay === null ? 'no relay' : recording.node(relay).id),
    ` among ${plural(known, 'known neighbour')}. `,
    overridden !== undefined &&
      `That was the forwarding rule: it overrode the agent, which chose ${recording.node(overridden).id}. `,
    misplacement > 0 && `It misplaced itself by ${significant(misplacement, 3)} m. `,
  ];
}

/** Slow routing code transmits later than it decides, and perhaps on an older decision. */
function outcomeOf(recording: Recording, transmission: Transmission, decision: Decision, refocus: Refocus): Child {
  const [, slot, , relay, message, isHeard, sinrDb, rate] = transmission;
  const isOwn = slot === decision[1] && relay === decision[3];
  const opening = isOwn ? 'It sent ' : `Its last transmission, in slot ${whole(slot)}, was `;
  if (relay === null) return `${opening}a beacon alone.`;
  const canFollow = message !== null && recording.journeys.has(message);
  return [
    opening,
    message === null ? 'no message' : ['message ', canFollow ? action(message, () => refocus({ message })) : message],
    !isOwn && ` for ${recording.node(relay).id}`,
    isHeard ? `: SINR ${level(sinrDb)} dB, ${significant(rate, 3)} bit/s/Hz.` : ', and the relay was not listening.',
  ];
}

function candidateTable(recording: Recording, decision: Decision, refocus: Refocus): HTMLElement {
  const [, , , relay, , , , , hasScores, neighbours, overridden] = decision;
  const scores = neighbours.flatMap(([, , , , , belief]) => belief?.[5] ?? []);
  const [least, most] = [Math.min(0, ...scores), Math.max(...scores)];
  const rank = ([address, , , , , belief]: Neighbour): number =>
    address === relay ? Number.MAX_VALUE : (belief?.[5] ?? (belief ? -1e307 : -1e308));

  const row = ([address, dx, dy, gainDb, inZone, belief]: Neighbour): HTMLElement => {
    const [believedDx = 0, believedDy = 0, believedGainDb = null, ageSlots, correlation, score = null] = belief ?? [];
    const share = score === null || most === least ? 0 : (100 * (score - least)) / (most - least);
    const tags = [
      address === relay && 'relay',
      address === overridden && 'agent’s choice',
      !belief && 'unknown',
      !inZone && 'gone',
    ];
    const figures = [
      belief ? level(believedGainDb) : NOTHING,
      level(gainDb),
      belief ? significant(Math.hypot(believedDx, believedDy), 3) : NOTHING,
      significant(Math.hypot(dx, dy), 3),
      whole(ageSlots),
      fixed(correlation, 2),
    ];
    const line = element(
      'tr',
      { class: address === relay ? 'chosen' : '' },
      element(
        'td',
        {},
        action(recording.node(address).name, () => refocus({ node: address })),
        tags.map((tag) => tag && element('span', { class: 'tag' }, tag)),
      ),
      element(
        'td',
        { class: 'number score', style: `--share: ${share}%` },
        score === null && belief && hasScores ? 'ruled out' : significant(score),
      ),
      figures.map((figure) => element('td', { class: 'number' }, figure)),
    );
    const light = (isLit: boolean) => (): void => {
      for (const dot of document.querySelectorAll(`[data-address="${address}"]`)) dot.classList.toggle('lit', isLit);
    };
    line.addEventListener('pointerenter', light(true));
    line.addEventListener('pointerleave', light(false));
    return line;
  };

  const single = (text: string, title: string): HTMLElement =>
    element('th', { rowspan: 2, class: 'number', title }, text);
  const pair = ['believed', 'true'];
  const head = [
    element(
      'tr',
      {},
      element('th', { rowspan: 2 }, 'Node'),
      single('Score', 'By the node’s routing metric'),
      ['Gain (dB)', 'Distance (m)'].map((text) => element('th', { colspan: 2 }, text)),
      element('th', { class: 'number' }, 'Age'),
      single('Corr.', 'The correlation that the node expects between its estimate and the channel'),
    ),
    element(
      'tr',
      {},
      [...pair, ...pair, '(slots)'].map((text) => element('th', { class: 'number' }, text)),
    ),
  ];
  return scrollingTable(head, [...neighbours].sort((a, b) => Math.sign(rank(b) - rank(a))).map(row));
}
