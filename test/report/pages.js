import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { report, run } from 'wanet';
import { folderWith } from '../support/folder.js';

export const AWKWARD_IDS = ['</script><b>', '=1+1', '<!--"&\''];

/** Five nodes in a line, each in reach of the next, with one flow from end to end. */
export const LINE = {
  slots: 1200,
  warmupSlots: 50,
  topology: { nodes: [...AWKWARD_IDS, 'd', 'e'].map((id, index) => ({ id, x: 10 * index, y: index % 2 })) },
  routing: { zoneRadius: 12 },
  mac: { pTx: 0.3 },
  traffic: { model: 'flows', messageBits: 5, flows: [{ from: AWKWARD_IDS[0], to: 'e', everySlots: 100 }] },
};

/** The folder of a run. `trace` is a filter, or false. */
export async function runFolder(t, scenario, { trace = {}, folder = folderWith(t), ...options } = {}) {
  const file = join(folder, 'trace.msgpack');
  await run(scenario, { workers: 0, outDir: folder, ...(trace && { trace: { file, ...trace } }), ...options });
  return folder;
}

export async function pageOf(folder, options) {
  const result = await report(folder, options);
  return { ...result, text: readFileSync(result.file, 'utf8') };
}

export function replayIn(text) {
  const data = JSON.parse(/id="replay-data">(.*?)<\/script>/s.exec(text)[1]);
  const unpack = (packed) => JSON.parse(gunzipSync(Buffer.from(packed, 'base64')));
  return { ...data, rows: data.chunks.flatMap(unpack), journeys: unpack(data.journeys) };
}
