import test from 'ava';
import flood from '#agents/flood.js';
import { bytesOf, onBench } from '../support/stack-bench.js';

const data = ({ hopsLeft = 5, source = 7, destination = 9, sequence = 300 } = {}) =>
  bytesOf(0x30, hopsLeft, [source, 2], [destination, 2], [sequence, 2], 42);
/** Its random word is 2^31, and its window is 8,000 µs. */
const CHANCE_US = 2 ** 31 % 8000;

test('a relay repeats a message once, with one hop fewer left', (t) => {
  const relay = onBench(flood);
  relay.hear(2, data());
  t.deepEqual(relay.held(), [data({ hopsLeft: 4 })]);
  relay.advance(1e6);
  relay.hear(3, data());
  relay.advance(1e6);
  t.deepEqual(
    relay.sent.map(({ to, bytes }) => [to, bytes]),
    [[-1, data({ hopsLeft: 4 })]],
  );
  t.deepEqual(relay.held(), []);
});

test('the delay grows with the SNR, by one window over 20 dB', (t) => {
  const delayUsAt = (snrDb) => {
    const relay = onBench(flood);
    relay.hear(2, data(), { snrDb });
    relay.advance(1e6);
    return relay.sent[0].atUs - CHANCE_US;
  };
  t.deepEqual([-9, -5, 0.4, 4.5, 15, 40].map(delayUsAt), [0, 0, 2000, 4000, 8000, 8000]);
});

test('a relay that has heard enough copies keeps quiet', (t) => {
  const repeats = (copies, options) => {
    const relay = onBench(flood, { options });
    for (let copy = 0; copy < copies; copy++) relay.hear(2 + copy, data({ hopsLeft: 5 - copy }));
    relay.advance(1e6);
    return relay.sent.length;
  };
  t.deepEqual([repeats(2, {}), repeats(3, {})], [1, 0]);
  t.deepEqual([repeats(1, { suppressAfter: 2 }), repeats(2, { suppressAfter: 2 })], [1, 0]);
});

test('the destination delivers once and does not repeat, also on the last hop', (t) => {
  const destination = onBench(flood, { address: 9 });
  destination.hear(2, data({ hopsLeft: 0 }));
  destination.hear(3, data());
  destination.advance(1e6);
  t.deepEqual([destination.delivered, destination.sent], [[[42]], []]);
});

test('a relay names why it gives a message up', (t) => {
  const relay = onBench(flood);
  relay.hear(2, data({ hopsLeft: 0 }));
  for (let sequence = 0; sequence < 17; sequence++) relay.hear(2, data({ sequence }));
  relay.advance(1e6);
  t.deepEqual(relay.dropped, ['hopLimit', 'bufferFull']);
  t.is(relay.sent.length, 16);
});

test('a source tries again until it hears a neighbour repeat its message', (t) => {
  const [alone, heard] = [onBench(flood), onBench(flood)];
  for (const source of [alone, heard]) source.submit(9, 42);
  heard.hear(2, heard.sent[0].bytes);
  for (const source of [alone, heard]) source.advance(1e6);
  t.deepEqual(
    alone.sent.map(({ atUs }) => atUs),
    [0, 24_000 + CHANCE_US, 2 * (24_000 + CHANCE_US)],
  );
  t.deepEqual(
    heard.sent.map(({ bytes }) => bytes),
    [data({ hopsLeft: 31, source: 1, sequence: 1 })],
  );
});
