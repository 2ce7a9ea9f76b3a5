import { join } from 'node:path';
import test from 'ava';
import { dutyCycleDoubtsAbout } from '#src/measure/packet/doubts.js';
import { radioSchema } from '#src/radios/catalogue.js';
import { folderWith } from '../../../support/folder.js';
import { runStack } from '../../../support/packets.js';
import { dataFrame, RAW, runScripts } from '../../../support/scripted.js';

const PAIR = [
  [0, 0],
  [10, 0],
];

test('a node moves in steps of 10 ms', async (t) => {
  const tellsMoves = (node) => {
    let lastX = node.position().x;
    return {
      onStart: () => node.setTimer(0, 2000),
      onTimer() {
        if (node.position().x !== lastX) node.log(`${node.nowUs()}`);
        lastX = node.position().x;
        node.setTimer(0, 2000);
      },
    };
  };
  const { logs } = await runStack(
    t,
    tellsMoves,
    [
      [0, 0],
      [50, 0],
      [0, 50],
    ],
    { seconds: 0.045, mobility: { model: 'waypoint', speed: 1 } },
  );
  t.deepEqual(logs[0], [10_000, 20_000, 30_000, 40_000]);
});

test('a link that delivers below the noise floor must have had less noise, so a weak jammer spoils it', async (t) => {
  const table = 'src,dst,rssi,pdr\n0,1,-120,1\n2,1,-114,0\n';
  const links = { 'channel.links.file': join(folderWith(t, { 'links.csv': table }), 'links.csv') };
  const heardWith = async (other) => {
    const scripts = [[[320, 'raw', 20]], [RAW], other];
    return (await runScripts(t, [...PAIR, [20, 0]], scripts, { channel: {}, ...links })).seen(1, 'raw').length;
  };
  t.deepEqual([await heardWith([]), await heardWith([[0, 'raw', 100]])], [1, 0]);
});

test('a frame for an address that no node has is lost as deaf, once', async (t) => {
  const script = [
    [-1, 'mode', { isRaw: true, readsHeaders: true }],
    [0, 'raw', dataFrame(0, 2, 1)],
  ];
  const { frames, warnings } = await runScripts(t, PAIR, [script]);
  t.like(frames.unicast, { sent: 1, received: 0, lost: { deaf: 1, tooWeak: 0 } });
  t.regex(warnings.join(), /node 0 sent a raw frame to the address 2, and nodes are 0 to 1\./);
});

test('a raw frame is refused while the last is under way, or the duty cycle forbids it', async (t) => {
  // At SF 7, 20 bytes last 56.576 ms.
  const script = [0, 1000, 113_152 - 256, 113_152].map((atUs) => [atUs, 'raw', 20]);
  const { seen } = await runScripts(t, PAIR, [script], { radio: { model: 'lora', dutyCycle: 0.5 }, seconds: 0.2 });
  t.deepEqual(
    seen(0, 'refused').map(({ us }) => us),
    [1024, 113_152 - 256],
  );
});

test('a run names the nodes that send ten frames and use 80% of their duty cycle, the busiest first', (t) => {
  const nodeOf = (id, sent, sending) => ({ id, sent, seconds: { sending, listening: 60 - sending, asleep: 40 } });
  const doubtsAt = (dutyCycle, nodes) =>
    dutyCycleDoubtsAbout({ packet: { radio: radioSchema.parse({ model: 'lora', dutyCycle }) } }, nodes);
  const nodes = [nodeOf('a', 10, 8.1), nodeOf('b', 10, 7.9), nodeOf('c', 9, 10), nodeOf('d', 10, 9)];
  t.regex(doubtsAt(0.1, nodes)[0], /used up at "d", "a", so/);
  t.deepEqual([doubtsAt(0.2, nodes), doubtsAt(1, [nodeOf('a', 10, 90)])], [[], []]);
});

test('the MAC passes on a frame for another node only to a stack that overhears', async (t) => {
  // Its header names a false sender, so it comes to every radio.
  const scripts = [[[0, 'raw', dataFrame(2, 0, 1)]], [], [], [[-1, 'mode', { overhears: true }]]];
  const { logs } = await runScripts(t, [...PAIR, [0, 10], [10, 10]], scripts);
  t.deepEqual([logs[1], logs[3].map(({ event }) => event)], [[], ['overheard']]);
});
