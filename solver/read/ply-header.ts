import { InputError } from '../../shared/errors.ts';
import { decodeText, quoted } from './text.ts';

export interface PlyScalar {
  bytes: number;
  read(view: DataView, at: number, littleEndian: boolean): number;
}

export interface PlyProperty {
  name: string;
  type: PlyScalar;
  /** The type of a list's length. */
  list?: PlyScalar;
}

export interface PlyElement {
  name: string;
  count: number;
  properties: PlyProperty[];
}

export interface PlyHeader {
  encoding: 'ascii' | 'binary_little_endian' | 'binary_big_endian';
  elements: PlyElement[];
  lines: number;
  /** Where binary data start. */
  bytes: number;
}

const scalars: [string[], PlyScalar][] = [
  [['char', 'int8'], { bytes: 1, read: (view, at) => view.getInt8(at) }],
  [['uchar', 'uint8'], { bytes: 1, read: (view, at) => view.getUint8(at) }],
  [['short', 'int16'], { bytes: 2, read: (view, at, little) => view.getInt16(at, little) }],
  [['ushort', 'uint16'], { bytes: 2, read: (view, at, little) => view.getUint16(at, little) }],
  [['int', 'int32'], { bytes: 4, read: (view, at, little) => view.getInt32(at, little) }],
  [['uint', 'uint32'], { bytes: 4, read: (view, at, little) => view.getUint32(at, little) }],
  [['int64'], { bytes: 8, read: (view, at, little) => Number(view.getBigInt64(at, little)) }],
  [['uint64'], { bytes: 8, read: (view, at, little) => Number(view.getBigUint64(at, little)) }],
  [['float', 'float32'], { bytes: 4, read: (view, at, little) => view.getFloat32(at, little) }],
  [['double', 'float64'], { bytes: 8, read: (view, at, little) => view.getFloat64(at, little) }],
];

export function startsAsPly(head: Buffer): boolean {
  return /^\s*ply\s/i.test(decodeText(head.subarray(0, 16)));
}

export function parsePlyHeader(head: Buffer): PlyHeader {
  if (!startsAsPly(head))
    throw new InputError('this is not a PLY file: it does not start with "ply"');
  const raw = head.toString('latin1');
  const text = raw.slice(0, 4).includes('\0') ? decodeText(head) : raw.replace(/^ï»¿/, '   ');
  // In a header whose lines end in a lone return, a line feed that follows is data.
  const end = (
    /ply[ \t]*\r(?!\n)/i.test(text.slice(0, 16))
      ? /^[ \t]*end_header[ \t]*\r/im
      : /^[ \t]*end_header[ \t]*(\r?\n|\r|$)/im
  ).exec(text);
  if (!end)
    throw new InputError('the PLY header has no end_header line; the file may be cut short');
  const lines = text.slice(0, end.index).split(/\r\n|\r|\n/);
  const elements: PlyElement[] = [];
  let encoding: string | undefined;
  lines.forEach((line, index) => {
    const fault = (cause: string): InputError => new InputError(`line ${index + 1}: ${cause}`);
    const scalar = (name = ''): PlyScalar => {
      const type = scalars.find(([names]) => names.includes(name.toLowerCase()));
      if (!type) throw fault(`${quoted(name)} is not a PLY type`);
      return type[1];
    };
    const [keyword, ...words] = line.trim().split(/\s+/);
    switch (keyword.toLowerCase()) {
      case 'format':
        encoding = words[0]?.toLowerCase();
        break;
      case 'element':
        if (!/^\d+$/.test(words[1])) throw fault('an element needs a name and a count');
        elements.push({ name: words[0].toLowerCase(), count: Number(words[1]), properties: [] });
        break;
      case 'property':
        if (elements.length === 0) throw fault('a property comes before any element');
        elements[elements.length - 1].properties.push(
          words[0]?.toLowerCase() === 'list'
            ? { list: scalar(words[1]), type: scalar(words[2]), name: words.slice(3).join(' ') }
            : { type: scalar(words[0]), name: words.slice(1).join(' ') },
        );
    }
  });
  if (
    encoding !== 'ascii' &&
    encoding !== 'binary_little_endian' &&
    encoding !== 'binary_big_endian'
  ) {
    throw new InputError(`the PLY format ${quoted(encoding ?? '')} is not known`);
  }
  return { encoding, elements, lines: lines.length, bytes: end.index + end[0].length };
}
