/** Each warning of a finished run, on both sides of its condition. */

import test from 'ava';
import { agentDoubtsAbout } from '#src/measure/packet/agent-figures.js';
import { packetDoubtsAbout } from '#src/measure/packet/doubts.js';

const site = { ids: ['a', 'b', 'c'] };

function doubtsWith({
  tracker = {},
  unseen = 0,
  later = 0,
  unreported = 0,
  strays = [],
  kind = 'built-in',
  read = [],
}) {
  return packetDoubtsAbout(
    { site, scenario: { slotSeconds: 0.25 }, packet: { stacks: [{ code: { kind }, options: { ttl: 1 } }] } },
    { tracker, deliveredUnseen: unseen, deliveredByLaterCopy: later },
    { drops: { unreported } },
    [{ strayAddresses: strays, readOptions: read }],
  );
}

test('a single case is enough for its warning, and gives no other', (t) => {
  t.deepEqual(doubtsWith({}), []);
  t.deepEqual(doubtsWith({ kind: 'wasm', read: ['ttl'] }), []);
  const tracker = { firstBadDelivery: { node: 1, slot: 6 }, badDeliveries: { corrupt: 1, forged: 0, misplaced: 1 } };
  for (const [facts, words] of [
    [{ tracker }, /corrupt and misplaced bytes, first on node b at 1\.500000 s/],
    [{ unreported: 1 }, /said no more/],
    [{ unseen: 1 }, /no frame was seen/],
    [{ later: 1 }, /heard them twice/],
    [
      {
        strays: [
          [2, 7],
          [1, 9],
        ],
      },
      /node b .* address 9, and nodes are 0 to 2\./,
    ],
    [{ kind: 'wasm' }, /option ttl/],
  ]) {
    const doubts = doubtsWith(facts);
    t.is(doubts.length, 1);
    t.regex(doubts[0], words);
  }
});

test('an agent is warned of if it is never asked, hears energy, or is compiled and has a clock', (t) => {
  const about = ({ kind = 'built-in', reference = 'mine', clockHz, isAsked = true, hearsEnergy = false }) => {
    const scenario = { traffic: {}, routing: { clockHz } };
    const forwarding = { counts: [{ weighed: 0 }], stuck: [] };
    const censuses = [[], [{ isAsked, hearsEnergy }]].map((agents) => ({ agents, forwarding }));
    return agentDoubtsAbout({ site, scenario, packet: {}, agents: [{ reference, code: { kind } }] }, censuses).join();
  };
  for (const facts of [{}, { kind: 'wasm' }, { clockHz: 1 }, { isAsked: false, reference: 'arrival' }])
    t.is(about(facts), '');
  t.regex(about({ isAsked: false }), /^no stack asked the agent mine/);
  t.regex(about({ hearsEnergy: true }), /^a packet radio never calls onEnergy, so mine/);
  t.regex(about({ kind: 'wasm', clockHz: 1 }), /^routing.clockHz does not delay/);
});
