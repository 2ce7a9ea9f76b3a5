import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';

/** Gives a shard's batch to all shards, and returns all of theirs. This is all that differs between thread counts. */
export type Exchange = (batch: Uint8Array) => Uint8Array[];

export const alone: Exchange = (batch) => [batch];

export const SIGNAL = { arrivals: 0, stopped: 1, length: 2 } as const;
const RECHECK_MILLISECONDS = 100;

/** Thrown in a shard that waited for one which has failed. */
export class PeerStopped extends Error {
  override name = 'PeerStopped';
  override message = 'another worker stopped';
}

export function stopPeers(signals: Int32Array): void {
  Atomics.store(signals, SIGNAL.stopped, 1);
  Atomics.notify(signals, SIGNAL.arrivals);
}

/** Workers post straight to each other and meet at a barrier, so the main thread stays free for Ctrl-C and deaths. */
export function amongWorkers(peers: MessagePort[], signals: Int32Array): Exchange {
  let awaited = 0;
  return (batch) => {
    // A view would drag its whole buffer along.
    const bytes = new Uint8Array(batch);
    for (const peer of peers) peer.postMessage(bytes);
    awaited = (awaited + peers.length + 1) | 0;
    let arrivals = (Atomics.add(signals, SIGNAL.arrivals, 1) + 1) | 0;
    if (arrivals === awaited) Atomics.notify(signals, SIGNAL.arrivals);
    for (; ((arrivals - awaited) | 0) < 0; arrivals = Atomics.load(signals, SIGNAL.arrivals)) {
      if (Atomics.load(signals, SIGNAL.stopped) && Atomics.load(signals, SIGNAL.arrivals) === arrivals)
        throw new PeerStopped();
      Atomics.wait(signals, SIGNAL.arrivals, arrivals, RECHECK_MILLISECONDS);
    }
    return [bytes, ...peers.map((peer) => receiveMessageOnPort(peer)?.message)];
  };
}
