/** Refines and judges a pose, which carries a scan's points onto the nominal. */
import {
  compose,
  movePoint,
  movePositions,
  rotationAbout,
  translationBy,
  type Isometry,
} from '../../../shared/isometry.ts';
import {
  cross,
  dot,
  norm,
  normalize,
  scale,
  subtract,
  vectorAt,
  type Vector,
} from '../../../shared/vector.ts';
import { cholesky, solve } from '../../math/cholesky.ts';
import { segmentOf } from '../../scan/points/segments.ts';
import type { Locator } from './locator.ts';

/** In widths: points farther than this from the nominal have no say. */
const REACH = 4;
/** Keeps a motion that the faces leave free, such as a turn about a shaft's axis, from running off. */
const DAMPING = 1e-6;
/** Against all the points together. */
const DATUM_WEIGHT = 1e4;

export function gapsOf(
  pose: Isometry,
  positions: Float64Array,
  locator: Locator,
  reach: number,
): Float64Array {
  const moved = movePositions(pose, positions);
  return new Float64Array(moved.length / 3).map((_, index) =>
    Math.min(
      reach,
      locator.gap(moved[3 * index], moved[3 * index + 1], moved[3 * index + 2], reach),
    ),
  );
}

/** Cauchy's loss: it tells poses apart at every distance from the noise up to `reach`. */
export function lossOf(gaps: Float64Array, noise: number): number {
  return gaps.reduce((sum, gap) => sum + Math.log1p((gap / noise) ** 2), 0) / gaps.length;
}

/** A point of the scan that must land in a plane of the nominal. */
export interface Datum {
  point: Vector;
  on: Vector;
  normal: Vector;
}

/** One Gauss–Newton step on point-to-plane distances for each of `widths`, with Cauchy's weights. */
export function refinePose(
  start: Isometry,
  positions: Float64Array,
  locator: Locator,
  widths: number[],
  datums: Datum[] = [],
): Isometry {
  const { normals } = locator.samples;
  return widths.reduce((pose, width) => {
    const moved = movePositions(pose, positions);
    const { centroid, spread } = segmentOf(moved);
    const matrix = new Float64Array(36);
    const gradient = new Float64Array(6);
    const observe = (point: Vector, normal: Vector, height: number, weight: number): void => {
      const row = [...normal, ...scale(cross(subtract(point, centroid), normal), 1 / spread)];
      for (let i = 0; i < 6; i++) {
        gradient[i] -= weight * row[i] * height;
        for (let j = 0; j < 6; j++) matrix[6 * i + j] += weight * row[i] * row[j];
      }
    };
    for (let index = 0; 3 * index < moved.length; index++) {
      const point = vectorAt(moved, index);
      const gap = locator.gap(point[0], point[1], point[2], REACH * width);
      if (gap === Infinity) continue;
      observe(
        point,
        vectorAt(normals, locator.sample),
        locator.height,
        1 / (1 + (gap / width) ** 2),
      );
    }
    for (const { point, on, normal } of datums) {
      const landed = movePoint(pose, point);
      observe(landed, normal, dot(subtract(landed, on), normal), DATUM_WEIGHT * moved.length);
    }
    const step = [...solve(cholesky(matrix, 6, DAMPING * moved.length, 0), gradient)];
    const turn = scale(step.slice(3), 1 / spread);
    const turned =
      norm(turn) > 0 ? compose(pose, rotationAbout(centroid, normalize(turn), norm(turn))) : pose;
    return compose(turned, translationBy(step.slice(0, 3)));
  }, start);
}

/** `count` widths that shrink evenly, by ratio, from one to the other. */
export function narrowing(from: number, to: number, count: number): number[] {
  return Array.from(
    { length: count },
    (_, at) => from * (Math.min(from, to) / from) ** (at / (count - 1)),
  );
}
