/** Surveys as people record them, and what each link of them is in a run. */

import { join } from 'node:path';
import test from 'ava';
import { InputError, readLinks } from 'wanet';
import { createRadio, radioSchema } from '#src/radios/catalogue.js';
import { planLinks } from '#src/scenario/plan/plan-links.js';
import { near } from '../../support/expect.js';
import { folderWith } from '../../support/folder.js';

const BUDGET = { txPowerDbm: 13, lossAt1mDb: 13, noiseFloorDbm: -117 };
const fileWith = (t, text) => join(folderWith(t, { links: text }), 'links');
const lines = (...rows) => `${rows.flat().join('\n')}\n`;

/** The replayed rows by "from>to". With this budget a power of 1 is 0 dBm. */
function replayed(t, text, settings = {}, radio = { model: 'lora' }) {
  const made = createRadio(radioSchema.parse(radio), BUDGET);
  const { ids, links, warnings } = planLinks({ file: fileWith(t, text), ...settings }, BUDGET, made);
  const rows = {};
  for (const [sender, from] of ids.entries()) {
    for (let link = links.firstLinkOf[sender]; link < links.firstLinkOf[sender + 1]; link++) {
      const first = links.firstRowOf[link];
      rows[`${from}>${ids[links.listenerOf[link]]}`] = Array.from(
        { length: links.firstRowOf[link + 1] - first },
        (_, at) => ({
          seconds: links.fromSeconds[first + at],
          dbm: Number((10 * Math.log10(links.powers[first + at])).toFixed(6)),
          ratio: links.deliveryRatios[first + at],
        }),
      );
    }
  }
  return { ids, rows, warnings: warnings.join('\n') };
}

const numbered = (numbers) => numbers.map((number) => `a,b,${number},-80`);
const marked = (good, bad) => [good, bad, good, bad, good].map((mark) => `a,b,-80,${mark}`);
const THREE_OF_FIVE = {
  'counts of frames sent and received': 'src,dst,rssi,sent,received\na,b,-80,50,30\n',
  'counts with other headings and thousands': 'Packets RX;RSSI;From;To;Packets TX\n600;-80;a;b;1.000\n',
  'counts of frames sent and lost': 'src,dst,rssi,tx_count,n_lost\na,b,-80,10,4\n',
  'counts of frames received and lost': 'src,dst,rssi,rcvd,missed\na,b,-80,6,4\n',
  'counts of unequal runs': 'src,dst,rssi,sent,received\na,b,-80,90,60\na,b,,10,0\n',
  'a blank after each comma': 'src, dst, rssi, sent, received\na, b, -80, 50, 30\n',
  'a loss in percent': 'src,dst,rssi,Loss %\na,b,-80,40\n',
  'frames lost in percent': 'src,dst,rssi,Lost (%)\na,b,-80,40\n',
  'an error rate': 'src,dst,rssi,PktErrRate\na,b,-80,40.0%\n',
  'gaps in its numbers': lines('src,dst,seq,rssi', numbered([1, 3, 5])),
  'numbers that repeat or come late': lines('src,dst,Packet No,rssi', numbered([7, 11, 9]), 'b,a,1,-80', 'b,a,1,-80'),
  'a counter that wraps': lines('src,dst,fcnt,rssi', numbered([254, 0, 2])),
  'a counter that starts again': lines('src,dst,counter,rssi', numbered([500, 503, 1])),
  'CRC results': lines('src,dst,rssi,crc', marked('OK', 'BAD')),
  'CRC errors': lines('src,dst,rssi,crc_error', marked('false', 'true')),
  'a mark on each frame': lines('src,dst,rssi,received', marked(1, 0)),
  'aligned columns': lines(
    'Sender node   Receiver node   Mean RSSI   Delivery ratio',
    'a             b               -80         0.6',
    'b             a                           0',
  ),
  'a row of JSON a line': lines('{"src":"b","dst":"a","rssi":-70}', '{"pdr":0.6,"src":"a","dst":"b","rssi":-80}'),
  'a list of links in JSON': '{"nodes":[{"id":"a","x":1}],"links":[{"source":"a","target":"b","rssi":-80,"prr":0.6}]}',
};
for (const [name, text] of Object.entries(THREE_OF_FIVE)) {
  test(`a link delivers 60% in a survey with ${name}`, (t) => {
    const [row] = replayed(t, text).rows['a>b'];
    near(t, row.ratio, 0.6, 1e-12);
    t.is(row.dbm, -80);
  });
}

test('a missing number silences a timed link for its share of the time', (t) => {
  const { rows, warnings } = replayed(t, 'time,src,dst,seq,rssi\n0,a,b,1,-80\n30,a,b,4,-81\n');
  t.deepEqual(
    rows['a>b'].map(({ seconds, ratio }) => [seconds, ratio]),
    [
      [0, Number.NaN],
      [10, 0],
      [20, 0],
      [30, Number.NaN],
    ],
  );
  t.regex(warnings, /took 2 numbers missing from "seq" for lost frames/);
});

test('numbers that a sender deals out to several receivers, or draws at random, are no losses', (t) => {
  const dealt = lines(
    'src,dst,seq,rssi',
    [1, 2, 3, 4, 5, 6].map((number) => `a,${'bc'[number % 2]},${number},-80`),
  );
  const drawn = lines('src,dst,packet_id,rssi', numbered([918273, 12345, 777777, 3456789]));
  for (const text of [dealt, drawn]) {
    const { rows, warnings } = replayed(t, text);
    t.is(rows['a>b'][0].ratio, Number.NaN);
    t.regex(warnings, /did not count losses from "(?:seq|packet_id)"/);
  }
});

test('delivery ratios alone are replayed at a level that a warning states', (t) => {
  const { rows, warnings } = replayed(t, 'src,dst,pdr\na,b,0.6\nb,a,0\n');
  t.like(rows, { 'a>b': [{ dbm: -107, ratio: 0.6 }], 'b>a': [{ dbm: Number.NEGATIVE_INFINITY }] });
  t.regex(warnings, /taken to be 10 dB above the noise/);
});

test('beside an RSSI the SNR decides, at a quiet site or a noisy one, until it saturates', (t) => {
  const { rows, warnings } = replayed(t, 'src,dst,rssi,snr\na,b,-116,-12\na,c,-100,-12\na,d,-129,-12\na,e,-70,9.75\n');
  t.deepEqual(
    Object.values(rows).map(([{ dbm }]) => dbm),
    [-129, -129, -129, -70],
  );
  t.regex(warnings, /spreading factor 7 is too low for 3 links.*spreadingFactor=9/);
});

test('an unknown SNR is neither a level nor a loss', (t) => {
  const { rows, warnings } = replayed(t, 'from,to,snr\na,b,4\na,b,-32\na,b,5\n');
  t.like(rows['a>b'], [{ dbm: -112.5, ratio: Number.NaN }]);
  t.regex(warnings, /1 row with an SNR of -32 dB.*line 3/);
});

test('quarter decibels are doubted, and read once that is said', (t) => {
  const text = 'from,to,snr\na,b,-22\nb,a,41\n';
  t.regex(replayed(t, text).warnings, /reach 41 dB.*quarter-dB/);
  t.like(replayed(t, text, { levelUnit: 'quarter-dB' }), { rows: { 'a>b': [{ dbm: -122.5 }] }, warnings: '' });
});

test("a survey's spreading factor is held against the radio's", (t) => {
  const text = 'src,dst,snr,datr\na,b,-13,SF11BW125\n';
  t.regex(replayed(t, text).warnings, /measured at spreading factor 11, and the radio has 7/);
  t.is(replayed(t, text, {}, { model: 'lora', spreadingFactor: 11 }).warnings, '');
});

const NO_RADIO_LINK = {
  'hops away': ['hops_away', '0', '1', /through a relay/],
  'hops that count the direct one': ['Hop count', '1', '2', /through a relay/],
  'a hop limit under its start': ['hop_start,hop_limit', '3,3', '7,6', /through a relay/],
  "a hop limit under its sender's highest": ['hop limit', '3', '2', /through a relay/],
  'a mark of MQTT': ['viaMqtt', 'false', 'TRUE', /over the internet/],
};
for (const [name, [headings, direct, other, warning]] of Object.entries(NO_RADIO_LINK)) {
  test(`a row is no link if it has ${name}`, (t) => {
    const { ids, rows, warnings } = replayed(t, lines(`from,to,snr,${headings}`, `a,b,3,${direct}`, `a,c,7,${other}`));
    t.deepEqual([ids, Object.keys(rows)], [['a', 'b', 'c'], ['a>b']]);
    t.regex(warnings, warning);
  });
}

test('the address of everyone is no node', (t) => {
  for (const id of ['!ffffffff', '4294967295', '^all', '0xFFFF'])
    t.deepEqual(replayed(t, `from,to,snr\na,b,3\nb,${id},2\n${id},a,2\n`).ids, ['a', 'b']);
  t.deepEqual(Object.keys(replayed(t, 'from,to,gateway,snr\na,^all,b,3\n').rows), ['a>b']);
});

test('a node lists the neighbours that it heard', (t) => {
  const lists = [
    '[{"nodeId":"b","neighbors":[{"nodeId":"a","snr":6.25}]}]',
    '{"b":{"neighbours":{"a":{"snr":6.25}}}}',
    lines(
      '{"from":"c","snr":1,"type":"text"}',
      '{"from":"b","snr":-3,"payload":{"node_id":"b","neighbors":[{"node_id":"a","snr":6.25}]}}',
    ),
    'node,neighbor,snr\nb,a,6.25\n',
  ];
  for (const text of lists)
    t.deepEqual(replayed(t, text).rows, { 'a>b': [{ seconds: 0, dbm: -110.75, ratio: Number.NaN }] });
});

test("losses and gains follow the run's power, and hold both ways if each pair is listed once", (t) => {
  const levelsIn = (text) => Object.entries(replayed(t, text).rows).map(([link, [{ dbm }]]) => `${link} ${dbm}`);
  for (const [heading, cell] of [
    ['Path loss (dB)', 120],
    ['loss_db', -120],
    ['ITM loss', 120],
    ['gain_dB', -120],
  ])
    t.deepEqual(levelsIn(`Tx site,Rx site,${heading}\na,b,${cell}\n`), ['a>b -107', 'b>a -107']);
  t.deepEqual(levelsIn('src,dst,pathloss\na,b,120\nb,a,121\na,c,250\n'), ['a>b -107', 'a>c -237', 'b>a -108']);
  t.deepEqual(levelsIn('gain\t0\t1\t-71.5\nnoise\t0\t-105\t4\n'), ['0>1 -58.5']);
});

test("a row's own power is replayed, or gives way to the run's", (t) => {
  const text = 'src,dst,rssi,tx_power\na,b,-80,2\nb,a,-70,13\n';
  t.like(replayed(t, text).rows, { 'a>b': [{ dbm: -80 }] });
  t.regex(replayed(t, text).warnings, /transmit powers that its rows state, such as 2 dBm/);
  t.like(replayed(t, text, { txPowerDbm: 13 }).rows, { 'a>b': [{ dbm: -69 }], 'b>a': [{ dbm: -70 }] });
});

test('Unix times are known by many headings, and an unset clock is skipped', (t) => {
  const secondsIn = (heading, cells) =>
    replayed(
      t,
      lines(
        `${heading},src,dst,rssi`,
        cells.map((cell) => `${cell},a,b,-80`),
      ),
    ).rows['a>b'].map(({ seconds }) => seconds);
  for (const heading of ['unix_ms', 'epochMs', 'unixms', 'Unix time (ms)'])
    t.deepEqual(secondsIn(heading, [1700000000000, 1700000010000]), [0, 10]);
  t.deepEqual(secondsIn('time', ['12:00:00', '??:??:??', '12:00:20']), [0, 20]);
  t.deepEqual(secondsIn('time', [0, 1700000000, 1700000020]), [0, 20]);
  t.deepEqual(secondsIn('time', ['1970-01-01 00:00:09', '2024-05-01 10:00:00', '2024-05-01 10:00:20']), [0, 20]);
});

test('a column that may bear on the links is named if nothing used it', (t) => {
  const text = 'src,dst,rssi,retries,Antenna gain,note\na,b,-80,3,6,wet\n';
  t.regex(replayed(t, text).warnings, /did not use "retries", "Antenna gain", which/);
  t.is(replayed(t, text, { unusedColumns: 'ignore' }).warnings, '');
});

const REFUSED = [
  ['src,dst,rssi,sent,received\na,b,-80,10,12\n', /links:2: 12 frames of 10 cannot have arrived/],
  ['src,dst,loss\na,b,90\n', /"loss" may hold decibels or a share of frames/],
  ['distance,rssi\n5,-60\n', /range test cannot be replayed: fit it with wanet calibrate/],
  ['time,src,dst,rssi\n12:00:00,a,b,-80\nsoon,a,b,-80\n', /links:3: the time "soon" cannot be read/],
  ['{"src":"a","dst":"b","rssi":-80}\n{"src":"b",\n', /links:2: this line is not one whole JSON object/],
  ['gain 0 1 -70\ngain 1 0\n', /links:2: a line of TOSSIM's gains/],
  ['from,to,snr,via_mqtt\na,b,0,true\n', /no row is a radio link/],
];
for (const [text, message] of REFUSED) {
  test(`a survey is refused with its cause: ${message.source}`, (t) => {
    t.throws(() => readLinks(fileWith(t, text)), { instanceOf: InputError, message });
  });
}
