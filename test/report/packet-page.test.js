import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import test from 'ava';
import { explainMessage, readTrace, report } from 'wanet';
import { messageView, undeliveredView } from '#src/cli/views/message-view.js';
import { AWKWARD_LOG, chainFolder, IDS } from './packet-runs.js';
import { LINE, pageOf, replayIn, runFolder } from './pages.js';

const resultIn = (folder) => JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8'));
const firstWith = (folder, fate) => resultIn(folder).undelivered.find((message) => message.fate === fate).message;

function explorerIn(text) {
  const data = JSON.parse(/id="explorer-data">(.*?)<\/script>/s.exec(text)[1]);
  const unpack = (packed) => JSON.parse(gunzipSync(Buffer.from(packed, 'base64')));
  const [nodes, messages] = [data.nodes, data.messages].map(unpack);
  return { nodes, messages, rows: data.lanes?.chunks.flatMap(unpack), logs: data.logs.flatMap(unpack) };
}

test('a message that met a crashed relay has its last place, and the cause of each try', async (t) => {
  const folder = await chainFolder(t);
  const explanation = explainMessage(folder, firstWith(folder, 'noAck'));
  t.like(explanation, { source: IDS[0], destination: 'e', last: { node: IDS[2] }, warnings: [] });
  // The first try and the standard's three retries.
  t.is(explanation.answer[2], 'Its frames from there to d: 4 × receiver crashed.');
  t.deepEqual(
    explanation.steps.map(({ event, node, ack }) => [event, IDS.indexOf(node), ack]),
    [
      ['generated', 0, undefined],
      ['sent', 0, 'received'],
      ['sent', 1, 'received'],
      ...Array(4).fill(['sent', 2, undefined]),
      ['dropped', 2, undefined],
    ],
  );
  t.regex(messageView(explanation), /sent it to =1\+1 +received at −97\.0 dBm, acknowledged/);
  t.like(explainMessage(folder, '0:0'), { fate: 'delivered', destination: 'e', last: { node: 'e' } });
  t.regex(explainMessage(folder, firstWith(folder, 'noRoute')).answer.join(' '), /No frame on the air ever showed it/);
  t.throws(() => explainMessage(folder, '0:999'), { message: /holds no message 0:999/ });
  t.throws(() => explainMessage(folder, 'x'), { message: /STREAM:SEQUENCE/ });
});

test('without a trace, a message that never left its source still has an answer', async (t) => {
  const folder = await chainFolder(t, { trace: false });
  const { answer, steps, warnings } = explainMessage(folder, '1:0');
  t.regex(answer.join(' '), /^It never got beyond its source, node e.*knew no route/);
  t.deepEqual(steps, []);
  t.regex(warnings[0], /--trace/);
  t.is(explainMessage(folder, '2:0').fate, 'crashed');
  t.throws(() => explainMessage(folder, '0:0'), { message: /was delivered, or never made/ });
  const result = resultIn(folder);
  t.is(undeliveredView(result).split('\n').length, 1 + result.undelivered.length);
  const { text, replay } = await pageOf(folder);
  t.is(replay, null);
  t.is(explorerIn(text).messages.length, result.undelivered.length);
  t.regex(text, /crashed, and down at the end/);
  t.false(text.includes(IDS[0]));
  writeFileSync(join(folder, 'result.json'), JSON.stringify({ ...result, perNode: undefined }));
  await t.throwsAsync(report(folder), { message: /result\.json.*perNode/ });
});

test('a trace that begins after a crash shows it, and claims nothing of what it lacks', async (t) => {
  const fromSlot = 100_000;
  const folder = await chainFolder(t, { trace: { fromSlot } }, { seconds: 4 });
  const opening = [...readTrace(folder).records()].filter(({ type, slot }) => type === 'state' && slot === fromSlot);
  t.deepEqual(
    opening.map(({ state }) => state === 'off'),
    [false, false, false, true, false],
  );
  const { answer, warnings } = explainMessage(folder, '1:0');
  t.notRegex(answer.join(' '), /on the air/);
  t.regex(warnings[0], /only some nodes or slots/);
});

test('a trace alone gives a page with every frame and log line of the chosen nodes and time', async (t) => {
  const folder = await chainFolder(t);
  const { slotSeconds } = resultIn(folder).scenario;
  rmSync(join(folder, 'result.json'));
  const { rows, logs, nodes } = explorerIn((await pageOf(folder, { nodes: [IDS[1]], untilSeconds: 1 })).text);
  const frames = [...readTrace(folder).records()].filter(
    ({ type, node, slot }) => type === 'frame' && node === 1 && slot * slotSeconds < 1,
  );
  t.true(frames.length >= 6);
  t.deepEqual(
    rows.filter(([kind]) => kind === 'frame').map(([, slot, , slots]) => slot + slots),
    frames.map(({ endSlot }) => endSlot),
  );
  t.deepEqual(logs, [['log', 0, 1, AWKWARD_LOG]]);
  t.deepEqual(
    nodes.map(([, , , , outages]) => outages),
    [[], [], [], [[Math.round(1 / slotSeconds), null]], []],
  );
  await t.throwsAsync(report(folder, { fromSeconds: 9 }), { message: /nothing of those asked for/ });
});

test('the ideal radio’s replay knows who has crashed, also before its window, and its messages can be followed', async (t) => {
  const faults = [{ type: 'crash', nodes: ['d'], from: 400, until: 500 }];
  const folder = await runFolder(t, { ...LINE, slots: 500, faults });
  const { rows, firstSlot } = replayIn((await pageOf(folder, { fromSlot: 450 })).text);
  t.true(firstSlot >= 450);
  t.deepEqual(
    rows.filter(([kind]) => kind === 'power'),
    [
      ['power', 400, 3, false],
      ['power', 500, 3, true],
    ],
  );
  const { fate, steps } = explainMessage(folder, '0:0');
  t.is(fate, 'delivered');
  t.deepEqual(
    steps.flatMap(({ event, node }) => (event === 'relayed' ? node : [])),
    IDS.slice(1),
  );
});
