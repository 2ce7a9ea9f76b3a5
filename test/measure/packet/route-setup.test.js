import test from 'ava';
import { near } from '../../support/expect.js';
import { grid, runStack } from '../../support/packets.js';

/** A source loses as many messages as `options.losses` says, as if it had no route yet. */
const slowToStart = (node) => {
  let losses = node.options.losses[node.address];
  return {
    onMessage: ({ destination, bytes }) => (losses-- > 0 ? node.drop(bytes, 'noRoute') : node.send(destination, bytes)),
    onFrame: ({ bytes }) => node.deliver(bytes),
  };
};

const GAP_SECONDS = 0.08;
/** The turnaround, and a frame of 6 + 11 + 32 bytes. */
const HOP_SECONDS = 16e-6 * (12 + 2 * 49);

/** Each flow starts a little after the last, so no frames meet. */
async function setupAfter(t, losses) {
  const flows = losses.map((_, from) => ({ from, to: 8, everySeconds: GAP_SECONDS, startSeconds: 0.008 * (from + 1) }));
  const overrides = { 'routing.options': { losses }, traffic: { model: 'flows', flows }, 'radio.cca': 'off' };
  return (await runStack(t, slowToStart, grid(3, 10), overrides)).routeSetup;
}

test("route set-up runs from a flow's first message to its first delivery, and its median is the middle flow's", async (t) => {
  const { medianSeconds, maxSeconds, neverDelivered } = await setupAfter(t, [11, 0, 99, 7, 1, 99, 3]);
  near(t, medianSeconds, 3 * GAP_SECONDS + HOP_SECONDS, 1e-12);
  near(t, maxSeconds, 11 * GAP_SECONDS + HOP_SECONDS, 1e-12);
  t.is(neverDelivered, 2);
});

test('the median set-up of an even number of flows is the lower middle one, and of none is null', async (t) => {
  near(t, (await setupAfter(t, [9, 2, 0, 5])).medianSeconds, 2 * GAP_SECONDS + HOP_SECONDS, 1e-12);
  t.deepEqual(await setupAfter(t, [99]), { medianSeconds: null, maxSeconds: null, neverDelivered: 1 });
});
