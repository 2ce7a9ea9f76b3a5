/** Loops that poll the radio sleep until its register changes. Needs clang. */

import { fileURLToPath } from 'node:url';
import test from 'ava';
import { run } from 'wanet';

const POLLING = fileURLToPath(new URL('fixtures/polling.c', import.meta.url));
const REGISTERS = ['wanet_is_receiving', 'wanet_is_channel_busy', 'wanet_channel_dbm'];
const WPAN = { radio: { model: 'ieee802154', chip: 'cc2420' }, slotSeconds: 16e-6, seconds: 0.05 };
const LORA = { radio: { model: 'lora', chip: 'sx1262' }, slotSeconds: 256e-6, seconds: 1.2 };

/** Node 1 polls in a timer's hook, and node 2 in main. */
async function logsOf({ radio, seconds, faults = [], workers = 0 }, options, spinStepSeconds = 0.001) {
  const logs = [[], [], []];
  const scenario = {
    seconds,
    warmupSeconds: 0,
    topology: { nodes: [0, 5, 9].map((x, id) => ({ id: `${id}`, x, y: 0 })) },
    radio,
    channel: { alpha: 3, fading: { model: 'jakes', dopplerHz: 1 } },
    routing: { stack: POLLING, options, spinStepSeconds },
    traffic: { model: 'none' },
    faults,
  };
  await run(scenario, { workers, onLog: ({ node, text }) => logs[Number(node)].push(text) });
  return logs;
}

async function matchesBruteForce(t, setting, reads, spinStepSeconds) {
  const hasMac = 'sleep' in setting.radio;
  const expected = await logsOf({ ...setting, workers: 0 }, { reads, hasMac, counts: true }, setting.slotSeconds);
  for (const log of expected.slice(1)) t.true(log.filter((line) => !line.startsWith('ends')).length > 10, `${log}`);
  t.deepEqual(await logsOf(setting, { reads, hasMac, counts: false }, spinStepSeconds), expected);
}

for (const [reads, name] of REGISTERS.entries()) {
  test.serial(`a loop on ${name} sees each change in the slot in which polling every slot does`, async (t) => {
    for (const setting of [WPAN, LORA]) {
      const faults = [
        { type: 'crash', nodes: ['0'], fromSeconds: 0.41 * setting.seconds, untilSeconds: 0.5 * setting.seconds },
      ];
      await matchesBruteForce(t, { ...setting, faults }, reads);
    }
  });
}

for (const [reads, name] of REGISTERS.entries()) {
  test.serial(`a loop on ${name} sees what polling every slot does, on a radio that sleeps`, async (t) => {
    for (const [setting, wakeHz] of [
      [WPAN, 200],
      [LORA, 20],
    ])
      await matchesBruteForce(
        t,
        { ...setting, seconds: 3 * setting.seconds, radio: { ...setting.radio, sleep: { wakeHz } } },
        reads,
      );
  });
}

test.serial('a loop on the radio sees the frames of another worker', (t) =>
  matchesBruteForce(t, { ...WPAN, workers: 2 }, 1),
);

test.serial("a loop on the channel's power sees a jammer's bursts, step by step", (t) => {
  const jammer = { type: 'jammer', x: 7, y: 2, dutyCycle: 0.3, burstSeconds: 0.0004, fromSeconds: 0.01 };
  return matchesBruteForce(t, { ...WPAN, faults: [jammer] }, 2, WPAN.slotSeconds);
});

test.serial('a call through a pointer that changes something is made once a pass, and takes no time', async (t) => {
  t.deepEqual((await logsOf(WPAN, { reads: 3 }))[0], ['5000 passes at 0']);
});
