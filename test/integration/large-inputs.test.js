import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { readLayout } from '#src/files/layouts/read-layout.js';
import { loadScenario } from '#src/scenario/load-scenario.js';
import { read, refuses, where } from '../files/layouts/support.js';
import { folderWith } from '../support/folder.js';

const each = (count, write, separator = '\n') => Array.from({ length: count }, (_, at) => write(at)).join(separator);

/** Just too large to be parsed whole. Pieces of it end inside the letters of three bytes. */
const step = (at) =>
  `<timestep time="${at}"><vehicle id="ü" x="${at}" y="500" note="${'€'.repeat(11_000)}"/></timestep>`;
const FCD = Buffer.from(`\uFEFF<fcd-export>\r\n${each(2100, step, '\r\n')}\r\n</fcd-export>`);

test.serial('a large SUMO trace is streamed, gzipped or not, and past the limit of other files', (t) => {
  const folder = folderWith(t, { plain: FCD, packed: gzipSync(FCD, { level: 1 }), padded: FCD });
  for (const name of ['plain', 'packed']) {
    const layout = readLayout(loadScenario(join(folder, name)).topology.file);
    t.deepEqual([layout.ids, where(layout, 'ü', 2000.5)], [['ü'], [2000.5, 500]]);
  }
  const padded = join(folder, 'padded');
  truncateSync(padded, 2 ** 30);
  t.throws(() => readLayout(padded), { name: 'InputError', message: /:2102: not well-formed XML/ });
  truncateSync(padded, 2 ** 30 + 1);
  t.throws(() => readLayout(padded), { name: 'InputError', message: /larger than 1024 MiB/ });
});

test.serial('a stream with a bad byte or a comment without end is refused', (t) => {
  refuses(t, Buffer.from(FCD).fill(0xff, 100_000, 100_001), /not UTF-8 soon after byte 65536/);
  refuses(t, `<fcd-export><!--${'a'.repeat(2 ** 26 + 2 ** 17)}`, /longer than 64 MiB/);
});

test.serial('traces and lists that 0.1.0 read are read', (t) => {
  const waypoints = each(2_100_000, (at) => `${at} ${at % 2} 0`, ' ');
  t.deepEqual(where(read(t, waypoints, { format: 'bonnmotion' }), 0, 2_099_998.5), [0.5, 0]);
  const zeros = '0,'.repeat(2_000_000);
  const keys = each(700_001, (at) => `"k${at}":0`, ',');
  t.deepEqual(read(t, `{"nodes":[{"id":"a","x":1,"y":2}],"notes":[[${zeros}0],{${keys}}]}`).ids, ['a']);
  t.is(
    read(
      t,
      each(45_000, (at) => `- { id: n${at}, x: ${at}, y: 0 }`),
    ).ids.length,
    45_000,
  );
  const cells = ','.repeat(500);
  t.is(
    read(t, `x,y${each(500, (at) => `,c${at}`, '')}\n${each(20_001, (at) => `${at},0${cells}1`)}`).ids.length,
    20_001,
  );
});

test.serial('YAML of too many marks is refused before it is parsed', (t) => {
  refuses(t, `nodes: [${'[],'.repeat(2_000_001)}]`, /more than 6000000 words and marks/);
});
