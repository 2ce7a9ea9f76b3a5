export const CRASHED_SAMPLE = '<path class="crashed" d="M7 3l8 8m0-8l-8 8"/>';

export const REPLAY_STYLE = `
button, select, input { height: 32px; border: 1px solid #c5ced6; border-radius: 7px; background: #fff; color: inherit; font: inherit; font-size: 13.5px; }
button { min-width: 32px; padding: 0 10px; cursor: pointer; white-space: nowrap; }
button:hover:enabled { border-color: var(--blue); }
button:disabled { opacity: 0.4; cursor: default; }
button.primary { width: 72px; border-color: var(--blue); background: var(--blue); color: #fff; font-weight: 600; }
button.plain { min-width: 0; height: auto; padding: 0; border: 0; background: none; color: var(--blue); font-size: inherit; text-decoration: underline dotted; }
select, input { min-width: 0; padding: 0 6px; }
.toolbar { display: flex; flex-wrap: wrap; align-items: center; gap: 8px; margin-bottom: 10px; }
#scrub { flex: 1 1 160px; padding: 0; border: 0; accent-color: var(--blue); }
#clock { min-width: 150px; font-size: 13.5px; font-variant-numeric: tabular-nums; }
#node-choice, #message-choice { flex: 1 1 60px; width: 60px; }
.stage { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); grid-template-rows: auto 1fr; gap: 10px 24px; padding-top: 12px; border-top: 1px solid var(--rule); }
.stage .scroll { max-height: 330px; }
.stage th, .stage td { padding: 3px 6px; font-size: 12.5px; white-space: nowrap; }
.stage th[colspan] { text-align: center; }
.stage p { margin: 0 0 8px; font-size: 13.5px; }
.stage svg text { fill: var(--grey); font-size: 11px; }
.stage svg text.name { fill: var(--ink); font-weight: 600; paint-order: stroke; stroke: #fff; stroke-width: 3px; }
#slot-summary { flex: 1 1 0; margin: 0; color: var(--grey); font-size: 13px; line-height: 1.2; }
#decision { min-height: 3em; }
.inspector { grid-row: span 2; }
#field { display: block; width: 100%; cursor: pointer; user-select: none; }
#field.zoomed { touch-action: none; }
#field text.name { font-size: 10px; font-weight: 400; pointer-events: none; }
.leader { stroke: var(--grey); stroke-width: 0.6; pointer-events: none; }
.ground { fill: #fbfcfd; stroke: #aab4be; }
.grid { stroke: #edf0f3; }
.node { fill: #8c9aa5; }
.node.faint { opacity: 0.4; }
.node.sending { fill: var(--blue); }
.crashed { fill: none; stroke: var(--ink); stroke-width: 2.2; }
.link { fill: none; stroke: var(--blue); stroke-width: 1.5; }
.link.lost { stroke: var(--vermilion); stroke-dasharray: 3 3; }
.zone { fill: #0072b20d; stroke: var(--blue); stroke-opacity: 0.45; }
.ring { fill: none; stroke: var(--ink); stroke-width: 2; }
.fault { fill: #e69f0026; stroke: var(--orange); }
.hop { fill: none; stroke: var(--green); stroke-width: 3; stroke-linecap: round; stroke-linejoin: round; }
.hop.ahead { stroke-opacity: 0.4; }
.carried { fill: none; stroke: var(--green); stroke-dasharray: 2 3; }
.holder { fill: var(--green); stroke: #fff; stroke-width: 1.5; }
.twins { display: grid; grid-template-columns: 1fr 1fr; gap: 8px; }
.twins figure { margin: 0; color: var(--grey); font-size: 12px; text-align: center; }
.twins figcaption { color: var(--ink); font-size: 13px; font-weight: 600; }
.twins svg { display: block; width: 100%; max-width: 280px; margin: 0 auto; }
.neighbour { fill: var(--sky); fill-opacity: 0.7; stroke: var(--blue); stroke-width: 0.7; }
.neighbour.chosen { fill: var(--orange); fill-opacity: 1; stroke: var(--ink); stroke-width: 1.2; }
.neighbour.unknown { fill: #fff; stroke: var(--ink); stroke-width: 1; stroke-dasharray: 2 1.5; }
.neighbour.lit { stroke: var(--ink); stroke-width: 3; }
.gone { fill: none; stroke: var(--vermilion); stroke-width: 1.8; }
.choice { fill: none; stroke: var(--ink); stroke-width: 1.2; }
tr.chosen { background: #fff3d9; font-weight: 600; }
tr.ahead { color: var(--grey); }
td.score { background: linear-gradient(to right, #56b4e966 var(--share), transparent 0); }
.tag { margin-left: 5px; color: var(--grey); font-size: 11px; font-weight: 400; }
@media (max-width: 900px) { .stage { grid-template-columns: minmax(0, 1fr); } }
@media (max-width: 540px) { .stage th, .stage td { padding: 3px 4px; font-size: 11.5px; } .tag { display: block; margin: 0; } }
`;
