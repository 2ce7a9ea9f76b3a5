import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import fc from 'fast-check';
import { InputError, loadScenario, readLinks } from 'wanet';
import { near } from '../../support/expect.js';
import { folderWith } from '../../support/folder.js';

const read = (t, content, options, ids) => readLinks(join(folderWith(t, { links: content }), 'links'), options, ids);
const rowsOf = ({ links, ids }) =>
  links.flatMap(({ source, destination, rows }) =>
    rows.map((row) => [ids[source], ids[destination], row.seconds, row.levelDb, row.deliveryRatio]),
  );

const K7_HEAD = `{"node_count": 4, "channels": [11, 12], "start_date": "2018-01-11T16:00:00.0", "stop_date": "2018-01-11T16:02:00.0", "tx_length": 60}
datetime,src,dst,channel,mean_rssi,pdr,tx_count
`;
const K7 = `${K7_HEAD}2018-01-11T16:00:00.0,0,1,11,-70.5,1.0,100
2018-01-11 16:00:30,1.0,0.0,12.0,-80,0.25,100.0
2018-01-11T16:01:00.5Z,0,1,11,-72,0.9,100
2018-01-11T16:01:30,2,0,,-60,1,100
2018-01-11T16:01:40,,,11,-75,0.8,100
2018-01-11 16:02:00,0,1,11,,0,100
`;

test('a k7 file is read whatever its dates look like, with its silent nodes and its frame length', (t) => {
  const survey = read(t, gzipSync(K7));
  t.like(survey, { format: 'k7', ids: ['0', '1', '2', '3'], channels: ['11', '12'], frameBytes: 60, hasRatios: true });
  t.deepEqual(rowsOf(survey), [
    ['0', '1', 0, -70.5, 1],
    ['0', '1', 60.5, -72, 0.9],
    ['0', '1', 120, Number.NaN, 0],
    ['1', '0', 30, -80, 0.25],
    ['2', '0', 90, -60, 1],
  ]);
  t.regex(survey.warnings.join('|'), /^[^|]*skipped 1 row without two different ends, the first on line 7[^|]*$/);
});

test('a k7 file in place of a scenario says how to use it', (t) => {
  t.throws(() => loadScenario(join(folderWith(t, { k7: K7 }), 'k7')), {
    message: /k7 file holds links.*wanet calibrate/,
  });
});

test('a chosen channel keeps its own rows and those that name none', (t) => {
  t.deepEqual(rowsOf(read(t, K7, { channel: 12 })), [
    ['1', '0', 30, -80, 0.25],
    ['2', '0', 90, -60, 1],
  ]);
});

const SAME_LINKS = {
  'semicolons and decimal commas under a title': ['Survey\n\nFrom;To;RSSI (dBm);PRR\na;b;-70,5;0,5\nb;a;-80;1\n'],
  'columns in any order, with units in the cells': [
    'pdr\trssi\treceiver\tsender\n50%\t−70.5 dBm\tb\ta\n100 %\t-80dBm\ta\tb\n',
  ],
  'percentages that the header names': ['tx_id,rx_id,avg_rssi,pdr_pct\na,b,-70.5,50\nb,a,-80,100\n'],
  'a loss rate': ['src,dst,rssi,loss rate\na,b,-70.5,0.5\nb,a,-80,0\n'],
  'RSSI beside SNR': ['src,dst,snr,rssi,pdr\na,b,9,-70.5,0.5\nb,a,1,-80,1\n'],
  'dropped signs, once that is said': ['src,dst,rssi,pdr\na,b,70.5,0.5\nb,a,80,1\n', { levelUnit: 'negated' }],
  'columns that options name': [
    'von,nach,pegel,quote\na,b,-70.5,0.5\nb,a,-80,1\n',
    { sourceColumn: 'von', destinationColumn: 2, rssiColumn: 'Pegel', ratioColumn: 'quote' },
  ],
};
for (const [name, [text, options]] of Object.entries(SAME_LINKS)) {
  test(`a table may have ${name}`, (t) => {
    const survey = read(t, text, options);
    t.deepEqual(rowsOf(survey), [
      ['a', 'b', 0, -70.5, 0.5],
      ['b', 'a', 0, -80, 1],
    ]);
    t.deepEqual(survey.warnings, []);
  });
}

test('a blank in each time does not make blanks the separator, even where a frame was lost', (t) => {
  const rows = ['time,src,dst,channel,rssi', '2024-05-13 10:00:00,1,2,11,-70', '2024-05-13 10:00:05,1,2,11,'];
  for (const separator of ['\t', ', ']) {
    t.deepEqual(rowsOf(read(t, `${rows.join('\n').replaceAll(',', separator)}\n`)), [
      ['1', '2', 0, -70, Number.NaN],
      ['1', '2', 5, Number.NaN, Number.NaN],
    ]);
  }
});

test('linear levels become decibels', (t) => {
  const levelIn = (heading, cell, options) => rowsOf(read(t, `src,dst,${heading}\na,b,${cell}\n`, options))[0][3];
  near(t, levelIn('rssi (mW)', 1e-7), -70, 1e-9);
  near(t, levelIn('rssi_mW', 1e-7), -70, 1e-9);
  near(t, levelIn('power', 1e-10, { levelUnit: 'W' }), -70, 1e-9);
  near(t, levelIn('snr (linear)', 100), 20, 1e-9);
  t.is(levelIn('snr', 12), 12);
});

test('a reading that is a guess comes with a warning, which its cure ends', (t) => {
  const percentages = 'src,dst,rssi,pdr\na,b,-70,95\nb,a,-90,1\n';
  t.deepEqual(
    rowsOf(read(t, percentages)).map((row) => row[4]),
    [0.95, 0.01],
  );
  t.regex(read(t, percentages).warnings[0], /read as percentages.*channel\.links\.ratioUnit: percent/);
  t.deepEqual(read(t, percentages, { ratioUnit: 'percent' }).warnings, []);
  t.regex(read(t, '0 1 -70\n1 0 -72\n').warnings[0], /no header, and was read as source, destination and RSSI/);
  t.regex(
    read(t, 'src,dst,rssi,pdr\na,b,-70,0.95\nb,a,-70,0.85\na,c,-70,0').warnings[0],
    /may be cut off: it stops at "0"/,
  );
  t.regex(read(t, 'src,dst,rssi\ngate,b,-70\nb,Gate,-70\n').warnings[0], /"gate" and "Gate" were read as two nodes/);
  const shortened = `${K7_HEAD}2018-01-11T16:00:00,0,1,11,-70,1,100\n2018-01-11T16:00:10,0,1,11,-70,1,100\n`;
  t.regex(read(t, shortened).warnings[0], /may be cut off: its rows span 10 s, and its first line states 120 s/);
});

const REFUSED = [
  ['src,dst,rssi\na,b,60\nb,a,72\n', /links:3: the RSSI "72" is positive.*--level-unit negated/],
  ['src,dst,rssi\na,b,1e-7\n', /links:2: the RSSI "1e-7" looks linear.*levelUnit: mW/],
  ['src,dst,rssi\na,b,-60\nb,a,127\n', /links:3: the RSSI "127" is not negative, as the others are/],
  ['src,dst,rssi\na,b,-60\nb,a,-999\n', /links:3: the RSSI "-999" lies outside -200 to 40 dBm/],
  ['src,dst,rssi\na,b,-60\nb,a,weak\n', /links:3: the RSSI "weak" is not a number/],
  ['src,dst,snr\na,b,3000\n', /links:2: the SNR "3000" looks linear/],
  ['src,dst,snr\na,b,3\n', /mW\) is no unit of SNR/, { levelUnit: 'mW' }],
  ['src,dst,rssi,pdr\na,b,-60,1.2\n', /links:2: the delivery ratio "1.2" lies outside 0 to 1$/],
  ['src,dst,rssi,pdr\na,b,-60,1\nb,a,,0.5\n', /links:3: frames were delivered, but the row has no RSSI/],
  ['src,dst,rssi\na,b,-60\n,c,-70\n', /links:3: this row has no source/],
  ['time,src,dst,rssi\n0,a,b,-60\n,a,b,-70\n', /links:3: this row has no time/],
  ['src,dst,lqi\n1,2,50\n2,1,90\n', /no column of RSSI or SNR is known among "src, dst, lqi"/],
  ['src,node,rssi\na,b,-60\n', /no column of receivers.*--destination-column/],
  ['src,dst,rssi,mean rssi\na,b,-60,-61\n', /"rssi" and "mean rssi" may both hold the RSSI/],
  ['src,dst,rssi\n', /no links in this file/],
  ['src,dst,rssi\na,b,\n', /no link in this file was heard/],
  ['src,dst,rssi\na,b,-60\nb,a,-7', /links:3: the file is cut off in the middle of this row/],
  [K7.slice(0, K7.indexOf('-72') + 2), /links:5: the file is cut off/],
  [K7.slice(0, 50), /links:1: starts like JSON, but not like a k7 file/],
  [gzipSync(K7).subarray(0, 150), /gzip data is damaged or cut short/],
  [K7, /--channel 26 .* matches no row\. The file has channels 11, 12\./, { channel: 26 }],
  ['date,src,dst,rssi\n01/02/2024,a,b,-60\n02/02/2024,a,b,-61\n', /day or the month first.*channel\.links\.dateOrder/],
  [
    'src,dst,rssi\ngate,barn,-60\nbarn,shedd,-61\n',
    /links:3: the layout has no node "shedd"\. Did you mean "shed"/,
    {},
    ['gate', 'barn', 'shed'],
  ],
  ['src,dst,rssi\na,b,-60\n', /chanel: unknown key\. Did you mean "channel"/, { chanel: 1 }],
];
for (const [content, message, options, ids] of REFUSED) {
  test(`bad input is refused with its cause: ${message.source}`, (t) => {
    t.throws(() => read(t, content, options, ids), { instanceOf: InputError, message });
  });
}

test("a layout sets the nodes' order, and may leave some out", (t) => {
  const { links } = read(t, 'src,dst,rssi\na,b,-60\nb,c,-61\n', { unknownNodes: 'skip' }, ['b', 'a']);
  t.like(links, [{ source: 1, destination: 0 }]);
  t.is(links.length, 1);
});

test('the order of the rows changes nothing', (t) => {
  const lines = ['0,n10,n2,-60', '5,n10,n2,-61', '0,n2,n10,-62', '3,n1,n2,-63', '1,n1,n10,-64'];
  const surveyOf = (rows) => read(t, `time,src,dst,rssi\n${rows.join('\n')}\n`);
  t.deepEqual(surveyOf(lines).ids, ['n1', 'n2', 'n10']);
  const shuffled = fc.shuffledSubarray(lines, { minLength: lines.length });
  fc.assert(
    fc.property(shuffled, (rows) => void t.deepEqual(surveyOf(rows), surveyOf(lines))),
    { seed: 1, numRuns: 10 },
  );
});

test('a file cut anywhere is refused, or gives only rows of the whole file', (t) => {
  const text = 'time,src,dst,pdr,rssi\n10,11,12,0.95,-70\n20,12,11,0.85,-81\n30,11,13,0.75,-88\n40,13,11,0.65,-92\n';
  const whole = rowsOf(read(t, text)).map(String);
  for (let length = text.indexOf('30,'); length < text.length; length++) {
    try {
      t.deepEqual(
        rowsOf(read(t, text.slice(0, length))).filter((row) => !whole.includes(String(row))),
        [],
        `at ${length}`,
      );
    } catch (error) {
      t.true(error instanceof InputError, error.stack);
    }
  }
});
