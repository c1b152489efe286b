/** A DXF file, text or binary, as records: a type, and the group codes and values after it. */
import { InputError } from '../../../shared/errors.ts';
import { decodeText, quoted } from '../common/text.ts';

export type Group = [code: number, value: string | number];

export interface DxfRecord {
  /** The record's type, in upper case. */
  type: string;
  groups: Group[];
  /** Where it is in the file, for messages: "line 12" or "byte 340". */
  place: string;
}

type Placed = [...Group, place: number];

const BINARY_MARK = 'AutoCAD Binary DXF\r\n\x1a\0';
const COMMENT = 999;

/** The last group code of each range, and how many bytes its value takes in a binary file. */
// prettier-ignore
const BINARY_TYPES: [last: number, type: 'text' | 'double' | 'chunk' | 1 | 2 | 4 | 8][] = [
  [9, 'text'], [59, 'double'], [79, 2], [99, 4], [109, 'text'], [149, 'double'], [169, 8], [179, 2],
  [239, 'double'], [289, 2], [299, 1], [309, 'text'], [319, 'chunk'], [369, 'text'], [389, 2],
  [399, 'text'], [409, 2], [419, 'text'], [429, 4], [439, 'text'], [459, 4], [469, 'double'],
  [1003, 'text'], [1004, 'chunk'], [1009, 'text'], [1059, 'double'], [1070, 2], [1071, 4],
];

function* binaryGroups(bytes: Buffer): Iterable<Placed> {
  let at = BINARY_MARK.length;
  // Up to release 12 a group code is one byte; the first code is 0, and its value starts with "S".
  const narrow = bytes[at + 1] !== 0;
  const take = (length: number): number => {
    if (length < 0 || at + length > bytes.length) throw new InputError('the file is cut short');
    return (at += length) - length;
  };
  while (at < bytes.length) {
    const place = at;
    let code = narrow ? bytes[take(1)] : 255;
    if (code === 255) code = bytes.readUInt16LE(take(2));
    const type = BINARY_TYPES.find(([last]) => code <= last)?.[1];
    if (type === undefined) throw new InputError(`byte ${place}: ${code} is not a group code`);
    if (type === 'text') {
      const start = take(bytes.indexOf(0, at) - at);
      yield [code, bytes.toString('latin1', start, take(1)), place];
    } else if (type === 'double') yield [code, bytes.readDoubleLE(take(8)), place];
    else if (type === 'chunk') take(bytes[take(1)]);
    else yield [code, bytes.readIntLE(take(type), Math.min(type, 4)), place];
  }
}

function* textGroups(bytes: Buffer): Iterable<Placed> {
  const lines = decodeText(bytes).split(/\r\n|\r|\n/);
  for (let at = 0; at < lines.length; at++) {
    const code = lines[at].trim();
    if (code === '') continue;
    if (!/^-?\d{1,4}$/.test(code)) {
      throw new InputError(`line ${at + 1}: expected a DXF group code, not ${quoted(code)}`);
    }
    const place = ++at;
    const value = (lines[at] ?? '').trim();
    // // Only a text may be empty. Anywhere else an empty line is a fault.
    if (value === '' && (Number(code) === 0 || (Number(code) >= 10 && Number(code) < 100))) {
      if (at < lines.length - 1) throw new InputError(`line ${at + 1}: group ${code} has no value`);
    }
    yield [Number(code), value, place];
  }
}

export function readRecords(bytes: Buffer): DxfRecord[] {
  if (bytes.toString('latin1', 0, 4) === 'AC10') {
    throw new InputError('this is a DWG drawing; save it as DXF');
  }
  const binary = bytes.toString('latin1', 0, BINARY_MARK.length) === BINARY_MARK;
  const records: DxfRecord[] = [];
  for (const [code, value, place] of binary ? binaryGroups(bytes) : textGroups(bytes)) {
    if (code === COMMENT) continue;
    if (code !== 0) {
      records.at(-1)?.groups.push([code, value]);
      continue;
    }
    const type = String(value).toUpperCase();
    if (type === 'EOF') return records;
    records.push({ type, groups: [], place: `${binary ? 'byte' : 'line'} ${place}` });
  }
  const complete = records.some(
    (record) => record.type === 'SECTION' && textOf(record, 2) === 'ENTITIES',
  );
  if (complete && records.at(-1)?.type === 'ENDSEC') return records;
  throw new InputError(records.length > 0 ? 'the file is cut short' : 'this is not a DXF drawing');
}

/** A group's text in upper case, since DXF's names ignore case. */
export function textOf({ groups }: DxfRecord, code: number): string {
  return String(groups.find((group) => group[0] === code)?.[1] ?? '').toUpperCase();
}

/** A group's value as a number. Programs that follow their user's locale write a decimal comma. */
export function toNumber({ type, place }: DxfRecord, [code, value]: Group): number {
  const number = typeof value === 'number' ? value : Number(value.replace(',', '.') || NaN);
  if (Math.abs(number) < 1e15) return number;
  throw new InputError(
    `${place}: group ${code} of the ${type} is ${quoted(String(value))}, not a usable number`,
  );
}

/** The number in a record's group. Without a fallback, the group must be there. */
export function numberOf(record: DxfRecord, code: number, fallback?: number): number {
  const group = record.groups.find((each) => each[0] === code);
  if (group) return toNumber(record, group);
  if (fallback !== undefined) return fallback;
  throw new InputError(`${record.place}: the ${record.type} lacks its group ${code}`);
}
