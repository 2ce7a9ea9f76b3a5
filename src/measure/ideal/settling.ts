import type { MessageCounts } from '../result.js';

/** Under light traffic, eeR falls short by about the share of the messages that are still on their way. */
const MOST_LIGHT_BACKLOG = 0.1;

export const UNSETTLED_EER = 'not settled: too many messages have not arrived, so it depends on the length of the run';

/**
 * Whether eeR has stopped depending on the length of the run. Saturated buffers first yield their single hops, which
 * flatters it; that is over once as many messages have left the network as it holds. Null without traffic.
 */
export function hasEerSettled(trafficModel: string, { delivered, dropped, inNetwork }: MessageCounts): boolean | null {
  if (trafficModel === 'none') return null;
  return inNetwork <= (trafficModel === 'saturated' ? 1 : MOST_LIGHT_BACKLOG) * (delivered + dropped);
}
