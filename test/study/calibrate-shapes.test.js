/** Surveys of each shape with no scatter, so that the fit must give the truth: −20 dBm at 1 m, and α = 3. */

import { join } from 'node:path';
import test from 'ava';
import { calibrate, run } from 'wanet';
import { near } from '../support/expect.js';
import { folderWith } from '../support/folder.js';

const LORA = { radio: { model: 'lora', spreadingFactor: 12 } };
const NOISE_DBM = -110;
const dB = (ratio) => 10 * Math.log10(ratio);
const signalAt = (metres) => -20 - 3 * dB(metres);
const METRES = [300, 450, 600, 800, 1000, 1300, 1600, 2000, 2500, 3000, 3600, 4200];
const table = (header, rowAt) => `${header}\n${METRES.flatMap(rowAt).join('\n')}\n`;
const SITES = `${table('id,x,y', (metres, at) => `n${at},${metres * Math.cos(at)},${metres * Math.sin(at)}`)}hub,0,0\n`;

function fit(t, links, sites, options = {}) {
  const folder = folderWith(t, { links, sites: sites ?? '' });
  return calibrate(join(folder, 'links'), { layout: sites && join(folder, 'sites'), ...options });
}

const RSSI_OF = {
  'includes the noise': (signal, snr) => signal + dB(1 + 10 ** (-snr / 10)),
  'has a negative SNR added': (signal, snr) => signal + dB(1 + 10 ** (-snr / 10)) + Math.min(snr, 0),
  'is the signal alone': (signal) => signal,
};
for (const [name, rssiOf] of Object.entries(RSSI_OF)) {
  test(`calibration finds the signal and the noise where the RSSI ${name}`, async (t) => {
    const links = table('src,dst,rssi,snr', (metres, at) => {
      const snr = signalAt(metres) - NOISE_DBM;
      return Array(4).fill(`n${at},hub,${rssiOf(signalAt(metres), snr)},${Math.min(snr, 10)}`);
    });
    const result = await fit(t, links, SITES, LORA);
    near(t, result.alpha, 3, 0.02);
    near(t, result.scenario.channel.linkBudget.noiseFloorDbm, NOISE_DBM, 0.01);
    t.deepEqual(result.warnings, []);
  });
}

test('an SNR that saturates is taken as a bound', async (t) => {
  const links = table('src,dst,snr', (metres, at) => `n${at},hub,${Math.min(10, signalAt(metres) + 117)}`);
  const { alpha, warnings } = await fit(t, links, SITES, LORA);
  near(t, alpha, 3, 1e-3);
  t.regex(warnings[0], /saturates.* 4 of 12 pairs as "at least 9 dB".* α, which is known only to ±\d/);
});

test("a star's leaves were never tried against each other", async (t) => {
  const links = table('src,dst,rssi', (metres, at) => [
    `n${at},hub,${signalAt(metres)}`,
    `hub,n${at},${signalAt(metres)}`,
  ]);
  t.like(await fit(t, links, SITES), { withUnheardLinks: null, warnings: { length: 0 } });
});

test('levels are referred to the highest transmit power, and losses to that of the radio', async (t) => {
  const powered = table(
    'src,dst,rssi,TX power (dBm)',
    (metres, at) => `n${at},hub,${signalAt(metres) - (at < 6 ? 12 : 0)},${at < 6 ? 8 : 20}`,
  );
  const losses = table('src,dst,path loss', (metres, at) => `n${at},hub,${20 - signalAt(metres)}`);
  t.like((await fit(t, powered, SITES)).scenario.channel, { alpha: 3, linkBudget: { txPowerDbm: 20, lossAt1mDb: 40 } });
  t.like((await fit(t, losses, SITES, LORA)).scenario.channel, {
    alpha: 3,
    linkBudget: { txPowerDbm: 13, lossAt1mDb: 40 },
  });
});

test('distances include heights, in their own unit, unless those are dropped', async (t) => {
  const links = table('src,dst,rssi', (metres, at) => `n${at},hub,${signalAt(Math.hypot(at + 1, metres * 0.3048))}`);
  const sites = `${table('id,x,y,height (ft)', (metres, at) => `n${at},${at + 1},0,${metres}`)}hub,0,0,0\n`;
  near(t, (await fit(t, links, sites)).alpha, 3, 1e-9);
  t.true(Math.abs((await fit(t, links, sites, { layoutOptions: { heights: 'drop' } })).alpha - 3) > 0.2);
  const { warnings } = await fit(t, links, sites.replace('hub,0,0,0', 'hub,0,0,'));
  t.regex(warnings[0], /Accept with --set topology\.heights=drop\.$/);
});

test('a range test needs no layout, and gives its channel to any site list', async (t) => {
  // A degree of latitude at the equator is 110,574 m.
  const logged = table('time,from,sender name,sender lat,sender long,rx lat,rx long,rx rssi', (metres, at) => [
    `${at ? `12:${10 + at}:00` : '??:??:??'},7,Mast,0,30,${metres / 110_574.3},30,${signalAt(metres)}`,
    ...(at === 3 ? ['12:13:30,7,Mast,0,30,0,0,-50'] : []),
  ]);
  const texts = [
    table('Distance (km);RSSI', (metres) => `${metres / 1000};${signalAt(metres)}`.replaceAll('.', ',')),
    logged,
  ];
  for (const text of texts) {
    const { alpha, rssiAt1mDbm } = await fit(t, text);
    near(t, alpha, 3, 1e-4);
    near(t, rssiAt1mDbm, -20, 1e-3);
  }
  for (const sites of [SITES, undefined]) {
    const { scenario, warnings } = await fit(t, logged, sites, LORA);
    t.regex(warnings[0], /left out 1 row with no distance/);
    t.is(scenario.topology.nodes.length, sites ? 13 : 2);
    await t.notThrowsAsync(run({ ...scenario, seconds: 1, warmupSeconds: 0 }, { workers: 0 }));
  }
});
