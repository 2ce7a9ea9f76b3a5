import { appendFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import test from 'ava';
import { loadScenario, run } from 'wanet';
import { planRun } from '#src/scenario/plan/plan.js';
import { inputsOf } from '#src/study/pool/digest.js';
import { perform } from '#src/study/pool/job.js';
import { codeIn, pack, unpack } from '#src/study/queue/parcel.js';
import { ROOT } from '../../support/cli.js';
import { folderWith } from '../../support/folder.js';
import { TINY } from './workspace.js';

async function parcelOf(scenario) {
  const plan = await planRun(scenario, { allowExec: true });
  return JSON.parse(JSON.stringify(pack(plan, await inputsOf(plan, { allowExec: true }))));
}

test('a mobility trace and its faults survive the journey', async (t) => {
  const faults = [{ type: 'csi-noise', variance: 0.3, fraction: 0.5 }];
  const scenario = loadScenario(`${ROOT}topologies/layouts/courier.ns_movements`, {
    slots: 100,
    slotSeconds: 1,
    faults,
  });
  const { measures } = await perform(unpack(await parcelOf(scenario), {}));
  const { fingerprint, adorp } = await run(scenario);
  t.like(measures, { fingerprint, adorp: adorp.mean });
});

test('each kind of code needs its own permission', async (t) => {
  const folder = folderWith(t, {
    'a.js': 'export default { create: () => ({ choose: () => -1 }) };',
    'f.js': 'export default { create: () => ({ loses: () => false }) };',
    'script.cjs': '',
  });
  const module = await parcelOf({ ...TINY, routing: { groups: [{ agent: join(folder, 'a.js'), nodes: ['0'] }] } });
  const fault = await parcelOf({ ...TINY, faults: [{ type: 'custom', module: join(folder, 'f.js') }] });
  const plan = await planRun(TINY);
  const wasm = pack({ ...plan, agents: [{ reference: 'a.wasm', code: { kind: 'wasm', name: 'a' } }] }, {});
  for (const parcel of [module, fault, wasm]) {
    t.throws(() => unpack(parcel, { allowExec: true }), { message: /lacks --allow-code/ });
    t.notThrows(() => unpack(parcel, { allowCode: true }));
  }
  t.throws(() => unpack(fault, {}), { message: /the fault .*f\.js is code/ });
  t.deepEqual(
    [module, fault, await parcelOf(TINY)].map((parcel) => codeIn(unpack(parcel, { allowCode: true }))),
    [[join(folder, 'a.js')], [join(folder, 'f.js')], []],
  );
  const script = join(folder, 'script.cjs');
  // A relative argument that does not start with a dot stays relative, and must count all the same.
  const program = await parcelOf({
    ...TINY,
    routing: { agent: `exec:node ${JSON.stringify(`test/../${relative('.', script)}`)}` },
  });
  t.throws(() => unpack(program, { allowCode: true }), { message: /lacks --allow-exec/ });
  t.notThrows(() => unpack(program, { allowExec: true }));
  appendFileSync(script, '// another program');
  t.throws(() => unpack(program, { allowExec: true }), { message: /missing or different/ });
});

test('a job from another build, or no job at all, is refused', async (t) => {
  const parcel = await parcelOf(TINY);
  t.throws(() => unpack({ ...parcel, wanetVersion: '99.0.0' }, {}), { message: /from wanet 99\.0\.0/ });
  for (const engine of ['0123456789ab', undefined])
    t.throws(() => unpack({ ...parcel, engine }, {}), { message: /Install one build on both/ });
  t.throws(() => unpack({ ...parcel, version: 2 }, {}), { message: /job format 2/ });
  t.throws(() => unpack({ ...parcel, plan: parcel.plan.slice(0, 100) }, {}), { message: /damaged/ });
  t.throws(() => unpack({ to: 'somebody' }, {}), { message: /not a wanet job/ });
});
