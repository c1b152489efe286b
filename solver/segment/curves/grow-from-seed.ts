/** The line or arc under a point that the user picked. */
import type { Cloud } from '../../../shared/cloud.ts';
import { arcGeometry } from '../../geometry/curves/arc.ts';
import { fitArc } from '../../geometry/curves/circle-fit.ts';
import { surfaceOf } from '../../geometry/surfaces/index.ts';
import type { Grown } from '../segmentation.ts';
import { outlineOf } from './pieces.ts';
import { OUTLIER_NOISES } from './scale.ts';
import { traceSection, type Tracing } from './trace.ts';

export interface GrowCurveOptions {
  /** The type to fit. By default, the simpler that fits. */
  type?: 'line' | 'circle';
  /** How far a point may lie from the curve, in millimetres. By default, from the noise. */
  tolerance?: number;
}

/** Each cloud's tracing. Only its neighbours can say where a curve ends, so the first pick traces them all. */
const known = new WeakMap<Cloud, { tolerance?: number; tracing: Tracing }>();

/** The line or arc at a point; undefined where none passes. A pick on an outlier takes the curve beside it. */
export function growCurveFromSeed(
  cloud: Cloud,
  pointIndex: number,
  { type, tolerance }: GrowCurveOptions = {},
): Grown | undefined {
  const { positions } = cloud;
  let entry = known.get(cloud);
  if (!entry || entry.tolerance !== tolerance) {
    entry = { tolerance, tracing: traceSection(positions, tolerance) };
    known.set(cloud, entry);
  }
  const { pieces, scale } = entry.tracing;
  const [x, y] = positions.subarray(3 * pointIndex);
  const piece = pieces[outlineOf(pieces, scale).nearest(x, y, 2 * OUTLIER_NOISES * scale.noise)];
  if (!piece) return undefined;
  const arc = type ? fitArc(positions, piece.points, type === 'circle') : piece.arc;
  return { surface: surfaceOf(arcGeometry(arc)), points: Int32Array.from(piece.points).sort() };
}
