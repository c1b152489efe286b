/** The line or arc that unordered points follow. */
import {
  addScaled,
  basisAcross,
  cross,
  dot,
  mean,
  pack,
  subtract,
  TURN,
  type Vector,
} from '../../../shared/vector.ts';
import {
  arcCurve,
  distanceToCircle,
  lineCurve,
  type Curve,
} from '../../geometry/curves/space-curve.ts';
import { distanceTo, sampleOf, type Surface } from '../../geometry/surface.ts';
import { cylinderAlong } from '../../geometry/surfaces/cylinder.ts';
import { rangeAlong, unrolled } from '../../math/ranges.ts';
import { Scatter } from '../../math/scatter.ts';

/** The surface that ends an edge near this point, if one does. */
export type SurfaceNear = (point: Vector) => Surface | undefined;

/** The error of an edge's end, in point spacings: from its points alone, or where a third surface cuts it. */
const END_SLACK = { open: 2, cut: 0.4 };
/** A gap of this many point spacings opens a circle. An end moves at most so far to meet a surface. */
const OPENING = 6;
/** Points follow an arc if their distance from it is under this share of their distance from a line. */
const BOWED = 0.6;
/** The least sine of the angle at which a surface cuts an edge and does not graze it. */
const STEEP = 0.25;

/** A curve parameterised by length, with the stretch that has points and their rms distance from it. */
interface Course {
  at(length: number): Vector;
  range: number[];
  misfit: number;
  closed: boolean;
  piece(from: number, to: number, slack: number): Curve;
}

function courseOf(points: Vector[], spacing: number): Course {
  const middle = mean(points);
  const { values, vectors } = Scatter.of(points, middle).principalAxes();
  const offsets = points.map((point) => subtract(point, middle));
  const [u, v] = basisAcross(vectors[0]);
  const { point: center, radius } = cylinderAlong(
    sampleOf({ positions: pack(points) }),
    vectors[0],
  );
  const circle = { center, direction: cross(u, v), radius };
  const misfit = Math.sqrt(
    points.reduce((sum, point) => sum + distanceToCircle(circle, point) ** 2, 0) / points.length,
  );
  const offLine = Math.sqrt(Math.max(0, values[0] + values[1]));
  if (!(misfit < BOWED * offLine) || offLine < spacing / 20) {
    const at = (length: number): Vector => addScaled(middle, vectors[2], length);
    const range = rangeAlong(offsets, vectors[2]);
    return {
      at,
      range,
      misfit: offLine,
      closed: false,
      piece: (from, to, slack) => lineCurve(at(from), at(to), slack),
    };
  }
  const spokes = points.map((point) => subtract(point, center));
  const angles = unrolled(
    Float64Array.from(spokes, (spoke) => Math.atan2(dot(spoke, v), dot(spoke, u))),
    TURN,
  );
  const range = [angles[0] * radius, angles[angles.length - 1] * radius];
  const gap = TURN * radius - (range[1] - range[0]);
  const closed = gap < Math.min(OPENING * spacing, (TURN * radius) / 3);
  const at = (length: number): Vector =>
    addScaled(
      addScaled(circle.center, u, radius * Math.cos(length / radius)),
      v,
      radius * Math.sin(length / radius),
    );
  const piece = (from: number, to: number, slack: number): Curve =>
    arcCurve({ ...circle, sweep: closed ? TURN : (to - from) / radius }, at(from), slack);
  return { at, range, misfit, closed, piece };
}

function cutBy(surface: Surface, { at }: Course, end: number, spacing: number): number | undefined {
  const offAt = (length: number): number => distanceTo(surface, at(length));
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
    const surface = surfaceNear(course.at(end));
    return surface && cutBy(surface, course, end, spacing);
  });
  const [from, to] = cuts.map((cut, end) => cut ?? range[end]);
  if (to <= from) return course.piece(range[0], range[1], END_SLACK.open * spacing + misfit);
  return course.piece(
    from,
    to,
    END_SLACK[cuts.includes(undefined) ? 'open' : 'cut'] * spacing + misfit,
  );
}
