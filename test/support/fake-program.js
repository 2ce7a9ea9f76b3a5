import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { formatCommand } from '#src/hosts/code/command.js';
import { folderWith } from './folder.js';

/**
 * A program in JavaScript, written from docs/process-protocols.md, that picks the last neighbour. `onChoose` runs first
 * and sees `address`, `slot` and `call`. Each process adds its id to a file.
 */
export function fakeProgram(t, { onChoose = '', atStart = '', version = 1 } = {}) {
  const folder = folderWith(t, {
    pids: '',
    'the program.cjs': `
      const fs = require('node:fs');
      const record = (pid) => fs.appendFileSync(__dirname + '/pids', pid + '\\n');
      const hang = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
      const send = (type, ...words) =>
        fs.writeSync(1, Buffer.concat([Buffer.from(type), Buffer.from(Int32Array.of(4 * words.length, ...words).buffer)]));
      const read = (length) => {
        const bytes = Buffer.alloc(length);
        for (let got = 0; got < length; ) got += fs.readSync(0, bytes, got, length - got) || process.exit(0);
        return bytes;
      };
      record(process.pid);
      ${atStart};
      send('WNET', ${version}, 0);
      for (;;) {
        const header = read(8);
        const payload = read(header.readUInt32LE(4));
        const [call, address, , slot, count] = [0, 4, 8, 12, 16].map((at) => payload.readInt32LE(at));
        if (header.toString('latin1', 0, 4) === 'CHOS') { ${onChoose}; }
        send('DONE', call, count - 1, 0);
      }`,
  });
  const pids = () => readFileSync(join(folder, 'pids'), 'utf8').split('\n').filter(Boolean).map(Number);
  return { reference: formatCommand([process.execPath, join(folder, 'the program.cjs')]), pids };
}

/** A zombie has ended, and only waits for its parent to notice. */
export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

export async function eventually(condition) {
  for (let tries = 0; tries < 1000 && !condition(); tries++) await sleep(20);
  return condition();
}
