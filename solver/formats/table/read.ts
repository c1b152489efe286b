/** Points as a text table: CSV, XYZ and their relatives. */
import { InputError } from '../../../shared/errors.ts';
import { limits } from '../../../shared/limits.ts';
import type { ScanOptions } from '../../../shared/operations.ts';
import { filledWidth, parseCell } from '../common/cells.ts';
import { usedColumns } from '../common/columns.ts';
import { READING, type ScanFormat } from '../common/format.ts';
import { PointCollector, refuseTooManyPoints } from '../common/point-collector.ts';
import { Tally } from '../common/tally.ts';
import {
  decodeLine,
  endOfLine,
  estimateLines,
  nextLine,
  quoted,
  refuseMissingRows,
  textChunks,
} from '../common/text.ts';
import { unitsInComments } from '../common/unit-comments.ts';
import { scalingOf, type Scaling } from '../common/units.ts';
import { NINES, type HeightMap } from './height-map.ts';
import { plainRowReader, type RowReader } from './plain-row.ts';
import { COMMENT } from './rows.ts';
import { cellsOf, findLayout, isNumber, type TableLayout } from './table-layout.ts';

const SAMPLE_LINES = 1000;
/** The number of rows is only estimated, so a refusal leaves this much room. */
const ESTIMATE_MARGIN = 1.25;
const SUMMARY = /^(grand total|totals?|sum|summe|mean|average|min|max)\b:?$/i;

class TableReader {
  readonly layout: TableLayout;
  readonly points: PointCollector;
  private readonly summaries = new Tally();
  private readonly comments = new Tally();
  private readonly unnamed = new Tally();
  private line = 0;
  private mapRows = 0;
  private readonly options: ScanOptions;
  private readonly scaling: Scaling;
  private readonly used: number[];
  private readonly values: Float64Array;
  private readonly readPlain: RowReader;

  constructor(bytes: Buffer, estimate: number, options: ScanOptions & { extension: string }) {
    const lines: string[] = [];
    let at = 0;
    while (at < bytes.length && lines.length < SAMPLE_LINES) {
      const end = endOfLine(bytes, at);
      lines.push(decodeLine(bytes, at, end));
      at = nextLine(bytes, end);
    }
    if (bytes.subarray(0, 512).filter((byte) => byte < 9).length > 4) {
      throw new InputError('this is a binary file, not a text table of points');
    }
    const layout = findLayout(lines, options);
    refuseTooManyPoints(layout.statedCount ?? 0);
    const expected = estimate * (layout.heightMap?.xs.length ?? 1);
    if (expected > ESTIMATE_MARGIN * limits.points) refuseTooManyPoints(expected);
    const capacity = Math.min(limits.points, Math.ceil(1.02 * expected));
    this.layout = layout;
    this.options = options;
    this.scaling = scalingOf(layout.units, options);
    this.points = new PointCollector(layout.columns, this.scaling, capacity);
    this.used = usedColumns(layout.columns);
    this.values = new Float64Array(Math.max(3, layout.width));
    const wanted = Array.from({ length: layout.width }, (_, column) => this.used.includes(column));
    const isPlain = !layout.keys && !layout.heightMap;
    this.readPlain = isPlain ? plainRowReader(layout.separator, layout.decimal, wanted) : () => -1;
  }

  read(bytes: Buffer): void {
    const { values, points, readPlain, layout } = this;
    for (let at = 0; at < bytes.length;) {
      const isBody = ++this.line > layout.firstRow;
      let end = isBody ? readPlain(bytes, at, values) : -1;
      if (end >= 0) points.add(values, 'line', this.line);
      else {
        end = endOfLine(bytes, at);
        if (isBody) this.readUnusual(decodeLine(bytes, at, end));
      }
      at = nextLine(bytes, end);
    }
  }

  /** What was left out, besides points without coordinates. */
  warnings(): string[] {
    const above = new Tally();
    for (const line of this.layout.skipped) above.add('line', line);
    const lines = ({ count }: Tally): string => (count === 1 ? 'line' : 'lines');
    return [
      ...above.warnings(`${lines(above)} of numbers`, 'taken as a title or header'),
      ...this.comments.warnings(`${lines(this.comments)} of numbers`, 'marked as a comment'),
      ...this.unnamed.warnings(lines(this.unnamed), 'no value there is named as a coordinate'),
      ...this.summaries.warnings(lines(this.summaries), 'a summary, such as a total or mean'),
    ];
  }

  private numberIn(cells: string[], column: number): number {
    const { decimal, suffixes } = this.layout;
    const cell = cells[column] ?? '';
    const value = parseCell(cell, decimal, suffixes[column]);
    if (value !== undefined) return value;
    const hint = /^[-\d.,]+$/.test(cell) ? ` (this file's decimal mark is "${decimal}")` : '';
    throw new InputError(
      `line ${this.line}, column ${column + 1}: ${quoted(cell)} is not a number${hint}`,
    );
  }

  private readHeights(cells: string[], { xs, ys, blank }: HeightMap): void {
    const { values } = this;
    values[1] = ys ? ys.first + this.mapRows++ * ys.step : this.numberIn(cells, 0);
    xs.forEach((x, at) => {
      const column = ys ? at : at + 1;
      const height = this.numberIn(cells, column);
      values[0] = x;
      values[2] = height === blank || NINES.test(cells[column]) ? NaN : height;
      this.points.add(values, 'line', this.line);
    });
  }

  /** A unit that is stated among or below the points comes too late to be applied to them. */
  private refuseOtherUnit(comment: string): void {
    const { options, scaling, line } = this;
    if (options.forceUnit) return;
    const other = unitsInComments([comment], options)?.units.find(
      (unit, axis) => unit && unit.millimetres !== scaling.millimetres[axis],
    );
    if (!other) return;
    throw new InputError(
      `line ${line} states ${other.name}, but the points above it were read in ${scaling.scale.source}; choose with --force-unit`,
    );
  }

  private readUnusual(text: string): void {
    const { layout, line } = this;
    // Files that were joined repeat their byte-order mark and header; DOS ends a file with Ctrl-Z.
    const bare = text.replaceAll('\ufeff', '').replaceAll('\x1a', '');
    if (bare === layout.header) return;
    if (COMMENT.test(bare)) {
      this.refuseOtherUnit(bare);
      const hidden = cellsOf(bare.replace(COMMENT, ''), layout).filter(isNumber);
      if (hidden.length >= 2) this.comments.add('line', line);
      return;
    }
    const cells = cellsOf(bare, layout);
    const filled = filledWidth(cells);
    if (filled === 0) {
      if (layout.keys && /\d/.test(bare)) this.unnamed.add('line', line);
      // A map's row without any height still takes its place.
      else if (cells.length >= layout.width) this.mapRows++;
      return;
    }
    if (filled === 1 && layout.statedCount !== undefined && /^\d+$/.test(cells[0])) {
      layout.statedCount += Number(cells[0]);
      return;
    }
    if (SUMMARY.test(cells[0])) return this.summaries.add('line', line);
    const isFixed = layout.separator === ' ' || layout.heightMap;
    const least = isFixed ? layout.width : Math.max(...this.used) + 1;
    if (filled > layout.width || cells.length < least) {
      const hint =
        layout.separator === ',' && filled > layout.width
          ? '; if commas mark decimals, put semicolons between the columns'
          : '';
      throw new InputError(
        `line ${line}: expected ${layout.width} values, but found ${filled}${hint}`,
      );
    }
    if (layout.heightMap) return this.readHeights(cells, layout.heightMap);
    for (const column of this.used) this.values[column] = this.numberIn(cells, column);
    this.points.add(this.values, 'line', line);
  }
}

export const tableFormat: ScanFormat = {
  extensions: ['.csv', '.tsv', '.xyz', '.xyzn', '.asc', '.txt', '.pts', '.pwn', '.dat', '.ds'],
  async read(file, options) {
    const estimate = await estimateLines(file);
    let reader: TableReader | undefined;
    for await (const chunk of textChunks(file)) {
      if (!reader) {
        reader = new TableReader(chunk.bytes, estimate, options);
        await refuseMissingRows(file, reader.layout.statedCount ?? 0);
      }
      reader.read(chunk.bytes);
      options.progress?.(READING, chunk.fraction);
    }
    if (!reader) throw new InputError('the file is empty');
    const { layout, points } = reader;
    const { statedCount = points.rows, warnings } = layout;
    const counts = `the file states ${statedCount} points, but holds ${points.rows}`;
    if (points.rows < statedCount) throw new InputError(`${counts}; it may be cut short`);
    if (points.rows > statedCount) warnings.push(`All points were read: ${counts}.`);
    const scan = points.finish(layout.heightMap !== undefined);
    return { ...scan, warnings: [...warnings, ...reader.warnings(), ...scan.warnings] };
  },
};
