/** Finds the unit that a file states in words: in a comment, a title or a line of metadata. */
import type { UnitOptions } from '../../../shared/operations.ts';
import type { InputFile } from './file.ts';
import { decodeLine, decodeText, quoted } from './text.ts';
import { ANY_UNIT, joinUnits, unitNamed, type StatedUnits } from './units.ts';

const HEAD_BYTES = 2 ** 14;
const LONGEST_COMMENT = 300;

/** A unit's name as a word of its own. "In" and "m" are units only where no word or number follows. */
const UNIT = String.raw`(?!(?:in|m)\s+[\p{L}\d])(?<unit>${ANY_UNIT})(?![\p{L}\d/^²³])`;
const GAP = String.raw`[\s:=,;"'([|_-]`;
const statements = [
  String.raw`(?:units?|einheit(?:en)?|unités?)(?: of \w+)?${GAP}+(?:(?:is|are|in|en)${GAP}+)*${UNIT}`,
  String.raw`\b(?:coord\w*|dimensions?|values|lengths|data|points|positions|heights?|[xyz]+|koordinaten|werte|ma(?:ß|ss)e)\b[^.\d]{0,16}?(?:\bin\s+|[([])${UNIT}`,
  String.raw`\b${UNIT} as units?\b`,
  String.raw`^[^\p{L}\d]*units\s*/\s*${UNIT}`,
  String.raw`^[^\p{L}\d]*${UNIT}[^\p{L}\d]*$`,
].map((source) => new RegExp(source, 'giu'));

/** Words before a statement which show that it is not about the coordinates. */
const OTHER_QUANTITY =
  /\b(deviation|tolerance|error|accuracy|resolution|roughness|noise|intensity|wavelength|probe|stylus|abweichung|toleranz)\w*\W*$/i;
/** The axes that the words up to a unit name: "Z unit", "XY units" or "heights in". */
const AXES_NAMED = /(?<![\p{L}])(?:[xyz](?:[\s,/&]*[xyz])*|heights?)(?=[\W_]|units?|$)/iu;

function* unitsIn(comment: string): Iterable<StatedUnits> {
  const source = `the line ${quoted(comment.trim())}`;
  for (const statement of statements) {
    let from = 0;
    for (const { 0: text, index, groups } of comment.matchAll(statement)) {
      const before = comment.slice(from, index);
      from = index + text.length;
      if (OTHER_QUANTITY.test(before)) continue;
      const unit = unitNamed(groups!.unit);
      const subject = (/[\p{L},/&]*[\s_-]*$/u.exec(before)?.[0] ?? '') + text;
      const axes = AXES_NAMED.exec(subject)?.[0].toLowerCase().replace(/^h.*/, 'z') ?? 'xyz';
      const units = [...'xyz'].map((axis) => (axes.includes(axis) ? unit : undefined));
      yield { units: units.every(Boolean) ? [unit] : units, source };
    }
  }
}

export function unitsInComments(comments: string[], options: UnitOptions): StatedUnits | undefined {
  return comments
    .flatMap((comment) => [...unitsIn(comment.slice(0, LONGEST_COMMENT))])
    .reduce<StatedUnits | undefined>((sum, next) => joinUnits(sum, next, options), undefined);
}

/** The lines of a header that `headerText` gave, with the µ of a UTF-8 file restored. */
export const decodedLines = (lines: string[]): string[] =>
  lines.map((line) => decodeLine(Buffer.from(line, 'latin1'), 0, line.length));

/** The unit stated near the start of a text file, in what follows a `marker` at a line's start. */
export async function unitsAtHead(
  file: InputFile,
  options: UnitOptions,
  marker = /^\s*#/,
): Promise<StatedUnits | undefined> {
  const lines = decodeText(await file.read(0, HEAD_BYTES)).split(/[\r\n]+/);
  const comments = lines.filter((line) => marker.test(line));
  return unitsInComments(
    comments.map((line) => line.replace(marker, '')),
    options,
  );
}
