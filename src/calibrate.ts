/** Fitting is the business of study/ and drawing that of report/, so what does both stands above them. */

import { basename, isAbsolute, join, relative, resolve } from 'node:path';
import { Document, isScalar, visit } from 'yaml';
import { InputError } from './errors.js';
import { Place } from './files/input/place.js';
import { validate } from './files/input/validate.js';
import type { RaisedLayout } from './files/layouts/layout.js';
import type { LayoutOptions } from './files/layouts/options.js';
import type { LinkOptions } from './files/links/options.js';
import { readSurvey } from './files/links/read-links.js';
import { isHeard, lastSecondsOf, type Survey } from './files/links/survey.js';
import { inFolder } from './files/output/write-whole.js';
import {
  createRadio,
  DEFAULT_RADIO,
  isPacketRadio,
  PACKET_MODELS,
  type PacketRadioSettings,
  radioModelOf,
  radioSchema,
} from './radios/catalogue.js';
import { withPreset } from './radios/presets.js';
import { calibrationPage } from './report/calibration/calibration-page.js';
import {
  hasTellingSnr,
  quarterDecibelDoubt,
  spreadingFactorDoubt,
  tooWeakDoubt,
} from './scenario/plan/chip-readings.js';
import type { ScenarioInput } from './scenario/schema.js';
import { calibratedScenario } from './study/calibrate/calibrated-scenario.js';
import { type Calibration, calibrationOf } from './study/calibrate/calibration.js';
import { LEAST_PAIRS } from './study/calibrate/fit-path-loss.js';
import { fitSurvey, type SurveyFit } from './study/calibrate/fit-survey.js';
import { withEquipment } from './study/calibrate/listed-equipment.js';
import { withoutNoise } from './study/calibrate/signal-levels.js';
import { readSurveyLayout } from './study/calibrate/survey-layout.js';
import { saveLayoutFiles } from './study/layout/save-layout.js';

export interface CalibrateOptions extends LinkOptions {
  /** A file with the nodes' positions, and how to read it. */
  layout?: string;
  layoutOptions?: LayoutOptions;
  /** The radio that made the survey. Left out: IEEE 802.15.4. */
  radio?: ScenarioInput['radio'];
  /** Fits only the rows of this time. */
  fromSeconds?: number;
  untilSeconds?: number;
  /** The folder for scenario.yaml, calibration.json and calibration.html. */
  out?: string;
}

export interface CalibrateResult extends Calibration {
  scenario: ScenarioInput;
  /** What was written. */
  files: string[];
}

/** Fits a channel to a site survey. */
export async function calibrate(file: string, options: CalibrateOptions = {}): Promise<CalibrateResult> {
  const {
    layout: layoutFile,
    layoutOptions,
    radio = DEFAULT_RADIO,
    fromSeconds,
    untilSeconds,
    out,
    ...reading
  } = options;
  const settings = validate(radioSchema, withPreset(radio), new Place(() => 'calibrate').at('radio'));
  if (!isPacketRadio(settings)) throw new InputError(`calibrate needs a packet radio: ${PACKET_MODELS.join(' or ')}`);
  const layout = layoutFile === undefined ? undefined : readSurveyLayout(layoutFile, layoutOptions);
  const survey = during(readSurvey(file, reading, layout?.ids, true), file, fromSeconds, untilSeconds);
  const equipped = withEquipment(survey, layout, radioModelOf(settings).defaultLinkBudget(settings).txPowerDbm);
  const fit = fitFor(settings, file, equipped, layout, reading);
  const calibration = calibrationOf(fit);
  const links = { file: resolve(file), ...JSON.parse(JSON.stringify(reading)) };
  const scenario = calibratedScenario(fit, { radio, settings, links, warnings: calibration.warnings });
  if (out === undefined) return { ...calibration, scenario, files: [] };

  const movable = structuredClone(scenario);
  if (movable.channel?.links && !isAbsolute(file)) movable.channel.links.file = relative(out, file);
  const contents = {
    'scenario.yaml': scenarioText(movable),
    'calibration.json': `${JSON.stringify(calibration, null, 2)}\n`,
    'calibration.html': await calibrationPage(basename(file), fit, calibration, movable),
  };
  saveLayoutFiles(inFolder(out, Object.entries(contents)), [file, layoutFile ?? file]);
  return { ...calibration, scenario, files: Object.keys(contents).map((name) => join(out, name)) };
}

function fitFor(
  settings: PacketRadioSettings,
  file: string,
  readings: Survey,
  layout: RaisedLayout | undefined,
  { levelUnit, rssiNoise }: LinkOptions,
): SurveyFit {
  if (readings.levelsAre === 'assumed')
    throw new InputError(
      `${file}: it has no RSSI, SNR or path loss to fit. channel.links can replay its delivery ratios.`,
    );
  const radio = createRadio(settings);
  const { noiseFloorDbm } = radioModelOf(settings).defaultLinkBudget(settings);
  const doubts = [levelUnit ? undefined : quarterDecibelDoubt(readings, radio)].filter((doubt) => doubt !== undefined);
  const survey = hasTellingSnr(readings, radio) ? withoutNoise(readings, rssiNoise, noiseFloorDbm, doubts) : readings;
  const fit = fitSurvey(survey, layout, radio, readings);
  if (survey.isRangeTest && !fit.pathLoss)
    throw new InputError(
      `${file}: a range test needs levels at ${LEAST_PAIRS} distances or more, and an SNR must not saturate there`,
    );
  const noiseDb = survey.level === 'snr' ? 0 : (fit.noiseFloorDbm?.value ?? noiseFloorDbm);
  const weakness = survey.levelsAre ? undefined : tooWeakDoubt({ ...survey, links: fit.links }, radio, noiseDb);
  const mismatch = spreadingFactorDoubt(survey, radio) ?? weakness;
  for (const doubt of mismatch ? [...doubts, mismatch] : doubts) survey.warnings.push(`${file}: ${doubt}`);
  return fit;
}

function during(survey: Survey, file: string, fromSeconds = 0, untilSeconds = Number.POSITIVE_INFINITY): Survey {
  if (!survey.hasTimes && (fromSeconds > 0 || Number.isFinite(untilSeconds)))
    throw new InputError(`${file}: it has no times, so no part of it can be chosen by time`);
  const links = survey.links
    .map((link) => ({
      ...link,
      rows: link.rows.filter(({ seconds }) => seconds >= fromSeconds && seconds < untilSeconds),
    }))
    .filter(({ rows }) => rows.length > 0);
  if (links.some(({ rows }) => rows.some(isHeard))) return { ...survey, links };
  throw new InputError(`${file}: nothing was heard in the chosen time; its rows end at ${lastSecondsOf(survey)} s`);
}

/** A node takes one line. */
function scenarioText(scenario: ScenarioInput): string {
  const document = new Document(scenario);
  document.commentBefore =
    ' The radio and the channel are fitted by wanet calibrate. The routing and the traffic are an example.';
  visit(document, {
    Map(key, map) {
      map.flow = typeof key === 'number' && map.items.every(({ value }) => isScalar(value));
    },
  });
  return document.toString();
}
