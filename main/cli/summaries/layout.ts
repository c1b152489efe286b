/** Numbers and columns for readable summaries. JSON carries the full precision. */
import type { Vector } from '../../../shared/vector.ts';

/** A list longer than this is cut short, so that a summary stays one. */
const MOST_LISTED = 40;

/** Six significant digits, and at least four decimals: a tenth of a micrometre. */
export function formatNumber(value: number): string {
  if (value === 0 || !Number.isFinite(value)) return String(value);
  if (Math.abs(value) < 1e-5) return value.toExponential(1);
  return value.toFixed(Math.max(4, 5 - Math.floor(Math.log10(Math.abs(value)))));
}

export function formatVector(vector: Vector, decimals = 4): string {
  const texts = vector.map((value) => value.toFixed(decimals).replace(/^-(?=[0.]+$)/, ''));
  return `(${texts.join(', ')})`;
}

export function formatUncertainty(value: number): string {
  return value > 0 && value < 1e-5 ? value.toExponential(1) : value.toPrecision(2);
}

/** Indented rows whose cells line up. A row's last cell may run on. */
export function columns(given: string[][]): string[] {
  const rows = given.map((row) => row.map((cell) => cell.replace(/[\r\n]+/g, ' ')));
  const widths: number[] = [];
  for (const row of rows) {
    row.slice(0, -1).forEach((cell, index) => {
      widths[index] = Math.max(widths[index] ?? 0, cell.length);
    });
  }
  return rows.map((row) =>
    `  ${row.map((cell, index) => cell.padEnd(widths[index] ?? 0)).join('  ')}`.trimEnd(),
  );
}

/** A titled list after an empty line, or nothing where there are no items. */
export function section<Item>(
  title: string,
  items: Item[],
  rowsOf: (item: Item) => string[][],
): string[] {
  if (items.length === 0) return [];
  const rest = items.length - MOST_LISTED;
  return [
    '',
    title,
    ...columns(items.slice(0, MOST_LISTED).flatMap(rowsOf)),
    ...(rest > 0 ? [`  and ${rest} more; --json lists them all`] : []),
  ];
}
