import test from 'ava';
import { nodesOf, read, refuses, sheetOf, warnsOnce, where, xlsxOf, zipOf } from './support.js';

const HEADER = ['id', 'x', 'y'];
const SITES = sheetOf([HEADER, ['a', 1, 2]]);
const odsOf = (rows) =>
  zipOf({
    mimetype: 'application/vnd.oasis.opendocument.spreadsheet',
    'content.xml': `<d><table:table table:name="S">${rows}</table:table></d>`,
  });

test('cells are read as the sheet shows them, wherever the table stands', (t) => {
  const rows = `<row r="2"><c r="B2" t="inlineStr"><is><t>Survey of 2024</t></is></c></row>
    <row r="4"><c r="B4" t="s"><v>0</v></c><c r="D4" t="s"><v>1</v></c><c t="s"><v>2</v></c></row>
    <row r="5"><c r="B5" s="2"><v>7</v></c><c r="D5"><f>1+0.234</f><v>1.234</v></c><c t="str"><v>5,5</v></c></row>
    <row r="9"><c r="B9" t="s"><v>3</v></c><c r="D9"><v>4.8100000000000001E1</v></c><c r="E9"><v>-2</v></c></row>
    <row r="10"><c r="B10"><v>8</v></c><c r="D10" t="e"><v>#N/A</v></c><c r="E10" s="1"/></row>`;
  const strings = [
    '<t>id</t>',
    '<t>x</t>',
    '<t>y</t>',
    '<r><t>Hi</t></r><r><t>ll_x0021_</t></r><rPh><t>hiru</t></rPh>',
  ];
  const layout = read(t, xlsxOf({ S: rows }, { strings }));
  t.deepEqual(nodesOf(layout).flat(), ['007', 1.234, 5.5, 'Hill!', 48.1, -2]);
  t.regex(layout.warnings.join(), /skipped 1 of 3 nodes .* line 10/);
});

test('a coordinate that the spreadsheet turned into a date is refused', (t) => {
  refuses(t, xlsxOf({ S: sheetOf([HEADER, ['a', '<c s="1"><v>45423</v></c>', 2]]) }), /:2: "x" is "2024-05-11"/);
});

test('the sheet with positions is found, and a second one is pointed out', (t) => {
  const notes = sheetOf([['Read me'], [1, 2], [3, 4]]);
  const old = sheetOf([HEADER, ['old', 0, 0]]);
  t.like(read(t, xlsxOf({ Notes: notes, Old: old, Sites: SITES }, { hidden: ['Old'] })), { ids: ['a'], warnings: [] });
  const both = xlsxOf({ Sites: SITES, Old: old });
  warnsOnce(t, both, 'sheet', 'Sites', /"Old" has a table too/);
  for (const sheet of ['Old', 2]) t.deepEqual(read(t, both, { sheet }).ids, ['old']);
  refuses(t, both, /matches no sheet. Did you mean "Old"/, { sheet: 'Olf' });
  refuses(t, xlsxOf({ Notes: sheetOf([['Nothing here']]) }), /: no positions in this file/);
});

test("a log's dates count in either date system, with or without a column for the time of day", (t) => {
  const [date, clock] = [1, 3].map((style) => (days) => `<c s="${style}"><v>${days}</v></c>`);
  const joined = sheetOf([
    ['time', ...HEADER],
    [date(45413.75), 'a', 0, 0],
    [date(45414), 'a', 6, 0],
  ]);
  const apart = sheetOf([
    ['date', 'time', ...HEADER],
    [date(45413), clock(0.75), 'a', 0, 0],
    [date(45414), clock(0), 'a', 6, 0],
  ]);
  for (const book of [
    xlsxOf({ joined }),
    xlsxOf({ joined }, { book: '<workbookPr date1904="1"/>' }),
    xlsxOf({ apart }),
  ]) {
    t.deepEqual(where(read(t, book), 'a', 3600), [1, 0]);
  }
});

test('an OpenDocument sheet is read with its repeated cells', (t) => {
  const text = (words) => `<table:table-cell><text:p>${words}</text:p></table:table-cell>`;
  const rows = `<table:table-row>${HEADER.map(text).join('')}<table:table-cell table:number-columns-repeated="16000"/></table:table-row>
    <table:table-row>${text('big<text:s/><text:span>barn</text:span>')}<table:table-cell office:value="1.25" table:number-columns-repeated="2"><text:p>1,3</text:p></table:table-cell></table:table-row>
    <table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>`;
  t.deepEqual(nodesOf(read(t, odsOf(rows))), [['big barn', 1.25, 1.25]]);
});

test('what an archive unpacks to is bounded, whatever size it states', (t) => {
  const stating = (size) => {
    const zip = zipOf({ 'doc.kml': ' '.repeat(10_000) });
    zip.writeUInt32LE(size, zip.lastIndexOf('PK\x01\x02') + 24);
    return zip;
  };
  refuses(t, stating(2 ** 26 + 1), /unpacks to more than 64 MiB/);
  for (const size of [0, 100]) refuses(t, stating(size), /damaged/);
  const swollen = '<table:table-cell office:value="1" table:number-columns-repeated="99999999"/>';
  refuses(t, odsOf(`<table:table-row>${swollen}</table:table-row>`), /more than \d+ cells/);
});
