/** Refines and judges a pose, which carries a scan's points onto the nominal. */
import { movePoint, movePositions, type Isometry } from '../../../shared/isometry.ts';
import { vectorAt, vectorsOf } from '../../../shared/vector.ts';
import { Pose, Registration } from '../../geometry/registration.ts';
import { segmentOf } from '../../scan/points/segments.ts';
import type { Locator } from './locator.ts';

/** Points more than this many times the loss's width from the nominal are left out. */
const REACH = 4;
/** Keeps a motion that the faces leave free, such as a turn about a shaft's axis, from running off. */
const DAMPING = 1e-6;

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

/** One Gauss–Newton step on point-to-plane distances for each of `widths`, with Cauchy's weights. */
export function refinePose(
  start: Isometry,
  positions: Float64Array,
  locator: Locator,
  widths: number[],
): Isometry {
  const { normals, dimension } = locator.samples;
  const { centroid, spread } = segmentOf(positions);
  const points = vectorsOf(positions);
  return widths.reduce((pose, width) => {
    const registration = new Registration(
      new Pose(pose, movePoint(pose, centroid), dimension),
      spread,
    );
    for (const point of points) {
      const [x, y, z] = movePoint(pose, point);
      const gap = locator.gap(x, y, z, REACH * width);
      if (gap === Infinity) continue;
      const contact = { normal: vectorAt(normals, locator.sample), distance: locator.height };
      registration.add(point, contact, 1 / (1 + (gap / width) ** 2));
    }
    return registration
      .solve((DAMPING * positions.length) / (registration.equations.stiffness || 1))
      .motion();
  }, start);
}

/** `count` widths that shrink evenly, by ratio, from one to the other. */
export function narrowing(from: number, to: number, count: number): number[] {
  return Array.from(
    { length: count },
    (_, at) => from * (Math.min(from, to) / from) ** (at / (count - 1)),
  );
}
