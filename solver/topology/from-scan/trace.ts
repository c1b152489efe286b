/** The line or arc that unordered points follow. */
import type { DistanceFunction } from '../../../shared/geometry.ts';
import {
  addScaled,
  basisAcross,
  cross,
  dot,
  subtract,
  type Vector,
} from '../../../shared/vector.ts';
import { fitFlat, fitRound } from '../../math/eigen.ts';
import {
  TURN,
  arcCurve,
  distanceToCircle,
  lineCurve,
  type Curve,
} from '../../geometry/curves/space-curve.ts';

/** The surface that ends an edge near this point, if one does. */
export type SurfaceNear = (point: Vector) => DistanceFunction | undefined;

/** In spacings: how well an end is known from the points alone, and where a third surface cuts it. */
const END_SLACK = { open: 2, cut: 0.4 };
/** In spacings: a gap this long opens a circle. An end moves no farther to meet a surface. */
const OPENING = 6;
/** Points follow an arc if it leaves less than this share of their distance from a line. */
const BOWED = 0.6;
/** The least sine of the angle at which a surface cuts an edge and does not graze it. */
const STEEP = 0.25;

/** A curve by length, with the stretch that has points and their distance from it (root mean square). */
interface Course {
  at(length: number): Vector;
  range: number[];
  misfit: number;
  closed: boolean;
  piece(from: number, to: number, slack: number): Curve;
}

function courseOf(points: Vector[], spacing: number): Course {
  const { point: middle, values, vectors } = fitFlat(points);
  const offsets = points.map((point) => subtract(point, middle));
  const [u, v] = basisAcross(vectors[0]);
  const flat = offsets.map((offset) => [dot(offset, u), dot(offset, v)]);
  const { center, radius } = fitRound(flat);
  const circle = {
    center: addScaled(addScaled(middle, u, center[0]), v, center[1]),
    direction: cross(u, v),
    radius,
  };
  const misfit = Math.sqrt(
    points.reduce((sum, point) => sum + distanceToCircle(circle, point) ** 2, 0) / points.length,
  );
  const offLine = Math.sqrt(Math.max(0, values[0] + values[1]));
  if (!(misfit < BOWED * offLine) || offLine < spacing / 20) {
    const places = offsets.map((offset) => dot(offset, vectors[2])).sort((a, b) => a - b);
    const at = (length: number): Vector => addScaled(middle, vectors[2], length);
    const range = [places[0], places[places.length - 1]];
    return {
      at,
      range,
      misfit: offLine,
      closed: false,
      piece: (from, to, slack) => lineCurve(at(from), at(to), slack),
    };
  }
  const angles = flat
    .map(([x, y]) => Math.atan2(y - center[1], x - center[0]))
    .sort((a, b) => a - b);
  const gaps = angles.map(
    (angle, at) => angle - (at > 0 ? angles[at - 1] : angles[angles.length - 1] - TURN),
  );
  const first = gaps.reduce((widest, gap, at) => (gap > gaps[widest] ? at : widest), 0);
  const closed = gaps[first] * radius < OPENING * spacing && gaps[first] < TURN / 3;
  const at = (length: number): Vector =>
    addScaled(
      addScaled(circle.center, u, radius * Math.cos(length / radius)),
      v,
      radius * Math.sin(length / radius),
    );
  const range = [angles[first] * radius, (angles[first] + TURN - gaps[first]) * radius];
  const piece = (from: number, to: number, slack: number): Curve =>
    arcCurve({ ...circle, sweep: closed ? TURN : (to - from) / radius }, at(from), slack);
  return { at, range, misfit, closed, piece };
}

function cutBy(
  deviation: DistanceFunction,
  { at }: Course,
  end: number,
  spacing: number,
): number | undefined {
  const offAt = (length: number): number => {
    const [x, y, z] = at(length);
    return deviation(x, y, z);
  };
  let length = end;
  for (let step = 0; step < 3; step++) {
    const slope = (offAt(length + spacing / 2) - offAt(length - spacing / 2)) / spacing;
    if (Math.abs(slope) < STEEP) return undefined;
    length -= offAt(length) / slope;
  }
  return Math.abs(length - end) <= OPENING * spacing ? length : undefined;
}

export function traceCurve(points: Vector[], spacing: number, surfaceNear: SurfaceNear): Curve {
  const course = courseOf(points, spacing);
  const { range, misfit, closed } = course;
  if (closed) return course.piece(range[0], range[1], END_SLACK.cut * spacing + misfit);
  const cuts = range.map((end) => {
    const deviation = surfaceNear(course.at(end));
    return deviation && cutBy(deviation, course, end, spacing);
  });
  const [from, to] = cuts.map((cut, end) => cut ?? range[end]);
  if (to <= from) return course.piece(range[0], range[1], END_SLACK.open * spacing + misfit);
  return course.piece(
    from,
    to,
    END_SLACK[cuts.includes(undefined) ? 'open' : 'cut'] * spacing + misfit,
  );
}
