/** Writes every point in input order, with enough digits to read back the very same numbers. */
import { pointCount, type Cloud, type Labels } from '../../shared/cloud.ts';
import type { Scan } from '../../shared/scan.ts';

export type PointFormat = 'csv' | 'ply' | 'xyz';

export interface PointFields {
  labels?: Labels;
  /** Each point's signed deviation in mm, or NaN if it has none. */
  deviations?: Float64Array | Float32Array;
  /** Each point's signed distance from a nominal, in mm. */
  nominalDeviations?: Float64Array;
}

interface Column {
  name: string;
  type: 'double' | 'float' | 'int';
  /** Point i has `values[i * stride + offset]`. */
  values: ArrayLike<number>;
  stride: number;
  offset: number;
}

const CHUNK_POINTS = 16_384;
const BYTES = { double: 8, float: 4, int: 4 };
const encoder = new TextEncoder();

function columnsOf(cloud: Cloud, axisCount: number, fields: PointFields): Column[] {
  const { labels, deviations, nominalDeviations } = fields;
  const vector = (prefix: string, type: Column['type'], values?: ArrayLike<number>): Column[] =>
    [...'xyz'.slice(0, axisCount)].flatMap((axis, offset) =>
      values ? [{ name: prefix + axis, type, values, stride: 3, offset }] : [],
    );
  const scalar = (name: string, type: Column['type'], values?: ArrayLike<number>): Column[] =>
    values ? [{ name, type, values, stride: 1, offset: 0 }] : [];
  return [
    ...vector('', 'double', cloud.positions),
    ...vector('n', 'float', cloud.normals),
    ...scalar('label', 'int', labels),
    ...scalar('deviation', 'double', deviations),
    ...scalar('nominalDeviation', 'double', nominalDeviations),
  ];
}

function* textRows(columns: Column[], count: number, separator: string): Generator<Uint8Array> {
  for (let first = 0; first < count; first += CHUNK_POINTS) {
    let text = '';
    for (let point = first; point < Math.min(count, first + CHUNK_POINTS); point++) {
      for (let column = 0; column < columns.length; column++) {
        const { type, values, stride, offset } = columns[column];
        const value = values[point * stride + offset];
        // A unit normal in single precision has no more than nine decimals to give.
        text += type === 'float' ? Math.round(value * 1e9) / 1e9 : value;
        text += column === columns.length - 1 ? '\n' : separator;
      }
    }
    yield encoder.encode(text);
  }
}

function writeColumn(
  view: DataView,
  start: number,
  rowBytes: number,
  column: Column,
  first: number,
): void {
  const { type, values, stride, offset } = column;
  const end = view.byteLength;
  let from = first * stride + offset;
  if (type === 'double') {
    for (let at = start; at < end; at += rowBytes, from += stride)
      view.setFloat64(at, values[from], true);
  } else if (type === 'float') {
    for (let at = start; at < end; at += rowBytes, from += stride)
      view.setFloat32(at, values[from], true);
  } else {
    for (let at = start; at < end; at += rowBytes, from += stride)
      view.setInt32(at, values[from], true);
  }
}

function* binaryRows(columns: Column[], count: number): Generator<Uint8Array> {
  const rowBytes = columns.reduce((sum, { type }) => sum + BYTES[type], 0);
  const buffers = [0, 1].map(() => new ArrayBuffer(CHUNK_POINTS * rowBytes));
  for (let first = 0; first < count; first += CHUNK_POINTS) {
    const [buffer] = buffers.reverse();
    const view = new DataView(buffer, 0, Math.min(CHUNK_POINTS, count - first) * rowBytes);
    let start = 0;
    for (const column of columns) {
      writeColumn(view, start, rowBytes, column, first);
      start += BYTES[column.type];
    }
    yield new Uint8Array(buffer, 0, view.byteLength);
  }
}

function vertexElement(columns: Column[], count: number): string[] {
  return [
    `element vertex ${count}`,
    ...columns.map(({ type, name }) => `property ${type} ${name}`),
  ];
}

function plyHeader(lines: string[]): Uint8Array {
  return encoder.encode(
    ['ply', 'format binary_little_endian 1.0', ...lines, 'end_header\n'].join('\n'),
  );
}

/** The start of a binary PLY: its header, which ends with the `later` lines, and its vertices. */
export function* writePlyVertices(
  cloud: Cloud,
  comment: string,
  later: string[],
): Iterable<Uint8Array> {
  const [columns, count] = [columnsOf(cloud, 3, {}), pointCount(cloud)];
  yield plyHeader([`comment ${comment}`, ...vertexElement(columns, count), ...later]);
  yield* binaryRows(columns, count);
}

/**
 * A chunk's memory may be used again by the next but one. With `pieces`, their points are written in
 * place of the cloud's. XYZ has no header to name further columns, so it holds no `fields`.
 */
export function* writePoints(
  format: PointFormat,
  cloud: Cloud,
  fields: PointFields = {},
  pieces?: Scan['pieces'],
): Iterable<Uint8Array> {
  const columnsFor = (piece: Cloud): Column[] => {
    // Other programs need a z in a PLY, so a 2D scan has zeros there, and a comment that says so.
    if (format !== 'xyz') return columnsOf(piece, format === 'ply' ? 3 : piece.dimension, fields);
    // Without a header, x y nx ny would be read back as x y z and a fourth column.
    const normals = piece.dimension === 3 ? piece.normals : undefined;
    return columnsOf({ ...piece, normals }, piece.dimension, {});
  };
  const columns = columnsFor(cloud);
  if (format === 'csv') yield encoder.encode(`${columns.map(({ name }) => name).join(',')}\n`);
  if (format === 'ply') {
    const comments = cloud.dimension === 2 ? ['comment dimension 2'] : [];
    yield plyHeader([...comments, ...vertexElement(columns, pieces?.count ?? pointCount(cloud))]);
  }
  for (const piece of pieces?.clouds() ?? [cloud]) {
    const [own, count] = [columnsFor(piece), pointCount(piece)];
    yield* format === 'ply'
      ? binaryRows(own, count)
      : textRows(own, count, format === 'csv' ? ',' : ' ');
  }
}
