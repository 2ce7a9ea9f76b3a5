/** The cards that the page's script brings to life. */

import { plural, whole } from '../format.js';
import { type Content, type Html, html, jsonElement } from '../html.js';
import { card, emptyNote, legendOf } from '../page.js';
import { CRASHED_SAMPLE } from '../replay/replay-style.js';
import type { Explorer } from './build-explorer.js';
import { EXPLORER_ELEMENT_ID } from './data.js';
import { clockOf } from './words.js';

const bar = (kind: string): string => `<path class="span ${kind}" d="M1 2h20v10h-20z"/>`;

const LANE_LEGEND: [sample: string, meaning: string][] = [
  [bar('message'), 'sends a message'],
  [bar('control'), 'a control frame'],
  [bar('ack'), 'an acknowledgement'],
  [bar('waiting'), 'backs off, senses or turns around'],
  [bar('awaiting'), 'awaits an acknowledgement'],
  [bar('listening'), 'listens'],
  [bar('asleep'), 'sleeps'],
  [bar('off'), 'crashed'],
  [bar('received'), 'below: a frame for it arrives'],
  [bar('lost'), 'is lost'],
];

const MAP_LEGEND: [sample: string, meaning: string][] = [
  ['<path class="hop" d="M1 7H21"/>', 'a frame with it arrived'],
  ['<path class="link lost" d="M1 7H21"/>', 'was lost'],
  ['<circle class="ring" cx="11" cy="7" r="5"/>', 'last seen here'],
];

export interface Totals {
  nodes: number;
  /** Unknown without a result. */
  undelivered?: number;
}

export function explorerCards(explorer: Explorer, totals: Totals): Html {
  const { data, messages, excerpt } = explorer;
  return html`<p id="explorer-status" class="empty">Messages, radio timelines and logs need JavaScript.</p>
    <div id="explorer" hidden>
      ${messages.length > 0 && messageCard(explorer, totals)}
      ${excerpt ? [timelineCard(explorer, totals), logCard(explorer)] : untracedCard()}
    </div>
    ${jsonElement(EXPLORER_ELEMENT_ID, data)}`;
}

function messageCard({ messages, excerpt, isTraceWhole }: Explorer, { undelivered }: Totals): Html {
  const shown = messages.filter(({ fate }) => fate !== 'delivered' && fate !== 'unknown').length;
  const caption = [
    'Choose a message, or click a node for its messages and its timeline. In a list, the arrow keys move and Enter chooses. ',
    shown < (undelivered ?? 0) &&
      html`<strong id="messages-note">The page holds ${whole(shown)} of the ${whole(undelivered)} undelivered messages.</strong> For others, use <code>--seconds</code> or <code>--nodes</code>, or <code>wanet trace DIR --undelivered</code>. `,
    excerpt && undelivered !== undefined && 'Of the delivered ones, the page has the first that were made. ',
    !excerpt && html`For each frame and why it was lost, run again with <code>--trace</code>.`,
    excerpt && !isTraceWhole && 'The trace has only some nodes or slots, so steps may be missing.',
  ];
  return card(
    undelivered === 0 ? 'How messages travelled' : 'Why did this message not arrive?',
    caption,
    html`<div class="stage">
      <div>
        <div class="toolbar">
          <select id="fate-choice" aria-label="Fate"></select>
          <input id="message-search" type="search" aria-label="A node or a message" placeholder="node or message" autocomplete="off">
          <button id="zoom-in" aria-label="Zoom in">+</button><button id="zoom-out" aria-label="Zoom out">−</button>
        </div>
        <svg id="field" role="img" aria-label="The message’s way"></svg>
        ${legendOf([...MAP_LEGEND.slice(excerpt ? 0 : 2), [CRASHED_SAMPLE, isTraceWhole ? 'down while it travelled' : 'down at the end']])}
      </div>
      <div><p id="list-note" class="more" aria-live="polite"></p><div id="message-list"></div><div id="message-answer" aria-live="polite"></div></div>
    </div>`,
  );
}

function timelineCard({ data, excerpt, laneCount }: Explorer, { nodes }: Totals): Content {
  if (!data.lanes || !excerpt) return null;
  const { firstSlot, lastSlot } = data.lanes;
  const spanOf = (...ends: number[]): string => ends.map((slot) => clockOf(slot * data.slotSeconds)).join(' to ');
  const caption = [
    'Drag to pan; zoom with the buttons, a double click, or Ctrl and the wheel. ',
    (firstSlot > excerpt.firstSlot || lastSlot < excerpt.lastSlot) &&
      html`<strong id="window-note">This is a window: ${spanOf(firstSlot, lastSlot)} of the trace’s ${spanOf(excerpt.firstSlot, excerpt.lastSlot)}.</strong> For another, use <code>wanet report DIR --seconds FROM..UNTIL</code>. `,
    laneCount < nodes &&
      html`<strong id="nodes-note">It holds ${whole(laneCount)} of the ${plural(nodes, 'node')}.</strong> To choose among the traced ones, use <code>--nodes A,B</code>.`,
  ];
  return card(
    'Radio timeline',
    caption,
    html`<div class="toolbar" id="timeline-tools">
        <input id="lane-choice" list="lane-ids" aria-label="Add a node" placeholder="add a node" autocomplete="off">
        <datalist id="lane-ids"></datalist>
        <span id="lane-chips"></span>
        <button id="earlier-frame">‹ Frame</button><button id="later-frame">Frame ›</button>
        <button id="time-in" aria-label="Zoom in">+</button><button id="time-out" aria-label="Zoom out">−</button>
        <button id="time-all">All</button>
      </div>
      <p id="timeline-note" class="answer unknown" aria-live="polite" hidden></p>
      <svg id="lanes" role="img" aria-label="The chosen nodes’ radios over time"></svg>
      ${legendOf(LANE_LEGEND)}
      <div id="frame-list"></div>`,
  );
}

function logCard({ data, excerpt }: Explorer): Html {
  const logs = excerpt?.logs;
  if (!logs)
    return card('Logs', 'What the stacks wrote.', emptyNote('The stacks logged nothing in these nodes and slots.'));
  return card(
    'Logs',
    [
      'What the stacks wrote. A line’s time leads to the timeline. ',
      logs.isFull &&
        html`<strong id="logs-note">They are cut after ${clockOf(logs.lastSlot * data.slotSeconds)}.</strong> For later lines, use <code>--seconds FROM..</code>`,
    ],
    html`<div class="toolbar">
        <input id="log-search" type="search" aria-label="Text to find" placeholder="text to find" autocomplete="off">
        <label><input id="log-follows" type="checkbox" autocomplete="off"> only the timeline’s nodes and time</label>
      </div>
      <div id="log-list"></div>`,
  );
}

function untracedCard(): Html {
  return card(
    'Radio timeline and logs',
    '',
    emptyNote(html`These need a trace: <code>wanet run result.json --out DIR --trace</code>`),
  );
}
