/**
 * Reads a row of plain numbers straight from its bytes. Up to 2^53 the digits are an exact integer,
 * and up to 10^22 so is the power of ten, so one division rounds as `Number` does.
 */
import type { DecimalMark, Separator } from './cells.ts';
import { LINE_FEED, RETURN } from './text.ts';

const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const [TAB, SPACE, QUOTE, PLUS, MINUS, ZERO, LOWER_E] = Buffer.from('\t "+-0e');

/** Fills `values` and returns where the line ends, or -1 if the row needs a closer look. */
export type RowReader = (bytes: Buffer, start: number, values: Float64Array) => number;

/** `wanted` has an entry for each column; a column that is not wanted may hold text. */
export function plainRowReader(
  separator: Separator,
  decimal: DecimalMark,
  wanted: boolean[],
): RowReader {
  const split = separator.charCodeAt(0);
  const mark = decimal.charCodeAt(0);
  const padding = separator === '\t' ? SPACE : TAB;
  const spaced = separator === ' ';
  const width = wanted.length;
  return (bytes, at, values) => {
    let code = bytes[at];
    for (let column = 0; column < width; column++) {
      while (code === SPACE || code === padding) code = bytes[++at];
      const start = at;
      if (wanted[column]) {
        const negative = code === MINUS;
        if (negative || code === PLUS) code = bytes[++at];
        const first = at;
        let digits = 0;
        let power = 0;
        for (; code >= ZERO && code <= ZERO + 9; code = bytes[++at])
          digits = digits * 10 + (code - ZERO);
        if (at === first) return -1;
        if (code === mark) {
          for (code = bytes[++at]; code >= ZERO && code <= ZERO + 9; code = bytes[++at]) {
            digits = digits * 10 + (code - ZERO);
            power--;
          }
        }
        if ((code | 32) === LOWER_E) {
          code = bytes[++at];
          const sign = code === MINUS ? -1 : 1;
          if (code === MINUS || code === PLUS) code = bytes[++at];
          const from = at;
          let exponent = 0;
          for (; code >= ZERO && code <= ZERO + 9; code = bytes[++at])
            exponent = exponent * 10 + (code - ZERO);
          if (at === from) return -1;
          power += sign * exponent;
        }
        if (digits > Number.MAX_SAFE_INTEGER || Math.abs(power) > 22) {
          const text = bytes.toString('latin1', start, at);
          values[column] = Number(decimal === ',' ? text.replace(',', '.') : text);
        } else {
          const size = power < 0 ? digits / POWERS_OF_TEN[-power] : digits * POWERS_OF_TEN[power];
          values[column] = negative ? -size : size;
        }
      } else {
        // Text in front may be a comment or a total.
        if (column === 0 && (code < ZERO || code > ZERO + 9)) return -1;
        for (; code !== split && code >= SPACE; code = bytes[++at]) if (code === QUOTE) return -1;
        if (spaced && at === start) return -1;
      }
      const end = at;
      while (code === SPACE || code === padding) code = bytes[++at];
      if (!spaced && code === split) code = bytes[++at];
      else if (column < width - 1 && (!spaced || at === end)) return -1;
    }
    return code === LINE_FEED || code === RETURN ? at : -1;
  };
}
