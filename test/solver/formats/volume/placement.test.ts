/** A volume's scale and handedness, in each way that a file may state them. */
import { describe, expect, test } from 'vitest';
import {
  floats,
  joined,
  load,
  metaImage,
  nrrd,
  saveAll,
  vgi,
  words,
  wordSlice,
} from '../../../support/volume-files.ts';
import { nifti, scv, tiff } from '../../../support/volume-writers.ts';

const SIZE = [21, 18, 3];
const near = (values) => values.map((value) => expect.closeTo(value, 6));
const stack = (tags) => ({ 'a.tif': tiff([0, 1, 2].map(wordSlice), 21, 18, tags) });
const withHeader = (lines) => ({ 'a.nrrd': joined(nrrd(`${lines}\nencoding: raw\n`), words) });
const imageJ = (lines, dots) =>
  stack({ 270: `ImageJ=1.54f\nimages=3\nslices=3\n${lines}\n`, 282: dots, 283: dots, 296: 1 });
const ome = (attributes) => stack({ 270: `<OME><Image><Pixels ${attributes}/></Image></OME>` });

describe('the voxel size', () => {
  test.each([
    ['ImageJ', [0.05, 0.05, 0.08], imageJ('unit=\\u00B5m\nzunit=mm\nspacing=0.08', [1, 50])],
    ['ImageJ', [0.05, 0.5, 0.08], imageJ('unit=mm\nyunit=cm\nspacing=0,08', [20, 1])],
    [
      'OME',
      [0.04, 0.05, 0.08],
      ome(
        'PhysicalSizeX="40" PhysicalSizeY="500000" PhysicalSizeYUnit="Å" ' +
          'PhysicalSizeZ="0.08" PhysicalSizeZUnit="mm"',
      ),
    ],
    ['micrometres and millimetres', [0.04, 5, 8], withHeader('spacings: 40 5 8\nunits: um mm mm')],
    ['# units: microns', [0.04, 0.05, 0.08], withHeader('# units: microns\nspacings: 40 50 80')],
    [
      'inches',
      [25.4, 50.8, 76.2],
      {
        'a.mha': joined(
          metaImage('Comment = lengths in inches\nElementSpacing = 1 2 3\nElementDataFile = LOCAL'),
          words,
        ),
      },
    ],
    [
      'metres',
      [1, 2, 4],
      { 'a.nii': nifti(words, SIZE, { pixdim: [1, 1e-3, 2e-3, 4e-3], units: 1 }) },
    ],
  ])('from %s is %j', async (source, voxel, files) => {
    expect(await load(saveAll(files))).toMatchObject({
      voxel: near(voxel),
      scale: { source: expect.stringContaining(source), assumed: false },
      warnings: [],
    });
  });

  test.each([
    [/to ImageJ means 1 mm/, [0.5, 0.5, 1], imageJ('unit=mm', [2, 1])],
    [/taken to be cubes/, [0.05, 0.05, 0.05], stack({ 282: [508, 1], 283: [508, 1], 296: 2 })],
    [/300 dpi.* usual for print/, [1, 1, 1], stack({ 282: [300, 1], 283: [300, 1], 296: 2 })],
    [/"furlong" is not known/, [1, 2, 3], withHeader('spacings: 1 2 3\nunits: furlong')],
  ])('is in doubt: %s', async (warning, voxel, files) => {
    expect(await load(saveAll(files))).toMatchObject({
      voxel: near(voxel),
      warnings: expect.arrayContaining([expect.stringMatching(warning)]),
    });
  });

  test('in a unit that the file states wrongly is mended by --force-unit', async () => {
    const path = saveAll(withHeader('spacings: 40 50 80\nunits: m m m'));
    expect((await load(path, { forceUnit: 'um' })).voxel).toEqual(near([0.04, 0.05, 0.08]));
  });
});

describe('voxel (1, 2, 0) lies where the file puts it', () => {
  async function placeOf(files) {
    const { origin, axes, voxel } = await load(saveAll(files));
    return origin.map((start, at) => start + voxel[0] * axes[0][at] + 2 * voxel[1] * axes[1][at]);
  }

  // By TIFF 6.0: the side of the picture that row 0 shows, then the side that column 0 shows.
  test.each([
    ['top, left', 1, [1, 2]],
    ['top, right', 2, [19, 2]],
    ['bottom, right', 3, [19, 15]],
    ['bottom, left', 4, [1, 15]],
    ['left, top', 5, [2, 1]],
    ['right, top', 6, [15, 1]],
    ['right, bottom', 7, [15, 19]],
    ['left, bottom', 8, [2, 19]],
  ])('TIFF from the %s', async (_, orientation, place) => {
    expect(await placeOf(stack({ 274: orientation }))).toEqual(near([...place, 0]));
  });

  const directions = 'space directions: (1,0,0) (0,1,0) (0,0,1)\nspace origin: (10,20,30)';
  const sform = [
    [-2, 0, 0, 10],
    [0, 0, 3, 20],
    [0, 4, 0, 30],
  ];
  test.each([
    ['NRRD, right-handed', withHeader(`space: LPS\n${directions}`), [11, 22, 30]],
    [
      'NRRD, left-handed',
      withHeader(`space: left-anterior-superior\n${directions}`),
      [-11, 22, 30],
    ],
    ['NRRD, a negative spacing', withHeader('spacings: 1 -1 1'), [1, -2, 0]],
    ['NIfTI, sform', { 'a.nii': nifti(words, SIZE, { sform }) }, [8, 20, 38]],
    [
      'NIfTI, qform',
      { 'a.nii': nifti(words, SIZE, { quaternion: [0, 0, 1, 10, 20, 30] }) },
      [9, 18, 30],
    ],
    ['ZEISS, mirrored', { 'a.uint16_scv': scv(words, SIZE, [1, 1, 1], 1) }, [1, 2, 2]],
    [
      'VGI, mirrored',
      { 'a.vgi': vgi('a.vol').replace('[file1]', '[file1]\nMirror = 0 1 0 0'), 'a.vol': floats },
      [0.04, 0.75, 0],
    ],
  ])('%s', async (_, files, place) => {
    expect(await placeOf(files)).toEqual(near(place));
  });
});

test("NIfTI's negative qfac reverses the slices", async () => {
  const file = nifti(words, SIZE, { pixdim: [-1, 1, 1, 1], quaternion: [0, 0, 0, 0, 0, 0] });
  expect((await load(saveAll({ 'a.nii': file }))).axes[2]).toEqual(near([0, 0, -1]));
});
