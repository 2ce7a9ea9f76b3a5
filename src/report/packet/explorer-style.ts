export const EXPLORER_STYLE = `
#explorer { display: grid; grid-template-columns: minmax(0, 1fr); gap: 16px; }
#explorer .stage { grid-template-rows: auto; }
#explorer th, #explorer td { padding: 3px 6px; font-size: 12.5px; white-space: nowrap; vertical-align: top; }
#explorer td.words { min-width: 150px; white-space: normal; overflow-wrap: anywhere; }
#message-list td.words { min-width: 0; white-space: nowrap; }
#explorer .more { margin: 4px 0 0; color: var(--grey); font-size: 12.5px; }
#fate-choice, #message-search { flex: 1 1 60px; width: 60px; }
#message-list .scroll { max-height: 210px; }
#list-note:empty { display: none; }
#explorer #list-note, #timeline-note { margin: 0 0 8px; font-size: 13px; }
#message-list tbody tr { cursor: pointer; }
#message-answer .scroll, #frame-list .scroll { max-height: 240px; }
#message-answer h3 { margin: 14px 0 6px; }
.answer { padding: 8px 12px; border-left: 4px solid var(--vermilion); border-radius: 6px; background: #fdf1ea; }
.answer.delivered { border-color: var(--green); background: #e9f7f2; }
.answer.inNetwork, .answer.unknown { border-color: var(--grey); background: #f4f6f8; }
tr.failed td:last-child { color: #b34f00; }
.hop.heard { stroke-width: 1.5; }
.node.reached { fill: var(--green); }
#lane-choice { width: 110px; }
#lane-chips { display: flex; flex: 1 1 120px; flex-wrap: wrap; gap: 4px; }
#lane-chips button { height: 24px; border-radius: 12px; font-size: 12.5px; }
#lanes { display: block; width: 100%; cursor: grab; user-select: none; touch-action: pan-y; }
#lanes text { fill: var(--grey); font-size: 11px; }
#lanes text.name { fill: var(--ink); font-size: 12px; font-weight: 600; }
#lanes text.inside { fill: #fff; }
.span.listening { fill: #e2e7ec; }
.span.asleep { fill: #fff; stroke: #c5ced6; stroke-dasharray: 2 2; }
.span.off { fill: var(--ink); }
.span.waiting { fill: #f3cf80; }
.span.awaiting { fill: #e6c2d6; }
.span.message { fill: var(--blue); }
.span.control { fill: var(--grey); }
.span.ack { fill: var(--sky); }
.span.received { fill: var(--green); }
.span.lost { fill: var(--vermilion); }
.moment { stroke: var(--ink); stroke-dasharray: 3 3; }
#log-search { flex: 0 1 260px; }
#log-follows { height: auto; vertical-align: -1px; }
label { font-size: 13.5px; }
#log-list .scroll { max-height: 360px; }
#log-list td.words { width: 100%; font-family: ui-monospace, Menlo, Consolas, "Liberation Mono", monospace; white-space: pre-wrap; }
`;
