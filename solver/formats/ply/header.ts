import { InputError } from '../../../shared/errors.ts';
import { nearestName } from '../../../shared/spelling.ts';
import { scalars, type RecordSet, type Scalar } from '../common/records.ts';
import { headerText, quoted } from '../common/text.ts';

export interface PlyHeader {
  encoding: 'ascii' | 'binary_little_endian' | 'binary_big_endian';
  elements: RecordSet[];
  /** Whether the file says that its z is only padding, as Nfold's own 2D files do. */
  isFlat: boolean;
  comments: string[];
  lines: number;
  /** Where binary data start. */
  bytes: number;
}

const sizedNames = new Map([
  ['char', 'int8'],
  ['uchar', 'uint8'],
  ['short', 'int16'],
  ['ushort', 'uint16'],
  ['int', 'int32'],
  ['uint', 'uint32'],
  ['float', 'float32'],
  ['double', 'float64'],
]);

export function startsAsPly(head: Buffer): boolean {
  return /^\s*ply\s/i.test(headerText(head.subarray(0, 16)));
}

export function parsePlyHeader(head: Buffer): PlyHeader {
  if (!startsAsPly(head))
    throw new InputError('this is not a PLY file: it does not start with "ply"');
  const text = headerText(head);
  // In a header whose lines end in a lone return, a line feed that follows is data.
  const end = (
    /ply[ \t]*\r(?!\n)/i.test(text.slice(0, 16))
      ? /^[ \t]*end_header[ \t]*\r/im
      : /^[ \t]*end_header[ \t]*(\r?\n|\r|$)/im
  ).exec(text);
  if (!end)
    throw new InputError('the PLY header has no end_header line; the file may be cut short');
  const lines = text.slice(0, end.index).split(/\r\n|\r|\n/);
  const elements: RecordSet[] = [];
  let encoding: string | undefined;
  lines.forEach((line, index) => {
    const fault = (cause: string): InputError => new InputError(`line ${index + 1}: ${cause}`);
    const scalar = (name = ''): Scalar => {
      const type = scalars.get(sizedNames.get(name.toLowerCase()) ?? name.toLowerCase());
      if (!type) throw fault(`${quoted(name)} is not a PLY type`);
      return type;
    };
    const [keyword, ...words] = line.replaceAll('\u00c2\u00a0', ' ').trim().split(/\s+/);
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
        break;
      default: {
        // Programs add lines of their own, but a misspelt one would shift every value after it.
        const meant = nearestName(keyword, ['element', 'property']);
        if (meant) throw fault(`unknown keyword ${quoted(keyword)}; did you mean "${meant}"?`);
      }
    }
  });
  if (
    encoding !== 'ascii' &&
    encoding !== 'binary_little_endian' &&
    encoding !== 'binary_big_endian'
  ) {
    throw new InputError(`the PLY format ${quoted(encoding ?? '')} is not known`);
  }
  const isFlat = lines.some((line) => line.trim() === 'comment dimension 2');
  const comments = lines.flatMap((line) => /^\s*(?:comment|obj_info)\s(.*)/i.exec(line)?.[1] ?? []);
  return {
    encoding,
    elements,
    isFlat,
    comments,
    lines: lines.length,
    bytes: end.index + end[0].length,
  };
}
