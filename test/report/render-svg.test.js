import test from 'ava';
import { RunError } from '#src/errors.js';
import { renderSvg } from '#src/report/render-svg.js';

const chartOf = (calculate) => ({
  data: { values: [{ x: 1 }] },
  transform: [{ calculate, as: 'y' }],
  mark: 'point',
  encoding: { y: { field: 'y', type: 'quantitative' } },
});

test("an error in Vega's dataflow fails the chart, instead of leaving it empty", async (t) => {
  t.regex(await renderSvg(chartOf('datum.x')), /role-mark/);
  await t.throwsAsync(renderSvg(chartOf('datum.absent.x')), { instanceOf: RunError, message: /could not be drawn/ });
});
