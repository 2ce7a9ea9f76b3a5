import type { TopLevelSpec } from 'vega-lite';
import { messageOf, RunError } from '../errors.js';

/** Vega gives a mark's description only to screen readers. As a title, it is a tooltip too. */
const DESCRIBED_MARK = /<path aria-label="([^"]*)"(?: role="[^"]*")?(?: aria-roledescription="[^"]*")?([^>]*)\/>/g;

/** Draws a Vega-Lite chart without a browser. Vega takes most of a second to load, so it loads on first use. */
export async function renderSvg(spec: TopLevelSpec): Promise<string> {
  const [{ logger, parse, View }, { compile }] = await Promise.all([import('vega'), import('vega-lite')]);
  // Vega only logs an error in its dataflow, and goes on to draw a chart with parts missing.
  const errors: unknown[] = [];
  const collector = Object.assign(logger(), {
    error(error: unknown) {
      errors.push(error);
      return collector;
    },
  });
  const view = new View(parse(compile(spec).spec), { renderer: 'none', logger: collector });
  try {
    const svg = await view.toSVG();
    if (errors.length > 0) throw new RunError(`a chart could not be drawn: ${messageOf(errors[0])}`);
    return svg.replace(DESCRIBED_MARK, '<path$2><title>$1</title></path>');
  } finally {
    view.finalize();
  }
}
