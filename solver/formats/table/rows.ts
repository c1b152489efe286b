/** Turns a table's line into cells, past the punctuation and names that programs put around them. */
import { FAILED_FORMULA, splitCells, type Separator } from '../common/cells.ts';
import { ANY_UNIT } from '../common/units.ts';

const HASH = String.raw`(?!${FAILED_FORMULA}|#[nN]/[aA]|#{3,}[,;\t]\s*[-+.\d#])#`;
export const COMMENT = new RegExp(
  String.raw`^\s*"?(${HASH}|//|%|!|\x60{3}|[-=_*+|;,\s]{3,}$)`,
  'u',
);
const LAST_COMMENT = new RegExp(String.raw`\s(${HASH}|//)[^"]*$`, 'u');
/** A row in brackets, as a program's list holds it: `[1, 2, 3],`. */
const BRACKETED = /^\s*[[({]+([^[\](){}]*)[\])}]+[\s,;]*$/;

/** A line's cells. A mark that ends the line is dropped, unless it is the separator. */
export function splitRow(line: string, separator: Separator): string[] {
  const bare = line.replace(LAST_COMMENT, '').replace(BRACKETED, '$1');
  let end = bare.length;
  while (end > 0 && ',;| '.includes(bare[end - 1]) && bare[end - 1] !== separator) end--;
  return splitCells(bare.slice(0, end), separator);
}

const NUMBER = String.raw`[-+−]?(?:\d+(?:,\d+|\.\d*)?|\.\d+)(?:e[-+]?\d+)?(?:\s?(?:${ANY_UNIT})\b(?!\s*[=:]))?`;
/** A value after its name: `X=1.5`, `"x": 1.5`, or `X1.5` as a machine's program writes it. */
const NAMED_VALUE = new RegExp(
  String.raw`(?<![\p{L}_])(?:(\p{L}[\p{L}_]*(?:\s?[[(]\p{L}+[\])])?)"?\s*[=:]\s*(${NUMBER}(?=$|[\s,;|"')\]}])|[^\s,;|]*)|([xyzijk])\s*(${NUMBER}))`,
  'giu',
);

/** The values in a line, by their names in lower case. */
export function namedValues(line: string): Map<string, string> {
  return new Map(
    Array.from(line.replace(LAST_COMMENT, '').matchAll(NAMED_VALUE), (match) => [
      (match[1] ?? match[3]).toLowerCase(),
      match[2] ?? match[4],
    ]),
  );
}
