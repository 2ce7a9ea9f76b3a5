/** The paper's end-to-end scenario beside release 0.1.0, which is built from this clone's history, with its own packages. */

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { endToEndScenario } from '#src/paper/design.js';
import { ROOT } from '../support/cli.js';
import { fastestOf, measure, whole } from './measure.js';

const RELEASE_COMMIT = '1e5075b';
const [NODES, WARMUP_SLOTS, SLOTS, ROUNDS] = [100, 5000, 15_000, 3];

const folder = mkdtempSync(join(tmpdir(), 'wanet-bench-'));
try {
  const input = execFileSync('git', ['archive', RELEASE_COMMIT], { cwd: ROOT, maxBuffer: 2 ** 28 });
  execFileSync('tar', ['-x'], { cwd: folder, input });
  execFileSync('npm', ['ci', '--silent', '--ignore-scripts'], { cwd: folder, stdio: 'inherit' });
  execFileSync('npm', ['run', '--silent', 'build'], { cwd: folder, stdio: 'inherit' });

  const scenario = endToEndScenario({ pTx: 0.2, warmupSlots: WARMUP_SLOTS, slots: SLOTS }, 1);
  const libraries = ['wanet', pathToFileURL(join(folder, 'dist/src/index.js')).href];
  const [now, then] = fastestOf(
    ROUNDS,
    libraries.map((library) => () => measure(NODES, SLOTS, scenario, 0, library)),
  );
  if (now.fingerprint !== then.fingerprint) throw new Error('the fingerprint is not that of the release');
  const cost = ({ perCpuSecond }) => `${whole((1e6 * NODES) / perCpuSecond)} µs`;
  const ratio = (now.perCpuSecond / then.perCpuSecond).toFixed(2);
  console.log(`A slot takes ${cost(now)}, and in the release ${cost(then)}: ${ratio}× as fast, with one fingerprint`);
} finally {
  rmSync(folder, { recursive: true });
}
