import type { TopLevelSpec } from 'vega-lite';
import { Html, html } from './html.js';
import { renderSvg } from './render-svg.js';
import { CHART_CONFIG } from './theme.js';

export type LayeredSpec = Extract<TopLevelSpec, { layer: unknown }>;
export type Layer = LayeredSpec['layer'][number];

const WIDE_PIXELS = { full: 1080, half: 510 };
const NARROW_PIXELS = 330;
const MAX_NAME_CHARACTERS = 150;
const WIDE_CHART = /role="img" aria-label="([^"]*)">\s*<div class="wide">(<svg.*?<\/svg>)/gs;

/** Drawn twice, for a wide window and for a narrow one: a chart that is only scaled down loses its labels. */
export async function responsiveChart(
  label: string,
  span: keyof typeof WIDE_PIXELS,
  specFor: (widthPixels: number) => LayeredSpec,
): Promise<Html> {
  const draw = async (width: number): Promise<Html> =>
    new Html(await renderSvg({ height: 270, width, autosize: 'fit', ...specFor(width), config: CHART_CONFIG }));
  const middle = span === 'full' && html`<div class="middle">${await draw(640)}</div>`;
  return html`<div class="chart ${span}" role="img" aria-label="${label}">
    <div class="wide">${await draw(WIDE_PIXELS[span])}</div>${middle}<div class="narrow">${await draw(NARROW_PIXELS)}</div>
  </div>`;
}

/** Each chart of a page as an SVG document, with a file name made of its label. */
export function chartFilesIn(page: string): Map<string, string> {
  const files = new Map<string, string>();
  for (const [, label, svg] of page.matchAll(WIDE_CHART)) {
    const words = label
      .replace(/&#\d+;/g, ' ')
      .toLowerCase()
      .match(/[a-z\d]+/g) ?? ['chart'];
    const stem = words.join('-').slice(0, MAX_NAME_CHARACTERS);
    files.set(`${stem}${files.has(`${stem}.svg`) ? `-${files.size + 1}` : ''}.svg`, `${svg}\n`);
  }
  return files;
}
