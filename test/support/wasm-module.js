const vector = (items) => [items.length, ...items.flat()];
const name = (text) => vector([...Buffer.from(text)]);
const section = (id, items) => [id, ...vector(vector(items))];

/** A tiny agent assembled by hand. `choose` is its instructions, with the view in local 0 and a spare i32 in local 1. */
export function wasmAgent({
  choose = [0x41, 0],
  version = 1,
  imports = [],
  without = [],
  memory = [0, 1],
  tables = [],
  start,
} = {}) {
  const first = imports.length;
  const exports = [
    ['wanet_choose', 0, first],
    ['wanet_abi_version', 0, first + 1],
    ['memory', 2, 0],
  ].filter(([exported]) => !without.includes(exported));
  const body = (code) => vector([1, 1, 0x7f, ...code, 0x0b]);
  return Uint8Array.from([
    ...[0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    ...section(1, [
      [0x60, 1, 0x7f, 1, 0x7f],
      [0x60, 0, 1, 0x7f],
      [0x60, 0, 0],
    ]),
    ...section(
      2,
      imports.map(([module, field]) => [...name(module), ...name(field), 0, 1]),
    ),
    ...section(3, [0, 1, 2]),
    ...section(4, tables),
    ...section(5, [memory]),
    ...section(
      7,
      exports.map(([exported, kind, index]) => [...name(exported), kind, index]),
    ),
    ...(start ? [8, 1, first + 2] : []),
    ...section(10, [body(choose), body([0x41, version]), body(start ?? [])]),
  ]);
}
