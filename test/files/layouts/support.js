import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import Zip from 'adm-zip';
import { positionAt } from '#src/files/layouts/position-at.js';
import { readLayout } from '#src/files/layouts/read-layout.js';
import { folderWith } from '../../support/folder.js';

/** Reads `content` from a file whose name gives no hint of its format. */
export function read(t, content, options = {}, name = 'input') {
  return readLayout(join(folderWith(t, { [name]: content }), name), options);
}

export function refuses(t, content, message, options = {}) {
  t.throws(() => read(t, content, options), { name: 'InputError', message }, String(content).slice(0, 200));
}

export function nodesOf({ ids, x, y }) {
  return ids.map((id, node) => [id, x[node], y[node]]);
}

export function where(layout, id, seconds) {
  const position = { x: Number.NaN, y: Number.NaN };
  positionAt(layout.movement, layout.ids.indexOf(String(id)), seconds, position);
  return [position.x, position.y];
}

export function metresBetween({ x, y }, one, other) {
  return Math.hypot(x[one] - x[other], y[one] - y[other]);
}

/** The one warning names `option` both ways, and setting it to `value` silences it. */
export function warnsOnce(t, content, option, value, message) {
  const { warnings } = read(t, content);
  t.is(warnings.length, 1, warnings.join('\n'));
  t.regex(warnings[0], message);
  t.true(warnings[0].includes(`--${option.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)} ${value}`));
  t.true(warnings[0].includes(`topology.${option}: ${value}`));
  t.deepEqual(read(t, content, { [option]: value }).warnings, []);
}

export function cscOf(motes, { old = false, plugins = '' } = {}) {
  const mote = ([id, x, y]) => `<mote>
    <interface_config>${old ? `se.sics.cooja.interfaces.Position<x>${x}</x><y>${y}</y><z>0</z>` : `org.contikios.cooja.interfaces.Position<pos x="${x}" y="${y}"/>`}</interface_config>
    <interface_config>org.contikios.cooja.mspmote.interfaces.MspMoteID<id>${id}</id></interface_config></mote>`;
  const list = motes.map(mote).join('\n');
  return `<?xml version="1.0" encoding="UTF-8"?>
<simconf><simulation><radiomedium>UDGM<transmitting_range>35.5</transmitting_range></radiomedium>
${old ? `<motetype>Sky</motetype>${list}` : `<motetype>Sky${list}</motetype>`}
</simulation><plugin>TimeLine<plugin_config><mote>0</mote></plugin_config></plugin>${plugins}</simconf>`;
}

/** A small file of a kind that users bring. */
export const site = (name) => fileURLToPath(new URL(`fixtures/sites/${name}`, import.meta.url));

export function zipOf(files) {
  const zip = new Zip();
  for (const [name, content] of Object.entries(files)) zip.addFile(name, Buffer.from(content));
  return zip.toBuffer();
}

/** `sheets` maps a name to the XML of its rows. The styles are plain, a date with a time, 000, and a time alone. */
export function xlsxOf(sheets, { strings = [], book = '', hidden = [] } = {}) {
  const names = Object.keys(sheets);
  const each = (write) => names.map(write).join('');
  const state = (name) => (hidden.includes(name) ? 'hidden' : 'visible');
  return zipOf({
    'xl/workbook.xml': `<workbook>${book}<sheets>${each((name, at) => `<sheet name="${name}" state="${state(name)}" r:id="r${at}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, at) => `<Relationship Id="r${at}" Target="worksheets/${at}.xml"/>`)}</Relationships>`,
    'xl/sharedStrings.xml': `<sst>${strings.map((item) => `<si>${item}</si>`).join('')}</sst>`,
    'xl/styles.xml': `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="000"/></numFmts><cellXfs>${[0, 22, 164, 21].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`,
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/worksheets/${at}.xml`,
        `<worksheet><sheetData>${sheets[name]}</sheetData></worksheet>`,
      ]),
    ),
  });
}

/** A number is stored as one, a cell's own XML as it is, and any other text inline. */
export function sheetOf(rows) {
  const cell = (value) => {
    if (typeof value === 'number') return `<c><v>${value}</v></c>`;
    return value.startsWith('<c') ? value : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  };
  return rows.map((row) => `<row>${row.map(cell).join('')}</row>`).join('');
}
