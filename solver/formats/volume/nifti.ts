/** NIfTI-1 and NIfTI-2: plain, gzipped, or as a header beside an .img file. */
import { constants, gunzipSync } from 'node:zlib';
import type { NIFTI1, NIFTI2 } from 'nifti-reader-js';
import { InputError } from '../../../shared/errors.ts';
import { cross, dot, norm, type Vector } from '../../../shared/vector.ts';
import type { VoxelType } from '../../../shared/volume.ts';
import { checkedSize } from '../../scan/voxels/volume.ts';
import { viewOf } from '../common/records.ts';
import type { VolumeFormat } from './format.ts';
import { choice, findDataFile, singlePrecision } from './header.ts';
import { storedSlices } from './stored-voxels.ts';

const HEAD_BYTES = 4096;
const versions = [
  { bytes: 348, magicAt: 344, magic: /^n[+i]1\0/ },
  { bytes: 540, magicAt: 4, magic: /^n[+i]2\0/ },
];
const types: Record<string, VoxelType> = {
  2: 'uint8',
  4: 'int16',
  8: 'int32',
  16: 'float32',
  64: 'float64',
  256: 'int8',
  512: 'uint16',
  768: 'uint32',
};
const units = [undefined, 'm', 'mm', 'um'];
const SFORM_AT = 280;
const UNIT_BITS = 0b111;

const isGzip = (head: Buffer): boolean => head[0] === 0x1f && head[1] === 0x8b;

/** The header's own bytes, without the extensions that may follow. */
function headerIn(head: Buffer): Buffer | undefined {
  let bytes = head;
  try {
    if (isGzip(head)) bytes = gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    return undefined;
  }
  const version = versions.find(({ magicAt, magic }) =>
    magic.test(bytes.toString('latin1', magicAt, magicAt + 4)),
  );
  return version && bytes.length >= version.bytes ? bytes.subarray(0, version.bytes) : undefined;
}

/** The library gives the qform in place of a NIfTI-1 sform that has a lower code. */
function sformOf(header: NIFTI1 | NIFTI2, bytes: Buffer): number[][] {
  if (bytes.length !== versions[0].bytes) return header.affine;
  const read = (at: number): number =>
    viewOf(bytes).getFloat32(SFORM_AT + 4 * at, header.littleEndian);
  return [0, 1, 2].map((row) => [0, 1, 2, 3].map((column) => read(4 * row + column)));
}

/** The three steps and the origin, by each of the header's two ways to state them. The general one is first. */
function framesOf(header: NIFTI1 | NIFTI2, bytes: Buffer): Vector[][] {
  const general = header.sform_code > 0 ? [sformOf(header, bytes)] : [];
  return [...general, ...(header.qform_code > 0 ? [header.getQformMat()] : [])].map((matrix) =>
    [0, 1, 2, 3].map((column) => [0, 1, 2].map((row) => matrix[row][column])),
  );
}

export const niftiFormat: VolumeFormat = {
  extensions: ['.nii', '.hdr'],
  recognizes: (head) => headerIn(head) !== undefined,
  async open(file, { progress }) {
    const head = await file.read(0, HEAD_BYTES);
    const bytes = headerIn(head);
    if (!bytes) throw new InputError('this is not a NIfTI header, or is cut short');
    const library = await import('nifti-reader-js');
    const header = bytes.length === versions[0].bytes ? new library.NIFTI1() : new library.NIFTI2();
    try {
      header.readHeader(Uint8Array.from(bytes).buffer);
    } catch {
      throw new InputError('the NIfTI header is damaged');
    }
    const sizes = header.dims.slice(1, 1 + header.dims[0]);
    const size = checkedSize(sizes.filter((count, axis) => axis < 3 || count !== 1));
    const type = choice(types, String(header.datatypeCode), 'the type');
    const warnings: string[] = [];
    const frames = framesOf(header, bytes);
    if (new Set(frames.map(([a, b, c]) => dot(a, cross(b, c)) > 0)).size > 1) {
      warnings.push("the header's sform and qform are mirror images; the sform was used");
    }
    const axes = frames[0]?.slice(0, 3);
    const isApart = header.magic.startsWith('ni');
    const path = isApart ? findDataFile(file.path, '', '.img') : file.path;
    const slices = await storedSlices(
      {
        path,
        size,
        type,
        bigEndian: !header.littleEndian,
        encoding: !isApart && isGzip(head) ? 'deflate' : undefined,
        skip: isApart ? header.vox_offset : Math.max(header.vox_offset, bytes.length + 4),
        warnings,
      },
      progress,
    );
    const [slope, intercept] = [header.scl_slope, header.scl_inter || 0];
    const isRescaled = slope !== 0 && Number.isFinite(slope) && (slope !== 1 || intercept !== 0);
    return {
      size,
      type: isRescaled ? 'float32' : type,
      slices: isRescaled
        ? slices.map((slice) => ({ ...slice, rescale: { slope, intercept } }))
        : slices,
      voxel: (axes?.map(norm) ?? header.pixDims.slice(1, 4)).map(singlePrecision),
      axes,
      origin: frames[0]?.[3],
      units: [units[header.xyzt_units & UNIT_BITS]],
      warnings,
      files: [...new Set([file.path, path])],
    };
  },
};
