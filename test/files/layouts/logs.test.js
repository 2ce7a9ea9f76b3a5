import test from 'ava';
import fc from 'fast-check';
import { readLayout } from '#src/files/layouts/read-layout.js';
import { near } from '../../support/expect.js';
import { read, refuses, site, warnsOnce, where } from './support.js';

/** Node a goes 90 m east between two times, and b stands. */
const log = (first, second, heading = 'time') => `${heading};id;x;y\n${first};a;0;0\n${first};b;5;5\n${second};a;90;0`;

test('a GPS log has a node for each device, which moves between its fixes', (t) => {
  const layout = readLayout(site('gps-log.csv'));
  t.like(layout, { ids: ['a', 'b'], warnings: [], movement: { durationSeconds: 61, loops: false } });
  // 0.0001° of latitude, at 111,192 m a degree.
  near(t, where(layout, 'a', 30)[1] - where(layout, 'a', 0)[1], 11.1192, 1e-3);
});

test('90 seconds are 90 seconds however the times are written', (t) => {
  const ways = [
    [0, 90],
    ['0,5', '90,5'],
    [0, 90_000, 'time (ms)'],
    [0, 1.5, 'time_min'],
    [1_714_557_600, 1_714_557_690],
    [1_714_557_600_000, 1_714_557_690_000, 'timestamp'],
    ['2024-04-30T23:59:00Z', '2024-05-01T02:00:30+02:00'],
    ['2024-05-01 10:00:00.250 UTC', '2024-05-01 10:01:30.250 UTC', 'created_at'],
    ['2024/5/1 9:59', '2024/5/1 10:00:30', 'Date/Time'],
    ['01.05.2024 23:59:00', '02.05.2024 00:00:30', 'Zeit'],
    ['4/30/24 11:59:00 PM', '5/1/24 12:00:30 AM'],
    ['30/04/2024 23:59:00', '01/05/2024 00:00:30'],
    ['Apr 30, 2024 23:59:00', 'Wed, 1 May 2024 00:00:30 GMT'],
    ['20240430235900', '20240501000030'],
    ['9:59:00', '10:00:30'],
    ['30.04.2024;23:59:00', '01.05.2024;00:00:30', 'date;time'],
  ];
  for (const way of ways) {
    const { movement, warnings } = read(t, log(...way));
    const [start, end] = movement.tracks[0].timesSeconds;
    t.deepEqual([end - start, start < 1, warnings], [90, true, []], way.join());
  }
});

test('times with two readings are refused or pointed out', (t) => {
  const twoWays = log('01/02/2024 10:00', '02/02/2024 10:00');
  refuses(t, twoWays, /day or the month first.*--date-order dmy/);
  t.is(read(t, twoWays, { dateOrder: 'dmy' }).movement.durationSeconds, 86_400);
  t.is(read(t, twoWays, { dateOrder: 'mdy' }).movement.durationSeconds, 31 * 86_400);
  warnsOnce(t, log(45413.41667, 45413.54167), 'timeUnit', 'd', /a spreadsheet's days/);
  t.like(read(t, log('23:59:00', '00:00:30')), { movement: { durationSeconds: 90 } });
  refuses(t, log('2024-05-01T10:00', '2024-02-30T10:00'), /:4: the time "2024-02-30T10:00" cannot be read/);
  refuses(t, log(0, 'noon'), /:4: the time "noon" cannot be read/);
});

test('the order of the rows changes no path', (t) => {
  const rows = Array.from({ length: 12 }, (_, row) => `${row},n${row % 3},${row ** 2},${-row}`);
  const property = fc.property(fc.shuffledSubarray(rows, { minLength: 12 }), (shuffled) => {
    t.deepEqual(where(read(t, `t,node,x,y\n${shuffled.join('\n')}`), 'n1', 5.5), [(16 + 49) / 2, -5.5]);
  });
  fc.assert(property, { seed: 15, numRuns: 20 });
});

test('SUMO and the ONE give the same movement in each of their forms', (t) => {
  const vehicles = (x) => `<vehicle id="v.0" x="${x}" y="2" speed="1"/><person id="p" x="7" y="7"/>`;
  const forms = {
    table:
      'timestep_time;vehicle_angle;vehicle_id;vehicle_pos;vehicle_x;vehicle_y\n0.00;;;;;\n1.00;90;v.0;5.1;10;2\n1.00;0;p;1;7;7\n3.00;90;v.0;9.1;14;2\n3.00;0;p;1;7;7',
    'sumo-fcd': `<!-- <configuration> -->\n<fcd-export><timestep time="1.00">${vehicles(10)}</timestep><timestep time="3.00">${vehicles(14)}</timestep></fcd-export>`,
    one: '100 103 0 20 0 20 0 0\n101 v.0 10 2\n101 p 7 7\n103 v.0 14 2\n103 p 7 7',
    'one, as paths': '1 0 3 0 20 0 20\nv.0 1,10,2 3,14,2\np 1,7,7',
    'table, with a commented header': '# time id x y\n1 v.0 10 2\n1 p 7 7\n3 v.0 14 2\n3 p 7 7',
    'node-list': [
      [1, 'v.0', 10, 2],
      [1, 'p', 7, 7],
      [3, 'v.0', 14, 2],
      [3, 'p', 7, 7],
    ].map(([t, id, x, y]) => ({ t, id, pos: { x, y } })),
  };
  for (const [form, content] of Object.entries(forms)) {
    const layout = read(t, content);
    t.like(layout, { format: form.split(',')[0], ids: ['v.0', 'p'], warnings: [] }, form);
    t.deepEqual(
      [0, 2, 9].map((seconds) => where(layout, 'v.0', seconds)[0]),
      [10, 12, 14],
      form,
    );
  }
  const one = readLayout(site('one-trace.txt'));
  t.deepEqual(
    [one.ids, where(one, 2, 5), where(one, 1, 15)],
    [
      ['0', '1', '2'],
      [87.5, 20],
      [50, 57.5],
    ],
  );
});

test('tracks in GPX, KML and GeoJSON move as the same log does in a table', (t) => {
  const fixes = [0, 1, 2].map((step) => [`2024-05-01T10:0${step}:00Z`, 48 + step / 1000]);
  const each = (write) => fixes.map(([time, lat]) => write(time, lat)).join('');
  const table = read(
    t,
    `time,name,lat,lon\n${fixes[0][0]},hut,48,11.01\n${each((time, lat) => `${time},walk,${lat},11\n`)}`,
  );
  const point = (name, time, coordinates) => ({
    type: 'Feature',
    properties: { name, time },
    geometry: { type: 'Point', coordinates },
  });
  const forms = [
    `<gpx><wpt lat="48" lon="11.01"><time>2019-01-01T00:00:00Z</time><name>hut</name></wpt><trk><name>walk</name>${each((time, lat) => `<trkseg><trkpt lat="${lat}" lon="11"><time>${time}</time></trkpt></trkseg>`)}</trk></gpx>`,
    `<kml><Placemark><name>hut</name><Point><coordinates>11.01,48</coordinates></Point></Placemark><Placemark><name>walk</name><gx:Track>${each((time) => `<when>${time}</when>`)}${each((_, lat) => `<gx:coord>11 ${lat} 0</gx:coord>`)}</gx:Track></Placemark></kml>`,
    [point('hut', fixes[0][0], [11.01, 48]), ...fixes.map(([time, lat]) => point('walk', time, [11, lat]))],
  ];
  for (const content of forms) t.like(read(t, content), { ids: table.ids, movement: table.movement, warnings: [] });
  refuses(t, '<gpx><trk><trkseg><trkpt lat="1" lon="2"/></trkseg></trk></gpx>', /this track has no times/);
});

test('a record without a fix, or far off the path, is skipped', (t) => {
  const through = (place) => `time,id,lat,lon\n0,a,48,11\n10,a,${place}\n20,a,48.001,11\n0,b,48,11.001\n20,b,48,11.001`;
  for (const place of [',', '0,0', '0.003,0.003', '49,11', '11,48']) {
    const layout = read(t, through(place));
    t.deepEqual([...layout.movement.tracks[0].timesSeconds], [0, 20]);
    t.regex(layout.warnings.join(), /skipped 1 .*record.* line 3.*--unplaced skip/);
  }
  warnsOnce(t, `${log(0, 5)}\n5;a;95;0\n5;b;5;5`, 'coincident', 'keep', /two positions at one time/);
});

test('a list of sites that notes a time stays a list', (t) => {
  const sites = 'name,project_id,timestamp,x,y\nhill,p,2024-01-01,0,0\nbarn,p,2024-02-01,5,5';
  t.like(read(t, sites), { ids: ['hill', 'barn'], movement: undefined, warnings: [] });
  warnsOnce(t, sites.replace('project_id', 'device'), 'timeColumn', 'none', /"timestamp" was ignored/);
  warnsOnce(t, 'timestamp,x,y\n10:00:00,0,0\n10:00:01,1,1', 'timeColumn', 'none', /If it is a log, name/);
  const numbered = 'id,device_id,time,x,y\n1,a,0,0,0\n2,a,5,1,1';
  t.deepEqual(read(t, numbered).ids, ['a']);
  warnsOnce(t, numbered, 'timeColumn', 'time', /read as a log of 1 moving node/);
  refuses(t, log(0, 5), /duplicate id "a"/, { timeColumn: 'none' });
});
