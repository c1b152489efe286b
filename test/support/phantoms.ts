/** Shapes with a known surface, and how far a cloud lies from them. Lengths are voxels unless said. */
import { normalize, vectorAt } from '../../shared/vector.ts';

export const sphere =
  ([cx, cy, cz], radius) =>
  (x, y, z) =>
    Math.sqrt((x - cx) ** 2 + (y - cy) ** 2 + (z - cz) ** 2) - radius;

export function cylinder([cx, cy, cz], direction, radius) {
  const [u, v, w] = normalize(direction);
  return (x, y, z) => {
    const along = (x - cx) * u + (y - cy) * v + (z - cz) * w;
    return Math.sqrt(Math.abs((x - cx) ** 2 + (y - cy) ** 2 + (z - cz) ** 2 - along ** 2)) - radius;
  };
}

export function wall(normal, offset, thickness) {
  const [u, v, w] = normalize(normal);
  return (x, y, z) => Math.abs(x * u + y * v + z * w - offset) - thickness / 2;
}

export const hollow = (shape) => (x, y, z) => -shape(x, y, z);

function combined(pick, shapes) {
  return (x, y, z) => {
    let distance = shapes[0](x, y, z);
    for (let at = 1; at < shapes.length; at++) distance = pick(distance, shapes[at](x, y, z));
    return distance;
  };
}
export const union = (shapes) => combined(Math.min, shapes);
export const intersection = (shapes) => combined(Math.max, shapes);

export function statistics(values) {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const rms = Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);
  const max = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return { count: values.length, mean, rms, max };
}

/** For each face, of the points nearest to it and `clearance` from any other: blur rounds edges. */
export function deviationsByFace({ positions }, faces, clearance = 3) {
  const deviations = faces.map(() => []);
  for (let point = 0; point < positions.length / 3; point++) {
    const distances = faces.map((face) => face(...vectorAt(positions, point)));
    const near = [...faces.keys()].sort((a, b) => Math.abs(distances[a]) - Math.abs(distances[b]));
    if (!(Math.abs(distances[near[1]]) < clearance)) deviations[near[0]].push(distances[near[0]]);
  }
  return deviations.map(statistics);
}

/** In degrees, between each normal and the shape's own. */
export function normalErrors({ positions, normals }, shape) {
  return statistics(
    Array.from({ length: positions.length / 3 }, (_, point) => {
      const at = vectorAt(positions, point);
      const truth = normalize(
        at.map((value, axis) => shape(...at.with(axis, value + 1e-4)) - shape(...at)),
      );
      const cosine = truth.reduce((sum, part, axis) => sum + part * normals[3 * point + axis], 0);
      return (Math.acos(Math.min(1, cosine)) * 180) / Math.PI;
    }),
  );
}

/** A ball with two tilted holes and a spherical void. */
export const drilledBall = [
  sphere([0.3, -0.2, 0.4], 34),
  hollow(cylinder([-14, 2, 0], [0.3, 0.2, 1], 7.3)),
  hollow(cylinder([13, -9, 0], [-0.2, 0.6, 1], 4.6)),
  hollow(sphere([9.2, 16.1, -7.4], 6.2)),
];

export const balls = [
  sphere([-14.2, -10.1, 0.3], 14.4),
  sphere([17.4, 12.3, 3.6], 8.7),
  sphere([-8.6, 21.2, -6.3], 4.9),
];
