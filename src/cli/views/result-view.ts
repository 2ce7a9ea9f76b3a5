/** Chooses the view by the kind of radio. */

import { isPacketResult, type PacketRunResult, type RunResult } from '../../measure/result.js';
import { packetComparisonView, packetView } from './packet-view.js';
import { comparisonView, runView, saturationNote } from './run-view.js';

/** `file` and `settings` are the command's, for advice on what to run next. */
export function resultView(result: RunResult, file: string, settings?: string[]): string {
  return isPacketResult(result) ? packetView(result) : runView(result) + saturationNote(result, file, settings);
}

export function resultsView(results: Record<string, RunResult>): string {
  const arePackets = Object.values(results).every(isPacketResult);
  return arePackets ? packetComparisonView(results as Record<string, PacketRunResult>) : comparisonView(results);
}
