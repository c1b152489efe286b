/** The line or arc that unordered points follow. */
import {
  addScaled,
  basisAcross,
  cross,
  dot,
  subtract,
  type Vector,
} from '../../../shared/vector.ts';
import { fitFlat, fitRound } from '../../fit/start/algebraic.ts';
import { TURN, arcCurve, distanceToCircle, lineCurve, type Curve } from '../curves.ts';

/** In spacings: how far short of its true ends a sampled curve may stop. */
const END_SLACK = 1.5;
/** In spacings: a gap this long opens a circle. */
const OPENING = 6;
/** In spacings: points that bow by less (root mean square) are in line. */
const BOW = 0.15;

export function traceCurve(points: Vector[], spacing: number): Curve {
  const { point: middle, values, vectors } = fitFlat(points);
  const slack = END_SLACK * spacing;
  if (values[0] + values[1] <= (BOW * spacing) ** 2) {
    const places = points
      .map((point) => dot(subtract(point, middle), vectors[2]))
      .sort((a, b) => a - b);
    return lineCurve(
      addScaled(middle, vectors[2], places[0]),
      addScaled(middle, vectors[2], places[places.length - 1]),
      slack,
    );
  }
  const [u, v] = basisAcross(vectors[0]);
  const flat = points
    .map((point) => subtract(point, middle))
    .map((offset) => [dot(offset, u), dot(offset, v)]);
  const { center, radius } = fitRound(flat);
  const angles = flat
    .map(([x, y]) => Math.atan2(y - center[1], x - center[0]))
    .sort((a, b) => a - b);
  const gaps = angles.map(
    (angle, at) => angle - (at > 0 ? angles[at - 1] : angles[angles.length - 1] - TURN),
  );
  const first = gaps.reduce((widest, gap, at) => (gap > gaps[widest] ? at : widest), 0);
  const closed = gaps[first] * radius < OPENING * spacing && gaps[first] < TURN / 3;
  const circle = {
    center: addScaled(addScaled(middle, u, center[0]), v, center[1]),
    direction: cross(u, v),
    radius,
  };
  const start = addScaled(
    addScaled(circle.center, u, radius * Math.cos(angles[first])),
    v,
    radius * Math.sin(angles[first]),
  );
  const misfit = Math.sqrt(
    points.reduce((sum, point) => sum + distanceToCircle(circle, point) ** 2, 0) / points.length,
  );
  // A whole circle has no ends to be unsure of.
  return arcCurve(
    { ...circle, sweep: closed ? TURN : TURN - gaps[first] },
    start,
    (closed ? slack / 4 : slack) + misfit,
  );
}
