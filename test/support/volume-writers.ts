/** Small writers of the formats that hold a volume, made from their specifications. */
import { crc32, deflateSync } from 'node:zlib';

export const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

const rowsOf = (data, height) =>
  Array.from({ length: height }, (_, row) =>
    data.subarray((row * data.length) / height, ((row + 1) * data.length) / height),
  );

/** A TIFF tag's type, count and bytes. A text is ASCII, a pair a fraction, and a number a long. */
function tiffValue(value) {
  if (typeof value === 'string') return [2, Buffer.byteLength(value) + 1, joined(value, [0])];
  return [Array.isArray(value) ? 5 : 4, 1, Buffer.from(Uint32Array.from([value].flat()).buffer)];
}

/** An uncompressed TIFF, of 16 bits unless `tags` says otherwise. Each page's tags come before its data. */
export function tiff(pages, width, height, tags = {}) {
  let file = Buffer.from('49492a0008000000', 'hex');
  pages.forEach((data, page) => {
    const all = { 256: width, 257: height, 258: 16, 273: 0, 279: data.length, ...tags };
    const entries = Object.entries(all).map(([tag, value]) => [Number(tag), ...tiffValue(value)]);
    const directory = Buffer.alloc(2 + 12 * entries.length + 4);
    const long = entries.map(([, , , bytes]) => bytes).filter(({ length }) => length > 4);
    let next = file.length + directory.length;
    const start = next + joined(...long).length;
    directory.writeUInt16LE(entries.length);
    entries.forEach(([tag, type, count, bytes], index) => {
      const at = 2 + 12 * index;
      directory.writeUInt16LE(tag, at);
      directory.writeUInt16LE(type, at + 2);
      directory.writeUInt32LE(count, at + 4);
      if (tag === 273) directory.writeUInt32LE(start, at + 8);
      else if (bytes.length <= 4) bytes.copy(directory, at + 8);
      else {
        directory.writeUInt32LE(next, at + 8);
        next += bytes.length;
      }
    });
    if (page < pages.length - 1) directory.writeUInt32LE(start + data.length, directory.length - 4);
    file = joined(file, directory, ...long, data);
  });
  return file;
}

/** A BMP of 8 bits with a grey palette. Its rows run from the bottom, unless `fromTop`. */
export function bmp(bytes, width, height, { fromTop = false, palette = (grey) => grey } = {}) {
  const rows = rowsOf(bytes, height).map((row) => joined(row, Buffer.alloc(-width & 3)));
  const data = joined(...(fromTop ? rows : rows.reverse()));
  const colours = Array.from({ length: 256 }, (_, grey) => [palette(grey), grey, grey, 0]).flat();
  const start = 54 + colours.length;
  const fields = [start + data.length, 0, start, 40, width, fromTop ? -height : height];
  const header = Int32Array.from([...fields, 1 + (8 << 16), 0, data.length, 0, 0, 256, 0]);
  return joined('BM', header.buffer, colours, data);
}

/** A grey PNG of rows that are packed already, with the most significant byte first. */
export function png(packed, width, height, depth) {
  const long = (value) => Buffer.from(Uint32Array.of(value).buffer).swap32();
  const chunk = (name, data) =>
    joined(long(data.length), name, data, long(crc32(joined(name, data))));
  const filtered = joined(...rowsOf(packed, height).map((row) => joined([0], row)));
  return joined(
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunk('IHDR', joined(long(width), long(height), [depth, 0, 0, 0, 0])),
    chunk('IDAT', deflateSync(filtered)),
    chunk('IEND', Buffer.alloc(0)),
  );
}

/** A NIfTI-1 file of 16-bit voxels. `sform` is three rows of four, and `quaternion` b, c, d and the origin. */
export function nifti(data, size, fields = {}) {
  const { pixdim = [1, 1, 1, 1], units = 2, sform, quaternion, magic = 'n+1', scaling } = fields;
  const header = Buffer.alloc(352);
  const put = (at, values) => Buffer.from(values.buffer).copy(header, at);
  header.writeInt32LE(348);
  put(40, Int16Array.from([3, ...size, 1, 1, 1, 1]));
  put(70, Int16Array.of(512, 16));
  put(76, Float32Array.from(pixdim));
  put(108, Float32Array.from([magic === 'n+1' ? 352 : 0, ...(scaling ?? [])]));
  header[123] = units;
  put(252, Int16Array.of(quaternion ? 1 : 0, sform ? 1 : 0));
  put(256, Float32Array.from(quaternion ?? []));
  put(280, Float32Array.from(sform?.flat() ?? []));
  header.write(magic, 344);
  return joined(header, data);
}

/** ZEISS's header, before 16-bit voxels. */
export function scv(data, size, voxel, mirrorZ = 0) {
  const header = Buffer.alloc(1024);
  Buffer.from(Int32Array.of(1024, mirrorZ, 0, ...size).buffer).copy(header);
  Buffer.from(Float64Array.from(voxel).buffer).copy(header, 24);
  return joined(header, data);
}

const dicomTags = {
  imageType: 0x00080008,
  thickness: 0x00180050,
  instance: 0x00200013,
  position: 0x00200032,
  location: 0x00201041,
  samples: 0x00280002,
  photometric: 0x00280004,
  rows: 0x00280010,
  columns: 0x00280011,
  spacing: 0x00280030,
  bits: 0x00280100,
  bitsStored: 0x00280101,
  pixels: 0x7fe00010,
};

/** A DICOM slice with implicit types and no preamble. A number is a short, and all else is text or bytes. */
export function bareDicom(pixels, columns, rows, fields = {}) {
  const imageType = ['ORIGINAL', 'PRIMARY', 'AXIAL', 'RECONSTRUCTION'].join('\\');
  const values = { imageType, rows, columns, bits: 16, bitsStored: 16, pixels, ...fields };
  const elements = Object.entries(dicomTags).flatMap(([name, tag]) => {
    const value = values[name];
    if (value === undefined) return [];
    const own = Buffer.from(typeof value === 'number' ? Uint16Array.of(value).buffer : value);
    const bytes = joined(own, ' '.repeat(own.length % 2));
    return [Uint16Array.of(tag >>> 16, tag).buffer, Uint32Array.of(bytes.length).buffer, bytes];
  });
  return joined(...elements);
}
