/** Points as a text table: CSV, XYZ and their relatives. */
import { InputError } from '../../../shared/errors.ts';
import { limits } from '../../../shared/limits.ts';
import type { Unit } from '../../../shared/scan.ts';
import { filledWidth, parseCell, splitCells } from '../common/cells.ts';
import { READING, type ScanFormat } from '../common/format.ts';
import { PointCollector, refuseTooManyPoints } from '../common/point-collector.ts';
import {
  decodeLine,
  endOfLine,
  estimateLines,
  nextLine,
  quoted,
  refuseMissingRows,
  textChunks,
} from '../common/text.ts';
import { plainRowReader, type RowReader } from './plain-row.ts';
import { COMMENT, findLayout, usedColumns, type TableLayout } from './table-layout.ts';

const SAMPLE_LINES = 1000;
/** The number of rows is only estimated, so a refusal leaves this much room. */
const ESTIMATE_MARGIN = 1.25;
const SUMMARY = /^(grand total|totals?|sum|summe|mean|average|min|max)\b:?$/i;

class TableReader {
  readonly layout: TableLayout;
  readonly points: PointCollector;
  private line = 0;
  private readonly used: number[];
  private readonly values: Float64Array;
  private readonly readPlain: RowReader;

  constructor(bytes: Buffer, estimate: number, extension: string, unit?: Unit) {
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
    const layout = findLayout(lines, extension === '.pts');
    refuseTooManyPoints(layout.statedCount ?? 0);
    if (estimate > ESTIMATE_MARGIN * limits.points) refuseTooManyPoints(estimate);
    const capacity = Math.min(limits.points, Math.ceil(1.02 * estimate));
    this.layout = layout;
    this.points = new PointCollector(layout.columns, layout.unit ?? unit, capacity);
    this.used = usedColumns(layout.columns);
    this.values = new Float64Array(layout.width);
    const wanted = Array.from(this.values, (_, column) => this.used.includes(column));
    this.readPlain = plainRowReader(layout.separator, layout.decimal, wanted);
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

  private readUnusual(text: string): void {
    const { layout, line } = this;
    // Files that were joined repeat their byte-order mark and header; DOS ends a file with Ctrl-Z.
    const bare = text.replaceAll('\ufeff', '').replaceAll('\x1a', '');
    if (COMMENT.test(bare) || bare === layout.header) return;
    const cells = splitCells(bare.replace(/\s(#(?!n\/a)|\/\/)[^"]*$/i, ''), layout.separator);
    const filled = filledWidth(cells);
    if (filled === 0) return;
    if (filled === 1 && layout.statedCount !== undefined && /^\d+$/.test(cells[0])) {
      layout.statedCount += Number(cells[0]);
      return;
    }
    if (SUMMARY.test(cells[0])) {
      layout.warnings.push(`Line ${line} (${quoted(cells[0])}) is a summary, and was left out.`);
      return;
    }
    const least = layout.separator === ' ' ? layout.width : Math.max(...this.used) + 1;
    if (filled > layout.width || cells.length < least) {
      const hint =
        layout.separator === ',' && filled > layout.width
          ? '; if commas mark decimals, put semicolons between the columns'
          : '';
      throw new InputError(
        `line ${line}: expected ${layout.width} values, but found ${filled}${hint}`,
      );
    }
    for (const column of this.used) {
      const value = parseCell(cells[column], layout.decimal, layout.unit);
      if (value === undefined) {
        const hint = /^[-\d.,]+$/.test(cells[column])
          ? ` (this file's decimal mark is "${layout.decimal}")`
          : '';
        throw new InputError(
          `line ${line}, column ${column + 1}: ${quoted(cells[column])} is not a number${hint}`,
        );
      }
      this.values[column] = value;
    }
    this.points.add(this.values, 'line', line);
  }
}

export const tableFormat: ScanFormat = {
  extensions: ['.csv', '.tsv', '.xyz', '.xyzn', '.asc', '.txt', '.pts', '.pwn', '.dat', '.ds'],
  async read(file, { extension, unit, progress }) {
    const estimate = await estimateLines(file);
    let reader: TableReader | undefined;
    for await (const chunk of textChunks(file)) {
      if (!reader) {
        reader = new TableReader(chunk.bytes, estimate, extension, unit);
        await refuseMissingRows(file, reader.layout.statedCount ?? 0);
      }
      reader.read(chunk.bytes);
      progress?.(READING, chunk.fraction);
    }
    if (!reader) throw new InputError('the file is empty');
    const { layout, points } = reader;
    const { statedCount = points.rows, warnings } = layout;
    const counts = `the file states ${statedCount} points, but holds ${points.rows}`;
    if (points.rows < statedCount) throw new InputError(`${counts}; it may be cut short`);
    if (points.rows > statedCount) warnings.push(`All points were read: ${counts}.`);
    if (unit && layout.unit && unit !== layout.unit) {
      warnings.push(`The file states its unit, ${layout.unit}, so ${unit} was not used.`);
    }
    const scan = points.finish();
    return { ...scan, warnings: [...warnings, ...scan.warnings] };
  },
};
