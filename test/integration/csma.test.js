import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import test from 'ava';
import { nearShare } from '../support/expect.js';
import { folderWith } from '../support/folder.js';
import { CSMA_CASES, grid, runLoad } from '../support/packets.js';

for (const [name, { nodes, seconds, ...counts }] of Object.entries(CSMA_CASES)) {
  for (const cca of ['end', 'peak']) {
    test.serial(`${name} with cca: ${cca} has the reference's counts`, async (t) => {
      const { mac } = await runLoad(t, nodes, { seconds, 'radio.cca': cca });
      const keys = ['sent', 'succeeded', 'received'];
      for (const key of keys) nearShare(t, mac[key], counts[cca][key], 0.06, key);
      const beside = (other) => keys.map((key) => `${key} ${(100 * (mac[key] / other[key] - 1)).toFixed(1)}%`);
      t.log(`the reference: ${beside(counts[cca]).join(', ')}; ns-3: ${beside(counts.end).join(', ')}`);
    });
  }
}

test.serial('grouping far frames keeps delivery within 1% of the exact sum', async (t) => {
  const nodes = grid(32, 50).map(([x, y], node) => [x, y, node ^ 1, 0.1]);
  const shareWith = async (interference) => {
    const { mac } = await runLoad(t, nodes, { seconds: 4, 'channel.interference': interference }, { workers: 0 });
    return mac.received / mac.sent;
  };
  nearShare(t, await shareWith('aggregated'), await shareWith('exact'), 0.01);
});

async function dissect(t, overrides, fields) {
  const pcap = join(folderWith(t), 'air.pcap');
  const result = await runLoad(
    t,
    [
      [0, 0, -1, 0.5],
      [10, 0, 0, 0.5],
    ],
    { seconds: 10, ...overrides },
    { pcap },
  );
  const text = execFileSync('tshark', ['-r', pcap, '-T', 'fields', ...fields.flatMap((field) => ['-e', field])], {
    encoding: 'utf8',
    stdio: 'pipe',
  });
  return {
    result,
    rows: text
      .split('\n')
      .slice(0, -1)
      .map((line) => line.split('\t')),
  };
}

test('tshark reads 802.15.4 frames with good checksums, addresses and times', async (t) => {
  const { result, rows } = await dissect(t, {}, [
    'wpan.fcs_ok',
    'wpan.frame_type',
    'wpan.src16',
    'wpan.dst16',
    'frame.time_epoch',
  ]);
  const { unicast, broadcast, acks } = result.frames;
  const countOf = (...wanted) =>
    rows.filter((row) => wanted.every((value, at) => Number(row[at + 1]) === value)).length;
  t.true(acks.sent > 5 && rows.every(([isGood]) => ['1', 'True'].includes(isGood)));
  t.deepEqual([countOf(1, 1, 0), countOf(1, 0, 0xffff), countOf(2)], [unicast.sent, broadcast.sent, acks.sent]);
  const ack = rows.findIndex((row) => Number(row[1]) === 2);
  t.is(Math.round(1e6 * (rows[ack][4] - rows[ack - 1][4])), 16 * (134 + 12));
});

test('tshark reads LoRa frames', async (t) => {
  const { result, rows } = await dissect(t, { radio: { model: 'lora', spreadingFactor: 8 } }, [
    'loratap.channel.sf',
    'frame.len',
  ]);
  t.deepEqual(
    rows,
    Array.from({ length: result.mac.sent }, () => ['8', String(15 + 4 + 50)]),
  );
});
