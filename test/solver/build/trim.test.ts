import { expect, it } from 'vitest';
import * as bundled from '../../../resources/examples/patches.ts';
import * as others from '../../support/patches.ts';
import { moveGeometry, reflectionIn } from '../../../shared/isometry.ts';
import { seededRandom } from '../../../shared/random.ts';
import * as vector from '../../../shared/vector.ts';
import { meshPatch, moveMesh } from '../../../solver/build/faces/mesh.ts';
import { trimToPoints } from '../../../solver/build/faces/trim.ts';
import { surfaceOf } from '../../../solver/geometry/surfaces/index.ts';
import { drawing, exactFit } from '../../support/exact-fit.ts';
import { signedDistanceTo } from '../../support/plain-distance.ts';
import { randomPose } from '../../support/pose.ts';

const patches = { ...bundled, ...others };
const { addScaled, cross, mean, norm, normalize, subtract, vectorAt } = vector;
const { PI } = Math;
const origin = [0, 0, 0];
const up = [0, 0, 1];
const rectangle = patches.planePatch(origin, [8, 0, 0], [0, 3, 0]);
const disc = {
  ...rectangle,
  at: (u, v) => [...vector.scale(patches.heading(360 * u), 2 * Math.sqrt(v)), 0],
};

it.each([
  ['rectangle', rectangle, 24, 1],
  ['disc', disc, 4 * PI, 1],
  ['cylinder', patches.cylinderPatch(origin, up, 2, [1, 6]), 20 * PI, 2],
  ['half cylinder', patches.cylinderPatch(origin, up, 2, [1, 6], [90, 270]), 10 * PI, 4],
  ['cone', patches.conePatch(origin, up, 45, [1, 3]), 8 * Math.SQRT2 * PI, 2],
  ['sphere', patches.spherePatch(origin, 2), 16 * PI, 0],
  ['cap', patches.spherePatch(origin, 2, [0.5, 1]), 4 * PI, 1],
  ['zone', patches.spherePatch(origin, 2, [-0.5, 0.5]), 8 * PI, 2],
  ['torus', patches.torusPatch(origin, up, 5, 1), 20 * PI * PI, 0],
  ['inner fillet', patches.torusPatch(origin, up, 5, 1, [90, 270]), 10 * PI * PI - 4 * PI, 2],
])('trims a %s to its area, facing outwards even when mirrored', (_, patch, area, edges) => {
  for (const seed of [1, 2]) {
    const pose = randomPose(seededRandom(seed), 3, seed === 1 ? 10 : 100_000);
    const design = drawing([patch], { points: 4000 });
    const { cloud, result } = exactFit(design, { seed, pose, noise: 0.001 });
    const mirror = reflectionIn(origin, up);
    const trimmed = trimToPoints(surfaceOf(result.primitives[0]), cloud.positions);
    const { mesh, polylines } = moveMesh(mirror, meshPatch(trimmed));
    const deviation = signedDistanceTo(moveGeometry(mirror, result.primitives[0]));
    let [total, furthest, inward] = [0, 0, 0];
    for (let at = 0; at < mesh.triangles.length; at += 3) {
      const [a, b, c] = [0, 1, 2].map((k) => vectorAt(mesh.positions, mesh.triangles[at + k]));
      const normal = cross(subtract(b, a), subtract(c, a));
      total += norm(normal) / 2;
      furthest = Math.max(furthest, Math.abs(deviation(...a)));
      const lifted = addScaled(mean([a, b, c]), normalize(normal), 0.1);
      if (norm(normal) > 1e-6 && deviation(...lifted) < 0) inward++;
    }
    expect(Math.abs(total / area - 1)).toBeLessThan(0.02);
    expect(furthest).toBeLessThan(1e-8);
    expect(inward).toBe(0);
    expect(polylines).toHaveLength(edges);
  }
});

it('gives finite meshes for one or two points', () => {
  const surfaces = [
    rectangle,
    patches.spherePatch(origin, 2),
    patches.torusPatch(origin, up, 5, 1),
  ];
  for (const patch of surfaces) {
    for (const points of [1, 2]) {
      const { cloud } = exactFit(drawing([patch], { points }));
      const { mesh } = meshPatch(trimToPoints(surfaceOf(patch.geometry), cloud.positions));
      expect(mesh.positions.length).toBeGreaterThan(0);
      expect(mesh.positions.every(Number.isFinite)).toBe(true);
    }
  }
});
