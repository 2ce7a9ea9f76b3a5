import { gzipSync } from 'node:zlib';
import test from 'ava';
import iconv from 'iconv-lite';
import { metresBetween, nodesOf, read, refuses, warnsOnce } from './support.js';

const NODES = [
  ['a', 1.5, -2],
  ['b', 300, 4.25],
];
const PLAIN = 'id,x,y\na,1.5,-2\nb,300,4.25\n';

const SAME_TABLE = {
  'plain CSV': PLAIN,
  gzip: gzipSync(PLAIN),
  'UTF-16 with tabs': iconv.encode(PLAIN.replaceAll(',', '\t'), 'utf-16le', { addBOM: true }),
  'a BOM and CRLF': `\uFEFF${PLAIN.replaceAll('\n', '\r\n')}`,
  'semicolons and decimal commas': 'id;x;y\na;1,5;-2\nb;300;4,25',
  'quoted decimal commas': '"id","x","y"\n"a","1,5","-2"\n"b","300","4,25"',
  'blanks and decimal commas': 'id x y\na 1,5 -2\nb 300 4,25',
  'aligned blanks with units': 'id   x (m)  y (m)\n--   -----  -----\na      1.5     -2\nb      300   4.25 # roof',
  'padding tabs': 'id\tx\ty\na\t\t1.5\t-2\nb\t300\t\t4.25',
  'a Markdown table': '| id | x | y |\n|---|---|---|\n| a | 1.5 | -2 |\n| b | 300 | 4.25 |',
  'blanks after commas': 'id, x, y\na, 1.5, -2\nb, 300, 4.25',
  "Excel's separator line": `sep=;\n${PLAIN.replaceAll(',', ';')}`,
  'titles, comments and empty rows': 'Site: lab 3,,\nSurvey,12,2024\n,,\nid,x,y\n# first\na,1.5,-2\n,,\n\nb,300,4.25\n',
  'a title that mentions x and y': 'Positions x y\nid x y\na 1.5 -2\nb 300 4.25',
  'a title like a YAML key': `Site: lab\nDate: 2024-05-01\n${PLAIN}`,
  'a commented header': '# made by a script\n# y x id\n-2 1.5 a\n4.25 300 b',
  'other order and case': 'Y,Note,NODE ID,X\n-2,"two\nlines, quoted",a,1.5\n4.25,,b,300',
  'longer names': 'Name,Pos_X,yCoordinate\na,1.5,-2\nb,300,4.25',
  'units in the header': 'id,x [cm],y_cm\na,150,-200\nb,30000,425',
  'a row of units': 'id,x,y\n,mm,mm\na,1500,-2000\nb,300000,4250',
  'an empty first column': ',id,x,y\n,a,1.5,-2\n,b,300,4.25',
  'trailing separators': 'id,x,y\na,1.5,-2,\nb,300,4.25,,',
  'a repeated header': 'id,x,y\na,1.5,-2\nid,x,y\nb,300,4.25',
  'a typographic minus and exponents': 'id,x,y\na,+1.5,−2\nb,3E+02,4.25',
  'no header': 'a,1.5,-2\nb,300,4.25',
  'no header under a title': 'The 2 nodes of lab 3\na 1.5 -2\nb 300 4.25',
};

for (const [way, content] of Object.entries(SAME_TABLE)) {
  test(`a table with ${way} reads the same, without a warning`, (t) => {
    const layout = read(t, content);
    t.deepEqual(nodesOf(layout), NODES);
    t.like(layout, { format: 'table', warnings: [] });
  });
}

test('options name the columns and the unit', (t) => {
  const options = { idColumn: 'tag', xColumn: 'Across', yColumn: 4, unit: 'ft' };
  t.deepEqual(nodesOf(read(t, 'id,tag,across,up\n1,a,10,0', options)), [['a', 3.048, 0]]);
  t.deepEqual(nodesOf(read(t, 'x_km,y_km\n2,4', { unit: 0.5 })), [['0', 1, 2]]);
  refuses(t, PLAIN, /--x-column xx .* matches no column\. Did you mean "x"/, { xColumn: 'xx' });
  refuses(t, PLAIN, /unknown layout option "units"\. Did you mean "unit"/, { units: 'm' });
  refuses(t, PLAIN, /--dimensions 3 .* does not apply to the table format/, { dimensions: 3 });
});

test('ids stay text, and come from the column that tells nodes apart', (t) => {
  t.deepEqual(read(t, 'index,project_id,sensor_id,x,y\n0,p,007,0,0\n1,p,1e5,1,1').ids, ['007', '1e5']);
  refuses(t, 'id,x,y\na,0,0\nb,1,1\na,2,2', /:4: duplicate id "a", first used on line 2/);
  t.deepEqual(read(t, 'id,x,y\na,0,0\na,2,2', { idColumn: 'none' }).ids, ['0', '1']);
});

test('degrees become metres on the ellipsoid', (t) => {
  // WGS 84: a degree of the equator is a·π/180, and one of the meridian at 45° is 111,131.78 m.
  const equator = (6_378_137 * Math.PI) / 180;
  t.true(Math.abs(metresBetween(read(t, 'lat,lon\n0,10\n0,11'), 0, 1) - equator) < 0.01);
  t.true(Math.abs(metresBetween(read(t, 'lat,lon\n0,179.5\n0,-179.5'), 0, 1) - equator) < 0.01);
  const meridian = read(t, 'Longitude,Latitude\n7,44.5\n7,45.5');
  t.true(Math.abs(meridian.y[1] - meridian.y[0] - 111_131.78) < 0.05);
  const lettered = read(t, 'lat;lon\n44°30′S;7,25 W\n45°30′00″S;7,25°W');
  t.deepEqual(nodesOf(lettered), nodesOf(read(t, 'lat,lon\n-44.5,-7.25\n-45.5,-7.25')));
  t.deepEqual(nodesOf(read(t, 'Y (lat),Lon (°W)\n-44.5,7\n-45,8')), nodesOf(read(t, 'lat,lon\n-44.5,-7\n-45,-8')));
  t.regex(read(t, 'lat,lon\n0,10\n0,100').warnings[0], /stretches distances by up to 11%/);
});

test('two bare columns are a guess between degrees and metres', (t) => {
  const town = '41.871,-87.62\n41.875,-87.63\n';
  const degrees = nodesOf(read(t, `lat,lon\n${town}`));
  t.deepEqual(nodesOf(read(t, town)), degrees);
  t.deepEqual(nodesOf(read(t, '-87.62,41.871\n-87.63,41.875')), degrees);
  t.regex(read(t, town).warnings.join(), /read as degrees.*--lat-column 1 --lon-column 2.*topology.unit: m/);
  t.like(read(t, town, { latColumn: 1, lonColumn: 2 }), { warnings: [], x: read(t, town).x });
  t.like(read(t, town, { unit: 'm' }), { warnings: [], x: Float64Array.of(41.871, 41.875) });
  warnsOnce(t, '1.5,2\n30,40', 'unit', 'm', /could be degrees/);
  warnsOnce(t, `x,y\n${town}`, 'unit', 'm', /look like degrees/);
  t.deepEqual(read(t, '0,0\n10,20').warnings, []);
});

test('three bare columns are a guess between an id and a height', (t) => {
  const layout = read(t, '1 500 20\n2 600 30');
  t.deepEqual(nodesOf(layout).flat(), ['1', 500, 20, '2', 600, 30]);
  t.regex(layout.warnings.join(), /--x-column 2 --y-column 3/);
  t.like(read(t, '1 500 20\n2 600 30', { xColumn: 2, yColumn: 3 }), { ids: ['1', '2'], warnings: [] });
  t.deepEqual([...read(t, '1.5 500 2\n2.5 600 2').x], [1.5, 2.5]);
});

test('each other doubt gets one warning that an option settles', (t) => {
  warnsOnce(t, 'x,y\n1,2\n3,\nNA,NA', 'unplaced', 'skip', /skipped 2 of 3 nodes .* line 3/);
  warnsOnce(t, `${PLAIN}Total,301.5,2.25`, 'unplaced', 'skip', /a row of totals from line 4/);
  warnsOnce(t, `${PLAIN}#7,1,2`, 'unplaced', 'skip', /1 row taken for comments/);
  warnsOnce(t, 'time (s),x,y\n0,1,2\n1,2,3', 'timeColumn', 'none', /"time \(s\)" was ignored/);
  t.deepEqual(nodesOf(read(t, `${PLAIN}Total,301.5,2.25`)), NODES);
  warnsOnce(t, 'lat,lon\n50,8\n50.1,8\n0,0', 'unplaced', 'skip', /0°, 0°/);
  warnsOnce(t, 'x,y,z\n1,2,0\n3,4,9', 'heights', 'drop', /dropped heights \(z from 0 to 9\)/);
  warnsOnce(t, 'x,y\n0,2\n-0,2\n3,4', 'coincident', 'keep', /3 nodes stand on only 2 points/);
  warnsOnce(t, 'x;y\n1,234;5\n7;8', 'decimal', 'comma', /"1,234" was read as 1.234, not 1234/);
  warnsOnce(t, 'x,y\n"1,234",5\n7,8', 'decimal', 'point', /"1,234" was read as 1234, not 1.234/);
  warnsOnce(t, 'x,y,lat,lon\n1,2,50,8', 'latColumn', 'lat', /not x and y/);
  warnsOnce(t, iconv.encode('id,x,y\nCafé,1,2', 'latin1'), 'encoding', 'windows-1252', /"Café"/);
  t.regex(read(t, 'x (px),y (px)\n1,2').warnings.join(), /"px" is no known unit.*--unit/);
});

test('the same options can refuse, merge or read the other way', (t) => {
  refuses(t, 'x,y\n1,2\n3,', /:3: this node has no position/, { unplaced: 'refuse' });
  refuses(t, 'x,y,z\n1,2,0\n3,4,9', /heights/, { heights: 'refuse' });
  refuses(t, 'x,y\n1,2\n1,2', /only 1 point/, { coincident: 'refuse' });
  t.deepEqual(read(t, 'x,y\n1,2\n1,2\n3,4', { coincident: 'merge' }).ids, ['0', '2']);
  t.is(read(t, 'x;y\n1,234;5', { decimal: 'point' }).x[0], 1234);
  t.is(read(t, 'x;y\n1.234;5,5').x[0], 1234);
  t.deepEqual(read(t, iconv.encode('id,x,y\nŁódź,1,2', 'cp1250'), { encoding: 'windows-1250' }).ids, ['Łódź']);
});

test('a bad line is named by its number', (t) => {
  refuses(t, '# note\n\nid,x,y\na,1,2\n\nb,1O,2', /:6: "x" is "1O", which is not a number/);
  refuses(t, 'id,x,y\na,0x10,2', /:2: .*not a number/);
  refuses(t, 'id,x,y\na,1,2\nb,1e999,2', /:3: .*beyond the limit/);
  refuses(t, 'id,x,y\na,1,5,2,5', /:2: 5 cells, where the header has 3/);
  refuses(t, 'id,x,y\na,1,2\nb,3', /:3: 2 cells/);
  refuses(t, 'id x y z\na 1 2 0\nb 3 0', /:3: 3 cells/);
  refuses(t, 'id,x,y\na,1,2\n"b,3,4\nc,5,6', /:3: a quote opens and never closes/);
  refuses(t, 'x;y\n1,5;2,5\n3.25;4', /:3: .*not a number with a decimal comma/);
  refuses(t, '1,2x\n3,4\n5,6', /:1: column 2 is "2x"/);
  refuses(t, 'lat,lon\n40,8\n-118.2,34', /:3: the latitude -118.2 is outside/);
});

test('a file without positions says so', (t) => {
  refuses(t, 'id,x,y\n', /no positions in this file: it lists no nodes/);
  refuses(t, 'id,x,y\na,,\n', /no positions in this file/);
  refuses(t, '# nothing\n', /only comments/);
  refuses(t, 'source,target,weight\n1,2,0.5\n2,3,0.7', /no positions .* among "source", "target", "weight"/);
  refuses(t, 'Dear reader,\nthis is a letter.', /in no known format/);
  refuses(t, 'x,X,y\n1,2,3', /could both be x/);
  refuses(t, 'x (m),y (km)\n1,2', /different units/);
  refuses(t, `x,y\n${'1,2\n'.repeat(200_001)}`, /more than 200000 nodes/);
});
