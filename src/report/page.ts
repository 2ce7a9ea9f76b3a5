/** The parts that every report is made of. */

import { createHash } from 'node:crypto';
import { stringify } from 'yaml';
import { WANET_VERSION } from '../version.js';
import { shortened, whole } from './format.js';
import { type Content, Html, html } from './html.js';
import { PAGE_STYLE } from './style.js';

const MAX_NOTICES = 12;
const MAX_SCENARIO_CHARACTERS = 20_000;

export interface Page {
  kind: string;
  title: string;
  facts: string[];
  /** What the page lacks, and why. */
  warnings: string[];
  /** What else to know before trusting its figures. */
  cautions?: string[];
  body: Content;
  style?: string;
  script?: string;
}

/** The policy lets the browser run this one script, and fetch nothing. */
export function renderPage({ kind, title, facts, warnings, cautions = [], body, style = '', script }: Page): string {
  const notices = [...warnings, ...cautions];
  const scripts = script ? `'sha256-${createHash('sha256').update(script).digest('base64')}'` : "'none'";
  const unshown = notices.length - MAX_NOTICES;
  const shown = unshown > 0 ? [...notices.slice(0, MAX_NOTICES), `… and ${whole(unshown)} more.`] : notices;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src ${scripts}">
<meta name="generator" content="wanet ${WANET_VERSION}">
<link rel="icon" href="data:,">
<title>${title} · wanet ${kind}</title>
<style>${new Html(PAGE_STYLE + style)}</style>
</head>
<body>
<header>
  <p class="kind">wanet ${kind}</p>
  <h1>${title}</h1>
  <ul class="facts">${facts.map((fact) => html`<li>${fact}</li>`)}</ul>
</header>
<main>
${shown.length > 0 && html`<ul class="notices">${shown.map((notice) => html`<li>${shortened(notice, 1200)}</li>`)}</ul>`}
${body}
</main>
<footer>Written by wanet ${WANET_VERSION}. Lengths are the layout’s: metres, where it has units.</footer>
${script && html`<script>${new Html(script)}</script>`}
</body>
</html>
`.markup;
}

export function card(title: string, caption: Content, content: Content, id?: string): Html {
  return html`<section class="card"${id && html` id="${id}"`}><h2>${title}</h2>${caption && html`<p class="caption">${caption}</p>`}${content}</section>`;
}

export function tile(name: string, value: string, ...details: string[]): Html {
  return html`<div class="tile"><dt>${name}</dt><dd class="value">${value}</dd>${details.map((detail) => html`<dd>${detail}</dd>`)}</div>`;
}

export function emptyNote(text: Content): Html {
  return html`<p class="empty">${text}</p>`;
}

/** Each sample is this package's own SVG markup, 22 by 14. */
export function legendOf(entries: [sample: string, meaning: string][]): Html {
  const items = entries.map(
    ([sample, meaning]) =>
      html`<li><svg viewBox="0 0 22 14" aria-hidden="true">${new Html(sample)}</svg>${meaning}</li>`,
  );
  return html`<ul class="legend">${items}</ul>`;
}

export function sideBySide(cards: Content): Html {
  return html`<div class="pair">${cards}</div>`;
}

export interface Table {
  title: string;
  caption: string;
  headings: string[];
  rows: Content[][];
  /** So many columns are text, and the rest numbers. */
  textColumns?: number;
  maxRows?: number;
}

/** A dotted key may wrap after any dot. */
function breakable(heading: string): Content {
  return heading.split(/(?<=\.)/).map((part, index) => [index > 0 && html`<wbr>`, part]);
}

/** Nothing, for a table without rows. */
export function tableCard({ title, caption, headings, rows, textColumns = 1, maxRows = 200 }: Table): Content {
  const kind = (column: number): string => (column < textColumns ? 'text' : 'number');
  const line = (row: Content[]): Html =>
    html`<tr>${row.map((cell, column) => html`<td class="${kind(column)}">${cell}</td>`)}</tr>\n`;
  const table = html`<div class="scroll" tabindex="0"><table${rows.length > 2 && html` class="sortable"`}>
    <thead><tr>${headings.map((heading, column) => html`<th class="${kind(column)}">${breakable(heading)}</th>`)}</tr></thead>
    <tbody>${rows.slice(0, maxRows).map(line)}</tbody>
  </table></div>`;
  const cut = rows.length > maxRows && ` These are the first ${whole(maxRows)} rows of ${whole(rows.length)}.`;
  return rows.length > 0 && card(title, [caption, cut], table);
}

export function scenarioCard(scenario: object, caption: Content): Html {
  const text = stringify(scenario, (_key, value) =>
    Array.isArray(value) && value.length > 200 ? `… a list of ${whole(value.length)}` : value,
  );
  const listing = html`<pre tabindex="0">${shortened(text, MAX_SCENARIO_CHARACTERS)}</pre>`;
  return card('Scenario', caption, listing);
}
