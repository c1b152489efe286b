import { expect, test } from 'vitest';
import { toNrrd } from '../../../resources/examples/ct-scan.ts';
import { readScan } from '../../../solver/formats/read-scan.ts';
import { loadKernel } from '../../../solver/formats/step/kernel.ts';
import { readStepBytes } from '../../../solver/formats/step/read.ts';
import { reconstruct } from '../../../solver/reconstruct/reconstruct.ts';
import { scanPart } from '../../support/ct-scanner.ts';
import { partOf } from '../../support/random-parts/review.ts';
import { hasReferenceData, referencePath } from '../../support/reference-data.ts';
import { saveAll } from '../../support/volume-files.ts';

const VOXELS = 110;

/** A block with a bore, of whose twelve edges one has a fillet and one a chamfer, each under four voxels. */
async function block() {
  const { replicad, run } = await loadKernel();
  const { draw, makeCylinder } = replicad;
  const make = () =>
    draw([0, 0])
      .lineTo([40, 0])
      .customCorner(1.8)
      .lineTo([40, 24])
      .lineTo([1.6, 24])
      .lineTo([0, 22.4])
      .close()
      .sketchOnPlane('XY')
      .extrude(14)
      .cut(makeCylinder(5, 20, [15, 11, -1]));
  const bytes = Buffer.from(await run(() => make().blobSTEP()).arrayBuffer());
  return partOf(await readStepBytes(bytes, { mesh: 0.002 }));
}

async function reconstructed(path, options) {
  const { cloud, volume } = await readScan(path, options);
  return reconstruct(cloud, { blur: volume?.blur, freeform: false }).result;
}

async function scanned(scanner) {
  const volume = scanPart(await block(), { voxels: VOXELS, ...scanner });
  const result = await reconstructed(saveAll({ 'block.nrrd': Buffer.concat(toNrrd(volume)) }));
  const curved = result.primitives.filter(({ type }) => type !== 'plane');
  const planes = result.primitives.flatMap(({ type, copies }) => (type === 'plane' ? copies : []));
  return { result, curved, planes, voxel: volume.voxel[0] };
}

test('in a CT scan sharp edges stay sharp, small blends are kept, and a radius is as sure as it says', async () => {
  const { result, curved, planes, voxel } = await scanned();
  expect(planes).toHaveLength(7);
  expect(curved.map(({ type }) => type)).toEqual(['cylinder', 'cylinder']);
  const [bore, fillet] = curved;
  expect(Math.abs(fillet.radius - 1.8)).toBeLessThan(0.3 * voxel);
  expect(Math.abs(bore.radius - 5)).toBeLessThan(3 * bore.uncertainty.radius);
  expect(bore.uncertainty.radius).toBeLessThan(0.06 * voxel);
  expect(result.findings.errors.blur / voxel).toBeCloseTo(0.9, 0);
  expect(result.findings.errors.form).toBeGreaterThan(0);
});

test.each([
  ['twice the blur', { blur: 1.6 }],
  ['three times the noise', { noise: 0.048 }],
])('%s makes no false fillets', async (_, scanner) => {
  const { curved, planes } = await scanned(scanner);
  expect(curved[0].radius).toBeCloseTo(5, 1);
  expect(curved.length).toBeLessThanOrEqual(2);
  expect(planes.length).toBeGreaterThanOrEqual(6);
  expect(curved.length + planes.length).toBeLessThanOrEqual(9);
});

const coneRadiusAt = (z, { apex, direction, halfAngle }) =>
  ((z - apex[2]) / direction[2]) * Math.tan((halfAngle * Math.PI) / 180);

test.skipIf(!hasReferenceData)("a real cup's walls, 2 mm apart, are two faces", async () => {
  const { primitives } = await reconstructed(referencePath('real', 'cup.obj'), { unit: 'm' });
  const radii = primitives.slice(0, 2).map((wall) => coneRadiusAt(40, wall));
  expect(Math.abs(Math.max(...radii) - 44)).toBeLessThan(0.15);
  expect(Math.abs(Math.min(...radii) - 42.04)).toBeLessThan(0.15);
});

test.skipIf(!hasReferenceData)("a real brick's studs are one primitive on a grid", async () => {
  const path = referencePath('real', 'duplo-2x4.obj');
  const { primitives, symmetries } = await reconstructed(path, { unit: 'm' });
  const stud = primitives.find(({ copies }) => copies.length === 8);
  const steps = stud.under.map((name) => symmetries.find(({ id }) => id === name).step);
  for (const step of steps) expect(Math.hypot(...step)).toBeCloseTo(16, 0);
  expect(Math.abs(coneRadiusAt(21, stud) - 4.8)).toBeLessThan(0.15);
});
