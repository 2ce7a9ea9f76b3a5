/** A stack for the check: it sends back what it hears, cut short or with bytes changed, and frames of random bytes. */

import { EVERYONE, type Stack, type StackHooks, type StackNode } from '../../contracts/stack/stack.js';

const REMEMBERED_FRAMES = 32;
/** It sends for about this share of the time, so that the others still get through. */
const DUTY_CYCLE = 0.05;
const EXTREME_BYTES = [0, 1, 0x7f, 0x80, 0xff];

function create(node: StackNode): StackHooks {
  const { radio } = node;
  const headerBytes = radio.maxRawBytes - radio.maxPayloadBytes;
  const heard: Uint8Array[] = [];
  const below = (bound: number): number => Math.floor(node.random() * bound);
  const randomBytes = (length: number): Uint8Array => Uint8Array.from({ length }, () => below(256));
  const anyHeard = (): Uint8Array => heard[below(heard.length)].slice();
  let cutLength = 0;

  function withBytesChanged(frame: Uint8Array): Uint8Array {
    const first = frame.length > headerBytes && node.random() < 0.8 ? headerBytes : 0;
    for (let changes = 1 + below(3); changes > 0; changes--) {
      // A stack's own header comes first, so early bytes are likelier.
      const at = first + below(1 + below(frame.length - first));
      frame[at] = node.random() < 0.5 ? EXTREME_BYTES[below(EXTREME_BYTES.length)] : below(256);
    }
    return frame;
  }

  function cutShort(frame: Uint8Array): Uint8Array {
    return frame.subarray(0, 1 + (cutLength++ % frame.length));
  }

  function lengthened(frame: Uint8Array): Uint8Array {
    const longest = randomBytes(radio.maxRawBytes);
    longest.set(frame);
    return longest;
  }

  const kinds = [
    () => node.send(EVERYONE, randomBytes(below(radio.maxPayloadBytes + 1))),
    () => node.send(EVERYONE, randomBytes(below(4))),
    () => node.sendRaw(randomBytes(1 + below(radio.maxRawBytes))),
    ...[cutShort, cutShort, withBytesChanged, withBytesChanged, lengthened].map(
      (garble) => () => heard.length > 0 && node.sendRaw(garble(anyHeard())),
    ),
  ];
  const sendLater = (): void => node.setTimer(0, (node.random() * radio.airtimeUs(radio.maxPayloadBytes)) / DUTY_CYCLE);
  return {
    onStart() {
      node.setRadio({ isRaw: true });
      sendLater();
    },
    onRawFrame({ bytes }) {
      if (bytes.length > 0) heard[Math.min(heard.length, below(REMEMBERED_FRAMES))] = bytes;
    },
    onTimer() {
      kinds[below(kinds.length)]();
      sendLater();
    },
  };
}

export default { name: 'garbling', create } satisfies Stack;
