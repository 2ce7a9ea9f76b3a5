/** Loads traces of a quarter of a million and of a million lines. Linear cost gives ratios near 4. */

import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readLayout } from '#src/layouts/read-layout.js';

const NODES = 500;
const SIZES = [250_000, 1_000_000];
const MEBIBYTE = 2 ** 20;

const place = (step, prime) => ((step * prime) % 1_000_003) / 1000;
const point = (step) => `${place(step, 7919)} ${place(step, 104_729)}`;
const secondsAt = (step) => Math.floor(step / NODES);

/** BonnMotion has a line a node, so its size counts waypoints. */
const STEP_WRITERS = {
  ns2: (step) => `$ns_ at ${secondsAt(step)}.0 "$node_(${step % NODES}) setdest ${point(step)} 12.5"\n`,
  'cooja-positions': (step) => `${step % NODES} ${secondsAt(step)}.0 ${point(step)}\n`,
  bonnmotion: (step) => `${step % 1000}.0 ${point(step)}${step % 1000 === 999 ? '\n' : ' '}`,
};

function load(file) {
  const [cpuBefore, memoryBefore] = [process.cpuUsage(), process.memoryUsage.rss()];
  const { format } = readLayout(file);
  const { user, system } = process.cpuUsage(cpuBefore);
  return { format, seconds: (user + system) / 1e6, bytes: process.resourceUsage().maxRSS * 1024 - memoryBefore };
}

/** Each load has a process to itself, so that the peak memory is its own. */
function measure(folder, format, steps) {
  const file = join(folder, `${format}-${steps}`);
  for (let start = 0; start < steps; start += 10_000) {
    appendFileSync(file, Array.from({ length: 10_000 }, (_, step) => STEP_WRITERS[format](start + step)).join(''));
  }
  const cost = JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), '--load', file]));
  if (cost.format !== format) throw new Error(`${format} was read as ${cost.format}`);
  return { ...cost, fileBytes: statSync(file).size };
}

function compare(folder, format) {
  const [small, large] = SIZES.map((steps) => measure(folder, format, steps));
  return {
    'file MiB': Math.round(large.fileBytes / MEBIBYTE),
    'CPU s': Number(large.seconds.toFixed(2)),
    'peak MiB': Math.round(large.bytes / MEBIBYTE),
    'CPU ratio': Number((large.seconds / small.seconds).toFixed(1)),
    'memory ratio': Number((large.bytes / small.bytes).toFixed(1)),
  };
}

if (process.argv[2] === '--load') {
  console.log(JSON.stringify(load(process.argv[3])));
} else {
  const folder = mkdtempSync(join(tmpdir(), 'wanet-bench-'));
  try {
    console.log('A trace of 1,000,000 lines, and its cost over one of 250,000 (4 is proportional):');
    console.table(Object.fromEntries(Object.keys(STEP_WRITERS).map((format) => [format, compare(folder, format)])));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
