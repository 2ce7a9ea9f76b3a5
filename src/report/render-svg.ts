import type { TopLevelSpec } from 'vega-lite';

/** Draws a Vega-Lite chart without a browser. Vega takes most of a second to load, so it loads on first use. */
export async function renderSvg(spec: TopLevelSpec): Promise<string> {
  const [{ parse, View }, { compile }] = await Promise.all([import('vega'), import('vega-lite')]);
  const view = new View(parse(compile(spec).spec), { renderer: 'none' });
  try {
    return await view.toSVG();
  } finally {
    view.finalize();
  }
}
