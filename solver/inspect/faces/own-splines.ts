/** Each copy of a spline by its own points. Fitted alone it would follow their noise, so they are averaged instead. */
import type { FittedScan } from '../../../shared/operations.ts';
import { fittedSplines } from '../../../shared/result.ts';
import { addScaled, vectorsOf, type Vector } from '../../../shared/vector.ts';
import { Spline } from '../../geometry/curves/spline.ts';
import type { DistanceField } from '../../geometry/surface.ts';
import { chanceLimit, sumOf } from '../../math/statistics.ts';
import { segmentsOf } from '../../scan/points/segments.ts';
import type { Target } from './best-fit.ts';

export interface OwnSpline {
  positions: Float64Array;
  /** The mean of its points over each short stretch, on the fitted spline's normal. */
  means: Vector[];
  /** The mean squared distance of the points from their stretch's mean. */
  variance: number;
}

/** A copy has two stretches for each control point, unless they would have fewer points than this. */
const STRETCH_POINTS = 20;

/** By label. */
export function ownSplines(scan: FittedScan): Map<number, OwnSpline> {
  const copies = fittedSplines(scan.result).flatMap((each) => each.copies);
  return new Map(
    copies.map((copy) => {
      const spline = new Spline(copy);
      const positions = segmentsOf(scan).byLabel.get(copy.label)?.stored ?? new Float64Array();
      const points = vectorsOf(positions)
        .map(([x, y]) => ({ left: spline.distance(x, y), along: spline.parameter }))
        .sort((a, b) => a.along - b.along);
      const count = Math.max(
        1,
        Math.min(2 * copy.controlPoints.length, Math.floor(points.length / STRETCH_POINTS)),
      );
      let squares = 0;
      const means = [
        ...Map.groupBy(points, (_, at) => Math.floor((at * count) / points.length)).values(),
      ].map((own) => {
        const left = sumOf(own, (point) => point.left) / own.length;
        squares += sumOf(own, (point) => (point.left - left) ** 2);
        const { x, y, tangentX, tangentY } = spline.arcAt(own[own.length >> 1].along);
        return addScaled([x, y, 0], [-tangentY, tangentX], left);
      });
      return [
        copy.label,
        { positions, means, variance: squares / Math.max(1, points.length - count) },
      ];
    }),
  );
}

/** What `targetOf` is to a primitive's face. */
export function splineTarget(
  { positions, means, variance }: OwnSpline,
  ideal: DistanceField,
  bias = 0,
): Target {
  const count = positions.length / 3;
  return {
    points: means,
    ideal,
    count,
    chance: Math.sqrt((variance * chanceLimit(means.length)) / count) + bias + Number.EPSILON,
  };
}
