import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { PassThrough, Writable } from 'node:stream';
import test from 'ava';
import { createEmulation, loadScenario, run } from 'wanet';
import { serialFlag } from '#src/cli/serial-flags.js';
import { SerialBuffer } from '#src/hosts/stack/serial-buffer.js';
import { LiveLine } from '#src/runtime/serial/live-line.js';
import { LiveSerial } from '#src/runtime/serial/live-serial.js';
import { folderWith } from '../support/folder.js';
import { packetScenario, runStack, stackFile } from '../support/packets.js';

const PAIR = [
  [0, 0],
  [10, 0],
];

/** Answers each input with its time, and broadcasts it. */
const echo = (node) => ({
  onSerial(bytes) {
    if (bytes[0] === 33) throw new Error('bang');
    node.writeSerial(`${JSON.stringify([node.nowUs(), ...bytes])}\n`);
    node.send(-1, bytes.subarray(0, 100));
  },
});
const echoScenario = (t, overrides) => packetScenario(PAIR, { 'routing.stack': stackFile(t, echo), ...overrides });

async function stepUntil(emulation, isDone) {
  while (!isDone()) await emulation.step(1);
}

test('scripted serial input comes at its time and in its order, and is lost on a node that is off', async (t) => {
  const serial = [
    { node: 0, atSeconds: 0.8, text: 'é' },
    { atSeconds: 0.4, hex: '00 fF' },
    { node: 0, atSeconds: 0.4, text: 'a' },
    { node: 1, text: 'b' },
    { node: 1, atSeconds: 1, text: 'c' },
  ];
  const faults = [{ type: 'crash', nodes: [1], fromSeconds: 0.3, untilSeconds: 0.5 }];
  const { logs, warnings } = await runStack(t, echo, PAIR, { serial, faults });
  t.is(JSON.stringify(logs), '[[[400000,0,255],[400000,97],[800000,195,169]],[[0,98]]]');
  t.true(warnings.includes('serial.4 is due at 1 s, when the run has ended'));
});

test('a wrong serial script or line is refused with its place', async (t) => {
  const refuses = (message, overrides, options) =>
    t.throwsAsync(async () => run(packetScenario(PAIR, overrides), options), { name: 'InputError', message });
  await refuses(/serial\.0\.node.*no node has the id "7"/, { serial: [{ node: 7, text: 'a' }] });
  await refuses(/serial\.0\.hex.*pairs of hexadecimal digits/, { serial: [{ hex: 'c 0' }] });
  await refuses(/serial\.0.*either text or hex/, { serial: [{ text: 'a', hex: '00' }] });
  await refuses(/65536 bytes at most/, { serial: [{ text: 'é'.repeat(32_769) }] });
  await refuses(/the serial line: no node has the id "x"/, {}, { serial: [{ node: 'x', port: 0 }] });
  await refuses(/node 0 is joined twice/, {}, { serial: [{ node: 0 }, { node: '0' }] });
  await refuses(/from 0 to 65535, not 65536/, {}, { serial: [{ node: 0, port: 65_536 }] });
  await refuses(/pace must be a number above 0/, {}, { pace: 0 });
  await t.throwsAsync(run({ serial: [] }), { message: /serial.*means nothing on the ideal radio/ });
  t.deepEqual(serialFlag('a=b=80', serialFlag('c')), [{ node: 'c' }, { node: 'a=b', port: 80 }]);
  t.throws(() => serialFlag('a=localhost:80'), { message: /no host/ });
});

test('live serial input is saved with its times, and repeats the run on other workers', async (t) => {
  const [input, output] = [new PassThrough(), new PassThrough()];
  const scenario = echoScenario(t, { serial: [{ node: 1, atSeconds: 0.016, text: 'first' }] });
  const emulation = await createEmulation(scenario, { workers: 2, serial: [{ node: 1, input, output }] });
  for (const bytes of ['hi\n', Buffer.of(0xff, 0), '\ufeffx']) {
    await emulation.step(1000);
    input.write(bytes);
  }
  await emulation.step(emulation.totalSlots);
  const result = await emulation.result();
  await emulation.close();
  t.deepEqual(result.scenario.serial.slice(1), [
    { node: '1', atSeconds: 0.016, text: 'hi\n' },
    { node: '1', atSeconds: 0.032, hex: 'ff00' },
    { node: '1', atSeconds: 0.048, hex: 'efbbbf78' },
  ]);
  t.is(scenario.serial.length, 1);
  let log = '';
  const onLog = ({ text }) => {
    log += `${text}\n`;
  };
  t.is((await run(result.scenario, { workers: 0, onLog })).fingerprint, result.fingerprint);
  t.is(output.read().toString(), log);
  t.not((await run(scenario)).fingerprint, result.fingerprint);
});

test('a run that live input makes fail leaves a scenario that fails the same way', async (t) => {
  const [outDir, input] = [folderWith(t), new PassThrough().end('!')];
  const { message } = await t.throwsAsync(run(echoScenario(t), { outDir, serial: [{ node: 0, input }] }));
  const again = await t.throwsAsync(run(loadScenario(join(outDir, 'failed-scenario.json'))));
  t.regex(again.message, /bang/);
  t.true(message.startsWith(`${again.message}\nTo repeat this`));
});

test('a serial port serves one client after another, and cuts off one that floods it', async (t) => {
  const warnings = [];
  let address;
  const emulation = await createEmulation(echoScenario(t, { seconds: 1000 }), {
    serial: [{ node: 0, port: 0 }],
    onSerialPort: (given) => {
      address = given;
    },
    onWarning: (warning) => warnings.push(warning),
  });
  const until = (pattern) => stepUntil(emulation, () => pattern.test(warnings.join()));
  const dial = () => connect(address.port, '127.0.0.1').on('error', () => {});
  const first = dial();
  first.write('a');
  await stepUntil(emulation, () => first.readableLength > 0);
  t.regex(first.read().toString(), /^\[\d+,97\]\n$/);
  const second = dial().resume();
  await until(/node 0: it has a client, so a second one is turned away/);
  first.destroy();
  await until(/has hung up/);
  const flooder = dial()
    .resume()
    .end(Buffer.alloc(2 ** 21, 'x'));
  await until(/floods it, and is cut off/);
  await emulation.close();
  t.is(address.host, '127.0.0.1');
  for (const client of [second, flooder]) client.destroy();
});

test('a serial port that is in use is named', async (t) => {
  const other = createServer().listen(0, '127.0.0.1');
  t.teardown(() => other.close());
  await once(other, 'listening');
  const { port } = other.address();
  await t.throwsAsync(run(packetScenario(PAIR), { serial: [{ node: 0, port }] }), {
    message: `the serial line of node 0: port ${port} is in use. Choose another, or 0 for any free one`,
  });
});

test('a live line carries 11,520 bytes a second in order, and never waits for a client that does not read', async (t) => {
  const warnings = [];
  const line = new LiveLine('a', (warning) => warnings.push(warning));
  const sent = Buffer.from(Array.from({ length: 40_000 }, (_, at) => at % 251));
  const [input, deaf] = [new PassThrough().end(sent), new Writable({ write() {} })];
  line.attach(input, deaf);
  await once(input, 'end');
  const carried = Buffer.concat(Array.from({ length: 17 }, (_, step) => line.takeInput(step / 8)));
  t.deepEqual(carried, sent.subarray(0, 4096 + 2 * 11_520));
  for (let count = 0; count < 64; count++) line.write(new Uint8Array(2 ** 16));
  t.is(deaf.writableLength, 2 ** 20 + 2 ** 16);
  line.end();
  t.regex(
    warnings.join('\n'),
    /^.*input waits\n.*output is being lost\n.*12,864 bytes of input did not reach the node$/,
  );
});

test("firmware's serial buffer keeps the oldest bytes, and says once that it loses others", (t) => {
  const lines = [];
  const buffer = new SerialBuffer((line) => lines.push(line));
  for (const value of [1, 2, 3]) buffer.add(new Uint8Array(40_000).fill(value));
  t.deepEqual([buffer.length, buffer.peek(), buffer.read(), buffer.length, lines.length], [65_536, 1, 1, 65_535, 1]);
});

test('a paced run is never ahead of its pace, and has the result of an unpaced one', async (t) => {
  const scenario = packetScenario(PAIR, { seconds: 2 });
  const emulation = await createEmulation(scenario, { pace: 10 });
  const startMs = performance.now();
  const leadsMs = [];
  const onProgress = (slot) => leadsMs.push((slot * 0.016) / 10 - (performance.now() - startMs));
  await emulation.step(emulation.totalSlots, { onProgress });
  t.true(Math.max(...leadsMs) <= 0);
  t.is((await emulation.result()).fingerprint, (await run(scenario)).fingerprint);
  await emulation.close();
});

test('a run that cannot keep its pace says by how much, and a slow pace can be interrupted', async (t) => {
  const stall = () => ({ onStart: () => void Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300) });
  const warnings = [];
  const { timing } = await runStack(t, stall, PAIR, {}, { pace: 100, onWarning: (text) => warnings.push(text) });
  t.true(timing.mostLagSeconds >= 0.59);
  t.regex(
    warnings.join(),
    /could not keep its pace of 100: it was up to [\d.]+ s behind, .* averaged [\d.]+ times real/,
  );
  t.true((await run(packetScenario(PAIR), { pace: 1e-9, signal: AbortSignal.timeout(100) })).partial);
});

test('live input beyond what a run saves reaches no node, with one warning', async (t) => {
  for (const [scriptedCount, pieceBytes, takenCount] of [
    [0, 4096, 2048],
    [99_997, 1, 3],
  ]) {
    const scenario = { slotSeconds: 1, serial: Array(scriptedCount).fill({ text: 'a' }) };
    const [input, warnings] = [new PassThrough(), []];
    const options = { serial: [{ node: 'a', input }], onWarning: (warning) => warnings.push(warning) };
    const live = await LiveSerial.open({ packet: {}, site: { ids: ['a'] }, scenario }, options);
    const taken = [];
    for (let piece = 0; piece < takenCount + 2; piece++) {
      input.write(Buffer.alloc(pieceBytes, 'b'));
      await new Promise(setImmediate);
      taken.push(...live.takeInput(1000 * (piece + 1)));
    }
    await live.close();
    t.deepEqual(
      [taken.length, scenario.serial.length - scriptedCount, live.savedBytes],
      [takenCount, takenCount, takenCount * pieceBytes],
    );
    t.is(warnings.length, 1);
    t.regex(warnings[0], /further input is dropped, since a run saves 8,388,608 bytes in 100,000 pieces/);
  }
});
