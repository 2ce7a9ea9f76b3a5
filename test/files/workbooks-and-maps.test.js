import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Zip from 'adm-zip';
import test from 'ava';
import { readLayout } from '#src/files/layouts/read-layout.js';
import { readLinks } from '#src/files/links/read-links.js';
import { folderWith } from '../support/folder.js';

function fileOf(t, name, content) {
  if (typeof content === 'string') return join(folderWith(t, { [name]: content }), name);
  const [zip, file] = [new Zip(), join(folderWith(t, {}), name)];
  for (const [part, text] of Object.entries(content)) zip.addFile(part, Buffer.from(text));
  writeFileSync(file, zip.toBuffer());
  return file;
}

/** A cell is text, a number, or its own XML. Style 1 shows a percentage, and style 2 only a percent sign. */
function xlsxOf(t, rows, settings = '') {
  const cellOf = (cell) => {
    if (typeof cell === 'number') return `<c><v>${cell}</v></c>`;
    return cell.startsWith('<') ? cell : `<c t="inlineStr"><is><t>${cell}</t></is></c>`;
  };
  return fileOf(t, 'book.xlsx', {
    'xl/workbook.xml': `<workbook xmlns:r="r"><sheets><sheet name="S" r:id="1"/></sheets>${settings}</workbook>`,
    'xl/_rels/workbook.xml.rels': '<Relationships><Relationship Id="1" Target="s.xml"/></Relationships>',
    'xl/styles.xml':
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0&quot;%&quot;"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="10"/><xf numFmtId="164"/></cellXfs></styleSheet>',
    'xl/s.xml': `<worksheet><sheetData>${rows.map((row) => `<row>${row.map(cellOf).join('')}</row>`).join('')}</sheetData></worksheet>`,
  });
}

function odsOf(t, sheets) {
  const cellOf = (cell) =>
    `${cell}`.startsWith('<') ? cell : `<table:table-cell><text:p>${cell}</text:p></table:table-cell>`;
  const tables = Object.entries(sheets).map(
    ([name, rows]) =>
      `<table:table table:name="${name}" table:style-name="${name}">${rows.map((row) => `<table:table-row>${row.map(cellOf).join('')}</table:table-row>`).join('')}</table:table>`,
  );
  const styles = '<style:style style:name="Draft"><style:table-properties table:display="false"/></style:style>';
  return fileOf(t, 'book.ods', {
    mimetype: 'application/vnd.oasis.opendocument.spreadsheet',
    'content.xml': `<d><office:automatic-styles>${styles}</office:automatic-styles>${tables.join('')}</d>`,
  });
}

test('a cell that shows a percentage is divided once, whatever its heading says', (t) => {
  const rowsOf = (heading, cell) => [
    ['from', 'to', 'rssi', heading],
    ['a', 'b', -70, cell],
  ];
  const open =
    '<table:table-cell office:value-type="percentage" office:value="0.95"><text:p>95 %</text:p></table:table-cell>';
  const files = ['pdr', 'PDR %'].flatMap((heading) => [
    xlsxOf(t, rowsOf(heading, '<c s="1"><v>0.95</v></c>')),
    xlsxOf(t, rowsOf(heading, '<c s="2"><v>95</v></c>')),
    odsOf(t, { Links: rowsOf(heading, open) }),
  ]);
  for (const file of files) t.is(readLinks(file, {}).links[0].rows[0].deliveryRatio, 0.95);
});

test('a row of units below the header of a survey counts', (t) => {
  const { links } = readLinks(fileOf(t, 'links.csv', 'from,to,rssi,pdr\n,,dBm,%\na,b,-70,1\n'), {});
  t.like(links[0].rows, [{ levelDb: -70, deliveryRatio: 0.01 }]);
});

test('a formula that was never calculated is no number', (t) => {
  const sitesOf = (value, settings, heading = 'y') =>
    xlsxOf(
      t,
      [
        ['id', 'x', heading, ...(heading === 'y' ? [] : ['y'])],
        ['a', 1, `<c><f>B2*2</f>${value}</c>`, 5],
        ['b', 3, 4, 6],
      ],
      settings,
    );
  const recalculate = '<calcPr fullCalcOnLoad="1"/>';
  for (const file of [sitesOf('<v>0</v>', recalculate), sitesOf('<v/>'), sitesOf('')])
    t.throws(() => readLayout(file), { message: /:2: the formula in column 3 was never calculated/ });
  t.deepEqual(
    [sitesOf('<v>2</v>', recalculate), sitesOf('<v>0</v>')].map((file) => readLayout(file).y[0]),
    [2, 0],
  );
  t.regex(readLayout(sitesOf('<v/>', '', 'cost')).warnings[0], /formulas that were never calculated/);
});

test('a hidden sheet of an OpenDocument workbook is read only by name', (t) => {
  const file = odsOf(t, {
    Draft: [
      ['id', 'x', 'y'],
      ['old', 0, 0],
    ],
    Sites: [
      ['id', 'x', 'y'],
      ['new', 0, 0],
    ],
  });
  t.like(readLayout(file), { ids: ['new'], warnings: [] });
  t.deepEqual(readLayout(file, { sheet: 'Draft' }).ids, ['old']);
});

test('a KMZ file is read through the links within it, once each, and names the others', (t) => {
  const mapOf = (name, longitude, ...links) =>
    `<kml><Placemark><name>${name}</name><Point><coordinates>${longitude},47</coordinates></Point></Placemark>${links.map((href) => `<NetworkLink><Link><href>${href}</href></Link></NetworkLink>`).join('')}</kml>`;
  const { ids, warnings } = readLayout(
    fileOf(t, 'map.kmz', {
      'doc.kml': mapOf('a', 9, 'files/north%20side.kml', 'missing.kml'),
      'files/north side.kml': mapOf('b', 9.001, 'south.kml', '../doc.kml'),
      'files/south.kml': mapOf('c', 9.002, 'south.kml'),
    }),
  );
  t.deepEqual(ids, ['a', 'b', 'c']);
  t.regex(warnings.join(), /did not follow 1 network link, such as "missing.kml"/);
});

test('a GPS log with no header gives moving nodes, in metres', (t) => {
  const times = [(step) => 1_700_000_000 + 10 * step, (step) => `2024-05-01T10:00:${step}0`];
  for (const [separator, timeOf] of [
    [' ', times[0]],
    [',', times[0]],
    [',', times[1]],
  ]) {
    const rows = [0, 1, 2].flatMap((step) =>
      [47.2, 47.201799].map((lat, id) => [id, timeOf(step), lat, 9.3 + step / 1e4].join(separator)),
    );
    const { ids, y, movement } = readLayout(fileOf(t, 'log.txt', rows.join('\n')));
    t.deepEqual([ids, Math.round(y[1] - y[0]), movement.durationSeconds], [['0', '1'], 200, 20]);
  }
  const fromZero = '0 0 47.2 9.3\n1 0 47.201 9.3\n0 5 47.2 9.301\n';
  t.regex(readLayout(fileOf(t, 'log.txt', fromZero)).warnings[0], /look like degrees/);
});

test("SUMO's opening comment says that its positions are degrees", (t) => {
  const cars = '<vehicle id="a" x="9.3" y="47.2"/><vehicle id="b" x="9.3" y="47.203598"/>';
  const text = `<!-- <fcd-output.geo value="true"/> -->\n<fcd-export><timestep time="0">${cars}</timestep></fcd-export>`;
  const { y, warnings } = readLayout(fileOf(t, 'fcd.xml', text));
  t.deepEqual([Math.round(y[1] - y[0]), warnings], [400, []]);
});

test("a site list's power, antenna and relays are read in the units that people write", (t) => {
  const sitesOf = (text, options) => readLayout(fileOf(t, 'sites.csv', text), options);
  const windows =
    '\ufeffName;X;Y;TX power (mW);Antenna gain;Relays\r\na;0;0;100;3,5 dBd;ja\r\nlost;;;1;1;no\r\nb;9;0;14 dBm;;FALSE\r\n';
  t.deepEqual(sitesOf(windows).equipment, [
    { txPowerDbm: 20, antennaGainDb: 5.65, relays: true },
    { txPowerDbm: 14, relays: false },
  ]);
  const vague = 'id,x,y,Power,Role,Antenna (dBi)\na,0,0,14,CLIENT_MUTE,whip\nb,9,0,20,ROUTER,3\n';
  t.is(sitesOf(vague).equipment, undefined);
  t.regex(
    sitesOf(vague).equipmentWarnings.join(),
    /"Power" was not used.*:2: "Antenna \(dBi\)" is "whip".*"Role" was not/,
  );
  const chosen = sitesOf(vague, { powerColumn: 'Power', gainColumn: 'none', relayColumn: 'none' });
  t.deepEqual([chosen.equipment[1], chosen.equipmentWarnings], [{ txPowerDbm: 20 }, undefined]);
  t.throws(() => sitesOf(vague, { gainColumn: 6 }), { message: /:2: .*must be a gain/ });
});
