/** Firmware can die without failing: it just falls silent. So the end of each run is held against the ordinary run's. */

import type { PacketRunResult } from '../../measure/result.js';

/** The last reboot is at this share of the measured time, and the run's end is what follows. */
export const END_SHARE = 0.7;
/** A count of this size does not halve by chance, even if the run takes another course. */
export const LEAST_TELLING_COUNT = 30;
/** The runs have the same traffic, so a whole network's count does not fall from this to none. */
const LEAST_LIVELY_COUNT = 5;

export interface RunEnd {
  seconds: number;
  delivered: number;
  /** By node id. */
  frames: Map<string, number>;
}

export function endOf(before: PacketRunResult, after: PacketRunResult): RunEnd {
  return {
    seconds: after.seconds - before.seconds,
    delivered: after.messages.delivered - before.messages.delivered,
    frames: new Map(after.perNode.map(({ id, sent }, node) => [id, sent - before.perNode[node].sent])),
  };
}

export function neverAlive({ mac, messages, seconds }: PacketRunResult, takesMessages: boolean): string | undefined {
  const cure = 'If it needs longer, or another network, give one with --scenario';
  if (mac.sent === 0) return `no node sent a frame in ${seconds} s. ${cure}`;
  if (!takesMessages || messages.delivered > 0 || messages.generated < LEAST_TELLING_COUNT) return undefined;
  return `none of ${messages.generated} messages arrived. ${cure}`;
}

/** `replaced` are nodes that run another stack, so that messages, and those who relay them, may rightly fall silent. */
export function fellSilent(ordinary: RunEnd, end: RunEnd, replaced: readonly string[] = []): string | undefined {
  const nodes = [...end.frames.keys()].filter((id) => !replaced.includes(id));
  const silent = nodes.filter((id) => end.frames.get(id) === 0);
  const missing = silent.filter((id) => ordinary.frames.get(id));
  const frames = missing.reduce((sum, id) => sum + (ordinary.frames.get(id) as number), 0);
  const when = `in the last ${Number(end.seconds.toPrecision(3))} s`;
  const cure = 'If it only needs longer to recover, give a longer run with --scenario';
  const someCount = replaced.length > 0 ? Number.POSITIVE_INFINITY : LEAST_TELLING_COUNT;
  if (frames >= (silent.length === nodes.length ? LEAST_LIVELY_COUNT : someCount)) {
    const named = `${missing.slice(0, 8).join(', ')}${missing.length > 8 ? ' and others' : ''}`;
    return `${missing.length > 1 ? 'nodes' : 'node'} ${named} sent nothing ${when}, and ${frames} frames in that time of the ordinary run. ${cure}`;
  }
  if (replaced.length > 0 || end.delivered > 0 || ordinary.delivered < LEAST_LIVELY_COUNT) return undefined;
  return `no message arrived ${when}, and ${ordinary.delivered} did in that time of the ordinary run. ${cure}`;
}
