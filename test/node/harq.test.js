import test from 'ava';
import { meanIs, near, SIGMAS } from '../support/expect.js';
import { groupBy, pair } from '../support/links.js';
import { traced } from '../support/scenarios.js';

/** At an SNR of 3 a reception carries 2 bits. `receptions` are those of each message, by its name. */
async function sending(t, { flow, messageBits, lifetimeSlots, ...overrides }) {
  const traffic = { model: 'flows', messageBits, lifetimeSlots, flows: [{ from: 0, to: 1, ...flow }] };
  const settings = { 'channel.snrDb': 10 * Math.log10(3), 'knowledge.mode': 'ideal', slots: 400, traffic };
  const trace = await traced(t, pair({ ...settings, 'routing.forwarding': 'opportunistic', ...overrides }));
  const received = trace.transmissions.filter(({ message, sinr }) => message !== null && sinr !== null);
  const events = (name) => trace.messages.filter(({ event }) => event === name);
  return { ...trace, events, receptions: [...groupBy(received, ({ message }) => message).values()] };
}

test("the beacon's share of the slot is charged to HARQ: 9 bits take 9/(2(1 − share)) receptions", async (t) => {
  for (const [beaconShare, needed] of Object.entries({ 0: 5, 0.3: 7, 0.6: 12 })) {
    const settings = { flow: { everySlots: 10, count: 3 }, messageBits: 9, 'mac.beaconShare': Number(beaconShare) };
    const { receptions, events } = await sending(t, settings);
    t.deepEqual(
      events('delivered').map(({ slot }) => slot),
      receptions.map((list) => list[needed - 1]?.slot),
    );
    t.deepEqual(
      receptions.map(({ length }) => length),
      [needed, needed, needed],
    );
  }
});

test('a relay that restarts has lost the bits it had gathered', async (t) => {
  const faults = [{ type: 'crash', nodes: [1], from: 40, until: 41 }];
  const { receptions, events } = await sending(t, { flow: { everySlots: 1, count: 1 }, messageBits: 59, faults });
  const after = receptions[0].filter(({ slot }) => slot > 40);
  t.true(after.length < receptions[0].length, 'some bits came before the crash');
  t.deepEqual([after.length, events('delivered')[0].slot], [30, after.at(-1).slot]);
});

test('acknowledgements are lost with the stated probability, to senders in scope, and a repeat is not delivered', async (t) => {
  const losing = (nodes, slots) =>
    sending(t, {
      flow: { everySlots: 1 },
      messageBits: 1,
      slots,
      faults: [{ type: 'ack-loss', probability: 0.4, nodes }],
    });
  const { receptions, events } = await losing([0], 4000);
  const count = receptions.flat().length;
  near(t, 1 - receptions.length / count, 0.4, SIGMAS * Math.sqrt(0.24 / count));
  t.is(events('delivered').length, receptions.length);
  t.true((await losing([1], 200)).receptions.every(({ length }) => length === 1));
});

test('a flow starts and repeats on time, and a message lasts exactly its lifetime', async (t) => {
  const flow = { startSlot: 7, everySlots: 12.5, count: 4 };
  const { events } = await sending(t, { flow, messageBits: 9, lifetimeSlots: 30, 'mac.pTx': 1 });
  const slotsOf = (name) => events(name).map(({ slot }) => slot);
  t.deepEqual(slotsOf('generated'), [7, 19, 32, 44]);
  t.deepEqual(slotsOf('dropped'), [37, 49, 62, 74]);
});

test('the wait for a transmit slot is geometric, with mean 1/p', async (t) => {
  for (const pTx of [0.1, 0.7]) {
    const { transmissions } = await traced(t, pair({ 'mac.pTx': pTx, slots: Math.round(600 / pTx) }));
    const slots = transmissions.filter(({ node }) => node === 0).map(({ slot }) => slot);
    const waits = slots.slice(1).map((slot, index) => slot - slots[index]);
    meanIs(t, waits, 1 / pTx);
    meanIs(
      t,
      waits.map((wait) => Number(wait === 1)),
      pTx,
    );
  }
});

test('a node with a message uses every coin it wins, and an idle one only its share', async (t) => {
  const settings = { flow: { everySlots: 1, count: 1 }, messageBits: 1e6, 'mac.pTx': 1, 'mac.idleShare': 0.2 };
  const sent = groupBy((await sending(t, settings)).transmissions, ({ node }) => node);
  t.is(sent.get(0).length, 400);
  near(t, sent.get(1).length, 80, SIGMAS * 8);
});
