/** The fast path of a text table: a row of plain numbers, read straight from its bytes. */
import type { DecimalMark, Separator } from '../common/cells.ts';
import { isDigit, readPlainNumber } from '../common/plain-number.ts';
import { LINE_FEED, RETURN } from '../common/text.ts';

const [TAB, SPACE, QUOTE] = Buffer.from('\t "');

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
        at = readPlainNumber(bytes, at, mark, values, column);
        if (at < 0) return -1;
        code = bytes[at];
      } else {
        // Text in front may be a comment or a total.
        if (column === 0 && !isDigit(code)) return -1;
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
