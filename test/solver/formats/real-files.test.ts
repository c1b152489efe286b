import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readModel } from '../../../solver/formats/model.ts';
import { readScan } from '../../../solver/formats/read-scan.ts';
import { hasReferenceData, referencePath } from '../../support/reference-data.ts';

const extent = (values) =>
  [Math.min, Math.max].flatMap((pick) =>
    [0, 1, 2].map((axis) =>
      values.reduce(
        (best, value, at) => (at % 3 === axis ? pick(best, value) : best),
        values[axis],
      ),
    ),
  );

describe.skipIf(!hasReferenceData)('files from other programs', () => {
  it.each(['formats/ply', 'formats/pcd', 'formats/stl', 'formats/obj', 'formats/xyz', 'scans'])(
    'those in %s hold what their catalogue lists',
    async (folder) => {
      const catalogue = readFileSync(referencePath('README.md'), 'utf8').split('\n');
      for (const name of readdirSync(referencePath(folder)).filter((name) => name.includes('.'))) {
        const { cloud, mesh } = await readScan(referencePath(folder, name));
        const entry = catalogue.find((line) => line.startsWith(`| ${name} |`)) ?? '';
        const [, vertices] = /(\d+) (vertex|vertices|points)/.exec(entry) ?? [];
        const [, triangles] = /(\d+) triangles/.exec(entry) ?? [];
        if (vertices) expect((mesh?.vertices ?? cloud.positions).length, name).toBe(3 * vertices);
        if (triangles) expect(mesh.triangles.length, name).toBe(3 * triangles);
        if (mesh) expect(extent(cloud.positions), name).toEqual(extent(mesh.vertices));
      }
    },
    30_000,
  );

  it.each([
    ['pcd/ascii.pcd', 'pcd/binary.pcd', 'pcd/binary_compressed.pcd'],
    ['ply/cgal_oni.ply', 'xyz/oni.pwn'],
    ['ply/platonic_shelf.ply', 'ply/platonic_shelf_ascii.ply', 'ply/platonic_shelf_big_endian.ply'],
  ])('%s agrees with its other encodings', async (...names) => {
    const scans = await Promise.all(names.map((name) => readScan(referencePath('formats', name))));
    const [first, ...others] = scans.map(({ cloud, mesh }) => mesh?.vertices ?? cloud.positions);
    for (const other of others) {
      expect(Math.max(...first.map((value, at) => Math.abs(value - other[at])))).toBeLessThan(1e-5);
    }
  });

  it('every reference model is read as written', async () => {
    for (const name of readdirSync(referencePath('fits')).filter((name) =>
      name.endsWith('.json'),
    )) {
      const path = referencePath('fits', name);
      expect(await readModel(path)).toMatchObject(JSON.parse(readFileSync(path, 'utf8')));
    }
  });
});
