/** `npm run bench -- hunt` gives each mended protocol 200 runs. */

import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { hunt, run, withOverrides } from 'wanet';
import { MENDED, PLANTED } from '../study/hunt/planted.js';
import { until } from '../study/sweep/workspace.js';
import { startWanet, wanet } from '../support/cli.js';
import { folderWith } from '../support/folder.js';

for (const [name, { scenario, matter }] of Object.entries(PLANTED)) {
  test.serial(`a hunt finds ${name}, and not once it is mended`, async (t) => {
    const { smallest } = await hunt(scenario, { workers: 0 });
    const { seed, faults } = smallest;
    t.is(faults.length, matter.length);
    t.like(
      faults.toSorted((a, b) => a.fromSeconds - b.fromSeconds),
      matter,
    );
    const { expectations = [] } = await run(withOverrides(scenario, { ...MENDED, seed, faults }), { workers: 0 });
    t.true(expectations.every(({ holds }) => holds));
    const mended = await hunt(scenario, { workers: 0, runs: 10, set: { ...MENDED, 'hunt.seeds': 1 } });
    t.like(mended, { found: false, tried: 10 });
  });
}

test.serial('the command finds the same with any number of workers, and after Ctrl-C', async (t) => {
  const cwd = folderWith(t, { 's.json': PLANTED['a route that trusts a frozen RSSI for ever'].scenario });
  const args = (out, workers) => ['hunt', 's.json', '--out', out, '--workers', workers, '--json'];
  const alone = await wanet(args('a', '0'), { cwd });
  t.is(alone.code, 1);
  const child = startWanet(args('b', '2'), { cwd, stdio: 'ignore' });
  t.teardown(() => child.kill('SIGKILL'));
  await until(() => existsSync(join(cwd, 'b/runs')) && readdirSync(join(cwd, 'b/runs')).length > 12);
  child.kill('SIGINT');
  t.is((await once(child, 'exit'))[0], 130);
  t.false(existsSync(join(cwd, 'b/smallest.yaml')));
  const resumed = await wanet(args('b', '3'), { cwd });
  t.deepEqual({ ...resumed.json, files: [] }, { ...alone.json, files: [] });
  t.is(...['a', 'b'].map((out) => readFileSync(join(cwd, out, 'smallest.yaml'), 'utf8')));
  t.is((await wanet(['run', 'b/smallest.yaml'], { cwd })).code, 1);
});

test.serial('a stack that hangs after a restart is a find', async (t) => {
  const stack = `export default { name: 'hangs', create(node) { if (node.flash[0]++ > 0) for (;;); return {}; } };`;
  const scenario = {
    ...PLANTED['a sequence number lost at a restart'].scenario,
    expect: undefined,
    routing: { stack: './hangs.js', agentTimeoutSeconds: 1 },
    hunt: { seeds: 1, faults: [{ type: 'crash', nodes: ['relay'], fromSeconds: 3, lastsSeconds: 1 }] },
  };
  const cwd = folderWith(t, { 'hangs.js': stack, 's.json': scenario });
  const { smallest, files } = await hunt(join(cwd, 's.json'), { workers: 0, outDir: join(cwd, 'out') });
  t.regex(smallest.error, /the stack "hangs" failed on node relay at 4\.0+ s/);
  t.deepEqual(files, [join(cwd, 'out/smallest.yaml'), join(cwd, 'out/without-faults/report.html')]);
});
