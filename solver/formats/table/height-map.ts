/** A height map: a table with one z in each cell, whose column gives x and whose row gives y. */
import { InputError } from '../../../shared/errors.ts';
import { median } from '../../../shared/statistics.ts';
import { MOST_CELLS } from '../common/cells.ts';
import { holdNormals, type Sample } from './choose-columns.ts';

export interface HeightMap {
  /** The x of each column of heights. */
  xs: number[];
  /** The first row's y and the step to the next. Absent where each row starts with its y. */
  ys?: { first: number; step: number };
  /** The height that marks a cell without one. */
  blank?: number;
  /** Whether the first row of numbers holds `xs`, and no heights. */
  headed: boolean;
  /** How it was read, for the user. */
  warning: string;
}

/** A list of points has no more columns than this, and a height map no fewer than that. */
const WIDTHS = { list: 16, map: 5 };
/** Neighbouring columns of a map differ by at most this many times what is usual among them. */
const EVENNESS = 4;

/** Instruments mark a cell without a height by a row of nines, such as -99.999 or 99999. */
export const NINES = /^[-+]?(?=[\d.,]{4})(9{4,}|9+[.,]9{3,}|9{3,}[.,]9+)[.,]?0*$/;

function runsOneWay(values: (number | undefined)[]): boolean {
  const steps = values.slice(1).map((value, at) => (value ?? NaN) - (values[at] ?? NaN));
  return steps.length > 0 && steps.every((step) => step * steps[0] > 0);
}

/** The usual difference between two lists of heights. */
function gapBetween(a: Sample[number], b: Sample[number]): number {
  const gaps = a.map((value, at) => Math.abs((value ?? NaN) - (b[at] ?? NaN)));
  return median(gaps.filter(Number.isFinite));
}

/** Whether all columns hold one quantity. Those of a list of points differ far more, or unevenly. */
function holdsHeights(rows: Sample): boolean {
  const width = rows[0]?.length ?? 0;
  if (width > WIDTHS.list) return true;
  if (width < WIDTHS.map || rows.length < WIDTHS.map || holdNormals(rows, [3, 4, 5])) return false;
  const columns = rows[0].map((_, column) => rows.map((row) => row[column]));
  const gaps = columns.slice(1).map((column, at) => gapBetween(column, columns[at]));
  const heights = rows.flat().filter(Number.isFinite) as number[];
  const range = Math.max(...heights) - Math.min(...heights);
  return Math.max(...gaps) <= Math.min(EVENNESS * median(gaps), range / EVENNESS);
}

/** The header of an Esri grid, whose rows run from the greatest y to the least. */
function esriGrid(above: string[], width: number): HeightMap | undefined {
  const field = (name: string): number | undefined => {
    const value = new RegExp(`^\\s*${name}\\s+(\\S+)`, 'im').exec(above.join('\n'))?.[1];
    return value === undefined ? undefined : Number(value.replace(',', '.'));
  };
  const [depth, step] = [field('nrows'), field('cellsize')];
  if (!depth || !step) return undefined;
  if (field('ncols') !== width) {
    throw new InputError(`the header states ${field('ncols')} columns, but the rows have ${width}`);
  }
  const [x, y] = [...'xy'].map(
    (axis) => field(`${axis}llcenter`) ?? (field(`${axis}llcorner`) ?? 0) + step / 2,
  );
  return {
    xs: Array.from({ length: width }, (_, column) => x + column * step),
    ys: { first: y + (depth - 1) * step, step: -step },
    blank: field('nodata_value'),
    headed: false,
    warning: 'The table was read as a height map, on the grid that its header states.',
  };
}

/** `rows` are the table's first rows of numbers, each as long as it is, and `above` the lines before. */
export function findHeightMap(
  rows: Sample,
  above: string[],
  spacing?: number[],
): HeightMap | undefined {
  const [top, ...body] = rows;
  const width = (body[0] ?? top).length;
  if (width >= MOST_CELLS) throw new InputError(`a table may have under ${MOST_CELLS} columns`);
  const stated = esriGrid(above, width);
  if (stated || body.length < 2) return stated;

  const heights = body.map((row) => row.slice(1));
  const xs = top.length === width - 1 ? top : top.slice(1);
  const cornered = xs !== top && Number.isFinite(top[0]);
  // A bare map of a slope also runs one way along its first row and column.
  const standsApart = gapBetween(xs, heights[0]) > EVENNESS * gapBetween(heights[0], heights[1]);
  const hasAxes = xs.length === width - 1 && runsOneWay(xs) && runsOneWay(body.map(([y]) => y));
  const numbersColumns = xs.every((x, column) => x === column);
  const surely = !cornered && !numbersColumns && xs.length > 2;
  if (hasAxes && (surely || ((!cornered || standsApart) && holdsHeights(heights)))) {
    const warning = 'The table was read as a height map: its first row is x, its first column y.';
    return { xs: xs as number[], headed: true, warning };
  }
  if (!holdsHeights(rows)) return undefined;
  const [across, down = across] = spacing ?? [1];
  const spaced = spacing ? '' : ' It states no spacing, so 1 was taken; give it with --voxel.';
  return {
    xs: Array.from({ length: width }, (_, column) => column * across),
    ys: { first: 0, step: down },
    headed: false,
    warning:
      'The table was read as a height map, with x growing along its rows and y down its columns.' +
      `${spaced} If it lists points, give --columns.`,
  };
}
