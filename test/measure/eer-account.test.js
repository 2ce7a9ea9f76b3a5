import test from 'ava';
import { readTrace, run, sweep } from 'wanet';
import { runView } from '#src/cli/views/run-view.js';
import { near } from '../support/expect.js';
import { folderWith } from '../support/folder.js';
import { PAPER, torus, traced } from '../support/scenarios.js';

const BITS = 6;

const moving = (overrides = {}) =>
  torus(16, {
    ...PAPER,
    slots: 600,
    'routing.zoneNodes': 5,
    mobility: { model: 'home', variance: 0.1 },
    traffic: { model: 'poisson', everySlots: 40, messageBits: BITS },
    'routing.forwarding': 'opportunistic',
    ...overrides,
  });

test("each step from ADORP to eeR equals a sum over the run's trace", async (t) => {
  const { result, file, decisions, transmissions, messages } = await traced(t, moving());
  const { x, y, period } = readTrace(file).header;
  const along = (offset) => Math.abs(offset - period * Math.round(offset / period));
  const toHome = ([fromX, fromY], node) => Math.hypot(along(fromX - x[node]), along(fromY - y[node]));
  const between = (from, to) => toHome([x[from], y[from]], to);
  const truths = new Map(decisions.map(({ slot, node, truth }) => [`${slot} ${node}`, truth]));
  const destinations = new Map(messages.map(({ message, destination }) => [message, destination]));
  const sums = { emptyFrames: 0, aim: 0, lastHops: 0, motion: 0, harq: 0, undelivered: 0 };
  for (const { slot, node, relay, message, rate } of transmissions.filter(({ sinr }) => sinr !== null)) {
    const truth = truths.get(`${slot} ${node}`);
    const [dx, dy] = [truth.dx, truth.dy].map((offsets) => offsets[truth.address.indexOf(relay)]);
    const [length, destination] = [Math.hypot(dx, dy), destinations.get(message)];
    if (message === null) {
      sums.emptyFrames -= rate * length;
      continue;
    }
    const lasting = between(node, destination) - between(relay, destination);
    const momentary = toHome([truth.x, truth.y], destination) - toHome([truth.x + dx, truth.y + dy], destination);
    sums.harq -= rate * lasting;
    if (relay === destination) sums.lastHops += rate * (lasting - length);
    else {
      sums.aim += rate * (momentary - length);
      sums.motion += rate * (lasting - momentary);
    }
  }
  sums.motion += result.eer * result.area * result.slots;
  for (const { event, node, from, source, destination } of messages.filter(({ from }) => from !== undefined)) {
    const hop = BITS * (between(from, destination) - between(node, destination));
    const trip = event === 'delivered' ? BITS * between(source, destination) : 0;
    sums.harq += hop;
    sums.undelivered += trip - hop;
    sums.motion -= trip;
  }
  for (const [step, sum] of Object.entries(sums)) {
    t.true(Math.abs(sum) > 10, `${step} is at work`);
    near(t, result.eerAccount[step], sum / (result.area * result.slots), 1e-9);
  }
  near(
    t,
    Object.values(result.eerAccount).reduce((sum, step) => sum + step, result.adorp.mean),
    result.eer,
    1e-12,
  );
});

test('nodes that stand still gain nothing from motion or last hops, and roaming ones have no account', async (t) => {
  const { eerAccount } = await run(moving({ mobility: { model: 'static' } }));
  for (const step of ['motion', 'lastHops']) near(t, eerAccount[step], 0, 1e-12);
  t.true(eerAccount.aim < 0);
  t.is((await run(moving({ mobility: { model: 'waypoint' } }))).eerAccount, undefined);
});

test("a sweep keeps each run's account", async (t) => {
  const { runs } = await sweep(moving(), { runs: 1, workers: 0, outDir: folderWith(t) });
  t.is(runs[0]['eerAccount.harq'], (await run(moving({ seed: runs[0].seed }))).eerAccount.harq);
});

test('a saturated run prints its account once eeR has settled', async (t) => {
  const result = await run(moving({ slots: 3000, traffic: { model: 'saturated', messageBits: BITS, buffer: 3 } }));
  const aim = Math.round((100 * result.eerAccount.aim) / result.adorp.mean);
  t.regex(runView(result), new RegExp(`from ADORP: emptyFrames -\\d+%, aim ${aim}%`));
  t.notRegex(runView({ ...result, eerSettled: false }), /from ADORP/);
});
