/** Scans of solids that the kernel has modelled, fitted with their true labels, and checks of what is sewn from them. */
import { expect } from 'vitest';
import { fitModel } from '../../solver/fit/fit.ts';
import { loadKernel } from '../../solver/formats/step/kernel.ts';
import { readStepBytes } from '../../solver/formats/step/read.ts';
import { kernelDesign, scanOfBrep } from './kernel-parts.ts';

/** `design` is the name of a kernel part, or makes a shape with replicad. The scan is 80 mm across. */
export async function scanOfDesign(design, options = {}) {
  const { replicad, run } = await loadKernel();
  const shape = run(() =>
    typeof design === 'string' ? kernelDesign(replicad, design) : design(replicad),
  );
  const brep = await readStepBytes(Buffer.from(await shape.blobSTEP().arrayBuffer()), {
    mesh: 0.005,
  });
  const zoom = 80 / Math.max(...brep.max.map((most, axis) => most - brep.min[axis]));
  return {
    ...scanOfBrep(brep, { points: 50_000, noise: 0.02, ...options }),
    volume: brep.volume * zoom ** 3,
  };
}

/** Fits each labelled face on its own, with no constraints. */
export function fitLabelled({ cloud, labels, types }) {
  const present = new Set(labels);
  const primitives = types.flatMap((type, label) =>
    present.has(label)
      ? [{ id: `face ${label}`, type, copies: [{ label, copy: [] }], under: [] }]
      : [],
  );
  return {
    cloud,
    labels,
    result: fitModel(cloud, labels, { dimension: 3, primitives, symmetries: [], constraints: [] }),
  };
}

/** Gmsh's own kernel finds these solids, and the two sides of a cut through each add up to it. */
export function expectSolids(found, volume, count = 1, share = 2e-3) {
  expect(found.volumes).toHaveLength(count);
  const total = found.volumes.reduce((sum, each) => sum + each, 0);
  expect(Math.abs(total / volume - 1)).toBeLessThan(share);
  expect(['Plane', 'Cylinder', 'Cone', 'Sphere', 'Torus']).toEqual(
    expect.arrayContaining(Object.keys(found.types)),
  );
  const [inside, outside] = found.cut;
  expect(Math.min(inside, outside)).toBeGreaterThan(0.05 * total);
  expect(Math.abs((inside + outside) / total - 1)).toBeLessThan(1e-3);
}
