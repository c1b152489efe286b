import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readScan } from '../../../../solver/formats/read-scan.ts';
import { hasReferenceData, referencePath } from '../../../support/reference-data.ts';
import { cylinder, deviationsByFace } from '../../../support/phantoms.ts';
import { load, saveAll } from '../../../support/volume-files.ts';

describe.skipIf(!hasReferenceData)('volumes from other programs', () => {
  test('the reference phantom is within 0.026 voxel in radius and 0.075 rms', async () => {
    const { circles } = JSON.parse(readFileSync(referencePath('ct/phantom.truth.json'), 'utf8'));
    const { cloud, warnings } = await readScan(referencePath('ct/phantom.tif'), { voxel: [1] });
    const faces = circles.map(({ center, radius }) => cylinder([...center, 0], [0, 0, 1], radius));
    const deviations = deviationsByFace(cloud, faces, 0);
    const total = (term) => deviations.reduce((sum, face) => sum + term(face), 0);
    const squares = total(({ count, rms }) => count * rms ** 2);
    expect(Math.sqrt(squares / total(({ count }) => count))).toBeLessThan(0.075);
    for (const { count, mean, rms, max } of deviations) {
      expect(count).toBeGreaterThan(1500);
      expect(Math.abs(mean)).toBeLessThan(0.026);
      expect(rms).toBeLessThan(0.09);
      expect(max).toBeLessThan(0.5);
    }
    expect(warnings).toEqual([]);
  });

  test.each([
    ['ct/engine.nhdr', [256, 256, 128], [1, 1, 1], [60, 90]],
    ['ct/statueLeg.nhdr', [341, 341, 93], [1, 1, 4], [35, 80]],
    ['ct/recon_by_external_software.tif', [400, 1999, 1], [1, 1, 1], [8000, 16_000]],
    ['formats/mhd/head.mha', [64, 64, 93], [3.2, 3.2, 1.5], [450, 700]],
    ['formats/mhd/HeadMRVolume.mhd', [48, 62, 42], [4, 4, 4], [15, 45]],
    ['formats/dicom/CT_small.dcm', [128, 128, 1], [0.661, 0.661, 0.661], [-600, -300]],
    ['formats/dicom/CT5N', [16, 16, 5], [0.488, 0.488, 2.5], [-700, -200]],
  ])(
    '%s opens, and its threshold parts air from material',
    async (name, size, voxel, [low, high]) => {
      const { volume, cloud } = await readScan(referencePath(name), { maxPoints: 5000 });
      expect(volume).toMatchObject({
        size,
        voxel: voxel.map((length) => expect.closeTo(length, 2)),
      });
      expect(volume.threshold).toBeGreaterThan(low);
      expect(volume.threshold).toBeLessThan(high);
      expect(cloud.dimension).toBe(size[2] === 1 ? 2 : 3);
    },
  );

  test('every encoding of one ball gives the same voxels', async () => {
    const ball = (ending) => referencePath(`formats/nrrd/BallBinary30x30x30${ending}`);
    const expected = [...new Int16Array(Uint8Array.from(readFileSync(ball('.raw'))).buffer)];
    for (const ending of [
      ...[
        '.nrrd',
        '.nhdr',
        '_bz2.nrrd',
        '_gz.nrrd',
        '_gz_lineskip.nrrd',
        '_gz_byteskip_minus_one.nrrd',
      ],
      ...['_byteskip_minus_one.nhdr', '_byteskip_minus_one_nifti.nhdr'],
    ]) {
      expect((await load(ball(ending))).values.join(), ending).toBe(expected.join());
    }
  });

  test('every TIFF opens', async () => {
    for (const name of readdirSync(referencePath('formats/tiff'))) {
      expect((await readScan(referencePath('formats/tiff', name), { allowEmpty: true })).kind).toBe(
        'volume',
      );
    }
  });

  test.each([
    ['ct/headers/LB_BH1_01.vgi', /only a header/],
    ['ct/headers/FEG230530_409.pcr', /only a header/],
    ['formats/nrrd/test1d_ascii.nrrd', /1D array/],
    ['formats/nrrd/test_simple4d_raw.nrrd', /4D array/],
    ['formats/nrrd/BallBinary30x30x30_nifti.nhdr', /holds 54,352/],
    ['formats/dicom/CT2', /unevenly spaced/],
  ])('%s is refused', async (name, cause) => {
    await expect(readScan(referencePath(name))).rejects.toThrow(cause);
  });

  test.each([
    ['LB_BH1_01.vgi', /1374 × 1401 × 2000 voxels of float32/],
    ['FEG230530_409.pcr', /456 × 531 × 1951 voxels of uint16/],
  ])('%s is understood', async (name, stated) => {
    const header = readFileSync(referencePath('ct/headers', name));
    const path = saveAll({ [name]: header, [name.replace(/\w+$/, 'vol')]: 'short' });
    await expect(readScan(path)).rejects.toThrow(stated);
  });
});
