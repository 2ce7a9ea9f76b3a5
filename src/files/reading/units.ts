/** Metres in one unit of a plane, or degrees with x as longitude and y as latitude. */
export type Unit = number | 'degrees';

const UNITS: [spelling: RegExp, unit: Unit][] = [
  [/^(?:m|met(?:er|re)s?)$/, 1],
  [/^(?:km|kilomet(?:er|re)s?)$/, 1000],
  [/^(?:dm|decimet(?:er|re)s?)$/, 0.1],
  [/^(?:cm|centimet(?:er|re)s?)$/, 0.01],
  [/^(?:mm|millimet(?:er|re)s?)$/, 0.001],
  [/^(?:in|inch|inches)$/, 0.0254],
  [/^(?:ft|feet|foot)$/, 0.3048],
  [/^(?:yd|yards?)$/, 0.9144],
  [/^(?:mi|miles?)$/, 1609.344],
  [/^(?:°\s?[ne]?|dd|deg|grad|(?:decimal )?degrees?(?:[ _](?:north|east))?|wgs ?84)$/, 'degrees'],
];

export function unitNamed(name: string): Unit | undefined {
  const spelt = name.trim().toLowerCase();
  return UNITS.find(([spelling]) => spelling.test(spelt))?.[1];
}

/** The unit that the user set, which overrides the file's. */
export function chosenUnit({ unit }: { unit?: string | number }): Unit | undefined {
  return typeof unit === 'string' ? unitNamed(unit) : unit;
}

/** Divides for small units, since 3 / 10 is 0.3 and 3 × 0.1 is not. */
export function toMetres(value: number, metresPerUnit: number): number {
  const unitsPerMetre = 1 / metresPerUnit;
  return Number.isInteger(unitsPerMetre) ? value / unitsPerMetre : value * metresPerUnit;
}
