import { join } from 'node:path';
import test from 'ava';
import { run } from 'wanet';
import { folderWith } from '../../support/folder.js';
import { packetScenario, runStack, SNR_AT_1M_DB } from '../../support/packets.js';

const PAIR = [
  [0, 0],
  [10, 0],
];
const flowOf = (flow) => ({ model: 'flows', flows: [{ from: 0, to: 1, ...flow }] });

test('onSent has the reading of the acknowledgement, and none where none came', async (t) => {
  const stack = (node) => ({
    onStart: () => node.address === 0 && [1, 2, -1].map((to) => node.send(to, new Uint8Array(4))),
    onSent: ({ ackRssiDbm, ackSnrDb }) => node.log(JSON.stringify({ ackRssiDbm, ackSnrDb })),
  });
  const [near, far, broadcast] = (await runStack(t, stack, [...PAIR, [5000, 0]])).logs[0];
  t.true(Math.abs(near.ackRssiDbm + 76.7) < 0.01);
  t.true(Math.abs(near.ackSnrDb - (SNR_AT_1M_DB - 30)) < 0.01);
  t.deepEqual([far, broadcast], [{}, {}]);
});

test('an agent gets a reading for each frame and acknowledgement, and the age of the message that it routes', async (t) => {
  const agent = `export default { name: 'spy', create: ({ log }) => ({
    onReading: (reading) => log(JSON.stringify(reading)),
    route: (view, { ageSlots }) => (view.count > 0 && ageSlots * 16e-6 >= 0.5 ? 0 : -1),
  }) };`;
  const readings = [[], []];
  const scenario = packetScenario(PAIR, {
    seconds: 10,
    'routing.agent': join(folderWith(t, { 'spy.js': agent }), 'spy.js'),
    'routing.options.beaconSeconds': 0.2,
    traffic: flowOf({ everySeconds: 1, count: 5 }),
  });
  const result = await run(scenario, { onLog: ({ node, text }) => readings[node].push(JSON.parse(text)) });
  t.is(readings[0].filter(({ isAck }) => isAck).length, 5);
  t.is(readings[1].length, result.perNode[1].received);
  t.true(readings[0].every(({ address, rssiDbm }) => address === 1 && Math.abs(rssiDbm + 76.7) < 0.01));
  const { mean } = result.delaySlots;
  t.true(mean * 16e-6 > 0.5 && mean * 16e-6 < 0.6);
});

test('a message has its true age at any node, however its arrivals were drawn', async (t) => {
  const stack = (node) => {
    const tell = (bytes) => node.log(JSON.stringify([node.nowUs(), node.messageAgeUs(bytes) ?? null]));
    return {
      onStart: () => tell(new Uint8Array(40)),
      onMessage({ destination, bytes }) {
        tell(bytes);
        node.send(destination, Uint8Array.of(1, 2, 3, ...bytes));
      },
      onFrame: ({ bytes }) => tell(bytes),
    };
  };
  const traffic = flowOf({ everySeconds: 0.05, arrivals: 'poisson', count: 50 });
  const { logs } = await runStack(t, stack, PAIR, { seconds: 6, traffic });
  const [[none, ...made], [, ...heard]] = logs;
  t.deepEqual(none, [0, null]);
  t.is(heard.length, 50);
  t.true(made.every(([, ageUs]) => ageUs === 0));
  t.deepEqual(
    heard.map(([nowUs, ageUs]) => nowUs - ageUs),
    made.map(([nowUs]) => nowUs),
  );
});
