/** The body of a file whose header declares its rows, as text or binary: PLY and PCD. */
import { InputError } from '../../../shared/errors.ts';
import type { Progress } from '../../../shared/progress.ts';
import type { InputFile } from './file.ts';
import { READING } from './format.ts';
import { quoted, refuseMissingRows } from './text.ts';
import { readLines } from './words.ts';

export interface Scalar {
  bytes: number;
  read(view: DataView, at: number, littleEndian: boolean): number;
}

export const scalars = new Map<string, Scalar>([
  ['int8', { bytes: 1, read: (view, at) => view.getInt8(at) }],
  ['uint8', { bytes: 1, read: (view, at) => view.getUint8(at) }],
  ['int16', { bytes: 2, read: (view, at, little) => view.getInt16(at, little) }],
  ['uint16', { bytes: 2, read: (view, at, little) => view.getUint16(at, little) }],
  ['int32', { bytes: 4, read: (view, at, little) => view.getInt32(at, little) }],
  ['uint32', { bytes: 4, read: (view, at, little) => view.getUint32(at, little) }],
  ['int64', { bytes: 8, read: (view, at, little) => Number(view.getBigInt64(at, little)) }],
  ['uint64', { bytes: 8, read: (view, at, little) => Number(view.getBigUint64(at, little)) }],
  ['float32', { bytes: 4, read: (view, at, little) => view.getFloat32(at, little) }],
  ['float64', { bytes: 8, read: (view, at, little) => view.getFloat64(at, little) }],
]);

export interface Property {
  name: string;
  type: Scalar;
  /** The type of a list's length. */
  list?: Scalar;
  /** Receives each row's list, if this is a face's list of vertices. Other lists are skipped. */
  corners?: number[];
}

export interface RecordSet {
  name: string;
  count: number;
  properties: Property[];
  /** Takes each row, a value a property. `place` and `number` name the row: line 12. */
  take?(values: Float64Array, place: string, number: number): void;
}

const CHUNK_BYTES = 2 ** 22;
/** So many faces may have fewer than three corners before a file seems too short for them. */
const DEGENERATE_FACES = 1000;

function cutShort({ name, count }: RecordSet, found: string): InputError {
  return new InputError(
    `the file is cut short: its header states ${count} ${quoted(name)} rows, but ${found}`,
  );
}

/** Refuses a header that states more than `bytes` have room for, before memory is taken. */
export function checkRoom(sets: RecordSet[], bytes: number, isText: boolean): void {
  const size = (type: Scalar): number => (isText ? 2 : type.bytes);
  let room = isText ? bytes + 1 : bytes;
  for (const set of sets) {
    for (const { type, list, corners } of set.properties) {
      room -= set.count * size(list ?? type);
      if (corners) room -= Math.max(0, set.count - DEGENERATE_FACES) * 3 * size(type);
    }
    if (!(room >= 0)) throw cutShort(set, `its ${bytes} bytes of data cannot hold them`);
  }
}

export async function readTextRecords(
  file: InputFile,
  headerLines: number,
  allSets: RecordSet[],
  progress?: Progress,
): Promise<void> {
  const sets = allSets.filter(({ count, properties }) => count > 0 && properties.length > 0);
  const values = new Float64Array(
    sets.reduce((widest, { properties }) => Math.max(widest, properties.length), 0),
  );
  await refuseMissingRows(
    file,
    sets.reduce((sum, { count }) => sum + count, 0),
  );
  let current = 0;
  let row = 0;
  await readLines(file, progress, (words) => {
    if (words.line <= headerLines) return;
    if (current === sets.length) {
      if (!/^[-+.\d]/.test(words.word())) return;
      throw words.fault('the file holds more rows than its header states');
    }
    const set = sets[current];
    if (set.take) {
      for (let column = 0; column < set.properties.length; column++) {
        const { list, corners } = set.properties[column];
        values[column] = list ? words.count() : words.number();
        if (!list) continue;
        for (let item = 0; item < values[column]; item++) {
          const value = words.number();
          if (corners) corners[item] = value;
        }
        if (corners) corners.length = values[column];
      }
      if (words.hasMore()) {
        throw words.fault(`more values than the header states for a ${quoted(set.name)} row`);
      }
      set.take(values, 'line', words.line);
    }
    if (++row === set.count) [current, row] = [current + 1, 0];
  });
  if (current < sets.length) throw cutShort(sets[current], `it holds ${row}`);
}

/** Reads one row, and returns where it ends, or -1 if it runs past the view. */
function readBinaryRow(
  view: DataView,
  at: number,
  properties: Property[],
  little: boolean,
  values: Float64Array,
): number {
  const size = view.byteLength;
  for (let column = 0; column < properties.length; column++) {
    const { type, list, corners } = properties[column];
    const first = list ?? type;
    if (at + first.bytes > size) return -1;
    const value = first.read(view, at, little);
    values[column] = value;
    at += first.bytes;
    if (!list) continue;
    if (value >>> 0 !== value) throw new InputError(`damaged data: a list has length ${value}`);
    if (at + value * type.bytes > size) return -1;
    if (corners) {
      for (let item = 0; item < value; item++) {
        corners[item] = type.read(view, at + item * type.bytes, little);
      }
      if (corners.length !== value) corners.length = value;
    }
    at += value * type.bytes;
  }
  return at;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Reads every set of rows, and returns where the data end. */
export async function readBinaryRecords(
  file: InputFile,
  position: number,
  sets: RecordSet[],
  littleEndian: boolean,
  progress?: Progress,
): Promise<number> {
  for (const set of sets.filter(({ properties }) => properties.length > 0)) {
    const values = new Float64Array(set.properties.length);
    for (let row = 0; row < set.count;) {
      const view = viewOf(await file.read(position, CHUNK_BYTES));
      let at = 0;
      for (; row < set.count; row++) {
        const end = readBinaryRow(view, at, set.properties, littleEndian, values);
        if (end < 0) break;
        set.take?.(values, set.name, row + 1);
        at = end;
      }
      if (at === 0) throw cutShort(set, `it holds ${row}`);
      position += at;
      progress?.(READING, position / file.size);
    }
  }
  return position;
}
