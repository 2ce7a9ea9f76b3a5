import { join } from 'node:path';
import test from 'ava';
import { calibrate, describeLayout, run } from 'wanet';
import { planRun } from '#src/scenario/plan/plan.js';
import { near } from '../support/expect.js';
import { folderWith } from '../support/folder.js';
import { stackFile } from '../support/packets.js';

const SITES = 'id,x,y,tx_power_dbm,antenna_gain_dbi\nmast,0,0,,6\nhut,10,0,-5,2\n';
/** Each node sends one frame, and reports the other's level. */
const greeter = (node) => ({
  onStart: () => node.setTimer(0, 1e4 * (1 + node.address)),
  onTimer: () => node.send(-1, new Uint8Array(4)),
  onFrame: ({ rssiDbm }) => node.report('rssi', rssiDbm),
});

function scenarioWith(t, files, { channel, radio, ...rest } = {}) {
  const folder = folderWith(t, files);
  return {
    topology: { file: join(folder, 'sites.csv') },
    radio: { model: 'ieee802154', ...radio },
    channel: {
      alpha: 3,
      fading: { model: 'none' },
      ...(files['links.csv'] && { links: { file: join(folder, 'links.csv') } }),
      ...channel,
    },
    ...rest,
  };
}

async function greet(t, files, settings) {
  const quiet = {
    routing: { stack: stackFile(t, greeter) },
    traffic: { model: 'none' },
    seconds: 0.1,
    warmupSeconds: 0,
  };
  const { perNode, warnings } = await run(scenarioWith(t, files, { ...quiet, ...settings }), { workers: 0 });
  return { levelsDbm: perNode.map(({ reported }) => Math.round(reported.rssi)), warnings: warnings.join() };
}

test("a site list's powers and antennas set each link's level, and a group wins over them", async (t) => {
  // 46.7 dB at 1 m and 30 dB more at 10 m, less 8 dB of antennas.
  t.deepEqual((await greet(t, { 'sites.csv': SITES })).levelsDbm, [-74, -69]);
  const radio = { groups: [{ nodes: ['hut'], antennaGainDb: 0 }] };
  t.deepEqual((await greet(t, { 'sites.csv': SITES }, { radio })).levelsDbm, [-76, -71]);
});

test('listed equipment adds to a table of path loss, and not to a measured level', async (t) => {
  const losses = await greet(t, { 'sites.csv': SITES, 'links.csv': 'from,to,path loss (dB)\nhut,mast,80\n' });
  t.deepEqual(losses.levelsDbm, [-77, -72]);
  const levels = await greet(t, { 'sites.csv': SITES, 'links.csv': 'from,to,rssi\nhut,mast,-80\nmast,hut,-75\n' });
  t.deepEqual(levels.levelsDbm, [-80, -75]);
  t.regex(levels.warnings, /hold the sites' powers and antennas already/);
});

test('a fit takes the listed equipment out, so that its scenario gives the surveyed levels again', async (t) => {
  // The far sites have the better antennas and the higher powers, which hides a third of α.
  const sites = [5, 8, 13, 20, 32, 50, 80, 125].map((x, at) => ({ id: `s${at}`, x, dbm: at < 4 ? -5 : 0, dbi: at }));
  const rows = sites.map(({ id, x, dbm, dbi }) => `${id},mast,${dbm + dbi + 6 - 40 - 30 * Math.log10(x)}`);
  const folder = folderWith(t, {
    'sites.csv': `id,x,y,tx power,antenna gain\nmast,0,0,,6\n${sites.map(({ id, x, dbm, dbi }) => [id, x, 0, dbm, dbi]).join('\n')}`,
    'links.csv': `from,to,rssi\n${rows.join('\n')}`,
  });
  const { alpha, scenario } = await calibrate(join(folder, 'links.csv'), { layout: join(folder, 'sites.csv') });
  near(t, alpha, 3, 1e-6);
  t.like(scenario.channel.linkBudget, { txPowerDbm: 0, lossAt1mDb: 40 });
  t.like(scenario.topology.nodes[2], { txPowerDbm: -5, antennaGainDb: 1 });
});

test('the default zone and the layout count a listed antenna', async (t) => {
  const [bare, raised] = [0, 9].map((dbi) =>
    scenarioWith(t, { 'sites.csv': `id,x,y,gain_dbi\na,0,0,${dbi}\nb,180,0,0\n` }),
  );
  t.deepEqual(
    [bare, raised].map((scenario) => describeLayout(scenario).parts.count),
    [2, 1],
  );
  const traffic = { flows: [{ from: 'b', to: 'a', everySeconds: 1, count: 3 }] };
  t.is((await run({ ...raised, traffic, seconds: 5 }, { workers: 0 })).messages.delivered, 3);
});

test('a plan warns of flows that need a node which does not relay', async (t) => {
  const files = { 'sites.csv': 'id,x,y,relays\na,0,0,no\nb,70,0,no\nc,140,0,yes\n' };
  const warningsWith = async (routing) =>
    (await planRun(scenarioWith(t, files, { traffic: { to: 'a' }, routing }))).warnings.join();
  t.regex(await warningsWith({}), /1 of 2 flows can only go through nodes that do not relay: "c" → "a"/);
  t.notRegex(await warningsWith({ groups: [{ nodes: ['b'], relays: true }] }), /relay/);
});

test('sites kilometres apart get a warning of terrain, unless links are given or it is accepted', async (t) => {
  const sitesAt = (metres) => ({ 'sites.csv': `id,x,y\na,0,0\nb,${metres},0\nc,0,${metres}\n` });
  const warns = async (files, channel) =>
    /world is flat.*channel\.links\.file/.test(
      (await planRun(scenarioWith(t, files, { radio: { model: 'lora' }, channel }))).warnings.join(),
    );
  t.true(await warns(sitesAt(3000)));
  t.true(await warns(sitesAt(3000), { alpha: 4 }), 'also where the radio reaches nobody');
  t.false(await warns(sitesAt(300)));
  t.false(await warns(sitesAt(3000), { terrain: 'flat' }));
  t.false(await warns({ ...sitesAt(3000), 'links.csv': 'from,to,loss_db\na,b,120\na,c,125\n' }));
});
