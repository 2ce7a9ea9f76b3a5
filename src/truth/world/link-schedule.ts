import { lastUpTo } from '../../math/last-up-to.js';

/** Measured links as plain data. Each has rows by rising time, and a row holds until the next. */
export interface LinkSchedule {
  /** By sender, and one more: where its links begin. Their listeners rise. */
  firstLinkOf: Int32Array;
  listenerOf: Int32Array;
  /** By link, and one more: where its rows begin. */
  firstRowOf: Int32Array;
  /** By row. A power is relative to ρ, and 0 is silence. A ratio is NaN where none is given. */
  fromSeconds: Float64Array;
  powers: Float64Array;
  deliveryRatios: Float64Array;
  /** Of the frames behind the ratios. */
  frameBytes: number;
  /** The file's time at slot 0, and where its last round ends; 0 if no link is measured twice. */
  startSeconds: number;
  endSeconds: number;
  loops: boolean;
  /** Where a survey gives several of the radio's channels, this one is the run's, and these are the others. */
  otherChannels?: Map<number, LinkSchedule>;
}

export const NONE = -1;

export function scheduleOn(links: LinkSchedule, channel: number | undefined): LinkSchedule {
  return links.otherChannels?.get(channel as number) ?? links;
}

export function linkBetween({ firstLinkOf, listenerOf }: LinkSchedule, sender: number, listener: number): number {
  const link = lastUpTo(listenerOf, firstLinkOf[sender], firstLinkOf[sender + 1], listener);
  return listenerOf[link] === listener ? link : NONE;
}

/** The row that holds so long after slot 0, or NONE before the link's first. */
export function rowAt(schedule: LinkSchedule, link: number, runSeconds: number): number {
  const { firstRowOf, fromSeconds, startSeconds, endSeconds, loops } = schedule;
  const seconds = loops ? (startSeconds + runSeconds) % endSeconds : startSeconds + runSeconds;
  return lastUpTo(fromSeconds, firstRowOf[link], firstRowOf[link + 1], seconds);
}

/** The links that are heard at some time in the first `runSeconds` of a run, as [sender, listener]. */
export function heardLinksOf(schedule: LinkSchedule, runSeconds = Number.POSITIVE_INFINITY): [number, number][] {
  const { firstLinkOf, listenerOf, firstRowOf, fromSeconds, powers, deliveryRatios, startSeconds, loops } = schedule;
  const untilSeconds = startSeconds + runSeconds;
  const heard: [number, number][] = [];
  for (let sender = 0; sender < firstLinkOf.length - 1; sender++) {
    for (let link = firstLinkOf[sender]; link < firstLinkOf[sender + 1]; link++) {
      const hasLooped = loops && untilSeconds > schedule.endSeconds;
      let row = Math.max(firstRowOf[link], hasLooped ? NONE : rowAt(schedule, link, 0));
      const isDue = (): boolean => row < firstRowOf[link + 1] && fromSeconds[row] < untilSeconds;
      while (isDue() && (powers[row] === 0 || deliveryRatios[row] === 0)) row++;
      if (isDue()) heard.push([sender, listenerOf[link]]);
    }
  }
  return heard;
}
