/** Which of a folder's files are its slices, and in what order. */
import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { floats, load, ramp, saveAll, tiffSlice, vgi } from '../../../support/volume-files.ts';
import { bareDicom, bmp, png } from '../../../support/volume-writers.ts';

/** Slice k is 2 × 2 voxels of the grey k. */
const greys = (k) => Buffer.from(new Uint16Array(4).fill(k).buffer);
const writers = {
  tif: (k) => tiffSlice(greys(k), 2, 2),
  bmp: (k) => bmp(Buffer.alloc(4, k), 2, 2),
  png: (k) => png(Buffer.alloc(4, k), 2, 2, 8),
};
const images = (names, first = 0) =>
  Object.fromEntries(names.split(' ').map((name, k) => [name, writers[name.slice(-3)](first + k)]));
const count = (length) => [...Array(length).keys()];

async function open(files, options = {}) {
  const volume = await load(dirname(saveAll(files)), options);
  return { ...volume, order: volume.values.filter((_, at) => at % 4 === 0) };
}

describe('slices are ordered by the number in their names', () => {
  test.each([
    'part_9_8bit.tif part_10_8bit.tif part_11_8bit.tif',
    'z-0.10.tif z-0.05.tif z0.00.tif z0.05.tif z0.10.tif',
    'z_-2.tif z_-1.tif z_0.tif z_1.tif',
    'z0.9.tif z0.95.tif z1.tif z1.05.tif',
    'z0,5.png z1,0.png z1,5.png',
    'z0p90.tif z0p95.tif z1p00.tif',
    'z9.0e-04.tif z9.5e-04.tif z1.0e-03.tif',
    'scan-8.bmp scan-9.bmp scan-10.bmp',
    'v1.9.tif v1.10.tif v1.11.tif',
    'img(9).tif img(10).tif img(11).tif',
  ])('%s', async (names) => {
    expect(await open(images(names), { voxel: [1] })).toMatchObject({
      order: count(names.split(' ').length),
      warnings: [],
    });
  });

  test('and a height with its unit gives their spacing', async () => {
    expect((await open(images('a_0um.tif a_50um.tif a_100um.tif'))).voxel[2]).toBeCloseTo(0.05);
  });

  test.each([
    ['s03_rec.tif is missing', 's01_rec.tif s02_rec.tif s04_rec.tif s05_rec.tif'],
    ['s30.png and 1 more are missing', 's10.png s20.png s50.png s60.png'],
    ['from z0.10.tif to z0.20.tif', 'z0.00.tif z0.05.tif z0.10.tif z0.20.tif'],
  ])('and a gap is refused: %s', async (cause, names) => {
    await expect(open(images(names))).rejects.toThrow(cause);
  });
});

describe("a scanner's folder", () => {
  const log = (step) =>
    `[Acquisition]\r\nImage Pixel Size (um)=9\r\n[Reconstruction]\r\n` +
    `Section to Section Step=${step}\r\nPixel Size (um)=12,5\r\n`;

  test.each(['bmp', 'png', 'tif'])('of SkyScan, with slices in %s', async (ending) => {
    const files = {
      ...images(`a_rec0010.${ending} a_rec0012.${ending} a_rec0014.${ending}`),
      ...images('a_0000.tif a_0001.tif a_0002.tif a_0003.tif a_0004.tif a_0005.tif', 100),
      ...images(`a_rec_spr.${ending}`, 200),
      'a_.log': '[Acquisition]\r\nImage Pixel Size (um)=9\r\n',
      'a_rec.log': log(2),
    };
    expect(await open(files)).toMatchObject({
      order: count(3),
      voxel: [0.0125, 0.0125, 0.025],
      scale: { source: 'micrometres, from a_rec.log', assumed: false },
    });
  });

  const projections = { ...images('a_0001.tif a_0002.tif a_0003.tif'), 'a.xtekct': '[XTekCT]' };

  test('of Nikon gives its reconstruction, not its projections', async () => {
    expect(await open({ ...projections, 'a.vgi': vgi('a.vol'), 'a.vol': floats })).toMatchObject({
      values: ramp(),
      warnings: [expect.stringMatching(/taken to be projections \(3\)/)],
    });
  });

  test('gives the images that are named as slices, though others are more', async () => {
    const numbered = (stem, length) =>
      count(length)
        .map((k) => `${stem}${k}.tif`)
        .join(' ');
    const files = { ...images(numbered('img', 30), 100), ...images(numbered('slice', 10)) };
    expect((await open(files)).order).toEqual(count(10));
  });

  test('whose names differ in a second number is refused', async () => {
    const files = images('z0_0.tif z0_2.tif z0_4.tif z0_6.tif z0_8.tif z1_0.tif z1_2.tif');
    await expect(open(files)).rejects.toThrow(/two series/);
  });

  test('that holds only projections is refused', async () => {
    await expect(open(projections)).rejects.toThrow(/projections, not slices/);
  });
});

describe('DICOM slices', () => {
  /** They are named against their order. */
  const series = (fields) =>
    Object.fromEntries(
      fields.map((own, k) => [
        `IM${100 - k}`,
        bareDicom(greys(k), 2, 2, { spacing: '0.5\\0.5', instance: `${k + 1}`, ...own }),
      ]),
    );
  const rounded = (step) => (k) => ({
    position: `0\\0\\${(k * step).toFixed(2)}`,
    thickness: `${step}`,
  });

  test.each([
    ['only their locations', 0.25, (k) => ({ location: `${k / 4}`, thickness: '3' })],
    ['one position for all', 0.25, () => ({ position: '0\\0\\0', thickness: '0.25' })],
    ['positions rounded to under a step', 0.034, rounded(0.034)],
    ['positions rounded to over a step', 0.0065, rounded(0.0065)],
  ])('with %s', async (_, step, fields) => {
    expect(await open(series(count(12).map(fields)))).toMatchObject({
      order: count(12),
      voxel: [0.5, 0.5, expect.closeTo(step, 9)],
    });
  });

  test.each([
    [/IM96 and IM94 are 0.06 mm apart/, rounded(0.034)],
    [/slice 6 is missing/, rounded(0.0065)],
    [/slice 6 is missing, between IM96 and IM94/, () => ({ thickness: '1' })],
  ])('of which one is missing: %s', async (cause, fields) => {
    const files = series(count(12).map(fields));
    delete files.IM95;
    await expect(open(files)).rejects.toThrow(cause);
  });

  test('beside a screenshot', async () => {
    const screenshot = bareDicom(Buffer.alloc(48), 4, 4, { samples: 3, bits: 8, bitsStored: 8 });
    expect(await open({ ...series(count(3).map(rounded(1))), screenshot })).toMatchObject({
      order: count(3),
      warnings: [expect.stringMatching(/left out \(1\), such as screenshot/)],
    });
  });
});
