/** Chooses a table's columns where their names do not: as the user gives them, or by their content. */
import { listed } from '../../../shared/counted.ts';
import { InputError } from '../../../shared/errors.ts';
import { columnsByName, roleOf, usedColumns, type Columns } from '../common/columns.ts';
import { quoted } from '../common/text.ts';

/** A table's first rows. A cell is NaN if its value is missing, and undefined if it holds text. */
export type Sample = (number | undefined)[][];

/** How far from 1 the length of a normal that was written with few digits may be. */
const NORMAL_LENGTH_TOLERANCE = 0.02;
/** With fewer rows, whole numbers may rise or differ by chance. */
const LEAST_TELLING_ROWS = 10;
const ROLES = ['x', 'y', 'z', 'nx', 'ny', 'nz', 'label'];

export function holdNormals(rows: Sample, columns: number[]): boolean {
  const lengths = rows.map((row) => Math.hypot(...columns.map((column) => row[column] ?? NaN)));
  const given = lengths.filter((length) => length !== 0);
  const unit = given.filter((length) => Math.abs(length - 1) < NORMAL_LENGTH_TOLERANCE);
  return columns.length > 1 && unit.length > 0.9 * given.length;
}

/** Each entry is a column's number or name, after its role and `=` unless that is x, y or z in turn. */
export function givenColumns(entries: string[], names: string[], width: number): Columns {
  const roles = Array<string>(width).fill('');
  entries.forEach((entry, at) => {
    const [word, role = ROLES[at]] = entry.split('=').reverse();
    const column = /^\d+$/.test(word)
      ? Number(word) - 1
      : names.findIndex((name) => name.toLowerCase() === word.toLowerCase());
    if (!ROLES.includes(roleOf(role))) {
      throw new InputError(`--columns: ${quoted(role)} is not one of ${ROLES.join(', ')}`);
    }
    if (!(column >= 0 && column < width)) {
      const named = names.length > 0 ? `: ${listed(names, 12)}` : '';
      throw new InputError(`--columns: ${quoted(word)} is none of the ${width} columns${named}`);
    }
    if (roles[column]) throw new InputError(`--columns: column ${column + 1} is given twice`);
    roles[column] = role;
  });
  return columnsByName(roles, 'entry of --columns');
}

const columnOf = (rows: Sample, column: number): number[] =>
  rows.map((row) => row[column] ?? NaN).filter(Number.isFinite);

const isWhole = (rows: Sample, column: number): boolean =>
  columnOf(rows, column).every(Number.isInteger);

export function countsUp(rows: Sample, column: number): boolean {
  const ids = columnOf(rows, column);
  return ids.length > 2 && ids.every((id, row) => Number.isInteger(id) && id === ids[0] + row);
}

/** How many of the leading columns number the points, or their places in a scanner's grid. */
function indexColumns(rows: Sample, numeric: number[]): number {
  const measured = (from: number): boolean[] =>
    numeric.slice(from, from + 3).map((column) => !isWhole(rows, column));
  const telling = rows.length >= LEAST_TELLING_ROWS;
  if (countsUp(rows, numeric[0]) && numeric.length > 3) return 1;
  if (!telling || numeric.length < 3) return 0;
  const leading = numeric.findIndex((column) => !isWhole(rows, column));
  if (leading === 1) {
    const ids = columnOf(rows, numeric[0]);
    const distinct = numeric.length > 3 && new Set(ids).size === ids.length;
    return distinct || countsUp(rows, numeric[0]) ? 1 : 0;
  }
  const followed = leading > 1 && measured(leading).filter(Boolean).length === 3;
  return followed && !holdNormals(rows, numeric.slice(3, 6)) ? leading : 0;
}

/** Guesses the columns of a table with no header from its first rows. Every guess becomes a warning. */
export function columnsByContent(
  rows: Sample,
  fourthIsIntensity: boolean,
  warnings: string[],
): Columns {
  const numeric = [...rows[0].keys()].filter(
    (column) => columnOf(rows, column).length >= (rows.length > 2 ? 2 : 1),
  );
  if (numeric.length < 2) throw new InputError('a point needs at least two columns of numbers');
  const numbered = (columns: number[]): string =>
    `${columns.length > 1 ? 'columns' : 'column'} ${listed(
      columns.map((column) => String(column + 1)),
      8,
    )}`;

  const indices = numeric.splice(0, indexColumns(rows, numeric));
  const position = numeric.splice(0, 3);
  const normalAt = numeric.findIndex(
    (_, at) => at + 3 <= numeric.length && holdNormals(rows, numeric.slice(at, at + 3)),
  );
  const columns: Columns = {
    position,
    normal: normalAt < 0 ? undefined : numeric.splice(normalAt, 3),
  };
  const guesses = indices.length > 0 ? [`${numbered(indices)} as the points' numbers`] : [];
  // Before only two numbers, a column of text may hide a third, as `GOTO/1.5` does.
  if (position.length === 2 && position[0] > 0 && indices.length === 0) {
    guesses.push(`${numbered([position[0] - 1])} as the points' names`);
  }
  const [last] = numeric;
  const labelled = numeric.length === 1 && isWhole(rows, last) && !fourthIsIntensity;
  if (labelled && columnOf(rows, last).every((value) => value >= -1)) {
    columns.label = last;
    guesses.push(`${numbered(numeric)} as the label`);
  }
  const known = [...indices, ...usedColumns(columns), ...(fourthIsIntensity ? numeric : [])];
  const ignored = [...rows[0].keys()].filter(
    (column) => !known.includes(column) && (numeric.includes(column) || column > position[0]),
  );
  if (ignored.length > 0) guesses.push(`${numbered(ignored)} as nothing that is needed`);
  const zMayBeLabel =
    position.length === 3 && isWhole(rows, position[2]) && !isWhole(rows, position[0]);
  if (guesses.length > 0 || zMayBeLabel) {
    const taken = [`${numbered(position)} as ${ROLES.slice(0, position.length).join(', ')}`];
    warnings.push(
      `With no header, the columns are ambiguous. Nfold took ${[...taken, ...guesses].join('; ')}. ` +
        `If that is wrong, add a header such as x,y,${zMayBeLabel ? 'label' : 'z'}, or give --columns.`,
    );
  }
  return columns;
}
