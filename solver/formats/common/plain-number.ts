/**
 * Reads a plain number straight from its bytes. Up to 2^53 the digits are an exact integer, and up
 * to 10^22 so is the power of ten, so one division rounds as `Number` does.
 */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const LOWER_E = 101;

export const isDigit = (code: number): boolean => code >= ZERO && code <= ZERO + 9;

/** Sets `values[slot]` and returns where the number ends, or -1 if there is none at `start`. */
export function readPlainNumber(
  bytes: Buffer,
  start: number,
  decimalMark: number,
  values: Float64Array,
  slot: number,
): number {
  let at = start;
  let code = bytes[at];
  const negative = code === MINUS;
  if (negative || code === PLUS) code = bytes[++at];
  if (!isDigit(code)) return -1;
  let digits = 0;
  let power = 0;
  for (; isDigit(code); code = bytes[++at]) digits = digits * 10 + (code - ZERO);
  if (code === decimalMark) {
    for (code = bytes[++at]; isDigit(code); code = bytes[++at], power--) {
      digits = digits * 10 + (code - ZERO);
    }
  }
  if ((code | 32) === LOWER_E) {
    code = bytes[++at];
    const sign = code === MINUS ? -1 : 1;
    if (code === MINUS || code === PLUS) code = bytes[++at];
    if (!isDigit(code)) return -1;
    let exponent = 0;
    for (; isDigit(code); code = bytes[++at]) exponent = exponent * 10 + (code - ZERO);
    power += sign * exponent;
  }
  if (digits > Number.MAX_SAFE_INTEGER || Math.abs(power) > 22) {
    const text = bytes.toString('latin1', start, at);
    values[slot] = Number(decimalMark === POINT ? text : text.replace(',', '.'));
  } else {
    const size = power < 0 ? digits / POWERS_OF_TEN[-power] : digits * POWERS_OF_TEN[power];
    values[slot] = negative ? -size : size;
  }
  return at;
}
