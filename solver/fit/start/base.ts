/** A base primitive's start values, once its symmetries have theirs. */
import type { PrimitiveType } from '../../../shared/geometry.ts';
import { invert, movePositions } from '../../../shared/isometry.ts';
import type { Shape } from '../../geometry/shape.ts';
import type { Surface } from '../../geometry/surface.ts';
import { unknownsOf } from '../../geometry/surfaces/index.ts';
import type { Fit } from '../../geometry/surfaces/refine.ts';
import { evenly, thinned } from '../../math/sampling.ts';
import { leastBy, mostBy } from '../../math/statistics.ts';
import { fewPointsOf, segmentOf, type Segment } from '../../scan/points/segments.ts';
import { motionOfCopy, type Observation } from '../system/system.ts';
import { fitSingle, refineSingle } from './single.ts';

const POOLED_POINTS = 512;
const POOLED_COPIES = 64;
/** Pooled points with this many times the variance of one copy did not land on one another. */
const MISFOLDED = 25;

/** The points of the copies, carried back to the base. */
function pooled(copies: Observation[], shapes: Shape[]): Segment {
  const chosen = evenly(copies, POOLED_COPIES);
  const share = Math.ceil(POOLED_POINTS / chosen.length);
  const parts = chosen.map((copy) => [
    ...movePositions(invert(motionOfCopy(copy, shapes)), thinned(fewPointsOf(copy.segment), share)),
  ]);
  return segmentOf(Float64Array.from(parts.flat()));
}

export interface LoneFit extends Fit {
  copy: Observation;
  /** Its points less its unknowns. */
  spare: number;
}

/** The largest copy, fitted alone, if it has the points for that. */
export function fitLargest(type: PrimitiveType, copies: Observation[]): LoneFit | undefined {
  const copy = mostBy(copies, ({ segment }) => segment.pointCount);
  const spare = copy.segment.pointCount - unknownsOf(type);
  return spare > 1 ? { ...fitSingle(type, copy.segment), copy, spare } : undefined;
}

/** A base primitive from its copies. `thorough` also searches their pooled points, in case one misleads. */
export function baseOf(
  type: PrimitiveType,
  copies: Observation[],
  shapes: Shape[],
  thorough: boolean,
): Surface {
  const back = (copy: Observation, { surface }: Fit): Surface =>
    surface.moved(invert(motionOfCopy(copy, shapes)));
  if (copies.length === 1) return back(copies[0], fitSingle(type, copies[0].segment));
  const pool = pooled(copies, shapes);
  const lone = fitLargest(type, copies);
  if (!lone) return fitSingle(type, pool).surface;

  const noise = (lone.variance * lone.copy.segment.pointCount) / lone.spare;
  const start = back(lone.copy, lone);
  let together = start.hasAxis ? refineSingle(start, pool, 10) : fitSingle(type, pool);
  if (thorough && (together.variance > 1.5 * noise || lone.spare < 100)) {
    together = leastBy([together, fitSingle(type, pool)], ({ variance }) => variance);
  }
  return together.variance < MISFOLDED * noise || lone.spare < 6 ? together.surface : start;
}
