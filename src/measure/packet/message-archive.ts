import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { pack, unpack } from 'msgpackr';
import type { MessageId } from '../../truth/traffic/message-bytes.js';
import { flatten, type TrackedMessage, unflatten } from './message-track.js';

/** Enough for messages to share their like parts, and little to unpack for the sake of one. */
const BUNDLE_CELLS = 2 ** 14;

interface Bundle {
  bytes: Uint8Array;
  /** How many of its messages have not been taken out again. */
  keptCount: number;
}

/** Bundle × BUNDLE_CELLS + the place in it. */
type Address = number;

/**
 * Messages of which there has long been no news, compressed. They cannot be forgotten: a stack may hold one in silence
 * for hours and then pass it on, and its hops and route must still be right.
 */
export class MessageArchive {
  private readonly bundles = new Map<number, Bundle>();
  /** By stream and sequence. */
  private readonly addresses: (Address | undefined)[][] = [];
  private bundleCount = 0;
  /** Messages that were put away together often come back together. */
  private lastOpened: { bundle?: Bundle; tracks: number[][] } = { tracks: [] };

  add(messages: Iterable<TrackedMessage>): void {
    let tracks: number[][] = [];
    let cellCount = 0;
    for (const message of messages) {
      const track = flatten(message);
      this.addresses[message.stream] ??= [];
      this.addresses[message.stream][message.sequence] = this.bundleCount * BUNDLE_CELLS + tracks.length;
      tracks.push(track);
      cellCount += track.length;
      if (cellCount < BUNDLE_CELLS) continue;
      this.seal(tracks);
      [tracks, cellCount] = [[], 0];
    }
    if (tracks.length > 0) this.seal(tracks);
  }

  take({ stream, sequence }: MessageId): TrackedMessage | undefined {
    const address = this.addresses[stream]?.[sequence];
    if (address === undefined) return undefined;
    this.addresses[stream][sequence] = undefined;
    const number = Math.floor(address / BUNDLE_CELLS);
    const bundle = this.bundles.get(number) as Bundle;
    if (--bundle.keptCount === 0) this.bundles.delete(number);
    return unflatten(this.open(bundle)[address % BUNDLE_CELLS]);
  }

  /** Copies, one at a time. */
  *[Symbol.iterator](): Generator<TrackedMessage> {
    for (const [number, bundle] of this.bundles) {
      for (const [place, track] of this.open(bundle).entries()) {
        const message = unflatten(track);
        if (this.addresses[message.stream][message.sequence] === number * BUNDLE_CELLS + place) yield message;
      }
    }
  }

  private seal(tracks: number[][]): void {
    // zlib answers with a view of a larger buffer.
    const bytes = new Uint8Array(deflateRawSync(pack(tracks), { level: 3 }));
    this.bundles.set(this.bundleCount++, { bytes, keptCount: tracks.length });
  }

  private open(bundle: Bundle): number[][] {
    if (this.lastOpened.bundle !== bundle) this.lastOpened = { bundle, tracks: unpack(inflateRawSync(bundle.bytes)) };
    return this.lastOpened.tracks;
  }
}
