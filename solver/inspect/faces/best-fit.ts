/**
 * The least-squares alignment over the faces that agree with the nominal. A face's misfit is the rms
 * distance of its own fitted surface from the nominal's. The sum of the misfits themselves is minimised
 * first, which a few faulty faces cannot sway; those that then stand out are left out of the least squares.
 */
import { compose, movePoint, type Isometry } from '../../../shared/isometry.ts';
import { median } from '../../../shared/statistics.ts';
import { vectorsOf, type Vector } from '../../../shared/vector.ts';
import { distanceTo, type DistanceField } from '../../geometry/surface.ts';
import { LeastSquares } from '../../math/least-squares.ts';
import { thinned } from '../../math/sampling.ts';
import { chanceLimit, sumOf } from '../../math/statistics.ts';
import type { Freedom } from './freedom.ts';
import type { OwnFace } from './own-faces.ts';

/** A face's own surface, as points that are free of noise, with the surface that they should lie on. */
export interface Target {
  points: Vector[];
  ideal: DistanceField;
  count: number;
  /** The misfit that its points' noise, or the scanner's own error, may give it. */
  chance: number;
}

const POINTS_A_FACE = 150;
const ROBUST_STEPS = 25;
const FINAL_STEPS = 3;
/** A face disagrees if its misfit is above this many times the median face's. */
const STANDS_OUT = 3;
/** A face that disagrees keeps this weight, in points, to settle a motion that no other face does. */
const TOKEN_WEIGHT = 1e-3;
const DAMPING = 1e-12;
/** Misfits below this many mm are rounding. */
const EXACT = 1e-9;

export function targetOf(
  { surface, positions, variance }: OwnFace,
  ideal: DistanceField,
  bias = 0,
): Target {
  const count = positions.length / 3;
  return {
    points: vectorsOf(thinned(positions, POINTS_A_FACE)).map((each) => surface.project(each).point),
    ideal,
    count,
    chance: Math.sqrt((variance * chanceLimit(surface.freedom)) / count) + bias + EXACT,
  };
}

export function misfitOf({ points, ideal }: Target, pose: Isometry): number {
  const squares = sumOf(points, (point) => distanceTo(ideal, movePoint(pose, point)) ** 2);
  return Math.sqrt(squares / points.length);
}

/** Whether each face agrees with its ideal surface in this pose. */
export function agreeing(targets: Target[], pose: Isometry): boolean[] {
  const misfits = targets.map((target) => misfitOf(target, pose));
  const usual = STANDS_OUT * median(misfits);
  return targets.map(({ chance }, at) => misfits[at] <= Math.max(usual, chance));
}

function stepped(pose: Isometry, free: Freedom, targets: Target[], weights: number[]): Isometry {
  const equations = new LeastSquares(free.count);
  targets.forEach(({ points, ideal }, at) => {
    for (const point of points) {
      const moved = movePoint(pose, point);
      const { normal, distance } = ideal.project(moved);
      equations.add(free.rates(moved, normal), -distance, weights[at] / points.length);
    }
  });
  return compose(pose, free.motion(equations.solve(DAMPING)));
}

/** The pose, from `start` by the `free` motions, that carries the scan onto the nominal. */
export function bestFit(targets: Target[], start: Isometry, free: Freedom): Isometry {
  if (free.count === 0 || targets.length === 0) return start;
  let pose = start;
  for (let step = 0; step < ROBUST_STEPS; step++) {
    // A large face counts for more than a small one, but cannot outvote all the others.
    const weights = targets.map(
      (target) => Math.sqrt(target.count) / Math.max(misfitOf(target, pose), target.chance / 3),
    );
    pose = stepped(pose, free, targets, weights);
  }
  const weights = agreeing(targets, pose).map((agrees, at) =>
    agrees ? targets[at].count : TOKEN_WEIGHT,
  );
  for (let step = 0; step < FINAL_STEPS; step++) pose = stepped(pose, free, targets, weights);
  return pose;
}
