/** The headers that an 802.15.4 chip reads, and the addresses that it filters by. */

import test from 'ava';
import { ieee802154Framing as framing } from '#src/radios/frames/ieee802154.js';
import { runStack } from '../../support/packets.js';

const PAN = [0xcd, 0xab];
const short = (address) => [address & 0xff, address >> 8];
const long = (address) => [address, 0, 0, 0, 0, 0, 0, 0];

test('every row of the 2015 table of PAN id compression is read', (t) => {
  const [none, S, L] = [0, 2, 3];
  // The two addressing modes and the bit, and then whether each PAN id is there.
  // biome-ignore format: a table
  const rows = [
    [none, none, 0, 0, 0], [none, none, 1, 1, 0], [S, none, 0, 1, 0], [L, none, 0, 1, 0], [S, none, 1, 0, 0], [L, none, 1, 0, 0],
    [none, S, 0, 0, 1], [none, L, 0, 0, 1], [none, S, 1, 0, 0], [none, L, 1, 0, 0], [L, L, 0, 1, 0], [L, L, 1, 0, 0],
    [S, S, 0, 1, 1], [S, L, 0, 1, 1], [L, S, 0, 1, 1], [S, L, 1, 1, 0], [L, S, 1, 1, 0], [S, S, 1, 1, 0],
  ];
  const field = (mode, address) => [[], [], short(address), long(address)][mode];
  for (const [toMode, fromMode, bit, hasToPan, hasFromPan] of rows) {
    for (const sequence of [[9], []]) {
      const control = [0x01 | (bit << 6), (1 - sequence.length) | (toMode << 2) | 0x20 | (fromMode << 6)];
      const addresses = [hasToPan ? PAN : [], field(toMode, 2), hasFromPan ? PAN : [], field(fromMode, 1)].flat();
      const frame = framing.seal(Uint8Array.from([...control, ...sequence, ...addresses]));
      t.like(framing.read(frame), { to: toMode ? 2 : -1, from: fromMode ? 1 : -1, sequence: sequence[0] ?? -1 });
      t.is(framing.read(frame.subarray(0, -1)), undefined);
    }
  }
});

test('a multipurpose frame is read in its short and its long form', (t) => {
  const read = (...bytes) => framing.read(framing.seal(Uint8Array.from(bytes.flat())));
  t.like(read(0xa5, 9, short(2), short(1)), { to: 2, from: 1, sequence: 9, wantsAck: false });
  t.like(read(0xed, 0x45, PAN, short(2), long(1)), { to: 2, from: 1, sequence: -1, wantsAck: true });
});

/** Node 0 sends `options.frames`. Each node logs the place of the frame that was last sent whenever it takes one. */
const filtering = (node) => ({
  onStart() {
    const { longAddress, ...others } = node.options.addresses[node.address] ?? {};
    node.setRadio({ isRaw: true, readsHeaders: true, acknowledges: true });
    node.setAddresses({ ...others, longAddress: longAddress && BigInt(longAddress) });
    if (node.address === 0) for (const id of node.options.frames.keys()) node.setTimer(id, 10_000 * id);
  },
  onTimer: (id) => node.sendRaw(Uint8Array.from(node.options.frames[id])),
  onRawFrame: () => node.log(String(Math.floor(node.nowUs() / 10_000))),
});

/** By node. Node 0 takes the acknowledgements. */
const takenOf = (t, frames, addresses = [], options = {}) =>
  runStack(
    t,
    filtering,
    [
      [0, 0],
      [10, 0],
      [0, 10],
    ],
    { 'routing.options': { frames, addresses }, seconds: 0.1 },
    options,
  );

test('only the addressee takes and acknowledges a frame of 2015, and nobody one for another PAN', async (t) => {
  const frames = [
    [0x21, 0xec, 3, ...PAN, ...long(2), ...long(0)],
    [0x61, 0xec, 4, ...long(2), ...long(0)],
    [0x61, 0xa9, ...PAN, ...short(2), ...short(0)],
    [0x61, 0x28, 6, ...short(2), 1, 0],
    [0x61, 0x98, 8, 0x34, 0x12, ...short(2), ...short(0)],
    [0x41, 0x98, 9, 0x34, 0x12, 0xff, 0xff, ...short(0)],
    [0x61, 0x98, 8, 0xff, 0xff, ...short(2), ...short(0)],
  ];
  const taken = [0, 1, 2, 3, 6];
  // The acknowledgement of a frame that has no source is for everyone.
  t.deepEqual((await takenOf(t, frames)).logs, [taken, [3], taken]);
});

test('a chip filters and acknowledges by the PAN id and the addresses that its stack sets', async (t) => {
  const own = [0x34, 0x12];
  const frames = [
    [0x61, 0x98, 1, ...own, ...short(0x501), ...short(0x500)],
    [0x61, 0x98, 2, ...own, ...short(1), ...short(0x500)],
    [0x61, 0x98, 3, ...PAN, ...short(0x501), ...short(0x500)],
    [0x61, 0x9c, 4, ...own, 7, 7, 0, 0, 0, 0, 0, 0xf2, ...short(0x500)],
    [0x61, 0x9c, 5, ...own, 7, 7, 0, 0, 0, 0, 0, 0xf3, ...short(0x500)],
  ];
  const addresses = [0, 1, 2].map((node) => ({
    panId: 0x1234,
    shortAddress: 0x500 + node,
    longAddress: `0xf${node}00000000000707`,
  }));
  const { logs, warnings } = await takenOf(t, frames, addresses);
  // A chip passes on any acknowledgement that names no addressee.
  t.deepEqual(logs, [
    [0, 3],
    [0, 3],
    [0, 3],
  ]);
  t.deepEqual(warnings, []);
  await t.throwsAsync(() => takenOf(t, [], [{ panId: 70_000 }]), { message: /panId must be a whole number/ });
});
