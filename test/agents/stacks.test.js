import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { frameFormat, RecentKeys } from 'wanet/agent';
import { BUILT_IN_STACKS } from '#src/hosts/stack/built-in-stacks.js';
import { ROOT } from '../support/cli.js';
import { folderWith } from '../support/folder.js';
import { onBench } from '../support/stack-bench.js';
import { runOnGrid } from '../support/stack-grid.js';

const STACKS = ['collect', 'aodv', 'flood'];
const KINDS = [0x30, 0x31, 0x32, 0x34, 0x35, 0x36, 0x37, 0x3e, 0x3f, 0x41];
const cornerToCorner = (everySeconds) => ({ model: 'flows', flows: [{ from: '8', to: '0', everySeconds, count: 5 }] });

for (const stack of STACKS) {
  test(`${stack} crosses a small grid on both radios, and so does a copy of its file`, async (t) => {
    const traffic = cornerToCorner(5);
    const builtIn = await runOnGrid(stack, 'ieee802154', 3, 90, { traffic });
    const onLora = await runOnGrid(stack, 'lora', 3, 2200, { traffic: cornerToCorner(300) });
    t.deepEqual([builtIn.messages.delivered, builtIn.hops.p50, onLora.messages.delivered], [5, 4, 5]);
    const folder = folderWith(t, { 'mine.ts': readFileSync(join(ROOT, 'agents', `${stack}.ts`), 'utf8') });
    const copy = await runOnGrid(join(folder, 'mine.ts'), 'ieee802154', 3, 90, { traffic });
    t.deepEqual([copy.mac, copy.delaySeconds], [builtIn.mac, builtIn.delaySeconds]);
  });

  test(`${stack} accounts for every message to a node that is out of reach`, async (t) => {
    const { messages, drops } = await runOnGrid(stack, 'ieee802154', 3, 500, { traffic: cornerToCorner(5) });
    const fates = { collect: messages.inNetwork, aodv: drops.noRoute, flood: drops.notRelayed };
    t.is(fates[stack], 5);
  });

  test(`${stack} survives malformed and foreign frames`, (t) => {
    let state = 1;
    const below = (bound) => {
      state = (state * 48_271) % 0x7fffffff;
      return state % bound;
    };
    for (const hasAcks of [true, false]) {
      const node = onBench(BUILT_IN_STACKS.get(stack), { sink: 0, radio: { hasAcks } });
      node.deaf.add(3);
      for (let frame = 0; frame < 2000; frame++) {
        const bytes = Uint8Array.from({ length: below(25) }, () => [0, 0, 0, 1, 255, below(256)][below(6)]);
        bytes[0] = KINDS[below(KINDS.length)];
        node.hear(below(5), bytes, { to: below(2) ? -1 : 1, snrDb: below(30) - 5 });
        node.advance(below(20_000));
      }
      t.true(node.sent.length > 10, 'some of the frames made sense');
      t.true(
        node.sent.every(({ to }) => to >= -1 && to < 5),
        'it sends only to nodes that it has heard',
      );
    }
  });
}

test('a stack says what it lacks before the run', async (t) => {
  const refuses = (stack, model, overrides, message) =>
    t.throwsAsync(runOnGrid(stack, model, 2, 50, { seconds: 1, ...overrides }), { message });
  await refuses('collect', 'ieee802154', { traffic: { model: 'poisson' } }, /"collect" cannot run: it needs a sink/);
  await refuses('flood', 'ieee802154', { 'traffic.payloadBytes': 109 }, /payloadBytes of 108, not 109/);
  await refuses('aodv', 'lora', { 'traffic.payloadBytes': 242 }, /payloadBytes of 241, not 242/);
  await refuses(
    'flood',
    'lora',
    { 'routing.options.hopLimit': 2.5 },
    /hopLimit must be a whole number from 1 to 255, not 2.5/,
  );
  await refuses(
    'aodv',
    'lora',
    { 'routing.options.marginDb': '3' },
    /marginDb must be a number from 0 to 100, not "3"/,
  );
  await refuses('flood', 'lora', { 'routing.options.hop_limit': 3 }, /no option "hop_limit". Did you mean "hopLimit"/);
});

test('the largest message that a stack admits arrives, beside options for other code', async (t) => {
  const traffic = { ...cornerToCorner(300), payloadBytes: 241 };
  const { messages } = await runOnGrid('aodv', 'lora', 3, 1000, { traffic, 'routing.options': { entries: 'many' } });
  t.is(messages.delivered, 5);
});

test('a frame format writes the low byte first, and reads only its own kind, whole', (t) => {
  const format = frameFormat(7, { small: 1, large: 4 });
  const bytes = format.write({ small: 257, large: 0xfedcba98 }, [42]);
  t.deepEqual([...bytes], [7, 1, 0x98, 0xba, 0xdc, 0xfe, 42]);
  t.deepEqual(format.read(bytes), { small: 1, large: 0xfedcba98, payload: Uint8Array.of(42) });
  t.is(format.read(bytes.subarray(0, 5)), undefined);
  t.is(format.read(bytes.with(0, 8)), undefined);
});

test('recent keys forget the oldest', (t) => {
  const keys = new RecentKeys(2);
  t.deepEqual(
    [1, 2, 1, 3, 2, 1].map((key) => keys.add(key)),
    [true, true, false, true, false, true],
  );
});
