/** Works out, from its first lines, how a text table of points is written. */
import { InputError } from '../../../shared/errors.ts';
import type { ScanOptions } from '../../../shared/operations.ts';
import {
  filledWidth,
  parseCell,
  splitCells,
  unitSuffix,
  type DecimalMark,
  type Separator,
} from '../common/cells.ts';
import {
  columnsByName,
  roleOf,
  unitsInNames,
  usedColumns,
  type Columns,
} from '../common/columns.ts';
import { quoted } from '../common/text.ts';
import { unitsInComments } from '../common/unit-comments.ts';
import { joinUnits, unitOf, type LengthUnit, type StatedUnits } from '../common/units.ts';
import {
  columnsByContent,
  countsUp,
  givenColumns,
  holdNormals,
  type Sample,
} from './choose-columns.ts';
import { findHeightMap, type HeightMap } from './height-map.ts';
import { COMMENT, namedValues, splitRow } from './rows.ts';

export interface TableLayout {
  separator: Separator;
  decimal: DecimalMark;
  /** The index of the first line of points. */
  firstRow: number;
  width: number;
  header?: string;
  /** The name of each column, where every value follows its name, as in `X=1.5`. */
  keys?: string[];
  columns: Columns;
  heightMap?: HeightMap;
  units?: StatedUnits;
  /** The unit that each column's values may end in. */
  suffixes: (LengthUnit | undefined)[];
  /** The lines above the points that hold as many numbers as a point, counted from 1. */
  skipped: number[];
  /** The number of points, where a line above them holds only that. */
  statedCount?: number;
  warnings: string[];
}

/** PC-DMIS starts its files with this line. They are in inches unless it says otherwise. */
const PC_DMIS = /^\W*XYZIJK\b(\W*METRIC)?/i;

export function isNumber(cell: string): boolean {
  const unit = unitSuffix(cell);
  return (
    /[\d０-９]|nan|inf/i.test(cell) &&
    (parseCell(cell, '.', unit) ?? parseCell(cell, ',', unit)) !== undefined
  );
}

function findSeparator(lines: string[]): Separator {
  const scores = ([';', '|', '\t', ' ', ','] as const).map((separator) => {
    let score = 0;
    for (const line of lines) {
      const cells = splitRow(line, separator).filter(Boolean);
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

/** A table's first lines as cells. */
interface Grid extends Pick<TableLayout, 'separator' | 'keys'> {
  cells: string[][];
  /** Whether each line holds two or more numbers. */
  isRow: boolean[];
}

function gridOf(lines: string[]): Grid {
  const content = lines.filter((line) => line.trim() && !COMMENT.test(line)).slice(-100);
  const named = content.map(namedValues).filter((values) => {
    const axes = [...values].filter(
      ([key, value]) => /^[xy]$/.test(roleOf(key)) && isNumber(value),
    );
    return axes.length === 2;
  });
  const separator = findSeparator(content);
  const plain = content.filter((line) => splitRow(line, separator).filter(isNumber).length >= 2);
  const keyed = named.length > 0 && 2 * named.length >= plain.length;
  const keys = keyed ? [...new Set(named.flatMap((values) => [...values.keys()]))] : undefined;
  const cells = lines.map((line) => (COMMENT.test(line) ? [] : cellsOf(line, { separator, keys })));
  return { separator, keys, cells, isRow: cells.map((row) => row.filter(isNumber).length >= 2) };
}

export function cellsOf(line: string, layout: Pick<TableLayout, 'separator' | 'keys'>): string[] {
  if (!layout.keys) return splitRow(line, layout.separator);
  const values = namedValues(line);
  return layout.keys.map((key) => values.get(key) ?? '');
}

/** The line that names the columns. Metadata may hold numbers too, so it is sought up to a run of real rows. */
function findHeader(
  lines: string[],
  { separator, isRow }: Grid,
  isFull: (line: number) => boolean,
): { line: number; names?: string[] } {
  const run = lines.findIndex((_, line) => [0, 1, 2, 3, 4].every((next) => isFull(line + next)));
  const above = lines.slice(0, run < 0 ? isRow.lastIndexOf(true) : run);
  const headers = above.map((line) => headerNames(line, separator));
  const last = headers.findLastIndex(Boolean);
  const line = last < 0 ? -1 : lines.indexOf(lines[last]);
  return { line, names: headers[line] };
}

function refuseDoubleCommas(rows: string[][]): void {
  if (!rows.every((cells) => cells.every((cell) => /^-?\d*$/.test(cell)))) return;
  if (!rows.flat().some((cell) => /^(-0$|0\d)/.test(cell))) return;
  throw new InputError(
    'commas seem to mark both decimals and columns; save it with semicolons between the columns',
  );
}

function namedColumns(names: string[], values: Sample, warnings: string[]): Columns {
  const columns = columnsByName(names, 'column');
  const { normal, position } = columns;
  if (normal && roleOf(names[normal[0]]) === 'i' && !holdNormals(values, normal)) {
    columns.normal = undefined;
  }
  const next = Math.max(...position) + 1;
  const isMeasured = position.length === 2 && values.some((row) => (row[next] ?? 0) % 1);
  if (isMeasured && !usedColumns(columns).includes(next) && names[next] !== 'deviation') {
    warnings.push(
      `No column is named z, so the scan is 2D, and ${quoted(names[next] ?? '')} was ignored. If it is z, give --columns.`,
    );
  }
  return columns;
}

/** The unit that a column's values end in. */
function suffixOf(rows: string[][], column: number): LengthUnit | undefined {
  const units = [...new Set(rows.flatMap((cells) => unitSuffix(cells[column] ?? '') ?? []))];
  if (units.length < 2) return units[0];
  throw new InputError(`column ${column + 1} mixes ${units[0].name} and ${units[1].name}`);
}

/** The units in the lines above the points: in words, in the columns' names, or in a row under those. */
function unitsAbove(
  comments: string[],
  nameRows: string[][],
  columns: Columns,
  options: ScanOptions,
): StatedUnits | undefined {
  const dialect = comments.map((line) => PC_DMIS.exec(line)).find(Boolean);
  if (dialect) return { units: [unitOf(dialect[1] ? 'mm' : 'in')], source: 'the line XYZIJK' };
  return nameRows.reduce(
    (sum, names) => joinUnits(unitsInNames(names, columns), sum, options),
    unitsInComments(comments, options),
  );
}

export function findLayout(
  lines: string[],
  options: ScanOptions & { extension: string },
): TableLayout {
  const warnings: string[] = [];
  const grid = gridOf(lines);
  const { separator, keys, cells: table, isRow } = grid;
  if (!isRow.includes(true)) {
    throw new InputError('the file holds no points: no line has two or more numbers');
  }
  const usualWidth = mostCommon(table.filter((_, line) => isRow[line]).map(filledWidth));
  const isFull = (line: number): boolean => isRow[line] && filledWidth(table[line]) === usualWidth;
  const header = keys ? { line: -1, names: keys } : findHeader(lines, grid, isFull);
  let { names } = header;
  const startsAsPoint = ([first]: string[]): boolean =>
    isNumber(first) || (first !== '' && Number.isNaN(parseCell(first, '.')));
  const leadsWithNumber = isNumber(table[isRow.lastIndexOf(true)][0]);
  let firstRow = table.findIndex((cells, line) =>
    names
      ? line > header.line && cells.some(isNumber) && filledWidth(cells) > 1
      : isRow[line] && (startsAsPoint(cells) || (!leadsWithNumber && isFull(line))),
  );
  if (firstRow < 0) throw new InputError('the file holds no points');
  const rowsFrom = (first: number): string[][] =>
    table.filter((_, line) => line >= first && isRow[line]);
  const decimal = findDecimalMark(rowsFrom(firstRow).flat(), warnings);
  const parse = (cell = ''): number | undefined => parseCell(cell, decimal, unitSuffix(cell));
  const layout = { separator, decimal, keys, warnings };

  const top = isRow.findIndex((row, line) => row && filledWidth(table[line]) >= usualWidth - 1);
  const isPcDmis = lines.slice(0, firstRow).some((line) => PC_DMIS.test(line));
  if (!names && !options.columns && !isPcDmis) {
    const sample = rowsFrom(top).map((cells) => cells.slice(0, usualWidth).map(parse));
    const heightMap = findHeightMap(sample, lines.slice(0, top), options.voxel);
    if (heightMap) {
      warnings.push(heightMap.warning);
      return {
        ...layout,
        firstRow: top + Number(heightMap.headed),
        width: usualWidth,
        columns: { position: [0, 1, 2] },
        heightMap,
        units: unitsInComments([...lines.slice(0, top), table[top][0]], options),
        suffixes: [],
        skipped: [],
      };
    }
  }

  // A data frame without names for its columns is saved with their numbers in their place.
  const numbering = table[firstRow].filter(Boolean).every((cell, at) => cell === String(at));
  const next = rowsFrom(firstRow + 1).slice(0, 3);
  const isMeasured = next.length > 2 && next.every((cells) => /[.,]/.test(cells.join('')));
  if (!names && numbering && isMeasured) firstRow++;
  const rows = rowsFrom(firstRow);
  const valuesOf = (width: number): Sample =>
    rows.map((cells) => Array.from({ length: width }, (_, column) => parse(cells[column])));
  // R gives no name to the column of row numbers that it writes first.
  if (names && filledWidth(names) === usualWidth - 1 && countsUp(valuesOf(1), 0)) {
    names = ['', ...names];
  }
  const width = names
    ? Math.max(filledWidth(names), separator === ',' ? 0 : usualWidth)
    : usualWidth;
  if (names && !keys && !options.columns && separator !== ',' && usualWidth > names.length) {
    const counts = `line ${header.line + 1} names ${names.length} columns, but the rows have ${usualWidth}`;
    if (separator === ' ') throw new InputError(`${counts}; choose among them with --columns`);
    warnings.push(`The columns are ambiguous: ${counts}. The first were taken; see --columns.`);
  }
  if (!names && separator === ',' && width >= 4) refuseDoubleCommas(rows);
  const columns = options.columns
    ? givenColumns(options.columns, names ?? table[firstRow - 1] ?? [], width)
    : names
      ? namedColumns(names, valuesOf(width), warnings)
      : columnsByContent(valuesOf(width), isPcDmis || options.extension === '.pts', warnings);

  const above = lines.slice(0, firstRow);
  const unitRows = keys ? [] : table.slice(header.line + 1, firstRow);
  const nameRows = names ? [names, ...unitRows] : [];
  const comments = above.filter(
    (line, at) => at !== header.line && (!names || at < header.line || keys || COMMENT.test(line)),
  );
  const suffixes = Array.from({ length: width }, (_, column) =>
    columns.position.includes(column) ? suffixOf(rows, column) : undefined,
  );
  const ending = columns.position.map((column) => suffixes[column]);
  const count = above.findLast((line) => /^\s*\d+[\s,;]*$/.test(line));
  return {
    ...layout,
    firstRow,
    // Spaces inside a name make a header look wider than it is.
    width:
      separator === ' ' && !keys
        ? Math.max(usualWidth, ...usedColumns(columns).map((column) => column + 1))
        : width,
    header: lines[header.line],
    columns,
    units: joinUnits(
      { units: new Set(ending).size === 1 ? [ending[0]] : ending, source: 'the values' },
      unitsAbove(comments, nameRows, columns, options),
      options,
    ),
    suffixes,
    skipped: above.flatMap((_, line) => (line > header.line && isFull(line) ? line + 1 : [])),
    statedCount: count === undefined ? undefined : parseInt(count),
  };
}
