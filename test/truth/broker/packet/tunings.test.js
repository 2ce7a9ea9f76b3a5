/** Frames and listeners of different tunings. Node 0 listens, and gets a power of 1 from each other node. */

import test from 'ava';
import { createRadio, radioSchema } from '#src/radios/catalogue.js';
import { Air } from '#src/truth/broker/packet/air.js';
import { Receivers } from '#src/truth/broker/packet/receivers.js';
import { MeasuredPropagation } from '#src/truth/world/measured-propagation.js';

const lora = createRadio(radioSchema.parse({ model: 'lora' }));
const LINKS = {
  firstLinkOf: [0, 0, 1, 2],
  listenerOf: [0, 0],
  firstRowOf: [0, 1, 2],
};

/** Each frame is [start, change of tuning] and lasts 100 slots. Gives their outcomes, in the order of their senders. */
function outcomesOf(frames, { phy = {}, retunes = {} } = {}) {
  const settings = {
    radio: { ...lora, phy: { ...lora.phy, lockDelaySlots: () => 0, safeSlots: () => 0, takeover: undefined, ...phy } },
    noisePower: 1e-6,
    leastSignal: 1e-6,
    ccaPower: 1,
  };
  const isOurs = Uint8Array.of(1, 0, 0);
  const propagation = new MeasuredPropagation(LINKS, { gainOf: () => 1 }, lora, isOurs);
  Object.assign(propagation, { powerOf: () => 1, deliveryOf: undefined });
  const receivers = new Receivers(settings, {}, propagation);
  const outcomes = [];
  const settled = ({ sender }, _, outcome) => outcomes.push([sender, outcome]);
  const air = new Air(1, settings, propagation, receivers, isOurs, { started() {}, ended() {}, settled });
  receivers.deafUntilSlot[0] = 0;
  for (const [index, [startSlot, change]] of frames.entries())
    air.announce({
      sender: index + 1,
      to: 0,
      startSlot,
      endSlot: startSlot + 100,
      tuning: { ...lora.tuning, ...change },
    });
  for (let slot = 0; slot < 300; slot++) {
    air.endFrames(slot);
    if (retunes[slot]) receivers.tune(0, { ...lora.tuning, ...retunes[slot] });
    air.startFrames(slot);
  }
  return outcomes
    .sort()
    .map(([, outcome]) => outcome)
    .join(' ');
}

const OTHER = { channel: 1 };
const louder = (db) => ({ txPowerDbm: lora.tuning.txPowerDbm + db });

test("a frame's own power decides whether it captures the receiver", (t) => {
  t.is(outcomesOf([[0, louder(6.1)], [0]]), 'received receiverBusy');
  t.is(outcomesOf([[0, louder(5.9)], [0]]), 'collided receiverBusy');
});

test('a frame of another band is not heard, and interferes by its weight', (t) => {
  const frames = [[0], [0, { ...OTHER, ...louder(10) }]];
  const leaking = (weight) => ({ phy: { interferenceWeight: (a, b) => (a.channel === b.channel ? 1 : weight) } });
  t.is(outcomesOf(frames), 'received deaf');
  t.is(outcomesOf(frames, leaking(0.025)), 'received deaf');
  t.is(outcomesOf(frames, leaking(0.026)), 'collided deaf');
});

test('a listener that changes its band loses its frame, and feels those already on the new one', (t) => {
  const retunes = { 10: OTHER };
  t.is(outcomesOf([[0], [20, OTHER]], { retunes }), 'deaf received');
  t.is(
    outcomesOf(
      [
        [0, OTHER],
        [20, OTHER],
      ],
      { retunes },
    ),
    'deaf collided',
  );
  t.is(outcomesOf([[0]], { retunes: { 10: louder(3) } }), 'received');
});

test('a frame that starts before the lock counts against it', (t) => {
  const phy = { lockDelaySlots: () => 4, safeSlots: () => 4 };
  t.is(outcomesOf([[0], [3, louder(20)]], { phy }), 'collided received');
  t.is(outcomesOf([[0], [5, louder(20)]], { phy }), 'collided receiverBusy');
});

test('nothing harms a frame in its safe opening', (t) => {
  const phy = { safeSlots: () => 20 };
  t.is(
    outcomesOf(
      [
        [0, OTHER],
        [80, OTHER],
      ],
      { phy, retunes: { 10: OTHER } },
    ),
    'deaf received',
  );
  t.is(
    outcomesOf(
      [
        [0, OTHER],
        [79, OTHER],
      ],
      { phy, retunes: { 10: OTHER } },
    ),
    'deaf collided',
  );
});
