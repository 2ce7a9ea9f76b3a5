/** A page's charts as SVG files, each of which says what it shows in its name and in the picture. */

import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { wrapped } from './format.js';
import { Html, html } from './html.js';
import { CHART_FONT, COLOURS } from './theme.js';

const MAX_NAME_CHARACTERS = 150;
const MARGIN_PIXELS = 5;
/** A letter's mean width, with some to spare, and a line's height, both in font sizes. */
const LETTER_WIDTH = 0.53;
const LINE_HEIGHT = 1.3;
const SAVED_CHART = /role="img" aria-label="([^"]*)" data-note="([^"]*)">.*?<div class="\w+ saved">(<svg.*?<\/svg>)/gs;
const NOT_XML = /[^\P{Cc}\n]|[\p{Cs}\uFFFE\uFFFF]/gu;
const SEAL = /<!-- wanet chart (\w+) -->\n$/;

export interface ChartFiles {
  /** By path. */
  charts: Record<string, string>;
  /** Saved for the same folder before, unchanged since, and no longer on its page. */
  outdated: string[];
}

export function chartFilesOf(page: string, sourceDir: string, svgDir: string): ChartFiles {
  const sealOf = (name: string, svg: string): string =>
    createHash('sha256')
      .update(JSON.stringify([relative(svgDir, sourceDir), name, svg]))
      .digest('hex')
      .slice(0, 16);
  const charts: Record<string, string> = {};
  for (const [, label, note, plot] of page.matchAll(SAVED_CHART)) {
    const stem = stemOf(textOf(label));
    let name = `${stem}.svg`;
    for (let copy = 2; join(svgDir, name) in charts; copy++) name = `${stem}_${copy}.svg`;
    const svg = figureOf(textOf(label), textOf(note), plot);
    charts[join(svgDir, name)] = `${svg}<!-- wanet chart ${sealOf(name, svg)} -->\n`;
  }
  const isOutdated = (name: string): boolean => {
    const file = join(svgDir, name);
    if (!name.endsWith('.svg') || file in charts || !statSync(file, { throwIfNoEntry: false })?.isFile()) return false;
    const text = readFileSync(file, 'utf8');
    return SEAL.exec(text)?.[1] === sealOf(name, text.replace(SEAL, ''));
  };
  const outdated = existsSync(svgDir) ? readdirSync(svgDir).filter(isOutdated) : [];
  return { charts, outdated: outdated.map((name) => join(svgDir, name)) };
}

const textOf = (attribute: string): string =>
  attribute.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(Number(code)));

/** Signs and decimal points are kept. A long name keeps its end too, where panels differ. */
function stemOf(label: string): string {
  const words = label
    .toLowerCase()
    .replace(/−|(?<![\p{L}\d])-(?=\d)/gu, ' minus ')
    .match(/(?:\d\.\d|\.\d|[a-z\d])+/g) ?? ['chart'];
  const stem = words.join('-').replace(/^\./, '');
  const half = MAX_NAME_CHARACTERS / 2;
  return stem.length > MAX_NAME_CHARACTERS ? `${stem.slice(0, half)}--${stem.slice(-half)}` : stem;
}

/** The plot between its heading and its note, which are groups of their own, so that an editor can drop them. */
function figureOf(heading: string, note: string, plot: string): string {
  const [, size, marks] = /^<svg([^>]*)>(.*)<\/svg>$/s.exec(plot) as string[];
  const [width, plotHeight] = [/ width="([\d.]+)"/, / height="([\d.]+)"/].map((side) => Number(side.exec(size)?.[1]));
  let height = MARGIN_PIXELS;
  const paragraph = (id: string, text: string, fontPixels: number, weight: string): Html => {
    const letters = (width - 2 * MARGIN_PIXELS) / (LETTER_WIDTH * fontPixels);
    const lines = wrapped(text, letters).map((line) => {
      height += Math.round(LINE_HEIGHT * fontPixels);
      return html`<text x="${MARGIN_PIXELS}" y="${height - 3}">${line}</text>`;
    });
    return html`<g id="${id}" font-family="${CHART_FONT}" font-size="${fontPixels}px" font-weight="${weight}" fill="${COLOURS.ink}">${lines}</g>`;
  };
  const above = paragraph('heading', heading, 12, 'bold');
  const middle = html`<g id="plot" transform="translate(0,${height + 2})">${new Html(marks)}</g>`;
  height += plotHeight + 2;
  const below = note && paragraph('note', note, 10, 'normal');
  height += MARGIN_PIXELS;
  return html`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"><title>${heading}</title><rect width="${width}" height="${height}" fill="#fff"/>${above}${middle}${below}</svg>\n`.markup.replace(
    NOT_XML,
    ' ',
  );
}
