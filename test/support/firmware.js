/** What firmware must do, on any route. Each case takes `run(does, overrides)`, which runs fixtures/firmware.c. */

import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { run, withOverrides } from 'wanet';

export const FIRMWARE = fileURLToPath(new URL('../hosts/fixtures/firmware.c', import.meta.url));

const at = (...xs) => ({ 'topology.nodes': xs.map((x, id) => ({ id: String(id), x, y: id % 2 ? 0 : 1e-9 })) });
const BASE = {
  seconds: 2,
  warmupSeconds: 0,
  radio: { model: 'ieee802154' },
  channel: { alpha: 3, fading: { model: 'none' } },
  traffic: { model: 'none' },
};

/** Gives the result, and each node's log. The two nodes are 10 m apart: −76.7 dBm, 30.29 dB above the noise. */
export const runnerOf =
  (stack) =>
  async (does, overrides = {}) => {
    const logs = [[], [], [], []];
    const scenario = withOverrides(
      { ...BASE, topology: {}, routing: { stack, options: { does } } },
      { ...at(0, 10), ...overrides },
    );
    const onLog = ({ node, text }) => logs[node].push(text);
    return { result: await run(scenario, { workers: 0, allowExec: true, onLog }), logs };
  };

const [ON, OVERHEARS, RAW, FILTERS, ACKS] = [1, 2, 4, 8, 16];

export const BEHAVIOURS = {
  async 'main waits at any depth, until the time or a hook'(t, run) {
    t.deepEqual((await run('deep-wait')).logs[0], ['timer 4294967295 at 3200', 'woke at 3200', 'sum 210 at 64000']);
  },
  async 'the hundredth read of the clock lets a slot pass, and spins end on time'(t, run) {
    t.deepEqual((await run('spins')).logs[0], ['0 16 256 400000', 'timer 1 at 400640', 'flag at 400640']);
  },
  async 'a hook that spins holds up the next'(t, run) {
    t.deepEqual((await run('hook-spins')).logs[0], ['timer 1 at 320', 'spun until 10000', 'timer 2 at 10000']);
  },
  async 'masked hooks run as the mask is lifted'(t, run) {
    t.deepEqual((await run('masks')).logs[0], ['masked until 4096', 'timer 1 at 4096', 'flag 1']);
  },
  async 'it sends, receives and overhears through the MAC'(t, run) {
    const { logs } = await run('mac', {
      ...at(0, 10, 20, 5000),
      'routing.groups': [{ nodes: ['2'], options: { mode: ON + OVERHEARS } }],
    });
    t.deepEqual(logs, [
      ['sent 1 0 1', 'sent 3 1 4'],
      ['frame 0>1 hello -77 dBm 30 dB -76700', `1 link 0 -76700, at 10, 116 125 1 -106990, ${32 * (6 + 11 + 50)} us`],
      ['overheard 0>1', ...Array(4).fill('overheard 0>3')],
      [],
    ]);
  },
  async 'the raw radio filters and acknowledges only when told to'(t, run) {
    const logsWith = async (mode) =>
      (await run('raw', { ...at(0, 10, 20), 'routing.options.mode': ON + RAW + mode })).logs.slice(0, 3);
    const [taken, data, ack] = ['taken 1 0', 'raw 20 bytes, type 1', 'raw 3 bytes, type 2'];
    t.deepEqual(await logsWith(0), [[taken], [data], [data]]);
    t.deepEqual(await logsWith(FILTERS), [[taken], [data], []]);
    t.deepEqual((await logsWith(FILTERS + ACKS)).slice(0, 2), [[taken, ack], [data]]);
  },
  async "a spin on the radio's registers sees a frame come and go"(t, run) {
    const [busy, frame, clear] = (await run('registers', { 'routing.options.mode': ON + RAW })).logs[1];
    // It starts after the turnaround of 192 µs, and lasts 32 µs for each of its 6 + 20 + 2 bytes.
    t.regex(busy, /^busy 1, -77 dBm at (192|208)$/);
    t.deepEqual([frame, clear], ['raw 20 bytes, type 0', `clear at ${192 + 32 * 28}`]);
  },
  async 'a reboot resets statics and the clock, and keeps the flash'(t, run) {
    const faults = [{ type: 'crash', nodes: ['1'], fromSeconds: 0.5, untilSeconds: 1 }];
    const { logs, result } = await run('boots', { faults, 'routing.clockStartSeconds': 4294967 });
    t.deepEqual(logs[1], ['boot 0, static 0, at 4294967000 ms', 'boot 1, static 0, at 4294967000 ms']);
    t.like(result.reported.boots, { min: 1.5, max: 2.5 });
  },
  async 'the result knows the messages that it holds and drops'(t, run) {
    const { logs, result } = await run('', {
      traffic: { flows: [{ from: '0', to: '1', everySeconds: 0.2 }], payloadBytes: 32 },
    });
    const { generated, inNetwork, dropped } = result.messages;
    t.deepEqual(logs[0], ['message for 1 at 10']);
    t.true(generated > 3);
    t.deepEqual([inNetwork, dropped], [2, generated - 2]);
  },
  async 'a call through a cast pointer works'(t, run) {
    t.deepEqual((await run('casts')).logs[0], ['cast 7']);
  },
};

export function lineOf(mark) {
  return (
    1 +
    readFileSync(FIRMWARE, 'utf8')
      .split('\n')
      .findIndex((line) => line.endsWith(`/* ${mark} */`))
  );
}

/** The failure names the node, the time, the cause, the marked line if there is one, and the last log line. */
export async function expectFailure(t, run, does, cause, overrides = {}) {
  const groups = [{ nodes: ['1'], options: { isBroken: true } }];
  const { message } = await t.throwsAsync(run(does, { 'routing.groups': groups, ...overrides }));
  t.regex(message, /failed on node \d at \d\.\d{6} s: /, does);
  t.regex(message, cause, does);
  if (lineOf(does) > 0) t.regex(message, new RegExp(`firmware\\.c:${lineOf(does)}\\b`), does);
  return message;
}

/** Wrong on every route. */
export const MISTAKES = {
  'bad-address': /unknown address 99/,
  'bad-flash': /flash from 4095 up to 4097/,
  'long-frame': /200 bytes, but a frame of this radio takes at most 125/,
  'hook-waits': /wanet_stack_timer waits, which only main may do/,
  'flag-spin': /main has spun for a second on a variable/,
  'hook-spins-forever': /wanet_stack_timer has spun for a second/,
  'masked-forever': /hooks are waiting to run: main has masked them/,
  returns: /main returned 1/,
};
