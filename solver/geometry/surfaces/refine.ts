/**
 * Levenberg–Marquardt on orthogonal distances, for the thousands of small trial fits that a
 * segmentation makes. The unknowns are the axis's two tilts, the profile's offset, the axis's two
 * shifts, the profile's slope and its curvature; each type frees the first few.
 */
import { addScaled, basisAcross, normalize } from '../../../shared/vector.ts';
import { Surface, type SurfaceType } from '../../segment/surfaces/surface.ts';

export interface Fit {
  surface: Surface;
  /** The mean squared distance. */
  variance: number;
}

export const UNKNOWNS: Record<SurfaceType, number> = {
  plane: 3,
  sphere: 4,
  cylinder: 5,
  cone: 6,
  torus: 7,
};

const WIDTH = 8;
/** A step that lowers the cost by less than this share is the last. */
const SETTLED_GAIN = 0.004;
const row = new Float64Array(WIDTH);
const lower = new Float64Array(WIDTH * WIDTH);
const step = new Float64Array(WIDTH);
const buffers = [new Float64Array(WIDTH * WIDTH), new Float64Array(WIDTH * WIDTH)];

/** Fills the lower triangle of [J d]ᵀ[J d], and returns dᵀd. */
function accumulate(
  surface: Surface,
  positions: Float64Array,
  points: number[],
  sums: Float64Array,
): number {
  const { axisX, axisY, axisZ, radius, cos, sin, curvature } = surface;
  const basis = basisAcross(surface.direction);
  const u = basis[0];
  const v = basis[1];
  const size = UNKNOWNS[surface.type];
  const curvatureAt = surface.type === 'sphere' ? 3 : 6;
  sums.fill(0);
  for (let index = 0; index < points.length; index++) {
    const at = 3 * points[index];
    const dx = positions[at] - surface.x;
    const dy = positions[at + 1] - surface.y;
    const dz = positions[at + 2] - surface.z;
    const x = dx * u[0] + dy * u[1] + dz * u[2];
    const y = dx * v[0] + dy * v[1] + dz * v[2];
    const height = dx * axisX + dy * axisY + dz * axisZ;
    const radial = Math.sqrt(x * x + y * y) + 1e-100;
    const beyond = radial - radius;
    const square = beyond * beyond + height * height;
    const power = beyond * cos + height * sin + 0.5 * curvature * square;
    const root = Math.sqrt(Math.abs(1 + 2 * curvature * power)) + 1e-100;
    const distance = (2 * power) / (1 + root);
    const outward = (cos + curvature * beyond) / root;
    const upward = (sin + curvature * height) / root;
    const lever = upward - (outward * height) / radial;
    row[0] = lever * x;
    row[1] = lever * y;
    row[2] = -outward * cos - upward * sin;
    row[3] = (-outward * x) / radial;
    row[4] = (-outward * y) / radial;
    row[5] = (height * cos - beyond * sin) / root;
    row[curvatureAt] = (square - distance * distance) / (2 * root);
    row[size] = distance;
    for (let i = 0; i <= size; i++) {
      const value = row[i];
      for (let j = 0; j <= i; j++) sums[i * WIDTH + j] += value * row[j];
    }
  }
  return sums[size * WIDTH + size];
}

/** Sets `step` by Cholesky's method, and returns the fall in cost that it promises. */
function solveStep(sums: Float64Array, size: number, damping: number): number {
  for (let i = 0; i <= size; i++) {
    for (let j = 0; j <= i && j < size; j++) {
      let sum = sums[i * WIDTH + j];
      if (i === j) sum = sum * (1 + damping) + 1e-100;
      for (let k = 0; k < j; k++) sum -= lower[i * WIDTH + k] * lower[j * WIDTH + k];
      lower[i * WIDTH + j] = i === j ? Math.sqrt(sum) : sum / lower[j * WIDTH + j];
    }
  }
  step.fill(0);
  let promise = 0;
  for (let i = size - 1; i >= 0; i--) {
    let sum = -lower[size * WIDTH + i];
    promise += sum * sum;
    for (let k = i + 1; k < size; k++) sum -= lower[k * WIDTH + i] * step[k];
    step[i] = sum / lower[i * WIDTH + i];
  }
  return promise;
}

function stepped(surface: Surface): Surface {
  const { type, cos, sin } = surface;
  const basis = basisAcross(surface.direction);
  const direction = normalize(
    addScaled(addScaled(surface.direction, basis[0], step[0]), basis[1], step[1]),
  );
  let point = addScaled(surface.point, direction, step[2] * sin);
  if (surface.hasAxis) point = addScaled(addScaled(point, basis[0], step[3]), basis[1], step[4]);
  const length = Math.sqrt(1 + step[5] * step[5]);
  return new Surface(
    type,
    { point, direction },
    {
      radius: surface.radius + step[2] * cos,
      cos: (cos - step[5] * sin) / length,
      sin: (sin + step[5] * cos) / length,
      curvature: surface.curvature + step[type === 'sphere' ? 3 : 6],
    },
  );
}

export function refine(
  start: Surface,
  positions: Float64Array,
  points: number[],
  iterations = 12,
): Fit {
  let surface = start;
  let current = 0;
  let cost = accumulate(surface, positions, points, buffers[current]);
  let damping = 1e-7;
  for (let iteration = 0; iteration < iterations; iteration++) {
    const promise = solveStep(buffers[current], UNKNOWNS[surface.type], damping);
    if (promise <= (SETTLED_GAIN * cost * 10) / (10 + points.length)) break;
    const trial = stepped(surface);
    const trialCost = accumulate(trial, positions, points, buffers[1 - current]);
    if (trialCost < cost) {
      surface = trial;
      cost = trialCost;
      current = 1 - current;
      damping = Math.max(damping / 10, 1e-12);
    } else {
      damping = Math.max(damping * 30, 1e-5);
    }
  }
  return { surface, variance: cost >= 0 ? cost / points.length : Infinity };
}

export function varianceAbout(surface: Surface, positions: Float64Array, points: number[]): number {
  let sum = 0;
  for (let index = 0; index < points.length; index++) {
    const distance = surface.measureAt(positions, points[index]);
    sum += distance * distance;
  }
  return sum >= 0 && points.length > 0 ? sum / points.length : Infinity;
}

/** At most `most` of the points, evenly through the list. */
export function thin(points: number[], most: number): number[] {
  if (points.length <= most) return points;
  const kept: number[] = [];
  for (let index = 0; index < most; index++) {
    kept.push(points[Math.floor(((index + 0.5) * points.length) / most)]);
  }
  return kept;
}
