/** The header of a LAS or LAZ file, versions 1.0 to 1.4, and the unit that its records state. */
import { InputError } from '../../../shared/errors.ts';
import type { InputFile } from '../common/file.ts';
import { unitOfLength, type StatedUnits } from '../common/units.ts';

export interface LasHeader {
  count: number;
  /** Where the points start, and the bytes in one. */
  start: number;
  stride: number;
  compressed: boolean;
  /** A coordinate is its stored integer × `scale` + `offset`. */
  scale: number[];
  offset: number[];
  min: number[];
  max: number[];
  units?: StatedUnits;
}

const HEADER_BYTES = { first: 227, longest: 375 };
const SHORTEST_POINT = 20;
const MOST_RECORDS = 1000;
const MOST_RECORD_BYTES = 2 ** 20;
const recordIds = { geoKeys: 34735, wellKnownText: 2112 };
const geoKeys = { model: 1024, unit: 3076, verticalUnit: 4099 };
const GEOGRAPHIC = 2;
/** The millimetres in a unit, by its EPSG code. */
const epsgUnits: Record<number, number | undefined> = {
  9001: 1000,
  9002: 304.8,
  9003: 1_200_000 / 3937,
  1025: 1,
  1033: 10,
};

const inDegrees = (): InputError =>
  new InputError('its coordinates are longitudes and latitudes; project them first');

/** The millimetres in the level unit and in the vertical one. */
function lengthsInKeys(record: Buffer): (number | undefined)[] {
  const keys = new Map<number, number>();
  for (let at = 8; at + 8 <= record.length; at += 8) {
    keys.set(record.readUInt16LE(at), record.readUInt16LE(at + 6));
  }
  if (keys.get(geoKeys.model) === GEOGRAPHIC) throw inDegrees();
  return [geoKeys.unit, geoKeys.verticalUnit].map((key) => epsgUnits[keys.get(key) ?? 0]);
}

function lengthsInText(text: string): (number | undefined)[] {
  if (/GEO[GD]CR?S/.test(text) && !/PROJCR?S/.test(text)) throw inDegrees();
  // A system's own unit is the last that it names.
  return text.split(/VERT_?CR?S/).map((system) => {
    const metres = [...system.matchAll(/UNIT\[\s*"[^"]*"\s*,\s*([\d.e-]+)/gi)].at(-1)?.[1];
    return Number((1000 * Number(metres)).toPrecision(15)) || undefined;
  });
}

/** The records of the coordinate system, among those before the points and the extended ones after. */
async function systemRecords(file: InputFile, head: Buffer): Promise<Map<number, Buffer>> {
  const lists = [{ at: head.readUInt16LE(94), count: head.readUInt32LE(100), headerBytes: 54 }];
  if (head[25] >= 4) {
    const at = Number(head.readBigUInt64LE(235));
    lists.push({ at, count: head.readUInt32LE(243), headerBytes: 60 });
  }
  const records = new Map<number, Buffer>();
  for (const { at: first, count, headerBytes } of lists) {
    for (let index = 0, at = first; index < Math.min(count, MOST_RECORDS); index++) {
      if (at + headerBytes > file.size) throw new InputError('the file is cut short, or damaged');
      const header = await file.read(at, headerBytes);
      const length = header.readUIntLE(20, headerBytes === 54 ? 2 : 6);
      at += headerBytes;
      if (header.toString('latin1', 2, 17) === 'LASF_Projection') {
        const content = await file.read(at, Math.min(length, MOST_RECORD_BYTES));
        records.set(header.readUInt16LE(18), content);
      }
      at += length;
    }
  }
  return records;
}

async function unitsOf(file: InputFile, head: Buffer): Promise<StatedUnits | undefined> {
  const records = await systemRecords(file, head);
  const [text, keys] = [records.get(recordIds.wellKnownText), records.get(recordIds.geoKeys)];
  const [level, vertical = level] = text
    ? lengthsInText(text.toString('latin1'))
    : lengthsInKeys(keys ?? Buffer.alloc(0));
  if (!level || !vertical) return undefined;
  return { units: [level, level, vertical].map(unitOfLength), source: 'its coordinate system' };
}

export const startsAsLas = (head: Buffer): boolean =>
  head.toString('latin1', 0, 4) === 'LASF' && head[24] === 1;

export async function readLasHeader(file: InputFile): Promise<LasHeader> {
  const head = await file.read(0, HEADER_BYTES.longest);
  if (!startsAsLas(head)) throw new InputError('this is not a LAS file of version 1');
  const isLong = head[25] >= 4;
  if (head.length < (isLong ? HEADER_BYTES.longest : HEADER_BYTES.first)) {
    throw new InputError('the file is cut short inside its header');
  }
  const triple = (at: number, step = 8): number[] =>
    [0, 1, 2].map((axis) => head.readDoubleLE(at + axis * step));
  const header = {
    count: (isLong && Number(head.readBigUInt64LE(247))) || head.readUInt32LE(107),
    start: head.readUInt32LE(96),
    stride: head.readUInt16LE(105),
    // LAZ sets the highest bits of the point format's number.
    compressed: head[104] >= 64,
    scale: triple(131),
    offset: triple(155),
    min: triple(187, 16),
    max: triple(179, 16),
  };
  if (header.stride < SHORTEST_POINT || header.start < HEADER_BYTES.first) {
    throw new InputError('the LAS header is damaged');
  }
  if (!header.scale.every(Boolean)) throw new InputError('the LAS header states no scale');
  return { ...header, units: await unitsOf(file, head) };
}
