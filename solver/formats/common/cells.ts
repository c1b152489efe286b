/** Splits a line into cells and reads numbers as people and spreadsheets write them. */
import { unitNamed, type LengthUnit } from './units.ts';

/** What separates cells. A space stands for any run of spaces and tabs. */
export type Separator = ';' | '|' | '\t' | ' ' | ',';
export type DecimalMark = '.' | ',';

/** A line's cells beyond this many are not looked at. */
export const MOST_CELLS = 20_000;

export function splitCells(line: string, separator: Separator): string[] {
  const cells = [''];
  let inQuotes = false;
  if (!line.includes('"'))
    cells.splice(0, 1, ...line.split(separator === ' ' ? /[ \t]/ : separator, MOST_CELLS));
  else {
    for (const character of line) {
      const splits = character === separator || (separator === ' ' && character === '\t');
      if (character === '"') inQuotes = !inQuotes;
      else if (splits && !inQuotes) cells.push('');
      else cells[cells.length - 1] += character;
    }
  }
  const trimmed = cells.map((cell) => cell.trim());
  return separator === ' ' ? trimmed.filter(Boolean) : trimmed;
}

/** The number of cells up to the last that holds something. */
export function filledWidth(cells: string[]): number {
  return cells.findLastIndex(Boolean) + 1;
}

/** The unit in a cell such as `12.5 mm`. */
export function unitSuffix(cell: string): LengthUnit | undefined {
  const word = /\d\s*(\p{L}+)$/u.exec(cell)?.[1];
  return word ? unitNamed(word) : undefined;
}

/** What a spreadsheet writes where a formula failed, in any language: `#DIV/0!`, `#NAME?`, `#N/A`. */
export const FAILED_FORMULA = String.raw`#(?:[\p{Lu}¡¿][\p{Lu}/0]+[!?]|N/?[ADV]\b)|Err:\d{3}`;
const FAILED = new RegExp(`^(?:${FAILED_FORMULA}|#{3,})$`, 'u');
const MISSING = /^([+-]?(nan(\(\w*\))?|inf(inity)?|1\.#(qnan|ind|inf)\d*)|#?n\/?a|null|none|-|)$/i;
const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const SPACED = /^[+-]?[1-9]\d{0,2}([ '’]\d{3})+(\.\d+)?$/;
/** Digits in groups. One group and no decimals (1,234) is refused: its separator could be a decimal mark. */
const GROUPED = /^[+-]?[1-9]\d{0,2}((_\d{3})+\.\d+|(_\d{3}){2,})$/;

/** A cell's number: NaN for a missing value, and undefined for text. The cell may end in `unit`. */
export function parseCell(
  cell: string,
  decimal: DecimalMark,
  unit?: LengthUnit,
): number | undefined {
  if (decimal === '.' && PLAIN.test(cell)) return Number(cell);
  if (MISSING.test(cell) || FAILED.test(cell)) return NaN;
  if (cell.length > 100) return undefined;
  const bare = unit && unitSuffix(cell) === unit ? cell.replace(/\s*\p{L}+$/u, '') : cell;
  const text = bare
    .replace(/[０-９．＋－\u00a0\u2009\u202f]/g, (character) => character.normalize('NFKC'))
    .replace(/[−–]/g, '-')
    .replace(/^\(([\d., ]+)\)$/, '-$1')
    .replace(/^([\d., ]+)-$/, '-$1')
    .replace(/(\d)d([+-]\d+)$/i, '$1e$2')
    .replaceAll('_', '?')
    .replaceAll(decimal === '.' ? ',' : '.', '_')
    .replace(/,(?=\d)/, '.');
  if (PLAIN.test(text)) return Number(text);
  if (SPACED.test(text) || GROUPED.test(text)) return Number(text.replace(/[ '’_]/g, ''));
  return undefined;
}
