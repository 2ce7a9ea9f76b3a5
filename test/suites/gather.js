/**
 * ava starts a process for each file, and loading and warming up the library costs more than most files' tests. So
 * `npm test` runs the files in a few suites, of one process each. Any test file also runs alone: npx ava FILE.
 */

import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import glob from 'fast-glob';

const TESTS = fileURLToPath(new URL('..', import.meta.url));

/** The folders of each suite. What none of them names is in the suite `rest`. */
const FOLDERS = {
  model: ['math', 'node', 'truth'],
  agents: ['agents', 'hosts', 'measure'],
  studies: ['cli', 'files', 'paper', 'study'],
};

const suiteOf = (file) => Object.keys(FOLDERS).find((name) => FOLDERS[name].includes(file.split('/')[0])) ?? 'rest';

/** One test at a time, so that none holds up another's timers. ava's --serial would do that to the suites too. */
function takeTurns() {
  let lastTurn = Promise.resolve();
  let endTurn;
  test.beforeEach(async () => {
    const turnBefore = lastTurn;
    let end;
    lastTurn = new Promise((resolve) => {
      end = resolve;
    });
    await turnBefore;
    endTurn = end;
  });
  test.afterEach.always(() => endTurn());
}

export function gather(suite) {
  takeTurns();
  // Not import(): ava wants all tests declared in one tick.
  const load = createRequire(import.meta.url);
  const files = glob.sync('**/*.test.js', { cwd: TESTS, ignore: ['integration'] }).sort();
  for (const file of files) if (suiteOf(file) === suite) load(TESTS + file);
}
