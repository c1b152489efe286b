/**
 * One Gauss-Newton step for an axis. Tilting it by (α, β) and moving it by (p, q) changes the
 * distance of a point (a, b, h) with normal n by
 * α (a nₕ − h nₐ) + β (b nₕ − h n_b) − p nₐ − q n_b.
 * Each strip's own parabola is eliminated, so the step needs no model of the profile.
 */
import { moveDirection, movePoint } from '../../../shared/isometry.ts';
import { normalize, type Vector } from '../../../shared/vector.ts';
import { accumulate, cholesky, forwardSolve, innerProduct, solve } from '../../math/cholesky.ts';
import { frameOf, type SweepAxis } from './axis.ts';
import type { End } from './ends.ts';
import type { Strip } from './strips.ts';

/** A row holds the derivatives by the four unknowns, then the distance. */
const COLUMNS = 5;
/** The χ² of two tilts past which the end faces are not square to the walls, and are left out. */
const SKEWED = 20;

/** Writes the derivatives by α, β, p and q. `normal` is the profile's. An extrusion has no p and q. */
export function setAxisSlopes(
  row: Float64Array,
  type: SweepAxis['type'],
  normal: Vector,
  a: number,
  b: number,
  h: number,
): void {
  const turned = type === 'revolution';
  const outward = turned ? normal[1] / (Math.sqrt(a * a + b * b) || 1) : 0;
  const normalA = turned ? outward * a : normal[0];
  const normalB = turned ? outward * b : normal[1];
  const normalH = turned ? normal[0] : 0;
  row[0] = a * normalH - h * normalA;
  row[1] = b * normalH - h * normalB;
  row[2] = turned ? -normalA : 0;
  row[3] = turned ? -normalB : 0;
}

/** Σ rrᵀ / σ² over the rows of one strip, less what its parabola takes up. */
function stripSums(
  axis: SweepAxis,
  local: Float64Array,
  strip: Strip,
  noise: number,
): Float64Array {
  const { members, normal, along, residuals, used, factor } = strip;
  const sums = new Float64Array(COLUMNS * COLUMNS);
  const mixed = new Float64Array(3 * COLUMNS);
  const row = new Float64Array(COLUMNS);
  for (let rank = 0; rank < members.length; rank++) {
    if (!used[rank]) continue;
    const at = 3 * members[rank];
    setAxisSlopes(row, axis.type, normal, local[at], local[at + 1], local[at + 2]);
    row[4] = residuals[rank];
    for (let i = 0; i < COLUMNS; i++) {
      for (let j = 0; j < COLUMNS; j++) sums[i * COLUMNS + j] += row[i] * row[j];
      mixed[3 * i] += row[i];
      mixed[3 * i + 1] += row[i] * along[rank];
      mixed[3 * i + 2] += row[i] * along[rank] ** 2;
    }
  }
  const taken = [0, 1, 2, 3, 4].map((i) => forwardSolve(factor, mixed.subarray(3 * i, 3 * i + 3)));
  const weight = 1 / Math.max(strip.scatter, noise) ** 2;
  return sums.map(
    (sum, at) =>
      weight * (sum - innerProduct(taken[at % COLUMNS], taken[Math.floor(at / COLUMNS)])),
  );
}

/** The same sums for an end face, whose own unknown is its height. */
function endSums(local: Float64Array, { members, height }: End, noise: number): Float64Array {
  const sums = new Float64Array(COLUMNS * COLUMNS);
  const totals = new Float64Array(COLUMNS);
  const row = new Float64Array(COLUMNS);
  for (const index of members) {
    row[0] = local[3 * index];
    row[1] = local[3 * index + 1];
    row[4] = local[3 * index + 2] - height;
    for (let i = 0; i < COLUMNS; i++) {
      totals[i] += row[i];
      for (let j = 0; j < COLUMNS; j++) sums[i * COLUMNS + j] += row[i] * row[j];
    }
  }
  const centered = sums.map(
    (sum, at) => sum - (totals[at % COLUMNS] * totals[Math.floor(at / COLUMNS)]) / members.length,
  );
  const variance = Math.max(centered[COLUMNS * COLUMNS - 1] / members.length, noise ** 2);
  return centered.map((sum) => sum / variance);
}

function total(parts: Float64Array[]): Float64Array {
  const sums = new Float64Array(COLUMNS * COLUMNS);
  for (const part of parts) accumulate(sums, part, 1);
  return sums;
}

/** The step, and by how much it lowers χ². What the data leave free stays as it is. */
function bestStep(sums: Float64Array): { step: Float64Array; gain: number } {
  const size = COLUMNS - 1;
  const matrix = sums.filter((_, at) => at % COLUMNS < size && at < size * COLUMNS);
  const slope = sums.slice(size * COLUMNS, -1).map((value) => -value);
  const step = solve(cholesky(matrix, size, 1e-10 * Math.max(...matrix), 0), slope);
  return { step, gain: innerProduct(step, slope) };
}

export function refineAxis(
  axis: SweepAxis,
  local: Float64Array,
  strips: Strip[],
  ends: End[],
  noise: number,
): SweepAxis {
  const walls = total(strips.map((strip) => stripSums(axis, local, strip, noise)));
  const faces = total(ends.map((end) => endSums(local, end, noise)));
  const [alone, together] = [bestStep(walls), bestStep(total([walls, faces]))];
  const square = alone.gain + bestStep(faces).gain - together.gain < SKEWED;
  const [alpha, beta, p, q] = (square ? together : alone).step;
  const frame = frameOf(axis);
  return {
    type: axis.type,
    point: movePoint(frame, [p, q, 0]),
    direction: normalize(moveDirection(frame, [alpha, beta, 1])),
  };
}
