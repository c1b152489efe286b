/**
 * True orthogonal distances. In a frame (u, v, direction) at the shape's point, a point is (x, y, h)
 * and its distance d has the gradient n. Then d changes by −n as the shape moves, by n_h x − n_x h
 * as its axis tilts towards u, and by −1 as its radius grows.
 */
import { basisAcross, norm } from '../../shared/vector.ts';
import { addCylinderSums } from '../geometry/surfaces/cylinder-sums.ts';
import { congruence, type Gram, type Measure } from './system/gram.ts';
import { momentGram } from './system/moments.ts';
import { sampleOf, type Segment } from '../scan/points/segments.ts';
import type { Shape } from '../geometry/shape.ts';

/** n_x, n_y, n_h, the two tilts, 1, the cone's angle or major radius, d. */
const COLUMNS = 8;
const USED_COLUMNS = {
  sphere: [0, 1, 2, 5, 7],
  other: [0, 1, 2, 3, 4, 5, 6, 7],
};
/** Points whose columns stay in the processor's cache while they are multiplied out. */
const BLOCK = 256;
/** Short enough for the loop to be compiled early, and long enough to repay setting it up. */
const CYLINDER_RUN = 4096;
const block = new Float64Array(COLUMNS * BLOCK);
block.fill(1, 5 * BLOCK, 6 * BLOCK);

type Points = Pick<Segment, 'stored' | 'origin'>;

function fillBlock(shape: Shape, { stored, origin }: Points, first: number, count: number): void {
  const [ox, oy, oz] = origin;
  const { radius, majorRadius } = shape;
  const [px, py, pz] = shape.point;
  const [wx, wy, wz] = shape.direction;
  const [[ux, uy, uz], [vx, vy, vz]] = basisAcross(shape.direction);
  const cos = Math.cos(shape.angle);
  const sin = Math.sin(shape.angle);
  const round = shape.kind === 'sphere' || shape.kind === 'torus';
  for (let index = 0, at = 3 * first; index < count; index++, at += 3) {
    const dx = stored[at] - ox - px;
    const dy = stored[at + 1] - oy - py;
    const dz = stored[at + 2] - oz - pz;
    const x = dx * ux + dy * uy + dz * uz;
    const y = dx * vx + dy * vy + dz * vz;
    const h = dx * wx + dy * wy + dz * wz;
    const radial = Math.sqrt(x * x + y * y) || Number.EPSILON;
    // A sphere is a torus of major radius 0.
    let outward = cos;
    let nh = -sin;
    let reach = radial * cos - h * sin;
    let last = -radial * sin - h * cos;
    if (round) {
      const beyond = radial - majorRadius;
      reach = Math.sqrt(beyond * beyond + h * h) || Number.EPSILON;
      outward = beyond / reach;
      nh = h / reach;
      last = -outward;
    }
    const factor = outward / radial;
    const nx = factor * x;
    const ny = factor * y;
    block[index] = nx;
    block[BLOCK + index] = ny;
    block[2 * BLOCK + index] = nh;
    block[3 * BLOCK + index] = nh * x - nx * h;
    block[4 * BLOCK + index] = nh * y - ny * h;
    block[6 * BLOCK + index] = last;
    block[7 * BLOCK + index] = reach - radius;
  }
}

/** Adds the products of every pair of columns, two columns by two. */
function addProducts(columns: number[], count: number, sums: Float64Array): void {
  for (let i = 0; i < columns.length; i += 2) {
    for (let j = 0; j <= i; j += 2) {
      const a = columns[i];
      const b = columns[i + 1] ?? 6;
      const c = columns[j];
      const d = columns[j + 1] ?? 6;
      let ac = 0;
      let ad = 0;
      let bc = 0;
      let bd = 0;
      for (let index = 0; index < count; index++) {
        const first = block[a * BLOCK + index];
        const second = block[b * BLOCK + index];
        const third = block[c * BLOCK + index];
        const fourth = block[d * BLOCK + index];
        ac += first * third;
        ad += first * fourth;
        bc += second * third;
        bd += second * fourth;
      }
      sums[a * COLUMNS + c] += ac;
      sums[a * COLUMNS + d] += ad;
      sums[b * COLUMNS + c] += bc;
      sums[b * COLUMNS + d] += bd;
      if (i === j) continue;
      sums[c * COLUMNS + a] += ac;
      sums[d * COLUMNS + a] += ad;
      sums[c * COLUMNS + b] += bc;
      sums[d * COLUMNS + b] += bd;
    }
  }
}

/** Each of the points counts `weight` times. */
function pointGram(shape: Shape, points: Points, weight: number): Gram {
  const { kind, direction } = shape;
  const columns = USED_COLUMNS[kind === 'sphere' ? kind : 'other'];
  const local = new Float64Array(COLUMNS * COLUMNS);
  const total = points.stored.length / 3;
  const run = kind === 'cylinder' ? CYLINDER_RUN : BLOCK;
  for (let first = 0; first < total; first += run) {
    const count = Math.min(run, total - first);
    if (kind === 'cylinder') addCylinderSums(shape, points, first, count, local);
    else {
      fillBlock(shape, points, first, count);
      addProducts(columns, count, local);
    }
  }
  for (let at = 0; at < local.length; at++) local[at] *= weight;
  const [u, v] = basisAcross(direction);
  const rows = [
    ...u.map((_, axis) => [-u[axis], -v[axis], -direction[axis]]),
    ...u.map((_, axis) => [0, 0, 0, u[axis], v[axis]]),
    [0, 0, 0, 0, 0, -1],
    [0, 0, 0, 0, 0, 0, 1],
    [0, 0, 0, 0, 0, 0, 0, 1],
  ];
  const cost = local[local.length - 1];
  const error = 4 * Number.EPSILON * (norm(shape.point) + Math.abs(shape.radius));
  const weighted = total * weight;
  return {
    sums: congruence(rows, local, COLUMNS),
    cost,
    rounding: error * (Math.sqrt(cost * weighted) + error * weighted) + 1e-13 * cost,
  };
}

/** Takes the same time whatever the number of points. */
export const measureQuickly: Measure = (shape, segment) => {
  if (shape.kind !== 'cone' && shape.kind !== 'torus') return momentGram(shape, segment);
  const sample = sampleOf(segment);
  return pointGram(
    shape,
    { stored: sample, origin: [0, 0, 0] },
    segment.stored.length / sample.length,
  );
};

export const measureExactly: Measure = (shape, segment) =>
  shape.kind === 'plane' ? momentGram(shape, segment) : pointGram(shape, segment, 1);
