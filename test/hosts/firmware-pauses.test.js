import { fileURLToPath } from 'node:url';
import test from 'ava';
import { runnerOf } from '../support/firmware.js';

const run = runnerOf(fileURLToPath(new URL('fixtures/pauses.c', import.meta.url)));

test.serial('main and a hook pause at once, and each keeps its calls and its frame', async (t) => {
  for (const overrides of [{}, { 'routing.clockHz': 1e8 }, { 'routing.instructionBudget': 100_000 }]) {
    const { logs } = await run('', { seconds: 0.02, ...overrides });
    t.deepEqual(logs[0], ['hook 20100, 5050 from 1 to 0', 'main 45150']);
  }
});
