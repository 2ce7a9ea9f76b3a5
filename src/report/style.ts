import { COLOURS } from './theme.js';

const variables = Object.entries(COLOURS).map(([name, colour]) => `--${name}: ${colour};`);

export const PAGE_STYLE = `
:root { ${variables.join(' ')} color-scheme: light; }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body {
  max-width: 1180px; margin: 0 auto; padding: 0 24px; background: #f4f6f8; color: var(--ink);
  font: 15px/1.5 system-ui, -apple-system, "Segoe UI", "Liberation Sans", Helvetica, Arial, sans-serif;
  overflow-wrap: anywhere;
}
header { padding: 36px 0 20px; }
footer { padding: 24px 0 40px; color: var(--grey); font-size: 13px; }
main { display: grid; grid-template-columns: minmax(0, 1fr); gap: 16px; }
h1 { margin: 2px 0 12px; font-size: 30px; line-height: 1.2; letter-spacing: -0.01em; }
h2 { margin: 0 0 2px; font-size: 17px; }
h3 { margin: 0; font-size: 15px; }
code, pre { font: 13px/1.5 ui-monospace, Menlo, Consolas, "Liberation Mono", monospace; }
code { display: inline-block; padding: 0 4px; border-radius: 4px; background: #eef1f4; }
.pair pre { flex: 1 0 300px; min-height: 0; max-height: none; contain: size; }
pre { max-height: 300px; margin: 0; padding: 12px; border-radius: 8px; background: #f4f6f8; overflow: auto; }
.kind { margin: 0; color: var(--blue); font-size: 13px; font-weight: 700; letter-spacing: 0.08em; text-transform: uppercase; }
.facts, .legend { display: flex; flex-wrap: wrap; gap: 6px; margin: 0; padding: 0; list-style: none; font-size: 13px; }
.facts li { padding: 2px 10px; border: 1px solid var(--rule); border-radius: 12px; background: #fff; }
.notices { margin: 0; padding: 10px 16px; border-left: 4px solid var(--orange); border-radius: 8px; background: #fff6e2; list-style: none; }
.notices li + li { margin-top: 4px; }
.verdict { margin: 0; }
.card, .tile { min-width: 0; padding: 20px 24px; border: 1px solid var(--rule); border-radius: 12px; background: #fff; }
.caption { margin: 0 0 12px; color: var(--grey); font-size: 13.5px; }
.empty { margin: 0; padding: 32px 16px; border-radius: 8px; background: #f4f6f8; color: var(--grey); text-align: center; }
.pair { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 16px; }
.pair > .card { display: flex; flex-direction: column; }
.pair .chart { margin-top: auto; }
.pair:empty { display: none; }
.tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(150px, 1fr)); gap: 12px; margin: 0; }
.tile { padding: 14px 16px; }
.tile dt { color: var(--grey); font-size: 13px; font-weight: 600; }
.tile dd { margin: 0; color: var(--grey); font-size: 12.5px; line-height: 1.4; }
.tile .value { margin-bottom: 2px; color: var(--ink); font-size: 24px; font-weight: 700; white-space: nowrap; }
.tile:first-child .value { color: var(--blue); }
.contents { margin: 0; padding: 0; columns: 2 420px; list-style: none; font-size: 13.5px; }
.contents li { margin-bottom: 4px; break-inside: avoid; }
.contents strong { display: block; }
.contents a { display: inline-block; margin-right: 12px; color: var(--blue); }
.legend { gap: 2px 16px; margin: 6px 0; color: var(--grey); }
.legend svg { width: 22px; height: 14px; margin-right: 5px; vertical-align: -2px; }
details:has(> .chart) { border-top: 1px solid var(--rule); }
details:has(> .chart) > summary { padding: 8px 0; cursor: pointer; font-size: 13.5px; }
.chart svg { display: block; max-width: 100%; height: auto; margin: 0 auto; }
.chart .middle, .chart .narrow { display: none; }
.scroll { max-height: 85vh; overflow: auto; }
table { width: 100%; border-collapse: collapse; font-size: 13.5px; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
th, td { padding: 6px 10px; border-bottom: 1px solid var(--rule); text-align: left; }
th { line-height: 1.3; color: var(--grey); font-size: 12.5px; font-weight: 600; vertical-align: bottom; }
thead { position: sticky; top: 0; z-index: 2; background: #fff; }
tr { background: #fff; }
tbody tr:hover { background: #f4f8fb; }
tr > :first-child { position: sticky; left: 0; z-index: 1; background: inherit; }
td.text:first-child { min-width: 105px; overflow-wrap: anywhere; }
th button.sort { min-width: 0; height: auto; padding: 0; border: 0; background: none; color: inherit; font: inherit; text-align: inherit; white-space: normal; cursor: pointer; }
button.sort::after { content: "\\a0↕"; opacity: 0.45; }
[aria-sort=ascending] button.sort::after { content: "\\a0↑"; opacity: 1; }
[aria-sort=descending] button.sort::after { content: "\\a0↓"; opacity: 1; }
tr:has(td:nth-child(9)) .margin { display: block; line-height: 1.1; }
.margin { color: var(--grey); font-size: 12px; }
.number { text-align: right; }
td.number { white-space: nowrap; }
@media (max-width: 900px) {
  .pair { grid-template-columns: minmax(0, 1fr); }
  .chart.full .wide { display: none; }
  .chart .middle { display: block; }
}
@media (max-width: 540px) {
  body { padding: 0 10px; }
  header { padding-top: 22px; }
  h1 { font-size: 23px; }
  .card { padding: 14px 12px; }
  th, td { padding: 6px; }
  .chart .wide, .chart .middle { display: none; }
  .chart .narrow { display: block; }
}
@media print {
  body { background: none; }
  .card { break-inside: avoid; }
  .scroll { max-height: none; }
}
`;
