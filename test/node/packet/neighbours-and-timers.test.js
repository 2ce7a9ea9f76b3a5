/** What a stack finds in its table of neighbours, and when its timers fire. */

import test from 'ava';
import { near } from '../../support/expect.js';
import { distanceForSnr, runStack } from '../../support/packets.js';
import { dataFrame, RAW, runScripts } from '../../support/scripted.js';

const POINTS = [
  [0, 0],
  [distanceForSnr(20), 0],
  [0, distanceForSnr(30)],
];
const AT_ONCE = { 'radio.cca': 'off' };
/** The turnaround, and a frame with no payload. */
const FRAME_US = 16 * (12 + 34);
const silencesIn = ({ links }) => links.map(({ address, silenceUs, ageUs }) => [address, silenceUs, ageUs]);

test('neighbours come by address, each with its last levels and the time since', async (t) => {
  const scripts = [
    [[16_000, 'table']],
    [
      [1600, 'send', -1, 0],
      [8000, 'send', -1, 0],
    ],
    [[0, 'send', -1, 0]],
  ];
  const [table] = (await runScripts(t, POINTS, scripts, AT_ONCE)).seen(0, 'table');
  t.deepEqual(silencesIn(table), [
    [1, 8000 - FRAME_US, 8000 - 16 * 12],
    [2, 16_000 - FRAME_US, 16_000 - 16 * 12],
  ]);
  for (const [index, snrDb] of [20, 30].entries()) {
    near(t, table.links[index].snrDb, snrDb, 1e-9);
    near(t, table.links[index].rssiDbm, snrDb - 106.99, 1e-9);
  }
});

test('a neighbour stays for expirySeconds after it was last heard, and no slot longer', async (t) => {
  const looks = [16_000, 16_016].map((us) => [FRAME_US + us, 'table']);
  const { seen } = await runScripts(t, POINTS, [looks, [[0, 'send', -1, 0]]], {
    ...AT_ONCE,
    'knowledge.expirySeconds': 0.016,
  });
  t.deepEqual(
    seen(0, 'table').map(({ links }) => links.length),
    [1, 0],
  );
});

test('an acknowledgement is a measurement of the addressee', async (t) => {
  const [{ links }] = (
    await runScripts(
      t,
      POINTS,
      [
        [
          [0, 'send', 2, 0],
          [16_000, 'table'],
        ],
      ],
      AT_ONCE,
    )
  ).seen(0, 'table');
  t.like(links, [{ address: 2, silenceUs: 16_000 - FRAME_US - 16 * (12 + 22) }]);
  t.is(links.length, 1);
  near(t, links[0].snrDb, 30, 1e-9);
});

test('a frame that bears the address of the listener, or of no node, teaches nothing and is not passed on', async (t) => {
  const frames = [0, 3, 2].map((from, index) => [8000 * index, 'raw', dataFrame(from, 0, index)]);
  const { seen } = await runScripts(t, POINTS, [[[32_000, 'table']], [RAW, ...frames]]);
  t.deepEqual(
    seen(0, 'table')[0].links.map(({ address }) => address),
    [2],
  );
  t.deepEqual(
    seen(0, 'frame').map(({ from }) => from),
    [2],
  );
});

test('a node that owes an acknowledgement sends it at once, though it waits for one itself, and then tries again', async (t) => {
  // Node 0 sends to a node that sleeps. Node 2's frame for node 0 ends 46 symbols into the wait of 54.
  const scripts = [[[0, 'send', 1, 0]], [[-1, 'mode', { isOn: false }]], [[FRAME_US, 'send', 0, 0]]];
  const { seen, perNode } = await runScripts(t, POINTS, scripts, AT_ONCE);
  t.like(seen(2, 'sent'), [{ status: 'succeeded', attempts: 1, us: 2 * FRAME_US + 16 * (12 + 22) }]);
  t.like(seen(0, 'sent'), [{ status: 'noAck', attempts: 4 }]);
  t.is(perNode[1].lost.deaf, 4);
});

/** `options.timers` lists [id, delayUs]; a delay of null cancels. */
const timed = (node) => ({
  onStart() {
    for (const [id, us] of node.options.timers) us === null ? node.cancelTimer(id) : node.setTimer(id, us);
  },
  onTimer: (id) => node.log(JSON.stringify(`${id} at ${node.nowUs()}`)),
});
const firedOf = async (t, timers, overrides = {}) =>
  (await runStack(t, timed, POINTS, { 'routing.options': { timers }, ...overrides })).logs[0];

test('a timer fires in the first slot at or after its time, and those of one time in the order of setting', async (t) => {
  const timers = [
    [5, 160],
    [9, 160],
    [1, 160],
    [2, 160.5],
    [3, 145],
    [4, 144],
    [6, 0],
  ];
  t.deepEqual(await firedOf(t, timers), [
    '6 at 0',
    '4 at 144',
    '3 at 160',
    '5 at 160',
    '9 at 160',
    '1 at 160',
    '2 at 176',
  ]);
});

test('setting a timer again replaces it, and cancelling one leaves the others', async (t) => {
  const timers = [
    [1, 16],
    [2, 32],
    [3, 48],
    [4, 64],
    [5, 80],
    [1, 80],
    [2, null],
    [4, null],
    [7, null],
  ];
  t.deepEqual(await firedOf(t, timers), ['3 at 48', '5 at 80', '1 at 80']);
});

test('a timer is a delay from wherever the clock starts', async (t) => {
  t.deepEqual(await firedOf(t, [[1, 1600]], { 'routing.clockStartSeconds': 4000 }), ['1 at 4000001600']);
});
