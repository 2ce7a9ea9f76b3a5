import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { nearShare } from '../support/expect.js';
import { folderWith } from '../support/folder.js';
import { broadcastGrid, linkAt, runWifi, unicastGrid } from '../support/wifi.js';

const CASES = JSON.parse(readFileSync(new URL('../fixtures/dcf.json', import.meta.url), 'utf8'));
const GRIDS = { 'grid-unicast': unicastGrid(7), 'grid-broadcast': broadcastGrid(7) };

for (const [name, { nodes = GRIDS[name], seconds, ns3 }] of Object.entries(CASES)) {
  test.serial(`${name} has the counts of ns-3`, async (t) => {
    const { mac } = await runWifi(t, nodes, { seconds });
    const keys = ['sent', 'succeeded', 'received'];
    t.log(keys.map((key) => `${key} ${(100 * (mac[key] / ns3[key] - 1)).toFixed(1)}%`).join(', '));
    for (const key of keys) nearShare(t, mac[key], ns3[key], 0.06, key);
  });
}

test.serial('0 to 3 workers give one result, with fading, motion, a jammer, a crash and a rate control', async (t) => {
  const nodes = unicastGrid(12).map(([x, y, to], node) => [x, y, node % 5 ? to : -1, 0.02]);
  const overrides = {
    seconds: 0.15,
    'radio.rateControl': 'snr-aged',
    'channel.interference': 'aggregated',
    'channel.fading': { model: 'jakes', dopplerHz: 10 },
    mobility: { model: 'waypoint', speed: 20 },
    faults: [
      { type: 'jammer', x: 100, y: 100, dutyCycle: 0.3, fromSeconds: 0.04, untilSeconds: 0.06 },
      { type: 'crash', fraction: 0.3, fromSeconds: 0.08, untilSeconds: 0.1 },
    ],
  };
  const figuresWith = async (workers) => {
    const { fingerprint, mac, frames, energy, rates } = await runWifi(t, nodes, overrides, { workers });
    return { fingerprint, mac, frames, energy, rates };
  };
  const alone = await figuresWith(0);
  t.true(alone.mac.received > 500 && alone.rates.length > 2);
  for (const workers of [1, 2, 3]) t.deepEqual(await figuresWith(workers), alone);
});

test.serial('tshark reads each frame with a good checksum, its rate, its duration and its retry flag', async (t) => {
  const pcap = join(folderWith(t), 'air.pcap');
  const nodes = [[0, 0, -1, 0.02], linkAt(22, 54)[1]];
  const { mac, frames } = await runWifi(t, nodes, { seconds: 0.2 }, { pcap, workers: 0 });
  const fields = ['fcs.status', 'fc.type_subtype', 'ra', 'duration', 'fc.retry'].map((field) => `wlan.${field}`);
  const asked = [...fields, 'radiotap.datarate', 'radiotap.channel.freq'].flatMap((field) => ['-e', field]);
  const text = execFileSync('tshark', ['-r', pcap, '-o', 'wlan.check_checksum:TRUE', '-T', 'fields', ...asked], {
    encoding: 'utf8',
    stdio: 'pipe',
  });
  const rows = text.replaceAll('False', '0').replaceAll('True', '1').replaceAll('\t', ' ').trim().split('\n');
  t.is(rows.length, mac.sent + frames.acks.sent);
  t.deepEqual([...new Set(rows)].sort(), [
    '1 0x001d 02:00:00:00:00:01 0 0 24 5180',
    '1 0x0020 02:00:00:00:00:00 44 0 54 5180',
    '1 0x0020 02:00:00:00:00:00 44 1 54 5180',
    '1 0x0020 ff:ff:ff:ff:ff:ff 0 0 6 5180',
  ]);
});
