import { toCsv } from '../files/output/csv.js';
import { inFolder, writeTogether } from '../files/output/write-whole.js';
import { responsiveChart } from '../report/chart.js';
import { type Curve, type CurvePlot, curveChart } from '../report/curve-chart.js';
import { type Html, html } from '../report/html.js';
import { card, renderPage, sideBySide, tableCard } from '../report/page.js';
import { renderSvg } from '../report/render-svg.js';
import { CHART_CONFIG } from '../report/theme.js';
import type { Claim } from './claims/claim.js';
import type { Design } from './design.js';
import { EER_TABLE_CAPTION, eerTableOf } from './eer-table.js';
import { type Figure, figuresOf } from './figures.js';
import type { Findings } from './findings.js';
import { cellsOf, DEPARTURES, footnotesOf, shortcutsOf, tallyOf, VERDICT_RULE } from './wording.js';

const PANEL_PIXELS = 400;

const STYLE = `
.claims td { vertical-align: top; }
.claims small { display: block; color: var(--grey); font-size: 12.5px; }
.verdict { padding: 1px 9px; border-radius: 10px; background: #eef1f4; font-weight: 600; white-space: nowrap; }
.verdict[data-verdict="holds"] { background: #dcedf7; color: #005a8d; }
.verdict[data-verdict="does not hold"] { background: #a84500; color: #fff; }
.card .pair h3 { text-align: center; }
.card .pair > :only-child { grid-column: 1 / -1; }
.notes { margin: 12px 0 0; padding: 0; color: var(--grey); font-size: 13px; list-style: none; }
@media (max-width: 700px) {
  .claims thead { display: none; }
  .claims tr { display: flex; flex-wrap: wrap; justify-content: space-between; padding: 6px 0; border-bottom: 1px solid var(--rule); }
  .claims td { padding: 2px 0; border: 0; text-align: left; }
  .claims td:first-child { flex-basis: 100%; }
  .claims .accepted::before { content: "accepted:"; display: block; }
}
`;

/** Writes the figures, the tables and the page, and returns their names. */
export async function publish(
  folder: string,
  findings: Findings,
  claims: Claim[],
  caveats: string[],
): Promise<string[]> {
  const [figures, eerTable] = [figuresOf(findings), eerTableOf(findings)];
  const files: Record<string, string> = {};
  for (const figure of figures) {
    files[`${figure.name}.svg`] = await figureSvg(figure);
    files[`${figure.name}.csv`] = toCsv(Object.keys(figure.rows[0]), figure.rows);
  }
  files['claims.csv'] = claimsCsv(claims);
  files['claims.md'] = claimsMarkdown(claims);
  if (eerTable.length > 0)
    files['eer-account.md'] = `${markdownTable(eerTable, (column) => column > 0)}\n\n${EER_TABLE_CAPTION}\n`;
  files['report.html'] = await reproductionPage(findings.design, figures, eerTable, claims, caveats);
  writeTogether(inFolder(folder, Object.entries(files)));
  return Object.keys(files);
}

function figureSvg({ title, setting, panels }: Figure): Promise<string> {
  const width = panels.length > 1 ? PANEL_PIXELS : 1.3 * PANEL_PIXELS;
  // The panels share one legend, so each must name every curve.
  const inFull = ({ curves }: CurvePlot): Curve[] =>
    panels[0].curves.map((curve) => curves.find(({ name }) => name === curve.name) ?? { ...curve, points: [] });
  return renderSvg({
    title: { text: title, subtitle: setting },
    config: CHART_CONFIG,
    padding: 14,
    spacing: 30,
    resolve: { scale: { color: 'shared', shape: 'shared' } },
    columns: 2,
    concat: panels.map((panel) => ({
      ...curveChart({ ...panel, curves: inFull(panel) }, width, panels.length * width + 120),
      title: { text: panel.title, anchor: 'middle', fontSize: 13, offset: 6 },
      width,
      height: panels.length > 2 ? 250 : 300,
    })),
  });
}

function claimsCsv(claims: Claim[]): string {
  const rows = claims.map(({ id, claim, measure, at, unit, value, accepted, verdict, note }) => {
    const [[low, high], [acceptedLow, acceptedHigh]] = [value?.ci95 ?? [], accepted];
    return { id, claim, measure, at, unit, value: value?.mean, low, high, acceptedLow, acceptedHigh, verdict, note };
  });
  return toCsv(Object.keys(rows[0]), rows);
}

function claimsMarkdown(claims: Claim[]): string {
  const { notes, markOf } = footnotesOf(claims);
  const rows = claims.map((claim) => {
    const { measured, value, interval, accepted } = cellsOf(claim);
    const verdict = claim.verdict === 'does not hold' ? `**${claim.verdict}**` : claim.verdict;
    return [claim.claim, measured, value, interval, accepted, verdict + markOf(claim)];
  });
  const head = ['The paper says', 'Measured', 'Value', '95% interval', 'Accepted', 'Verdict'];
  const table = markdownTable([head, ...rows], (column) => column >= 2 && column <= 4);
  return `${[tallyOf(claims), table, ...notes].join('\n\n')}\n`;
}

function markdownTable([head, ...rows]: string[][], isNumber: (column: number) => boolean): string {
  const rule = head.map((_, column) => (isNumber(column) ? '--:' : '---'));
  return [head, rule, ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

function claimsCard(claims: Claim[]): Html {
  const { notes, markOf } = footnotesOf(claims);
  const rows = claims.map((claim) => {
    const { measured, value, interval, accepted } = cellsOf(claim);
    return html`<tr>
      <td>${claim.claim}<small>${measured}</small></td>
      <td class="number">${value}<small>${interval}</small></td>
      <td class="number accepted">${accepted}</td>
      <td class="number"><span class="verdict" data-verdict="${claim.verdict}">${claim.verdict}</span>${markOf(claim)}</td>
    </tr>`;
  });
  const headings = ['Ours, and its 95% interval', 'Accepted', 'Verdict'].map(
    (text) => html`<th class="number">${text}</th>`,
  );
  return card(
    'The paper’s claims',
    `${tallyOf(claims)} ${VERDICT_RULE}`,
    html`<table class="claims"><thead><tr><th>The paper says</th>${headings}</tr></thead><tbody>${rows}</tbody></table>
    <ul class="notes">${notes.map((note) => html`<li>${note}</li>`)}</ul>`,
  );
}

async function reproductionPage(
  design: Design,
  figures: Figure[],
  [headings, ...rows]: string[][],
  claims: Claim[],
  caveats: string[],
): Promise<string> {
  const cards: Html[] = [];
  for (const { title, setting, panels } of figures) {
    const charts: Html[] = [];
    for (const panel of panels) {
      const chart = await responsiveChart(`${title}, ${panel.title}`, 'half', (width) => curveChart(panel, width));
      charts.push(html`<div><h3>${panel.title}</h3>${chart}</div>`);
    }
    cards.push(card(title, setting, sideBySide(charts)));
  }
  return renderPage({
    kind: 'reproduce',
    title: 'Optimal and suboptimal routing based on partial CSI',
    facts: ['Richter and Bergel, arXiv 1803.01545', `${design.name} run`, `seed ${design.seed}`],
    warnings: [...caveats, ...shortcutsOf(design)],
    body: [
      cards,
      claimsCard(claims),
      headings && tableCard({ title: 'From ADORP to eeR', caption: EER_TABLE_CAPTION, headings, rows }),
      card('Where the method differs', '', html`<ul>${DEPARTURES.map((text) => html`<li>${text}</li>`)}</ul>`),
    ],
    style: STYLE,
  });
}
