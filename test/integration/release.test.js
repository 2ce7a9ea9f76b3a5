import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import test from 'ava';
import { loadScenario, run } from 'wanet';
import { keepsPins } from '../release/corrections.js';
import { pinsOf } from '../release/pins.js';
import { needsCompiler, RELEASES } from '../release/support.js';

/** With the header and the driver of the release, as a program that a user built then. */
function buildProgram(cwd, name) {
  const sources = [`firmware/${name}.c`, 'driver/wanet_stack_stdio.c'];
  execFileSync('cc', ['-Idriver', ...sources, '-Wl,--wrap=main', '-o', name], { cwd });
}

for (const { version, json, copy } of RELEASES) {
  for (const [name, pins] of Object.entries(json('fingerprints.json'))) {
    if (!needsCompiler(name)) continue;
    const [, program] = name.split('native-');
    const how = program ? "built with that release's driver" : "compiled with today's headers";
    test.serial(`the scenario ${name} of ${version}, ${how}, gives the same result`, async (t) => {
      const folder = copy(t, 'scenarios');
      if (program) buildProgram(folder, program);
      const result = await run(loadScenario(join(folder, `${name}.yaml`)), { workers: 0, allowExec: true });
      keepsPins(t, version, name, pinsOf(result), pins);
    });
  }
}
