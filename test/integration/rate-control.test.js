import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { ladder, run } from 'wanet';
import { nearShare } from '../support/expect.js';
import { folderWith } from '../support/folder.js';
import { grid, packetScenario } from '../support/packets.js';
import { distanceForSnr, linkAt, runWifi, WIFI } from '../support/wifi.js';

const shipped = (path) => fileURLToPath(new URL(`../../agents/${path}`, import.meta.url));
const FADING = { 'channel.fading': { model: 'jakes', dopplerHz: 20 } };

test.serial('on a fading link snr beats every fixed rate while fresh, and loses to snr-aged when late', async (t) => {
  const goodputOf = async (rateControl, overrides) => {
    const setting = { ...FADING, seconds: 4, 'radio.sensitivityDbm': -90, 'radio.rateControl': rateControl };
    const { linkGoodputMbps } = await runWifi(t, linkAt(20), { ...setting, ...overrides });
    t.log(`${rateControl} ${JSON.stringify(overrides ?? '')}: ${linkGoodputMbps.toFixed(2)} Mb/s`);
    return linkGoodputMbps;
  };
  const fresh = await goodputOf('snr');
  for (const rateMbps of [18, 24, 36, 48]) t.true(fresh > (await goodputOf('fixed', { 'radio.rateMbps': rateMbps })));
  const late = { faults: [{ type: 'csi-delay', seconds: 0.02 }] };
  t.true((await goodputOf('snr-aged', late)) > (await goodputOf('snr', late)));
});

test.serial('a copy of snr, in TypeScript or in C, gives the same run', async (t) => {
  const fingerprintOf = async (control) =>
    (await runWifi(t, linkAt(20), { ...FADING, seconds: 0.3, 'radio.rateControl': control })).fingerprint;
  const builtIn = await fingerprintOf('snr');
  t.not(await fingerprintOf('aarf'), builtIn);
  for (const file of ['rates/snr.ts', 'c/snr-rate.c']) t.is(await fingerprintOf(shipped(file)), builtIn, file);
});

for (const stack of ['geographic', 'aodv', 'collect', 'flood', 'c/flood.c']) {
  test.serial(`${stack} carries 2,000-byte messages over several hops of 802.11`, async (t) => {
    const scenario = packetScenario(grid(3, 35), {
      ...WIFI,
      seconds: 5,
      warmupSeconds: 1,
      'routing.stack': stack.includes('/') ? shipped(stack) : stack,
      traffic: { model: 'poisson', everySeconds: 0.5, payloadBytes: 2000, to: '0', drainSeconds: 0.5 },
    });
    const { deliveryRatio, hops, messages, goodputMbps } = await run(scenario, { workers: 0 });
    t.true(deliveryRatio > 0.9 && hops.mean > 1.3, `${deliveryRatio} over ${hops.mean} hops`);
    nearShare(t, goodputMbps, (messages.delivered * 2000 * 8e-6) / 5, 0.05);
  });
}

test.serial(
  "a measured delivery ratio is that of the scenario's rate, and a faster one needs its own SNR",
  async (t) => {
    const file = join(folderWith(t, { 'links.csv': 'from,to,rssi,pdr\n0,1,-78,1\n1,0,-78,0.8\n' }), 'links.csv');
    const shareAt = async (rateMbps) => {
      const { mac } = await runWifi(t, linkAt(20, rateMbps), {
        seconds: 3,
        'channel.links': { file, frameBytes: 1028 },
      });
      return mac.received / mac.sent;
    };
    nearShare(t, await shareAt(6), 0.8, 0.05);
    t.is(await shareAt(54), 0);
  },
);

test.serial('a saturated ladder goes by bit-metres, and counts their loss to late readings as a cost', async (t) => {
  const scenario = packetScenario(grid(2, distanceForSnr(20)).slice(0, 2), {
    radio: { model: 'ieee80211', rateControl: 'snr', sensitivityDbm: -90 },
    ...FADING,
    warmupSeconds: 0.3,
    traffic: { model: 'saturated', to: '0', payloadBytes: 1000 },
    faults: [{ type: 'csi-delay', seconds: 0.02 }],
  });
  const { metric, agents } = await ladder(scenario, { runs: 1, workers: 0 });
  t.is(metric, 'bitMetresPerSecond');
  t.true(agents.goodput.at(-1).cost.mean > 0.3);
});

for (const [stack, options] of [['geographic'], ['aodv', { linkCost: 'airtime' }], ['c/flood.c']]) {
  test.serial(`saturated ${stack} gives one result with 0 and 2 workers, under motion and a crash`, async (t) => {
    const scenario = packetScenario(grid(3, 25), {
      radio: { model: 'ieee80211', rateControl: 'snr-aged', rateMarginDb: 6 },
      ...FADING,
      seconds: 0.08,
      warmupSeconds: 0.05,
      mobility: { model: 'waypoint', speed: 20 },
      'routing.stack': stack.includes('/') ? shipped(stack) : stack,
      'routing.options': options ?? {},
      traffic: { model: 'saturated', payloadBytes: 500 },
      faults: [{ type: 'crash', fraction: 0.3, fromSeconds: 0.08, untilSeconds: 0.1 }],
    });
    const figuresWith = async (workers) => {
      const { fingerprint, bitMetresPerSecond, deliveredBitMetresPerSecond } = await run(scenario, { workers });
      return { fingerprint, bitMetresPerSecond, deliveredBitMetresPerSecond };
    };
    const alone = await figuresWith(0);
    t.true(alone.deliveredBitMetresPerSecond > 0);
    t.deepEqual(await figuresWith(2), alone);
  });
}
