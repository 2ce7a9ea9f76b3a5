import type { TopLevelSpec } from 'vega-lite';
import { Html, html } from './html.js';
import { renderSvg } from './render-svg.js';
import { CHART_CONFIG } from './theme.js';

export type LayeredSpec = Extract<TopLevelSpec, { layer: unknown }>;
export type Layer = LayeredSpec['layer'][number];

const WIDE_PIXELS = { full: 1080, half: 510 };
const NARROW_PIXELS = 330;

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
