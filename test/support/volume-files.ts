/** One small volume in every format. */
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync, gzipSync } from 'node:zlib';
import { withVolume } from '../../solver/formats/volume/open.ts';
import { readSlice } from '../../solver/scan/voxels/slice.ts';
import { folder } from './scan-files.ts';
import { joined, nifti, scv, tiff } from './volume-writers.ts';

export { joined };

export const fixture = (name) => join(import.meta.dirname, '../fixtures/volumes', name);

export function ramp([width, height, depth] = [21, 18, 3]) {
  return Array.from({ length: width * height * depth }, (_, at) => {
    const [i, j, k] = [
      at % width,
      Math.floor(at / width) % height,
      Math.floor(at / width / height),
    ];
    return (7 * i * i + 131 * j + 977 * k) % 4001;
  });
}

export const words = Buffer.from(Uint16Array.from(ramp()).buffer);
export const floats = Buffer.from(Float32Array.from(ramp()).buffer);
export const wordSlice = (k) => words.subarray(756 * k, 756 * (k + 1));

/** Into a new folder. Returns the first file's path. */
export function saveAll(files) {
  const place = mkdtempSync(join(folder, 'volume-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(join(place, name, '..'), { recursive: true });
    writeFileSync(join(place, name), content);
  }
  return join(place, Object.keys(files)[0]);
}

export const load = (path, options = {}) =>
  withVolume(path, options, (volume) => ({
    ...volume,
    values: volume.slices.flatMap((_, k) => [...readSlice(volume, k)]),
  }));

export const nrrd = (lines, sizes = '21 18 3') =>
  `NRRD0004\n# A comment\ntype: ushort\ndimension: 3\nsizes: ${sizes}\n${lines}\n`;

export const metaImage = (lines, sizes = '21 18 3') =>
  `NDims = 3\nDimSize = ${sizes}\nElementType = MET_USHORT\n${lines}\n`;

export const vgi = (name, sizes = '21 18 3') =>
  [
    '{volume1}\n[representation]\nsize = 21 18 3\ndatatype = unsigned integer\nbitsperelement = 16',
    `[file1]\nFileFormat = raw\nSize = ${sizes}\nName = ${name}\nDatatype = float\nBitsPerElement = 32`,
    '{volumeprimitive1}\n[geometry]\nresolution = 40 50 80\nunit = µm\n',
  ].join('\n');

export const pcr = (format, depth = 3) =>
  `[ROI]\r\nROI_SizeX=9\r\n[VolumeData]\r\nVolume_SizeX=21\r\nVolume_SizeY=18\r\nVolume_SizeZ=${depth}\r\n` +
  `VoxelSizeRec=0,04\r\nFormat=${format}\r\nVOL_File=S:\\CT data\\Batch 7, March\\part.vol\r\n`;

export function rek(bits, data, depth = 3) {
  const header = Buffer.alloc(2048);
  [21, 18, bits, depth].forEach((value, at) => header.writeUInt16LE(value, 2 * at));
  header.writeFloatLE(40, 584);
  header.writeFloatLE(80, 588);
  return joined(header, data);
}

const bzipped = readFileSync(fixture('ramp.raw.bz2'));
const swapped = Buffer.from(words).swap16();
const sliceFiles = { 's08.raw': wordSlice(0), 's09.raw': wordSlice(1), 's10.raw': wordSlice(2) };

/** Each holds the ramp. The first file is the one to open. */
export const volumeFiles = {
  'NRRD, raw': { 'a.nrrd': joined(nrrd('spacings: 1 2 3\nencoding: raw\n'), words) },
  'NRRD, gzip, big-endian': {
    'a.nrrd': joined(nrrd('Endian: BIG\nEncoding: GZ\n'), gzipSync(swapped)),
  },
  'NRRD, bzip2': { 'a.nrrd': joined(nrrd('encoding: bzip2\n'), bzipped) },
  'NRRD, text with CRLF': {
    'a.nrrd': nrrd(`encoding: ascii\n\n${ramp().join(' ')}`).replaceAll('\n', '\r\n'),
  },
  'NHDR with skips': {
    'a.nhdr': nrrd('encoding: raw\nline skip: 1\nbyte skip: 3\ndata file: data/a.raw'),
    'data/a.raw': joined('title\nabc', words),
  },
  'NHDR in UTF-16': {
    'a.nhdr': Buffer.from(`\ufeff${nrrd('encoding: raw\r\ndata file: a.raw\r\n\r')}`, 'utf16le'),
    'a.raw': words,
  },
  'NHDR with numbered files': {
    'a.nhdr': nrrd('encoding: raw\ndatafile: s%02d.raw 8 10 1'),
    ...sliceFiles,
  },
  'MHA, compressed': {
    'a.mha': joined(
      metaImage('CompressedData = True\nElementDataFile = LOCAL'),
      deflateSync(words),
    ),
  },
  'MHD with a stale path, data at the end': {
    'a.MHD': metaImage(
      'elementbyteordermsb = true\nHeaderSize = -1\nElementDataFile = C:\\old\\DATA.RAW',
    ),
    'data.raw': joined('junk', swapped),
  },
  'MHD with a list': {
    'a.mhd': metaImage(`ElementDataFile = LIST\n${Object.keys(sliceFiles).join('\n')}`),
    ...sliceFiles,
  },
  'VGI in Windows-1252': {
    'a.vgi': Buffer.from(vgi('D:\\scans\\b.vol'), 'latin1'),
    'b.vol': floats,
  },
  'VGI in UTF-16, renamed with its data': {
    'a.vgi': Buffer.from(`\ufeff${vgi('old.vol')}`, 'utf16le'),
    'a.vol': floats,
  },
  'PCR of integers': { 'a.pcr': pcr(5), 'part.vol': words },
  'PCR with quotes and a remark': {
    'a.pcr': pcr(5).replace('=21', '="21" ; columns'),
    'part.vol': words,
  },
  'VOL beside its PCR': { 'part.vol': floats, 'part.pcr': pcr(10) },
  'REK of integers': { 'a.rek': rek(16, words) },
  'REK of floats': { 'a.rek': rek(32, floats) },
  NIfTI: { 'a.nii': nifti(words, [21, 18, 3], { pixdim: [1, 40, 50, 80], units: 3 }) },
  'NIfTI, gzip': { 'a.nii.gz': gzipSync(nifti(words, [21, 18, 3])) },
  'NIfTI with its data apart': {
    'a.hdr': nifti([], [21, 18, 3], { magic: 'ni1' }),
    'a.img': words,
  },
  'IMG beside its NIfTI header': {
    'a.img': words,
    'a.hdr': nifti([], [21, 18, 3], { magic: 'ni1' }),
  },
  ZEISS: { 'a.uint16_scv': scv(words, [21, 18, 3], [0.04, 0.05, 0.08]) },
  PyHST: {
    'a.vol.info':
      '! PyHST_SLAVE VOLUME INFO FILE\nNUM_X =  21\nNUM_Y =  18\nNUM_Z =  3\n' +
      'voxelSize =  40.000000\nBYTEORDER = HIGHBYTEFIRST\n',
    'a.vol': Buffer.from(floats).swap32(),
  },
};

/** An uncompressed 16-bit TIFF of one page. */
export const tiffSlice = (data, width = 21, height = 18) => tiff([data], width, height);
