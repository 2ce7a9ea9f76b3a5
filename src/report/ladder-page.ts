import { join } from 'node:path';
import { z } from 'zod';
import type { Estimate } from '../math/statistics.js';
import { isReportedMetric } from '../measure/metrics/packet-measures.js';
import type { LadderResult, Rung } from '../study/ladder.js';
import { ladderTitleOf, settingOf } from '../study/ladder-words.js';
import { type LayeredSpec, responsiveChart } from './chart.js';
import { between, percentage, plural, shortened, significant } from './format.js';
import type { Content } from './html.js';
import { card, type Page, sideBySide, tableCard } from './page.js';
import { readSaved } from './run/read-run.js';
import { COLOURS, NUMBER_FORMAT } from './theme.js';

export const LADDER_FILE_NAME = 'ladder.json';
const RUNG_PIXELS = 38;

const estimate = z.object({ mean: z.number(), ci95: z.tuple([z.number(), z.number()]).nullable() }).nullish();
const ladderSchema = z.object({
  seeds: z.array(z.number()),
  metric: z.string().optional(),
  stack: z.string().optional(),
  steps: z.array(z.object({ step: z.string(), overrides: z.object({}) })).min(1),
  agents: z.record(
    z.string(),
    z.array(z.object({ step: z.string(), value: estimate, cost: estimate, change: estimate })),
  ),
  warnings: z.array(z.string()).optional(),
});

export async function ladderPage(folder: string): Promise<Page> {
  const result = readSaved(join(folder, LADDER_FILE_NAME), 'wanet-ladder', 1, ladderSchema) as LadderResult;
  // The ladders of releases 0.1.0 and 0.2.0 know only ADORP.
  const { metric = 'adorp', seeds, agents, partial, warnings } = result;
  const body: Content[] = [];
  for (const [agent, rungs] of Object.entries(agents)) {
    const valued = rungs.map((rung) => (metric === 'adorp' ? { ...rung, value: rung.adorp } : rung));
    const share = isReportedMetric(metric) ? 'change' : 'cost';
    body.push(await cardsOf(shortened(ladderTitleOf(result, agent), 60), valued, metric, share, settingOf(result)));
  }
  return {
    kind: 'ladder',
    title: 'What each piece of realism costs',
    facts: [metric, plural(seeds.length, 'paired seed')],
    warnings: partial ? ['The ladder was interrupted: it has fewer seeds than were asked for.'] : [],
    cautions: warnings,
    body,
  };
}

async function cardsOf(
  title: string,
  rungs: Rung[],
  metric: string,
  share: 'cost' | 'change',
  setting: string,
): Promise<Content> {
  const nameOf = ({ step }: Rung): string => (step === rungs[0].step ? step : `+ ${step}`);
  const chartOf = (label: string, axis: string, colour: string, of: (rung: Rung) => Estimate | null, scale = 1) =>
    responsiveChart(`${title}: ${label}`, 'half', () =>
      barChart(
        rungs.map((rung) => [nameOf(rung), of(rung)]),
        axis,
        colour,
        scale,
      ),
    );
  const heading = share === 'cost' ? 'Cost' : 'Change';
  return [
    sideBySide([
      card(
        `${title}: the rungs`,
        'Each rung keeps those above it. Lines are 95% intervals over the seeds.',
        await chartOf('rungs', metric, COLOURS.blue, ({ value }) => value),
      ),
      card(
        `${heading} of each step`,
        `${share === 'cost' ? 'How much worse than' : 'The rise from'} the rung above, as a share of the first rung, on paired seeds.`,
        await chartOf(share, `${heading} (%)`, COLOURS.vermilion, (rung) => rung[share], 100),
      ),
    ]),
    tableCard({
      title: `${title}: the figures`,
      caption: setting,
      headings: ['Step', metric, '95% interval', heading, '95% interval'],
      rows: rungs.map((rung) => [
        nameOf(rung),
        significant(rung.value?.mean),
        between(rung.value?.ci95),
        percentage(rung[share]?.mean),
        between(rung[share]?.ci95, percentage),
      ]),
    }),
  ];
}

function barChart(bars: [step: string, Estimate | null][], title: string, color: string, scale: number): LayeredSpec {
  const values = bars.flatMap(([step, estimate]) => {
    if (!estimate) return [];
    const [mean, low, high] = [estimate.mean, ...(estimate.ci95 ?? [estimate.mean, estimate.mean])].map(
      (value) => scale * value,
    );
    return { step, mean, low, high };
  });
  const x = { type: 'quantitative', title, axis: { tickCount: 4, format: NUMBER_FORMAT } } as const;
  const axis = {
    title: null,
    ticks: false,
    labelPadding: 8,
    labelFontSize: 12,
    labelColor: COLOURS.ink,
    labelLimit: 0,
  };
  return {
    height: 50 + RUNG_PIXELS * bars.length,
    data: { values },
    encoding: {
      y: { field: 'step', type: 'nominal', scale: { domain: bars.map(([step]) => step), paddingInner: 0.35 }, axis },
    },
    layer: [
      { mark: { type: 'bar', color, opacity: 0.75 }, encoding: { x: { ...x, field: 'mean' } } },
      {
        mark: { type: 'rule', color: COLOURS.ink, strokeWidth: 1.5 },
        encoding: { x: { ...x, field: 'low' }, x2: { field: 'high' } },
      },
      { mark: { type: 'circle', color: COLOURS.ink, opacity: 1, size: 22 }, encoding: { x: { ...x, field: 'mean' } } },
    ],
  };
}
