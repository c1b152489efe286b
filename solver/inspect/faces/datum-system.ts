/**
 * A datum system, after ISO 5459 with least-squares association. Each datum in turn is fitted to its
 * face's points with the motions that the earlier ones leave free. Its size is free, and so is a plane's
 * distance from the earlier datums: only their orientation binds it.
 */
import { compose, IDENTITY, movePoint, type Isometry } from '../../../shared/isometry.ts';
import { vectorsOf } from '../../../shared/vector.ts';
import type { Surface } from '../../geometry/surface.ts';
import { LeastSquares } from '../../math/least-squares.ts';
import { thinned } from '../../math/sampling.ts';
import type { Freedom } from './freedom.ts';

/** A face's points, and where it should be. */
export interface Placed {
  positions: Float64Array;
  ideal: Surface;
}

export interface DatumSystem {
  /** Carries the scan's points to where the datums are ideal. */
  pose: Isometry;
  /** The motions that the datums leave free. */
  free: Freedom;
}

const MOST_POINTS = 20_000;
const STEPS = 4;
/** Keeps still what a face leaves free. */
const DAMPING = 1e-10;

function settled(start: Isometry, free: Freedom, datum: Placed, offsetFree: boolean): Isometry {
  const points = vectorsOf(thinned(datum.positions, MOST_POINTS));
  const holdsStill = free.keeping(datum.ideal);
  if (holdsStill.count === free.count) return start;
  const moving = free.apartFrom(holdsStill);
  let pose = start;
  for (let step = 0; step < STEPS; step++) {
    const equations = new LeastSquares(moving.count + 1);
    for (const point of points) {
      const moved = movePoint(pose, point);
      const { normal, distance } = datum.ideal.project(moved);
      equations.add([...moving.rates(moved, normal), Number(offsetFree)], -distance);
    }
    pose = compose(pose, moving.motion(equations.solve(DAMPING)));
  }
  return pose;
}

export function establishDatums(datums: Placed[], whole: Freedom, start = IDENTITY): DatumSystem {
  let [pose, free] = [start, whole];
  for (const datum of datums) {
    // A cone that grows is a cone that moves along its axis, so it has no size of its own.
    pose = settled(pose, free, datum, datum.ideal.isFlat || datum.ideal.hasRadius);
    if (datum.ideal.isFlat) pose = settled(pose, free.shifts(), datum, false);
    free = free.keeping(datum.ideal);
  }
  return { pose, free };
}
