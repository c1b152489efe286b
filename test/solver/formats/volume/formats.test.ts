import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { operations } from '../../../../solver/operations/index.ts';
import {
  fixture,
  floats,
  joined,
  load,
  metaImage,
  nrrd,
  pcr,
  ramp,
  saveAll,
  tiffSlice,
  vgi,
  volumeFiles,
  words,
  wordSlice,
} from '../../../support/volume-files.ts';
import { bmp, nifti, png, tiff } from '../../../support/volume-writers.ts';

const bytes = Buffer.from(ramp());

const near = (values) =>
  values.map((value) => (Array.isArray(value) ? near(value) : expect.closeTo(value, 9)));

describe('every voxel is read', () => {
  test.each(Object.keys(volumeFiles))('%s', async (name) => {
    expect(await load(saveAll(volumeFiles[name]))).toMatchObject({
      size: [21, 18, 3],
      values: ramp(),
    });
  });

  test.each([
    ...['plain', 'big-endian-bigtiff', 'signed', 'lzw-predictor', 'packbits', 'zstd', 'tiles'],
    ...['float-predictor', 'rgb', 'imagej', 'imagej-one-page', 'tifffile-one-page', 'ome'],
  ])('TIFF: %s', async (name) => {
    expect(await load(fixture(`${name}.tif`))).toMatchObject({ size: [21, 18, 3], values: ramp() });
  });

  test('TIFF whose LZW table fills and starts again', async () => {
    expect((await load(fixture('lzw-long.tif'))).values).toEqual(ramp([90, 70, 1]));
  });

  test.each([
    ['BMP', { 'a.bmp': bmp(bytes.subarray(0, 378), 21, 18) }],
    ['BMP from the top', { 'a.bmp': bmp(bytes.subarray(0, 378), 21, 18, { fromTop: true }) }],
    ['PNG', { 'a.png': png(bytes.subarray(0, 378), 21, 18, 8) }],
    ['PCR', { 'a.pcr': pcr(1, 1), 'part.vol': bytes.subarray(0, 378) }],
  ])('%s of 8 bits', async (_, files) => {
    expect((await load(saveAll(files))).values).toEqual([...bytes.subarray(0, 378)]);
  });

  test('PNG of 16 bits', async () => {
    const path = saveAll({ 'a.png': png(Buffer.from(wordSlice(0)).swap16(), 21, 18, 16) });
    expect((await load(path)).values).toEqual(ramp([21, 18, 1]));
  });

  test('TIFF and PNG of 1 bit, whose rows end within a byte', async () => {
    const packed = Buffer.from([0b10110000, 0b01000000, 0b00000001, 0b10000000]);
    for (const files of [
      { 'a.tif': tiff([packed], 10, 2, { 258: 1, 262: 1 }) },
      { 'a.png': png(packed, 10, 2, 1) },
    ]) {
      expect((await load(saveAll(files))).values.join('')).toBe('1011000001' + '0000000110');
    }
  });

  test('NIfTI with a slope and an intercept', async () => {
    const path = saveAll({ 'a.nii': nifti(words, [21, 18, 3], { scaling: [0.5, -100] }) });
    expect((await load(path)).values).toEqual(ramp().map((grey) => grey / 2 - 100));
  });

  test('ZEISS with a blank header, by the VGI that was renamed with it', async () => {
    const header = vgi('old.uint16_scv').replace(
      /float\n.*32/,
      'unsigned integer\nBitsPerElement = 16',
    );
    const path = saveAll({ 'a.uint16_scv': joined(Buffer.alloc(1024), words), 'a.vgi': header });
    expect(await load(path)).toMatchObject({ values: ramp(), voxel: near([0.04, 0.05, 0.08]) });
  });

  test('raw, as the user describes it', async () => {
    const path = saveAll({ 'a.bin': Buffer.from(floats).swap32() });
    expect(
      (await load(path, { size: [21, 18, 3], type: 'float32', bigEndian: true })).values,
    ).toEqual(ramp());
  });

  test('a folder of TIFF slices, in natural order and without its preview', async () => {
    const slices = Object.fromEntries(
      [0, 1, 2].map((k) => [`part 2_${9 + k}.TIF`, tiffSlice(wordSlice(k))]),
    );
    const path = saveAll({
      ...slices,
      'preview.tif': tiffSlice(words, 21, 54),
      '._part.tif': 'x',
      'log.txt': 'x',
    });
    const volume = await load(dirname(path), { voxel: [1] });
    expect(volume).toMatchObject({
      values: ramp(),
      warnings: [expect.stringMatching(/left out \(1\)/)],
    });
  });

  test.each(['dicom', 'frames.dcm'])('DICOM by position: %s', async (name) => {
    expect(await load(fixture(name))).toMatchObject({
      values: ramp(),
      voxel: [0.25, 0.5, 2],
      origin: [10, 20, 30],
      axes: near([
        [0, 1, 0],
        [0, 0, -1],
        [-1, 0, 0],
      ]),
      warnings: [],
    });
  });
});

describe('where the voxels lie', () => {
  const withHeader = (lines) =>
    saveAll({ 'a.nrrd': joined(nrrd(`${lines}\nencoding: raw\n`), words) });

  test.each([
    ['imagej.tif', () => fixture('imagej.tif'), [0.04, 0.05, 0.08]],
    ['ome.tif', () => fixture('ome.tif'), [0.04, 0.05, 0.08]],
    ['VGI', () => saveAll(volumeFiles['VGI in Windows-1252']), [0.04, 0.05, 0.08]],
    ['PCR', () => saveAll(volumeFiles['PCR of integers']), [0.04, 0.04, 0.04]],
    ['REK', () => saveAll(volumeFiles['REK of floats']), [0.04, 0.04, 0.08]],
    ['NIfTI', () => saveAll(volumeFiles.NIfTI), [0.04, 0.05, 0.08]],
    ['ZEISS', () => saveAll(volumeFiles.ZEISS), [0.04, 0.05, 0.08]],
    ['PyHST', () => saveAll(volumeFiles.PyHST), [0.04, 0.04, 0.04]],
    ['NRRD', () => withHeader('spacings: 4 5 8\nunits: "cm" "cm" "cm"'), [40, 50, 80]],
  ])('%s states its unit, which --unit does not change', async (_, path, voxel) => {
    expect(await load(path())).toMatchObject({ voxel: near(voxel), warnings: [] });
    expect(await load(path(), { unit: 'in' })).toMatchObject({
      voxel: near(voxel),
      warnings: [expect.stringMatching(/in was not used; --force-unit/)],
    });
  });

  test('NRRD and MetaImage give origin and directions', async () => {
    const lines = 'TransformMatrix = 0 1 0 -1 0 0 0 0 1\nOffset = 1 2 3\nElementSpacing = 2 3 4';
    for (const path of [
      withHeader('space directions: (0,2,0) (-3, 0, 0) (0,0,4)\nspace origin: (1,2,3)'),
      saveAll({ 'a.mha': joined(metaImage(`${lines}\nElementDataFile = LOCAL`), words) }),
    ]) {
      expect(await load(path, { unit: 'm' })).toMatchObject({
        voxel: [2000, 3000, 4000],
        origin: [1000, 2000, 3000],
        axes: near([
          [0, 1, 0],
          [-1, 0, 0],
          [0, 0, 1],
        ]),
      });
    }
  });

  test('a voxel size that is missing, or replaced, is warned of', async () => {
    expect((await load(fixture('plain.tif'))).warnings).toEqual([
      expect.stringMatching(/in voxels/),
    ]);
    expect(await load(fixture('plain.tif'), { voxel: [50], unit: 'um' })).toMatchObject({
      voxel: [0.05, 0.05, 0.05],
      warnings: [],
    });
    expect(await load(fixture('imagej.tif'), { voxel: [1, 2, 3] })).toMatchObject({
      voxel: [1, 2, 3],
      warnings: [expect.stringMatching(/replaces the file's own, 0.04/)],
    });
  });
});

test('a slice across each axis shows its voxels, also from packed data', async () => {
  const path = saveAll(volumeFiles['NRRD, gzip, big-endian']);
  const slice = async (request) => {
    const image = await operations.volumeSlice({ path, ...request }, {});
    return { ...image, values: [...image.values] };
  };
  const where = (keep) =>
    ramp().filter((_, at) => keep(at % 21, Math.floor(at / 21) % 18, Math.floor(at / 378)));
  expect(await slice({ axis: 0, index: 4 })).toEqual({
    width: 18,
    height: 3,
    step: 1,
    values: where((i) => i === 4),
  });
  expect((await slice({ axis: 1, index: 17 })).values).toEqual(where((_, j) => j === 17));
  expect(await slice({ axis: 2, index: 1, longestSide: 11 })).toEqual({
    width: 11,
    height: 9,
    step: 2,
    values: where((i, j, k) => k === 1 && i % 2 === 0 && j % 2 === 0),
  });
  await expect(slice({ axis: 2, index: 3 })).rejects.toThrow(/no slice 3/);
});
