/** Peak memory of runs that lose nearly every message, at one length and at ten times that. Each has its own process. */

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { whole } from './measure.js';

const MOST_RATIO = 1.3;
/** Broadcasts each message once. No node delivers. */
const SHOUT =
  "export default { name: 'shout', create: (node) => ({ onMessage: ({ bytes }) => node.send(-1, bytes) }) };";

const scenariosWith = (stack) => ({
  '802.15.4, one broadcast a message': (times) => ({
    seconds: 120 * times,
    warmupSeconds: 0,
    topology: { poisson: { meanNodes: 100, exactCount: true, density: 0.05, wrap: false } },
    radio: { model: 'ieee802154' },
    channel: { alpha: 3, fading: { model: 'none' } },
    routing: { stack },
    traffic: { model: 'poisson', everySeconds: 2, payloadBytes: 8 },
  }),
  'Ideal radio, a lifetime of 20 slots, lost acknowledgements': (times) => ({
    slots: 4000 * times,
    topology: { poisson: { meanNodes: 100, exactCount: true } },
    traffic: { model: 'poisson', everySlots: 10, lifetimeSlots: 20 },
    faults: [{ type: 'ack-loss', probability: 0.3 }],
  }),
});

/** With room to spare, V8 leaves the ideal radio's garbage uncollected, and the peak shows that and not the need. */
const flagsFor = ({ radio }) => (radio ? [] : ['--max-old-space-size=64']);

function measure(scenario) {
  const words = [...flagsFor(scenario), fileURLToPath(import.meta.url), JSON.stringify(scenario)];
  return JSON.parse(execFileSync(process.execPath, words, { encoding: 'utf8' }));
}

if (process.argv[2]) {
  const { run } = await import('wanet');
  const { messages } = await run(JSON.parse(process.argv[2]), { workers: 0 });
  console.log(JSON.stringify({ lost: messages.dropped, megabytes: (process.resourceUsage().maxRSS * 1024) / 1e6 }));
} else {
  const folder = mkdtempSync(join(tmpdir(), 'wanet-bench-'));
  const stack = join(folder, 'shout.mjs');
  writeFileSync(stack, SHOUT);
  console.log('| Run | Lost | Peak | Ten times as long: lost | Peak | Ratio |\n|---|---|---|---|---|---|');
  for (const [name, scenarioOf] of Object.entries(scenariosWith(stack))) {
    const runs = [1, 10].map((times) => measure(scenarioOf(times)));
    const ratio = runs[1].megabytes / runs[0].megabytes;
    const cells = runs.map(({ lost, megabytes }) => `${whole(lost)} | ${whole(megabytes)} MB`);
    console.log(`| ${name} | ${cells.join(' | ')} | ${ratio.toFixed(2)} |`);
    if (ratio > MOST_RATIO) process.exitCode = 1;
  }
  rmSync(folder, { recursive: true });
}
