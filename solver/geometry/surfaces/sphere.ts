import { fromFrame, movePoint } from '../../../shared/isometry.ts';
import { dot, subtract, vectorAt } from '../../../shared/vector.ts';
import { RADIUS, SHIFT_U, SHIFT_V, SHIFT_W, statedFields } from '../shape.ts';
import type { Sample, Surface } from '../surface.ts';
import { Revolved, type RevolvedKind } from './revolved.ts';
import { LARGEST_RADIUS } from './views.ts';

export const sphere: RevolvedKind = {
  type: 'sphere',
  meridian: 'circle',
  unknowns: [SHIFT_U, SHIFT_V, SHIFT_W, RADIUS],
  // Any narrow chamfer also fits a sphere, so it ranks after a cone.
  complexity: 6.5,
  read: (values) => new Revolved(sphere, statedFields(values)),
  write: ({ point, radius }) => ({ type: 'sphere', center: point, radius }),
  estimate,
};

/**
 * About the centroid, a sphere with the centre c has |p|² = 2 c·p + constant, which separates along
 * the principal directions. That regression shrinks a shallow, noisy cap, so the height over the
 * cap's plane is also regressed on |p|².
 */
function estimate({ positions, points, centroid, directions, spread }: Sample): Surface[] {
  const [moments, scatters] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  let bulge = 0;
  for (let index = 0; index < points.length; index++) {
    const offset = subtract(vectorAt(positions, points[index]), centroid);
    const excess = dot(offset, offset) - spread * spread;
    bulge += excess * excess;
    for (let axis = 0; axis < 3; axis++) {
      const along = dot(offset, directions[axis]);
      moments[axis] += along * excess;
      scatters[axis] += along * along;
    }
  }
  const [height, ...aside] = moments.map((moment, axis) => moment / (2 * scatters[axis]) || 0);
  const capHeight =
    (bulge - 2 * (aside[0] * moments[1] + aside[1] * moments[2])) / (2 * moments[0]);
  const farthest = LARGEST_RADIUS * (spread || 1);
  return [height, capHeight || 0].map((above) => {
    const local = [Math.max(-farthest, Math.min(farthest, above)), ...aside];
    const point = movePoint(fromFrame(centroid, directions), local);
    return new Revolved(sphere, { point, radius: Math.hypot(spread, ...local) });
  });
}
