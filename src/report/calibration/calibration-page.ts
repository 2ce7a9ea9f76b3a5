import { type Calibration, FIGURE_NAMES, type FigureName } from '../../study/calibrate/calibration.js';
import type { SurveyFit } from '../../study/calibrate/fit-survey.js';
import { verdictOn } from '../../study/calibrate/verdict.js';
import { responsiveChart } from '../chart.js';
import { between, fixed, plural, significant } from '../format.js';
import { html } from '../html.js';
import { card, renderPage, scenarioCard, sideBySide, tableCard } from '../page.js';
import { comparisonChart } from './calibration-charts.js';
import { comparisonsOf } from './comparisons.js';

export async function calibrationPage(
  title: string,
  fit: SurveyFit,
  calibration: Calibration,
  scenario: object,
): Promise<string> {
  const { survey, ci95, offsets, cannotTell, warnings } = calibration;
  const charts = await Promise.all(
    comparisonsOf(fit).map(async ({ title, caption, ...comparison }) =>
      card(title, caption, await responsiveChart(title, 'half', () => comparisonChart(comparison))),
    ),
  );
  const shown = (value: number | null): string => significant(value);
  const figures = tableCard({
    title: 'The fit',
    caption: 'Each interval counts a pair of nodes as one sample.',
    headings: ['Figure', 'Value', '95% interval'],
    rows: (Object.keys(FIGURE_NAMES) as FigureName[])
      .filter((name) => calibration[name] !== null)
      .map((name) => [FIGURE_NAMES[name], shown(calibration[name]), between(ci95[name], shown)]),
  });
  const gaps = card('What the data cannot tell', '', html`<ul>${cannotTell.map((gap) => html`<li>${gap}</li>`)}</ul>`);
  const offsetTable = tableCard({
    title: 'Offsets',
    caption: 'What each node reads too high, against the mean of the nodes.',
    headings: ['Node', 'dB', '95% interval'],
    rows: offsets.map(({ id, offsetDb, ci95 }) => [id, fixed(offsetDb, 2), between(ci95, (end) => fixed(end, 2))]),
  });
  return renderPage({
    kind: 'calibration',
    title,
    facts: [
      plural(survey.nodes, 'node'),
      plural(survey.links, 'link'),
      plural(survey.rows, 'row'),
      plural(Math.max(1, survey.channels.length), 'channel'),
    ],
    warnings,
    body: [
      card('Does the model fit?', '', html`<p class="verdict">${verdictOn(calibration)}</p>`),
      sideBySide([figures, gaps, charts]),
      sideBySide([offsetTable, scenarioCard(scenario, 'As saved in scenario.yaml.')]),
    ],
  });
}
