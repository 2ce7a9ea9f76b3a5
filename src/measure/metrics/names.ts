/** Which metrics a study has. That depends on its radios, and on the names that its stacks report. */

import { InputError } from '../../errors.js';
import { suggest } from '../../files/input/suggest.js';
import { IDEAL_MODEL, isIdealModel } from '../../scenario/radio-keys.js';
import { IDEAL_METRICS, type Measures, type Metric } from './measures.js';
import { isReportedMetric, PACKET_METRICS, reportedMetricsIn } from './packet-measures.js';

/** The radio models of a study. Left out: only the ideal one. */
interface Radios {
  radios?: string[];
}

export function hasIdealRadio({ radios = [IDEAL_MODEL] }: Radios): boolean {
  return radios.some(isIdealModel);
}

export function hasPacketRadio({ radios = [IDEAL_MODEL] }: Radios): boolean {
  return !radios.every(isIdealModel);
}

/** In the order of the columns. */
export function metricsOf(study: Radios, runs: readonly object[]): Metric[] {
  const ofPackets = hasPacketRadio(study) ? [...PACKET_METRICS, ...reportedMetricsIn(runs)] : [];
  return [...new Set([...(hasIdealRadio(study) ? IDEAL_METRICS : []), ...ofPackets])];
}

type Judged = Radios & { scenario?: { traffic: { model: string } } };

/** What a study is judged by unless it says otherwise. Saturated sources make more than can be delivered. */
export function mainMetricOf(study: Judged): Metric {
  if (!hasPacketRadio(study)) return 'adorp';
  return study.scenario?.traffic.model === 'saturated' ? 'bitMetresPerSecond' : 'deliveryRatio';
}

/** The main metric, unless a packet radio's runs had no messages to deliver, or no hops to measure. */
export function leadingMetricOf({ study, runs }: { study: Judged; runs: readonly Measures[] }): Metric {
  const isSilent = hasPacketRadio(study) && runs.length > 0 && runs.every(({ generated }) => generated === 0);
  if (isSilent) return 'macReceived';
  const main = mainMetricOf(study);
  return main === 'bitMetresPerSecond' && runs.every((run) => run[main] === null) ? 'deliveryRatio' : main;
}

export function isMetric(name: unknown): name is Metric {
  const known: unknown[] = [...IDEAL_METRICS, ...PACKET_METRICS];
  return known.includes(name) || (typeof name === 'string' && isReportedMetric(name));
}

/** A name that a stack may report passes, as only a run can tell whether it does. */
export function checkMetric(name: string, study: Radios): void {
  const own: string[] = metricsOf(study, []);
  if (own.includes(name) || (hasPacketRadio(study) && isReportedMetric(name))) return;
  if (isMetric(name)) {
    const radio = hasPacketRadio(study) ? 'the ideal radio' : 'a packet radio';
    throw new InputError(`${name} is measured only on ${radio}. Try ${mainMetricOf(study)}`);
  }
  const hint = name.startsWith('reported.')
    ? 'Write reported.NAME.mean, .min, .max, .sum or .nodes'
    : suggest(name, own);
  throw new InputError(`unknown metric "${name}". ${hint}`);
}
