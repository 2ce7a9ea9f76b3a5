/** Chooses the view by the kind of radio. */

import {
  type EitherResult,
  type IdealRunResult,
  isPacketResult,
  type PacketRunResult,
  type RunResult,
} from '../../measure/result.js';
import { packetComparisonView, packetView } from './packet-view.js';
import { comparisonView, runView, saturationNote } from './run-view.js';

/** `file` and `settings` are the command's, for advice on what to run next. */
export function resultView(published: RunResult, file: string, settings?: string[]): string {
  const result = published as EitherResult;
  return isPacketResult(result) ? packetView(result) : runView(result) + saturationNote(result, file, settings);
}

/** The runs of a comparison share their radio. */
export function resultsView(results: Record<string, RunResult>): string {
  return Object.values(results).every(isPacketResult)
    ? packetComparisonView(results as Record<string, PacketRunResult>)
    : comparisonView(results as Record<string, IdealRunResult>);
}
