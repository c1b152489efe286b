/** Works out, from its first lines, how a text table of points is written. */
import { InputError } from '../../../shared/errors.ts';
import type { Unit } from '../../../shared/scan.ts';
import {
  filledWidth,
  parseCell,
  splitCells,
  unitSuffix,
  type DecimalMark,
  type Separator,
} from '../common/cells.ts';
import {
  columnsByContent,
  columnsByName,
  holdNormals,
  roleOf,
  unitInName,
  type Columns,
} from '../common/columns.ts';
import { quoted } from '../common/text.ts';

export interface TableLayout {
  separator: Separator;
  decimal: DecimalMark;
  /** The index of the first line of points. */
  firstRow: number;
  width: number;
  header?: string;
  columns: Columns;
  unit?: Unit;
  /** The number of points, where a line above them holds only that. */
  statedCount?: number;
  warnings: string[];
}

export const COMMENT = /^\s*"?(#(?!n\/a)|\/\/|%|!|```|[-=_*+|;,\s]{3,}$)/i;

function isNumber(cell: string): boolean {
  const unit = unitSuffix(cell);
  return (
    /\d|nan|inf/i.test(cell) &&
    (parseCell(cell, '.', unit) ?? parseCell(cell, ',', unit)) !== undefined
  );
}

function findSeparator(lines: string[]): Separator {
  const scores = ([';', '|', '\t', ' ', ','] as const).map((separator) => {
    let score = 0;
    for (const line of lines) {
      const cells = splitCells(line, separator).filter(Boolean);
      const numbers = cells.filter(isNumber).length;
      // These two never occur inside a number, so text in other cells does not count against them.
      if (numbers >= 2) score += ';|'.includes(separator) ? 1 : numbers / cells.length;
    }
    return { separator, score };
  });
  return scores.reduce((best, other) => (other.score > best.score ? other : best)).separator;
}

function findDecimalMark(cells: string[], warnings: string[]): DecimalMark {
  const marked = cells.filter((cell) => /[.,]/.test(cell) && isNumber(cell));
  const certain = marked.filter((cell) => !/^[+-]?[1-9]\d{0,2}([.,]\d{3})$/.test(cell));
  const voters = certain.length > 0 ? certain : marked;
  const commas = voters.filter((cell) => parseCell(cell, '.', unitSuffix(cell)) === undefined);
  if (2 * commas.length <= voters.length) return '.';
  if (certain.length === 0)
    warnings.push(`The comma in ${quoted(commas[0])} was taken as a decimal comma.`);
  return ',';
}

/** The names in a line that names a coordinate. A header is not always split like its rows. */
function headerNames(line: string, separator: Separator): string[] | undefined {
  const bare = line.replace(/^\s*(#+|\/\/|%)\s*((columns|fields):?\s)?/i, '');
  for (const split of [separator, ',', ';', ' '] as const) {
    const names = splitCells(split === ' ' ? bare.replace(/\s+([([])/g, '$1') : bare, split);
    const axes = names.map(roleOf).filter((role) => /^[xyz]$/.test(role));
    const enough = split === separator && separator !== ' ' && bare === line ? 1 : 2;
    if (names.length > 1 && axes.length >= enough && !names.some(isNumber)) return names;
  }
  return undefined;
}

function mostCommon(values: number[]): number {
  const groups = [...Map.groupBy(values, (value) => value).values()];
  return groups.reduce((best, group) => (group.length > best.length ? group : best))[0];
}

function statedUnit(units: (Unit | undefined)[]): Unit | undefined {
  const stated = [...new Set(units.filter(Boolean))];
  if (stated.length > 1) throw new InputError(`the coordinates mix units: ${stated.join(' and ')}`);
  return stated[0];
}

export function findLayout(lines: string[], fourthIsIntensity: boolean): TableLayout {
  const warnings: string[] = [];
  const content = lines.filter((line) => line.trim() && !COMMENT.test(line));
  const separator = findSeparator(content.slice(-100));
  const table = lines.map((line) => (COMMENT.test(line) ? [] : splitCells(line, separator)));
  const isRow = table.map((cells) => cells.filter(isNumber).length >= 2);
  if (!isRow.includes(true)) {
    throw new InputError('the file holds no points: no line has two or more numbers');
  }
  const usualWidth = mostCommon(table.filter((_, line) => isRow[line]).map(filledWidth));

  // Lines of metadata may hold numbers too, so the header is sought up to a run of real rows.
  const isFull = (line: number): boolean => isRow[line] && filledWidth(table[line]) === usualWidth;
  const run = lines.findIndex((_, line) => [0, 1, 2, 3, 4].every((next) => isFull(line + next)));
  const above = lines.slice(0, run < 0 ? isRow.lastIndexOf(true) : run);
  const headers = above.map((line) => headerNames(line, separator));
  const lastHeader = headers.findLastIndex(Boolean);
  const headerLine = lastHeader < 0 ? -1 : lines.indexOf(lines[lastHeader]);
  const names = headers[headerLine];
  const leadsWithNumber = isNumber(table[isRow.lastIndexOf(true)][0]);
  const firstRow = table.findIndex((cells, line) =>
    names
      ? line > headerLine && cells.some(isNumber) && filledWidth(cells) > 1
      : isRow[line] && (isNumber(cells[0]) || (!leadsWithNumber && isFull(line))),
  );
  if (firstRow < 0) throw new InputError('the file holds no points');
  const rows = table.filter((_, line) => line >= firstRow && isRow[line]);
  const decimal = findDecimalMark(rows.flat(), warnings);
  const width = names
    ? Math.max(filledWidth(names), separator === ',' ? 0 : usualWidth)
    : usualWidth;
  const values = rows.map((cells) =>
    Array.from({ length: width }, (_, column) =>
      parseCell(cells[column] ?? '', decimal, unitSuffix(cells[column] ?? '')),
    ),
  );

  if (names && separator === ' ' && usualWidth > names.length) {
    throw new InputError(
      `line ${headerLine + 1} names ${names.length} columns, but the rows have ${usualWidth}`,
    );
  }
  if (
    !names &&
    separator === ',' &&
    width >= 4 &&
    rows.every((cells) => cells.every((cell) => /^-?\d*$/.test(cell))) &&
    rows.flat().some((cell) => /^(-0$|0\d)/.test(cell))
  ) {
    throw new InputError(
      'commas seem to mark both decimals and columns; save it with semicolons between the columns',
    );
  }
  const columns = names
    ? columnsByName(names, 'column')
    : columnsByContent(values, fourthIsIntensity, warnings);
  if (
    names &&
    columns.normal &&
    roleOf(names[columns.normal[0]]) === 'i' &&
    !holdNormals(values, columns.normal)
  ) {
    columns.normal = undefined;
  }

  if (names && columns.position.length === 2) {
    const next = Math.max(...columns.position) + 1;
    const isMeasured = values.some((row) => (row[next] ?? 0) % 1);
    if (isMeasured && !usedColumns(columns).includes(next) && names[next] !== 'deviation') {
      warnings.push(
        `No column is named z, so the scan is 2D, and ${quoted(names[next] ?? '')} was ignored.`,
      );
    }
  }

  const unitRows = names ? [names, ...table.slice(headerLine + 1, firstRow)] : [];
  const unit = statedUnit(
    columns.position.flatMap((column) => [
      ...unitRows.map((cells) => unitInName(cells[column] ?? '')),
      ...rows.map((cells) => unitSuffix(cells[column] ?? '')),
    ]),
  );
  const count = lines.slice(0, firstRow).findLast((line) => /^\s*\d+[\s,;]*$/.test(line));
  return {
    separator,
    decimal,
    firstRow,
    // Spaces inside a name make a header look wider than it is.
    width:
      separator === ' '
        ? Math.max(usualWidth, ...usedColumns(columns).map((column) => column + 1))
        : width,
    header: lines[headerLine],
    columns,
    unit,
    statedCount: count === undefined ? undefined : parseInt(count),
    warnings,
  };
}

export function usedColumns({ position, normal = [], label }: Columns): number[] {
  return [...position, ...normal, ...(label === undefined ? [] : [label])];
}
