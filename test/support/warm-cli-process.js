import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
// esbuild keeps the working folder in which it is first loaded, and a test's folder does not last.
import 'esbuild';
import { MAIN } from './cli.js';

/** After a whole build, main.js only names its bundle. */
const [, bundle = ''] = /^export \* from '(.+)'/m.exec(readFileSync(MAIN, 'utf8')) ?? [];
const PROGRAM = new URL(bundle, pathToFileURL(MAIN));

let turn = 0;

process.on('disconnect', () => process.exit());
process.on('message', async ({ args, cwd }) => {
  const printed = { stdout: '', stderr: '' };
  for (const stream of Object.keys(printed)) {
    process[stream].removeAllListeners('error').write = (text) => {
      printed[stream] += text;
      return true;
    };
  }
  process.removeAllListeners('SIGINT').removeAllListeners('SIGTERM');
  process.chdir(cwd);
  process.argv = [process.execPath, MAIN, ...args];
  process.exitCode = undefined;
  // The query makes the program run again, while all that it imports stays loaded.
  await import(`${PROGRAM}?turn=${turn++}`);
  process.send({ code: process.exitCode ?? 0, ...printed });
});
