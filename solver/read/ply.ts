/** PLY, as text or binary. A mesh gives its vertices. */
import { InputError } from '../../shared/errors.ts';
import type { Progress } from '../../shared/progress.ts';
import { millimetresPer } from '../../shared/scan.ts';
import { parseCell, splitCells } from './cells.ts';
import { columnsByName } from './columns.ts';
import type { InputFile } from './file.ts';
import { READING, type ScanFormat } from './format.ts';
import { plainRowReader } from './plain-row.ts';
import { parsePlyHeader, startsAsPly, type PlyElement, type PlyHeader } from './ply-header.ts';
import { PointCollector, refuseTooManyPoints } from './point-collector.ts';
import { decodeLine, endOfLine, nextLine, quoted, textChunks } from './text.ts';

const HEADER_BYTES = 2 ** 18;
const CHUNK_BYTES = 2 ** 22;

function cutShort({ name, count }: PlyElement, found: number): InputError {
  return new InputError(
    `the file is cut short: its header states ${count} of ${quoted(name)}, but it holds ${found}`,
  );
}

function parseRow(
  cells: string[],
  { properties }: PlyElement,
  values: Float64Array,
  line: number,
): void {
  let at = 0;
  properties.forEach(({ list }, column) => {
    const cell = cells[at++] ?? '';
    const value = parseCell(cell, cell.includes('.') ? '.' : ',');
    if (value === undefined) throw new InputError(`line ${line}: ${quoted(cell)} is not a number`);
    values[column] = value;
    if (list) at += value || 0;
  });
  if (at !== cells.length) {
    throw new InputError(`line ${line}: expected ${at} values, but found ${cells.length}`);
  }
}

async function readText(
  file: InputFile,
  header: PlyHeader,
  vertex: PlyElement,
  points: PointCollector,
  progress?: Progress,
): Promise<void> {
  const elements = header.elements.filter(({ count, properties }) => count && properties.length);
  const values = new Float64Array(vertex.properties.length);
  const hasLists = vertex.properties.some(({ list }) => list);
  const readPlain = plainRowReader(
    ' ',
    '.',
    vertex.properties.map(() => true),
  );
  let [line, element, row] = [0, 0, 0];
  for await (const { bytes, fraction } of textChunks(file)) {
    for (let at = 0, end; at < bytes.length; at = nextLine(bytes, end)) {
      const isBody = ++line > header.lines;
      const isVertex = isBody && elements[element] === vertex;
      end = isVertex && !hasLists ? readPlain(bytes, at, values) : -1;
      if (end < 0) {
        end = endOfLine(bytes, at);
        if (!isBody) continue;
        const text = decodeLine(bytes, at, end).trim();
        if (!text || /^(#|comment)/.test(text)) continue;
        if (element === elements.length) {
          if (!/^[-+.\d]/.test(text)) continue;
          throw new InputError(`line ${line}: the file holds more rows than its header states`);
        }
        if (isVertex) parseRow(splitCells(text, ' '), vertex, values, line);
      }
      if (isVertex) points.add(values, 'line', line);
      if (++row === elements[element].count) [element, row] = [element + 1, 0];
    }
    progress?.(READING, fraction);
  }
  if (element < elements.length) throw cutShort(elements[element], row);
}

/** Returns where the row ends, or -1 if it runs past the view. */
function readBinaryRow(
  view: DataView,
  at: number,
  { properties }: PlyElement,
  little: boolean,
  values: Float64Array,
): number {
  const size = view.byteLength;
  for (let column = 0; column < properties.length; column++) {
    const { type, list } = properties[column];
    const first = list ?? type;
    if (at + first.bytes > size) return -1;
    const value = first.read(view, at, little);
    values[column] = value;
    at += first.bytes + (list ? Math.max(0, value) * type.bytes : 0);
  }
  return at <= size ? at : -1;
}

async function readBinary(
  file: InputFile,
  header: PlyHeader,
  vertex: PlyElement,
  points: PointCollector,
  progress?: Progress,
): Promise<void> {
  const little = header.encoding === 'binary_little_endian';
  let position = header.bytes;
  for (const element of header.elements.filter(({ properties }) => properties.length)) {
    const values = new Float64Array(element.properties.length);
    for (let row = 0; row < element.count;) {
      const bytes = await file.read(position, CHUNK_BYTES);
      const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      let at = 0;
      for (; row < element.count; row++) {
        const end = readBinaryRow(view, at, element, little, values);
        if (end < 0) break;
        if (element === vertex) points.add(values, 'vertex', row + 1);
        at = end;
      }
      if (at === 0) throw cutShort(element, row);
      position += at;
      progress?.(READING, position / file.size);
    }
  }
}

/** Refuses a header that states more than the file has room for, before memory is taken. */
function checkRoom(file: InputFile, header: PlyHeader): void {
  let room = file.size + (header.encoding === 'ascii' ? 1 : 0) - header.bytes;
  for (const { name, count, properties } of header.elements) {
    for (const { type, list } of properties) {
      room -= count * (header.encoding === 'ascii' ? 2 : (list ?? type).bytes);
    }
    if (room < 0) {
      throw new InputError(
        `the file is cut short: ${file.size} bytes cannot hold the ${count} of ${quoted(name)} that its header states`,
      );
    }
  }
}

export const plyFormat: ScanFormat = {
  extensions: ['.ply'],
  recognizes: startsAsPly,
  async read(file, { unit, progress }) {
    const header = parsePlyHeader(await file.read(0, HEADER_BYTES));
    const vertex = header.elements.find(({ name }) => name === 'vertex');
    if (!vertex?.count) throw new InputError('the file holds no points: it has no vertices');
    refuseTooManyPoints(vertex.count);
    checkRoom(file, header);
    const names = vertex.properties.map(({ name, list }) => (list ? '' : name));
    const columns = columnsByName(names, 'vertex property');
    if (columns.normal && !/n/i.test(names[columns.normal[0]])) columns.normal = undefined;
    const points = new PointCollector(columns, millimetresPer[unit ?? 'mm'], vertex.count);
    await (header.encoding === 'ascii' ? readText : readBinary)(
      file,
      header,
      vertex,
      points,
      progress,
    );
    const hasFaces = header.elements.some(({ name, count }) => name === 'face' && count > 0);
    return { kind: hasFaces ? 'mesh' : 'points', ...points.finish() };
  },
};
