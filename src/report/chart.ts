import type { TopLevelSpec } from 'vega-lite';
import { Html, html } from './html.js';
import { renderSvg } from './render-svg.js';
import { CHART_CONFIG } from './theme.js';

export type LayeredSpec = Extract<TopLevelSpec, { layer: unknown }>;
export type Layer = LayeredSpec['layer'][number];

const WIDE_PIXELS = { full: 1080, half: 510 };
const NARROW_PIXELS = 330;

export interface ChartOptions {
  /** Stands under the chart in its file, which has no caption. */
  note?: string;
  /** Which drawing is saved. The narrow one is as wide as a journal's column. */
  saved?: 'wide' | 'narrow';
}

/** Drawn twice, for a wide window and for a narrow one: a chart that is only scaled down loses its labels. */
export async function responsiveChart(
  label: string,
  span: keyof typeof WIDE_PIXELS,
  specFor: (widthPixels: number) => LayeredSpec,
  { note = '', saved = 'wide' }: ChartOptions = {},
): Promise<Html> {
  const draw = async (kind: string, width: number): Promise<Html> => {
    const svg = await renderSvg({ height: 270, width, autosize: 'fit', ...specFor(width), config: CHART_CONFIG });
    return html`<div class="${kind}${kind === saved && ' saved'}">${new Html(svg)}</div>`;
  };
  return html`<div class="chart ${span}" role="img" aria-label="${label}" data-note="${note}">
    ${await draw('wide', WIDE_PIXELS[span])}${span === 'full' && (await draw('middle', 640))}${await draw('narrow', NARROW_PIXELS)}
  </div>`;
}
