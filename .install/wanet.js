#!/usr/bin/env node
/** The command. It needs no build, so it is there to explain when npm's --ignore-scripts has skipped that. */

import { existsSync } from 'node:fs';

const main = new URL('../dist/src/cli/main.js', import.meta.url);

if (existsSync(main)) {
  await import(main);
} else {
  console.error(
    'error: wanet was installed without being built, as happens with --ignore-scripts. In a clone, run ' +
      '"npm run prepare". Otherwise install it again with --ignore-scripts=false, or from a tarball made by "npm pack".',
  );
  process.exitCode = 1;
}
