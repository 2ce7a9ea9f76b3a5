import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { startWanet } from '../support/cli.js';
import { folderWith } from '../support/folder.js';

const SCENARIO = 'slots: 400\ntopology: { poisson: { meanNodes: 50 } }\n';

for (const workers of ['0', '2']) {
  test(`Ctrl-C with ${workers} workers keeps the result so far`, async (t) => {
    const agent =
      "export default { name: 'talker', create: ({ log, address }) => ({ score(view) { if (address === 0 && view.slot > 300) log('hi'); return 1; } }) };";
    const cwd = folderWith(t, { 's.yaml': SCENARIO, 'talker.js': agent });
    const child = startWanet(
      [
        'run',
        's.yaml',
        '--set',
        'slots=1e8',
        '--set',
        'routing.agent=./talker.js',
        '--out',
        'out',
        '--workers',
        workers,
      ],
      { cwd },
    );
    await new Promise((resolve) => child.stderr.on('data', (text) => /node 0: hi/.test(text) && resolve()));
    child.stdout.resume();
    child.kill('SIGINT');
    t.deepEqual(await once(child, 'exit'), [130, null]);
    const result = JSON.parse(readFileSync(join(cwd, 'out/result.json'), 'utf8'));
    t.true(result.partial && result.slots > 100 && result.adorp.mean > 0);
  });
}
