/** A spline is tangent at its ends: it runs on smoothly into a line, a circle or the end of a spline. */
import { DEGREE, distance, mean, type Vector } from '../../../shared/vector.ts';
import { Spline } from '../../geometry/curves/spline.ts';
import type { Shape } from '../../geometry/shape.ts';
import { Surface } from '../../geometry/surface.ts';
import { sumOf } from '../../math/statistics.ts';
import { together, type Residual } from './relation.ts';

/** Start values touch at an end if its gap, as a share of the spline's length, and its angle are below this. */
const NEARLY_TOUCHING = 10 * DEGREE;
/** The second such end must also have a gap under this share, or under so many times that of the first. */
const SECOND_GAP = { share: 0.002, times: 10 };
const ENDS = [0, 1];

function endOf(spline: Spline, end: number): Vector {
  const { x, y } = spline.arcAt(spline.ends[end]);
  return [x, y];
}

function onPrimitive(end: number): Residual {
  return ([spline, other]) => {
    const { x, y, tangentX, tangentY } = (spline as Spline).arcAt((spline as Spline).ends[end]);
    const { distance, normal } = (other as Surface).project([x, y]);
    return { lengths: [distance], angles: [tangentX * normal[0] + tangentY * normal[1]] };
  };
}

/**
 * Both are measured from midway between their ends. So a spline and its mirror image need only cross the
 * mirror at a right angle, wherever their ends lie.
 */
function onSpline(ends: number[]): Residual {
  return (operands) => {
    const [a, b] = operands as Spline[];
    const [x, y] = mean([endOf(a, ends[0]), endOf(b, ends[1])]);
    const [first, second] = [a, b].map((spline, at) => ({
      left: spline.measureFrom(x, y, spline.ends[ends[at]]),
      normal: [spline.normalX, spline.normalY],
    }));
    const sense = ends[0] === ends[1] ? -1 : 1;
    return {
      lengths: [first.left - sense * second.left],
      angles: [first.normal[0] * second.normal[1] - first.normal[1] * second.normal[0]],
    };
  };
}

/** The one way in which a spline is tangent to another shape: at its nearest end, or at both if both are near. */
export function splineTangency(spline: Spline, other: Shape): Residual[] {
  const { controlPoints } = spline.curve;
  const length = sumOf(controlPoints.slice(1).entries(), ([at, point]) =>
    distance(point, controlPoints[at]),
  );
  let ways: { residual: Residual; apart: number }[];
  if (other instanceof Spline) {
    const isSame =
      spline.freedom === other.freedom && spline.stepTo(other).every((move) => move === 0);
    const pairs = isSame ? [ENDS] : ENDS.flatMap((end) => ENDS.map((far) => [end, far]));
    ways = pairs.map((ends) => ({
      residual: onSpline(ends),
      apart: distance(endOf(spline, ends[0]), endOf(other, ends[1])),
    }));
  } else if (other instanceof Surface) {
    ways = ENDS.map((end) => ({ residual: onPrimitive(end), apart: 0 }));
  } else return [];
  const [nearest, next] = ways
    .map(({ residual, apart }) => {
      const { lengths, angles } = residual([spline, other]);
      const gap = Math.hypot(lengths[0], apart) / length;
      return { residual, gap, miss: Math.hypot(gap, angles[0]) };
    })
    .sort((a, b) => a.miss - b.miss);
  const widest = Math.max(SECOND_GAP.share, SECOND_GAP.times * nearest.gap);
  return next && next.miss < NEARLY_TOUCHING && next.gap < widest
    ? together([nearest.residual], [next.residual])
    : [nearest.residual];
}
