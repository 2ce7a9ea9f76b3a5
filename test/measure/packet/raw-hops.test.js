import test from 'ava';
import { folderWith } from '../../support/folder.js';
import { packetScenario, runStack, stackFile } from '../../support/packets.js';
import { wanet } from '../../support/warm-cli.js';

/** Each node hears the next two, and the last hears the first only through others. */
const LINE = [0, 40, 80, 120].map((x) => [x, 0]);
const FLOW = { traffic: { model: 'flows', flows: [{ from: 0, to: 3, everySeconds: 0.1, count: 5 }] } };

/** Passes messages to the next address in raw frames, and takes only its own. */
const chain = (node) => {
  const { isStandard, readsHeaders = false, firstAddress = 0 } = node.options;
  const own = firstAddress + node.address;
  const head = isStandard ? [0x41, 0x88, 0, 0xcd, 0xab, own + 1, 0, own, 0] : [0, 0, 0, 0, 0, own + 1];
  const pass = (bytes) => node.sendRaw(Uint8Array.of(...head, ...bytes));
  return {
    onStart: () => node.setRadio({ isRaw: true, readsHeaders }),
    onMessage: ({ bytes }) => pass(bytes),
    onRawFrame({ bytes }) {
      if (bytes[5] === own) (node.address === 3 ? node.deliver : pass)(bytes.subarray(head.length));
    },
  };
};

const runChain = (t, options) => runStack(t, chain, LINE, { ...FLOW, 'routing.options': options });
const hasWarning = ({ warnings }, pattern) => warnings.some((warning) => pattern.test(warning));

test("raw frames with the standard's header have their true hops, whether the chip or the stack filters", async (t) => {
  for (const readsHeaders of [false, true]) {
    const result = await runChain(t, { isStandard: true, readsHeaders });
    t.like(result, { messages: { delivered: 5 }, hops: { mean: 3 }, frames: { unicast: { sent: 15, received: 15 } } });
    t.false(hasWarning(result, /hops may be too few|to the address/));
  }
});

test.serial("such a run's trace is summed up in seconds, and tells each hop", async (t) => {
  const routing = { stack: stackFile(t, chain), options: { isStandard: true } };
  const cwd = folderWith(t, { 'line.json': packetScenario(LINE, { ...FLOW, routing }) });
  await wanet(['run', 'line.json', '--out', 'out', '--trace'], { cwd });
  const trace = (...args) => wanet(['trace', 'out', ...args], { cwd });
  t.regex((await trace()).stdout, /^4 nodes, 0\.000000 to 0\.40\d{4} s: 15 frames, 15 receptions/);
  t.regex((await trace('--message', '0:0')).stdout, /0 +sent it to 1 .*\n.*1 +sent it to 2 .*\n.*2 +sent it to 3 /);
  t.regex((await trace('--node', '1', '--slot', '9')).stderr, /Only a stack that asks routing.agent makes decisions/);
});

test('a next hop that wanet cannot read gets a warning that the hops are too few', async (t) => {
  const result = await runChain(t, { isStandard: false });
  t.is(result.messages.delivered, 5);
  t.true(hasWarning(result, /hops may be too few/));
});

test('a flood gets no warning about its hops', async (t) => {
  const result = await runStack(t, chain, LINE, { ...FLOW, 'routing.stack': 'flood' });
  t.is(result.messages.delivered, 5);
  t.false(hasWarning(result, /hops may be too few/));
});

test('a chip that filters by addresses which no node has gets a warning', async (t) => {
  const result = await runChain(t, { isStandard: true, readsHeaders: true, firstAddress: 100 });
  t.is(result.messages.delivered, 0);
  t.true(hasWarning(result, /^node 0 sent a raw frame to the address 101, and nodes are 0 to 3/));
});
