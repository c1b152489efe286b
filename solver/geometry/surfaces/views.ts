/** Points seen along a direction or about an axis, where a surface shows as a line or a circle. */
import {
  add,
  basisAcross,
  cross,
  dot,
  scale,
  subtract,
  vectorAt,
  type Vector,
} from '../../../shared/vector.ts';
import { Scatter } from '../../math/scatter.ts';
import { centerOf } from '../curves/arc.ts';
import { CircleFit } from '../curves/circle-fit.ts';
import type { Axis } from '../shape.ts';
import type { Sample } from '../surface.ts';

/** A nearly straight arc gets at most this radius, in rms radii of its points, so that it can still bend. */
export const LARGEST_RADIUS = 1e4;

/** Two coordinates across a direction for each point. */
export function pairsAcross(
  positions: Float64Array,
  points: ArrayLike<number>,
  direction: Vector,
): number[] {
  const [u, v] = basisAcross(direction);
  const pairs: number[] = [];
  for (let index = 0; index < points.length; index++) {
    const point = vectorAt(positions, points[index]);
    pairs.push(dot(point, u), dot(point, v));
  }
  return pairs;
}

/** Each point's distance from an axis, and its height along it. */
export function pairsAbout(
  positions: Float64Array,
  points: ArrayLike<number>,
  { point, direction }: Axis,
): number[] {
  const pairs: number[] = [];
  for (let index = 0; index < points.length; index++) {
    const x = positions[3 * points[index]] - point[0];
    const y = positions[3 * points[index] + 1] - point[1];
    const z = positions[3 * points[index] + 2] - point[2];
    const height = x * direction[0] + y * direction[1] + z * direction[2];
    pairs.push(Math.sqrt(Math.abs(x * x + y * y + z * z - height * height)), height);
  }
  return pairs;
}

export function fitPairs(pairs: number[]): CircleFit {
  const fit = new CircleFit();
  for (let at = 0; at < pairs.length; at += 2) fit.add(pairs[at], pairs[at + 1]);
  return fit;
}

/** The circle through one view of a sample. */
export function circleThroughPairs(
  pairs: number[],
  { spread }: Sample,
): { center: Vector; radius: number } {
  const arc = fitPairs(pairs).circle();
  const bend = Math.max(Math.abs(arc.curvature), 1 / (LARGEST_RADIUS * (spread || 1)));
  return {
    center: centerOf({ ...arc, curvature: arc.curvature < 0 ? -bend : bend }),
    radius: 1 / bend,
  };
}

/** The principal directions of the normals. The first, most nearly across them all, is a cylinder's axis. */
export function normalDirections({
  normals,
  points,
  directions,
}: Pick<Sample, 'normals' | 'points' | 'directions'>): Vector[] {
  if (!normals) return directions.toReversed();
  const scatter = new Scatter();
  for (let index = 0; index < points.length; index++) {
    const at = 3 * points[index];
    scatter.add(normals[at], normals[at + 1], normals[at + 2]);
  }
  return scatter.directions();
}

/**
 * Every normal of a surface of revolution meets its axis (Pottmann and Randrup, 1998). The line with
 * the direction c and the moment m meets the normal n at p when c·(p × n) + m·n = 0. Eliminating m
 * leaves a 3 × 3 eigenproblem. Returns the lines that come nearest, the best first.
 */
export function axesMeetingNormals(sample: Sample): Axis[] {
  const { positions, normals, points, centroid } = sample;
  if (!normals) return [];
  const couplings = normalDirections(sample).map((direction) => ({
    direction,
    sum: [0, 0, 0],
    weight: 1e-9,
  }));
  const scatter = new Scatter();
  for (let index = 0; index < points.length; index++) {
    const normal = vectorAt(normals, points[index]);
    const moment = cross(subtract(vectorAt(positions, points[index]), centroid), normal);
    scatter.add(moment[0], moment[1], moment[2]);
    for (const coupling of couplings) {
      const along = dot(normal, coupling.direction);
      for (let axis = 0; axis < 3; axis++) coupling.sum[axis] += along * moment[axis];
      coupling.weight += along * along;
    }
  }
  for (const { sum, weight } of couplings) scatter.add(sum[0], sum[1], sum[2], -1 / weight);
  return scatter.directions().map((direction) => {
    const parts = couplings.map((each) =>
      scale(each.direction, -dot(each.sum, direction) / each.weight),
    );
    return { point: add(centroid, cross(direction, parts.reduce(add))), direction };
  });
}

/** The axes that a cone or torus is tried about: those that are known, and those that the points suggest. */
export function likelyAxes(sample: Sample, known: Axis[]): Axis[] {
  return [
    ...known,
    { point: sample.centroid, direction: sample.directions[0] },
    ...axesMeetingNormals(sample),
  ];
}
