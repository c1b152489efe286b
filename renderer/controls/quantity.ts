/** Numbers as an engineer writes them: to the digits that their uncertainty supports. */
import type { Vector } from '../../shared/vector.ts';

export type DisplayUnit = 'mm' | 'in';
export const MILLIMETRES: Record<DisplayUnit, number> = { mm: 1, in: 25.4 };

const USUAL_DECIMALS = 4;
const MOST_DECIMALS = 7;
/** In millimetres or degrees. An uncertainty below it is rounding: a constraint fixes the value. */
const EXACT = 1e-9;

export function formatFixed(value: number, decimals = USUAL_DECIMALS): string {
  const text = Math.abs(value).toFixed(decimals);
  return value < 0 && Number(text) !== 0 ? `−${text}` : text;
}

function decimalsFor(value: number, digits: number): number {
  if (value === 0) return 0;
  const exponent = Math.floor(Math.log10(Math.abs(Number(value.toPrecision(digits)))));
  return Math.min(MOST_DECIMALS, Math.max(0, digits - 1 - exponent));
}

export function formatSignificant(value: number, digits = 4): string {
  return formatFixed(value, decimalsFor(value, digits));
}

export function formatLength(millimetres: number, unit: DisplayUnit, digits = 4): string {
  return `${formatSignificant(millimetres / MILLIMETRES[unit], digits)} ${unit}`;
}

/** For a column of lengths, whose heading has the unit. */
export function formatTabled(millimetres: number, unit: DisplayUnit): string {
  return formatFixed(millimetres / MILLIMETRES[unit], unit === 'in' ? 5 : 4);
}

/** Marks a difference that is above zero as it is shown. */
export function withSign(figure: string): string {
  return /^[^−]*[1-9]/.test(figure) ? `+${figure}` : figure;
}

/** The uncertainty gets two digits, and the value as many decimals. */
export function formatMeasure(
  value: number | Vector,
  uncertainty = 0,
): { value: string; uncertainty?: string } {
  const known = uncertainty > EXACT;
  const decimals = known ? decimalsFor(uncertainty, 2) : USUAL_DECIMALS;
  return {
    value: [value]
      .flat()
      .map((component) => formatFixed(component, decimals))
      .join(', '),
    uncertainty: known ? formatFixed(uncertainty, decimals) : undefined,
  };
}

/** A constraint's violation, which is mostly no more than rounding. */
export function formatViolation(error: number): string {
  return error === 0 || error >= 1e-3 ? formatSignificant(error, 3) : error.toExponential(1);
}

export function formatCount(count: number, one?: string, many = `${one}s`): string {
  const digits = count.toLocaleString('en-US');
  return one ? `${digits} ${count === 1 ? one : many}` : digits;
}

/** Takes a decimal point or a decimal comma. */
export function parseNumber(text: string): number | undefined {
  const plain = text.trim().replace('−', '-').replace(',', '.');
  const isNumber = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain);
  return isNumber && Number.isFinite(Number(plain)) ? Number(plain) : undefined;
}
