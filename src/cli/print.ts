/** Results go to standard output, and everything else to standard error. */

import { grouped } from '../files/output/counts.js';
import { printable, printableJson, printableLines } from '../files/output/terminal.js';

export function print(text: string): void {
  process.stdout.write(`${printableLines(text)}\n`);
}

export function printJson(value: unknown): void {
  print(printableJson(value, 2));
}

export function note(text: string): void {
  // A progress bar may be on the line.
  process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}${printableLines(text)}\n`);
}

export function warn(text: string): void {
  note(`warning: ${text}`);
}

const announced = new Set<string>();

/** Names code before it runs, once. Its name may be a stranger's, so it cannot steer the terminal. */
export function announceCode(file: string, terms = 'with your rights; --no-code refuses it'): void {
  if (announced.has(file)) return;
  announced.add(file);
  note(`Running ${file.replace(/\p{C}/gu, '?')} ${terms}.`);
}

/** Four significant digits, or a dash where there was nothing to measure. */
export function figure(value: number | null | undefined, digits = 4): string {
  if (value === null || value === undefined) return '–';
  if (Math.abs(value) >= 1e15) return value.toExponential(digits - 1);
  if (Math.abs(value) >= Math.min(1000, 10 ** digits)) return grouped(value);
  if (Number.isInteger(value)) return String(value);
  return Math.abs(value) < 1e-4 ? value.toExponential(digits - 1) : value.toPrecision(digits);
}

export function percent(share: number | null | undefined, decimals = 1): string {
  return share === null || share === undefined
    ? '–'
    : `${(100 * share).toFixed(decimals).replace(/^-(?=[0.]+$)/, '')}%`;
}

export function interval(bounds: readonly [number, number] | null | undefined): string {
  return bounds ? `${figure(bounds[0])} to ${figure(bounds[1])}` : '–';
}

export function percentInterval(bounds: readonly [number, number] | null | undefined): string {
  return bounds ? `${percent(bounds[0])} to ${percent(bounds[1])}` : '–';
}

/** For a command that the user is meant to paste. */
export function quoteForShell(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** Rows of cells as aligned columns. */
export function columns(cells: readonly (readonly string[])[]): string {
  const rows = cells.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of rows) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  }
  const line = (row: readonly string[]): string => row.map((cell, column) => cell.padEnd(widths[column])).join('  ');
  return rows.map((row) => line(row).trimEnd()).join('\n');
}
