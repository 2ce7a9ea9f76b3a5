/** Nodes that have links and no positions. Their coordinates are a drawing of the graph: no figure rests on them. */

import { createRequire } from 'node:module';
import { Span } from '../../files/reading/span.js';
import { NO_WRAP } from '../../math/plane.js';
import { heardLinksOf } from '../../truth/world/link-schedule.js';
import type { Site } from '../../truth/world/site.js';
import type { PlannedLinks } from './plan-links.js';

/** Fixed, so that the density that a node is told says nothing of the drawing. */
const AREA_PER_NODE = 1e4;
/** Small graphs settle fully; large ones stop early. */
const TICKS = { most: 300, timesSize: 1e6 };

export function graphSite({ ids, links, warnings }: PlannedLinks): Site {
  const d3: typeof import('d3-force') = createRequire(import.meta.url)('d3-force');
  const nodes = ids.map(() => ({}) as { x: number; y: number });
  const edges = heardLinksOf(links).map(([source, target]) => ({ source, target }));
  const ticks = Math.min(TICKS.most, Math.floor(TICKS.timesSize / (10 * nodes.length + edges.length)));
  d3.forceSimulation(nodes)
    .stop()
    .force('links', d3.forceLink(edges).distance(60))
    .force('charge', d3.forceManyBody().strength(-400))
    .force('x', d3.forceX().strength(0.03))
    .force('y', d3.forceY().strength(0.03))
    .tick(ticks);
  const [x, y] = [Float64Array.from(nodes, ({ x }) => x), Float64Array.from(nodes, ({ y }) => y)];
  const [across, up] = [x, y].map(Span.of);
  return {
    format: 'graph',
    isGraphLayout: true,
    ids,
    x,
    y,
    links,
    warnings,
    area: AREA_PER_NODE * ids.length,
    density: 1 / AREA_PER_NODE,
    period: NO_WRAP,
    bounds: { left: across.least, right: across.most, bottom: up.least, top: up.most },
  };
}
