import { plural, whole } from '../format.js';
import { type Content, type Html, html, jsonElement } from '../html.js';
import { card, legendOf } from '../page.js';
import { browserScript } from './browser-script.js';
import type { Replay } from './build-replay.js';
import { REPLAY_ELEMENT_ID } from './data.js';
import { CRASHED_SAMPLE, REPLAY_STYLE } from './replay-style.js';

const LEGEND: [sample: string, meaning: string][] = [
  ['<circle class="node sending" cx="11" cy="7" r="4"/>', 'transmits'],
  ['<circle class="node" cx="11" cy="7" r="3"/>', 'does not'],
  [CRASHED_SAMPLE, 'has crashed'],
  ['<path class="link" d="M1 7H21"/>', 'to a relay that listens'],
  ['<path class="link lost" d="M1 7H21"/>', 'to one that does not'],
  ['<path class="hop" d="M1 7H21"/>', 'the followed message'],
];

/** The replay's card, with its data, and the style and script that bring it to life. */
export async function replayParts(replay: Replay): Promise<{ card: Html; style: string; script: string }> {
  const { data } = replay;
  const content = html`
    <p id="replay-status" class="empty">The replay needs JavaScript.</p>
    <div id="replay" hidden>
      <div class="toolbar">
        <button id="step-back" aria-label="One slot back" title="One slot back (←)">‹</button>
        <button id="play" class="primary">Play</button>
        <button id="step-on" aria-label="One slot on" title="One slot on (→)">›</button>
        <input id="scrub" type="range" aria-label="Slot" min="${data.firstSlot}" max="${data.lastSlot}" autocomplete="off">
        <output id="clock" for="scrub" aria-live="off"></output>
        <select id="speed" aria-label="Speed">
          ${[1, 4, 20, 100].map((speed) => html`<option value="${speed}"${speed === 4 && ' selected'}>${plural(speed, 'slot')}/s</option>`)}
        </select>
      </div>
      <div class="stage">
        <div>
          <div class="toolbar">
            <p id="slot-summary"></p>
            <button id="zoom-in" aria-label="Zoom in">+</button><button id="zoom-out" aria-label="Zoom out">−</button>
          </div>
          <svg id="field" role="img" aria-label="The network in this slot"></svg>
          ${legendOf(LEGEND)}
        </div>
        <div class="inspector">
          <div class="toolbar">
            <h3>Node</h3>
            <input id="node-choice" list="node-ids" aria-label="The node to inspect" placeholder="id" autocomplete="off">
            <datalist id="node-ids"></datalist>
            <button id="earlier-decision">‹ Earlier</button><button id="later-decision">Later ›</button>
          </div>
          <div id="node-panel"></div>
        </div>
        <div>
          <div class="toolbar"><h3>Message</h3><select id="message-choice" aria-label="The message to follow"></select></div>
          <div id="message-panel"></div>
        </div>
      </div>
    </div>
    ${jsonElement(REPLAY_ELEMENT_ID, data)}`;
  return {
    card: card('Replay', captionOf(replay), content),
    style: REPLAY_STYLE,
    script: await browserScript('main.js'),
  };
}

function captionOf({ data, trace, networkNodes, keptNodes, isCropped, unfollowedMessages }: Replay): Content {
  const slots = `slots ${whole(data.firstSlot)} to ${whole(data.lastSlot)}`;
  const isWindowed = data.firstSlot > trace.firstSlot || data.lastSlot < trace.lastSlot;
  return [
    'Click a node to see what it believes beside what is true. ',
    isWindowed
      ? html`<strong id="window-note">This is a window: ${slots} of the trace’s ${whole(trace.firstSlot)} to ${whole(trace.lastSlot)}.</strong> For another, use <code>wanet report DIR --slots FIRST..LAST</code>. `
      : `The replay holds every slot of the trace: ${slots}. `,
    keptNodes < networkNodes &&
      html`<strong id="nodes-note">It holds the decisions of ${whole(keptNodes)} of the ${plural(networkNodes, 'node')}${isCropped && ', around the middle'}.</strong> `,
    isCropped && html`For others, use <code>--nodes A,B</code>. `,
    data.moves && 'A moving node is drawn where the trace last saw it. ',
    unfollowedMessages > 0 && `The hops of ${plural(unfollowedMessages, 'message')} did not fit.`,
  ];
}
