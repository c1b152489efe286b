/** Directions that a scan's moments single out. Each moment is stationary along every axis of symmetry. */
import { seededRandom } from '../../../shared/random.ts';
import {
  addScaled,
  basisAcross,
  norm,
  normalize,
  scale,
  sine,
  type Vector,
} from '../../../shared/vector.ts';
import { scatterAt } from '../../math/scatter.ts';
import type { Verifier } from './verify.ts';

const STARTS = 60;
const NEWTON_STEPS = 12;
/** The step of the finite differences, and the longest Newton step, in radians. */
const DIFFERENCE_STEP = 1e-3;
const LONGEST_STEP = 0.3;

/** The principal axes, the most distinct first, and the least variance as a share of the greatest. */
export function inertiaOf({ scan }: Verifier): { axes: Vector[]; isotropy: number } {
  const { scatter } = scatterAt(
    scan.positions,
    scan.labels.map((_, index) => index),
  );
  const {
    values: [least, middle, most],
    vectors,
  } = scatter.principalAxes();
  const ends = middle - least > most - middle ? [vectors[0], vectors[2]] : [vectors[2], vectors[0]];
  return { axes: [...ends, vectors[1]], isotropy: least / most };
}

type Moment = (direction: Vector) => number;

/** d ↦ Σ (d·x)³ and d ↦ Σ (d·x)⁴ over the points x, measured from the centre. */
function higherMoments({ scan: { positions }, centre }: Verifier): Moment[] {
  // prettier-ignore
  const termsOf = (x: number, y: number, z: number, mixed: number): number[] => [
    x * x, y * y, z * z, mixed * x * y, mixed * x * z, mixed * y * z, x, y, z,
  ];
  const sums = new Float64Array(6 * 9);
  for (let at = 0; at < positions.length; at += 3) {
    const terms = termsOf(
      positions[at] - centre[0],
      positions[at + 1] - centre[1],
      positions[at + 2] - centre[2],
      2,
    );
    for (let i = 0; i < 6; i++) for (let j = 0; j < 9; j++) sums[9 * i + j] += terms[i] * terms[j];
  }
  return [
    [6, 9],
    [0, 6],
  ].map(([first, end]) => (direction) => {
    const [x, y, z] = normalize(direction);
    const terms = termsOf(x, y, z, 1);
    let sum = 0;
    for (let i = 0; i < 6; i++)
      for (let j = first; j < end; j++) sum += sums[9 * i + j] * terms[i] * terms[j];
    return sum;
  });
}

/** A moment's stationary directions, by Newton's method from many starts; the most sharply marked first. */
function stationaryOf(moment: Moment): Vector[] {
  const random = seededRandom(1);
  const found: { direction: Vector; sharpness: number }[] = [];
  for (let start = 0; start < STARTS; start++) {
    let direction = normalize([random.gaussian(), random.gaussian(), random.gaussian()]);
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const [u, v] = basisAcross(direction);
      const at = (a: number, b: number): number =>
        moment(addScaled(addScaled(direction, u, a * DIFFERENCE_STEP), v, b * DIFFERENCE_STEP));
      const [slopeU, slopeV] = [(at(1, 0) - at(-1, 0)) / 2, (at(0, 1) - at(0, -1)) / 2];
      const [uu, vv] = [at(1, 0) + at(-1, 0) - 2 * at(0, 0), at(0, 1) + at(0, -1) - 2 * at(0, 0)];
      const uv = (at(1, 1) + at(-1, -1) - at(1, -1) - at(-1, 1)) / 4;
      const determinant = uu * vv - uv * uv;
      const move = scale(
        addScaled(scale(u, uv * slopeV - vv * slopeU), v, uv * slopeU - uu * slopeV),
        DIFFERENCE_STEP / determinant,
      );
      direction = normalize(addScaled(direction, move, Math.min(1, LONGEST_STEP / norm(move))));
      if (!(norm(move) < DIFFERENCE_STEP)) continue;
      const known = found.some((each) => sine(each.direction, direction) < 10 * DIFFERENCE_STEP);
      if (!known) found.push({ direction, sharpness: Math.abs(determinant) });
      break;
    }
  }
  return found.sort((a, b) => b.sharpness - a.sharpness).map(({ direction }) => direction);
}

/** Candidate axes for a body whose inertia is the same all round, from its third and fourth moments. */
export function stationaryDirections(verifier: Verifier): Vector[] {
  const [third, fourth] = higherMoments(verifier).map(stationaryOf);
  return [...third.slice(0, 3), ...fourth];
}
