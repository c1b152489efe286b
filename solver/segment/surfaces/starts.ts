/** Surfaces in closed form, from which `refine` starts. */
import {
  add,
  addScaled,
  basisAcross,
  cross,
  dot,
  norm,
  normalize,
  scale,
  type Vector,
} from '../../../shared/vector.ts';
import { leastScatter } from '../../scan/points/normals.ts';
import { FLAT, Surface, type Axis } from './surface.ts';

/** Points of a cloud, with their centroid and their principal directions, least scatter first. */
export interface Sample {
  positions: Float64Array;
  normals: Float32Array;
  points: number[];
  centroid: Vector;
  directions: Vector[];
}

const scatter = new Float64Array(6);
const least = new Float64Array(3);

function addScatter(x: number, y: number, z: number, weight: number): void {
  scatter[0] += weight * x * x;
  scatter[1] += weight * x * y;
  scatter[2] += weight * x * z;
  scatter[3] += weight * y * y;
  scatter[4] += weight * y * z;
  scatter[5] += weight * z * z;
}

/** The eigenvectors of `scatter`, which is spent. */
function scatterDirections(): Vector[] {
  leastScatter(scatter, least);
  const first = [least[0], least[1], least[2]];
  addScatter(least[0], least[1], least[2], scatter[0] + scatter[3] + scatter[5]);
  leastScatter(scatter, least);
  const second = [least[0], least[1], least[2]];
  return [first, second, normalize(cross(first, second))];
}

export function sampleOf(
  { positions, normals }: Pick<Sample, 'positions' | 'normals'>,
  points: number[],
): Sample {
  let x = 0;
  let y = 0;
  let z = 0;
  for (let index = 0; index < points.length; index++) {
    x += positions[3 * points[index]] / points.length;
    y += positions[3 * points[index] + 1] / points.length;
    z += positions[3 * points[index] + 2] / points.length;
  }
  scatter.fill(0);
  for (let index = 0; index < points.length; index++) {
    const at = 3 * points[index];
    addScatter(positions[at] - x, positions[at + 1] - y, positions[at + 2] - z, 1);
  }
  return { positions, normals, points, centroid: [x, y, z], directions: scatterDirections() };
}

export function planeStart({ centroid, directions }: Sample): Surface {
  return new Surface('plane', { point: centroid, direction: directions[0] }, FLAT);
}

/** A curve through (x, y), with its normal and curvature there. */
export interface Arc {
  x: number;
  y: number;
  cos: number;
  sin: number;
  curvature: number;
}

/** Taubin's circle, or the best line, through pairs of coordinates. */
export function fitArc(pairs: number[], straight: boolean): Arc {
  const count = pairs.length / 2;
  let x = 0;
  let y = 0;
  let meanSquare = 0;
  for (let at = 0; at < pairs.length; at += 2) {
    x += pairs[at] / count;
    y += pairs[at + 1] / count;
  }
  for (let at = 0; at < pairs.length; at += 2) {
    meanSquare += ((pairs[at] - x) ** 2 + (pairs[at + 1] - y) ** 2) / count;
  }
  const spread = Math.sqrt(meanSquare);
  scatter.fill(0);
  for (let at = 0; at < pairs.length; at += 2) {
    const dx = pairs[at] - x;
    const dy = pairs[at + 1] - y;
    addScatter(dx, dy, straight ? 0 : (dx * dx + dy * dy - meanSquare) / (2 * spread), 1);
  }
  if (straight) scatter[5] = 2 * count * meanSquare;
  leastScatter(scatter, least);
  const slope = Math.sqrt(least[0] ** 2 + least[1] ** 2);
  const cos = slope > 0 ? least[0] / slope : 1;
  const sin = slope > 0 ? least[1] / slope : 0;
  const offset = (least[2] * spread) / (1 + slope);
  return { x: x + offset * cos, y: y + offset * sin, cos, sin, curvature: least[2] / spread };
}

/** Two coordinates across a direction for each point. */
export function pairsAcross(
  positions: Float64Array,
  points: number[],
  direction: Vector,
): number[] {
  const [u, v] = basisAcross(direction);
  const pairs: number[] = [];
  for (let index = 0; index < points.length; index++) {
    const x = positions[3 * points[index]];
    const y = positions[3 * points[index] + 1];
    const z = positions[3 * points[index] + 2];
    pairs.push(x * u[0] + y * u[1] + z * u[2], x * v[0] + y * v[1] + z * v[2]);
  }
  return pairs;
}

export function cylinderAlong({ positions, points, centroid }: Sample, direction: Vector): Surface {
  const [u, v] = basisAcross(direction);
  const { x, y, cos, sin, curvature } = fitArc(pairsAcross(positions, points, direction), false);
  const across = addScaled(scale(u, x - cos / curvature), v, y - sin / curvature);
  const point = addScaled(across, direction, dot(centroid, direction));
  const profile = { radius: 1 / Math.abs(curvature), cos: 1, sin: 0, curvature: 0 };
  return new Surface('cylinder', { point, direction }, profile);
}

/** Each point's radius and height. */
export function pairsAbout(
  positions: Float64Array,
  points: number[],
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

export function revolvedAbout(
  { positions, points }: Sample,
  type: 'cone' | 'torus',
  { point, direction }: Axis,
): Surface {
  const pairs = pairsAbout(positions, points, { point, direction });
  const { x, y, cos, sin, curvature } = fitArc(pairs, type === 'cone');
  const axis = { point: addScaled(point, direction, y), direction };
  return new Surface(type, axis, { radius: x, cos, sin, curvature });
}

/** With c the centre from the centroid, |p|² = 2 c·p + constant separates along principal directions. */
export function sphereStart({ positions, points, centroid, directions }: Sample): Surface {
  let offset = [0, 0, 0];
  let meanSquare = 0;
  for (const direction of directions) {
    let moment = 0;
    let spread = 0;
    for (let index = 0; index < points.length; index++) {
      const x = positions[3 * points[index]] - centroid[0];
      const y = positions[3 * points[index] + 1] - centroid[1];
      const z = positions[3 * points[index] + 2] - centroid[2];
      const along = x * direction[0] + y * direction[1] + z * direction[2];
      moment += along * (x * x + y * y + z * z);
      spread += along * along;
    }
    offset = addScaled(offset, direction, moment / (2 * spread));
    meanSquare += spread / points.length;
  }
  const radius = Math.sqrt(meanSquare + dot(offset, offset));
  const direction = norm(offset) > 0 ? normalize(scale(offset, -1)) : directions[0];
  const point = addScaled(add(centroid, offset), direction, radius);
  return new Surface('sphere', { point, direction }, { ...FLAT, curvature: 1 / radius });
}

/** The first is the direction most nearly across all normals. */
export function normalDirections({ normals, points }: Sample): Vector[] {
  scatter.fill(0);
  for (let index = 0; index < points.length; index++) {
    const at = 3 * points[index];
    addScatter(normals[at], normals[at + 1], normals[at + 2], 1);
  }
  return scatterDirections();
}

/**
 * Lines that nearly meet every normal (Pottmann and Randrup). The line with direction c and moment
 * m meets the normal n at p when c·(p × n) + m·n = 0. Eliminating m leaves a 3 × 3 eigenproblem.
 */
export function axesMeetingNormals(sample: Sample): Axis[] {
  const { positions, normals, points, centroid } = sample;
  const couplings = normalDirections(sample).map((direction) => ({
    direction,
    sum: [0, 0, 0],
    weight: 1e-9,
  }));
  scatter.fill(0);
  for (let index = 0; index < points.length; index++) {
    const at = 3 * points[index];
    const x = positions[at] - centroid[0];
    const y = positions[at + 1] - centroid[1];
    const z = positions[at + 2] - centroid[2];
    const momentX = y * normals[at + 2] - z * normals[at + 1];
    const momentY = z * normals[at] - x * normals[at + 2];
    const momentZ = x * normals[at + 1] - y * normals[at];
    addScatter(momentX, momentY, momentZ, 1);
    for (let which = 0; which < 3; which++) {
      const { direction, sum } = couplings[which];
      const along =
        normals[at] * direction[0] +
        normals[at + 1] * direction[1] +
        normals[at + 2] * direction[2];
      sum[0] += along * momentX;
      sum[1] += along * momentY;
      sum[2] += along * momentZ;
      couplings[which].weight += along * along;
    }
  }
  for (const { sum, weight } of couplings) addScatter(sum[0], sum[1], sum[2], -1 / weight);
  return scatterDirections().map((direction) => {
    let moment = [0, 0, 0];
    for (const coupling of couplings) {
      moment = addScaled(
        moment,
        coupling.direction,
        -dot(coupling.sum, direction) / coupling.weight,
      );
    }
    return { point: add(centroid, cross(direction, moment)), direction };
  });
}

/** A short piece of a large torus is a cylinder whose axis strays by bend × h² / 2. */
export function axisOfBend({ positions, points, centroid }: Sample, cylinder: Surface): Axis {
  const { direction } = cylinder;
  const middle = dot(centroid, direction);
  const squares = points.map((point) => {
    const x = positions[3 * point] * direction[0];
    const y = positions[3 * point + 1] * direction[1];
    return (x + y + positions[3 * point + 2] * direction[2] - middle) ** 2;
  });
  const meanSquare = squares.reduce((sum, square) => sum + square) / points.length;
  const pull = [0, 0, 0];
  scatter.fill(0);
  points.forEach((point, index) => {
    const distance = cylinder.measureAt(positions, point);
    const weight = (squares[index] - meanSquare) / 2;
    addScatter(cylinder.normalX, cylinder.normalY, cylinder.normalZ, weight * weight);
    pull[0] += weight * distance * cylinder.normalX;
    pull[1] += weight * distance * cylinder.normalY;
    pull[2] += weight * distance * cylinder.normalZ;
  });
  const [u, v] = basisAcross(direction);
  const rows = [
    [scatter[0], scatter[1], scatter[2]],
    [scatter[1], scatter[3], scatter[4]],
    [scatter[2], scatter[4], scatter[5]],
  ];
  const form = (a: Vector, b: Vector): number =>
    dot(
      a,
      rows.map((each) => dot(each, b)),
    );
  const [uu, uv, vv] = [form(u, u), form(u, v), form(v, v)];
  const alongU = (vv * dot(pull, u) - uv * dot(pull, v)) / (uu * vv - uv * uv);
  const alongV = (uu * dot(pull, v) - uv * dot(pull, u)) / (uu * vv - uv * uv);
  const bend = addScaled(scale(u, alongU), v, alongV);
  const onAxis = addScaled(cylinder.point, direction, middle - dot(cylinder.point, direction));
  return {
    point: addScaled(onAxis, bend, 1 / dot(bend, bend)),
    direction: normalize(cross(direction, bend)),
  };
}
