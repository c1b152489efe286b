/** The Point Cloud Library's format: text, binary, or compressed field by field. */
import { InputError } from '../../../shared/errors.ts';
import { columnsByName } from '../common/columns.ts';
import type { InputFile } from '../common/file.ts';
import type { ScanFormat } from '../common/format.ts';
import { PointCollector, refuseTooManyPoints } from '../common/point-collector.ts';
import {
  checkRoom,
  readBinaryRecords,
  readTextRecords,
  scalars,
  viewOf,
  type Property,
  type RecordSet,
} from '../common/records.ts';
import { headerText, quoted } from '../common/text.ts';
import { decodedLines, unitsInComments } from '../common/unit-comments.ts';
import { scalingOf } from '../common/units.ts';
import { LZF_BEST_RATIO, unpackLzf } from './lzf.ts';

const HEADER_BYTES = 2 ** 16;
/** Feature descriptors have up to about 2,000 values a point. */
const MOST_VALUES = 10_000;
/** Node cannot read more into one buffer. */
const MOST_PACKED_BYTES = 2 ** 31 - 1;
const TYPE_NAMES = new Map([
  ['i', 'int'],
  ['u', 'uint'],
  ['f', 'float'],
]);

type Header = Map<string, string[]>;

interface Field extends Property {
  count: number;
}

function parseFields(header: Header): Field[] {
  const names = header.get('fields') ?? header.get('columns');
  if (!names) throw new InputError('the PCD header has no FIELDS line');
  const column = (key: string, fallback: string): string[] => {
    const words = header.get(key) ?? names.map(() => fallback);
    if (words.length === names.length) return words;
    throw new InputError(
      `${key.toUpperCase()} has ${words.length} entries for ${names.length} fields`,
    );
  };
  const [sizes, types, counts] = [column('size', '4'), column('type', 'f'), column('count', '1')];
  const fields = names.map((name, index) => {
    const type = scalars.get(`${TYPE_NAMES.get(types[index])}${8 * Number(sizes[index])}`);
    if (!type || !/^\d+$/.test(counts[index])) {
      throw new InputError(`the field ${quoted(name)} has no valid TYPE, SIZE and COUNT`);
    }
    return { name, type, count: Number(counts[index]) };
  });
  if (fields.reduce((sum, { count }) => sum + count, 0) > MOST_VALUES) {
    throw new InputError(`a point has more than the limit of ${MOST_VALUES} values`);
  }
  return fields.filter(({ count }) => count > 0);
}

function parseCount(header: Header): number {
  const stated = (key: string, fallback = NaN): number => Number(header.get(key)?.[0] ?? fallback);
  const count = stated('points', stated('width') * stated('height', 1));
  if (!Number.isInteger(count) || count < 0) {
    throw new InputError('the PCD header does not state the number of POINTS');
  }
  refuseTooManyPoints(count);
  return count;
}

async function unpack(file: InputFile, start: number, size: number): Promise<DataView> {
  const sizes = await file.read(start, 8);
  const packedSize = sizes.length === 8 ? sizes.readUInt32LE(0) : Infinity;
  if (start + 8 + packedSize > file.size) {
    throw new InputError('the file is cut short: it ends inside its compressed data');
  }
  if (sizes.readUInt32LE(4) !== size || size > LZF_BEST_RATIO * packedSize) {
    throw new InputError(
      `the compressed data do not hold the ${size} bytes that the header states`,
    );
  }
  if (packedSize > MOST_PACKED_BYTES) {
    throw new InputError('compressed data are limited to 2 GB; save the file as binary');
  }
  return viewOf(unpackLzf(await file.read(start + 8, packedSize), size));
}

export const pcdFormat: ScanFormat = {
  extensions: ['.pcd'],
  recognizes: (head) => /^\s*# ?\.PCD v/i.test(headerText(head)),
  async read(file, options) {
    const { progress } = options;
    const text = headerText(await file.read(0, HEADER_BYTES));
    const end = /^[ \t]*DATA[ \t]+(\S+)[ \t]*(\r?\n|\r|$)/im.exec(text);
    if (!end) throw new InputError('the PCD header has no DATA line; the file may be cut short');
    const lines = text
      .slice(0, end.index)
      .toLowerCase()
      .split(/\r\n|\r|\n/);
    const header: Header = new Map(
      lines.map((line) => line.trim().split(/\s+/)).map(([key, ...words]) => [key, words]),
    );
    const encoding = end[1].toLowerCase();
    const start = end.index + end[0].length;
    const count = parseCount(header);
    const fields = parseFields(header);
    const comments = text.slice(0, end.index).match(/(?<=^[ \t]*#).*/gm) ?? [];
    const scaling = scalingOf(unitsInComments(decodedLines(comments), options), options);
    const collector = (properties: Property[]): PointCollector =>
      new PointCollector(
        columnsByName(
          properties.map(({ name }) => name),
          'field',
        ),
        scaling,
        count,
      );

    if (encoding === 'binary_compressed') {
      // Fields named _ are padding, which compressed data leave out.
      const stored = fields.filter(({ name }) => name !== '_');
      const strides = stored.map((field) => field.count * field.type.bytes);
      const offsets = [0];
      strides.forEach((stride, field) => offsets.push(offsets[field] + count * stride));
      const view = await unpack(file, start, offsets[stored.length]);
      const points = collector(stored);
      const values = new Float64Array(stored.length);
      for (let point = 0; point < count; point++) {
        for (let field = 0; field < stored.length; field++) {
          values[field] = stored[field].type.read(
            view,
            offsets[field] + point * strides[field],
            true,
          );
        }
        points.add(values, 'point', point + 1);
      }
      return points.finish();
    }
    if (encoding !== 'ascii' && encoding !== 'binary') {
      throw new InputError(`the PCD encoding ${quoted(encoding)} is not known`);
    }
    const properties = fields.flatMap(({ name, type, count }) =>
      Array.from({ length: count }, (_, item) => ({ name: item === 0 ? name : '', type })),
    );
    const set: RecordSet = { name: 'point', count, properties };
    checkRoom([set], file.size - start, encoding === 'ascii');
    const points = collector(properties);
    set.take = (values, place, number) => points.add(values, place, number);
    if (encoding === 'ascii') await readTextRecords(file, lines.length, [set], progress);
    else await readBinaryRecords(file, start, [set], true, progress);
    return points.finish();
  },
};
