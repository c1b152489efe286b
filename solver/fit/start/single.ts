/** Fits one primitive to one segment, from several guesses where it has no closed form. */
import type { Dimension } from '../../../shared/cloud.ts';
import {
  addScaled,
  basisAcross,
  cross,
  dot,
  norm,
  scale,
  to3D,
  type Vector,
} from '../../../shared/vector.ts';
import { measureExactly, measureQuickly } from '../distances.ts';
import { minimize } from '../system/minimize.ts';
import { sampleOf, segmentOf, thinned, type Segment } from '../../scan/points/segments.ts';
import { aboutAxis, anchoredAt, isValid, makeShape, uprightCone } from '../../geometry/shape.ts';
import type { Shape, ShapeKind } from '../../geometry/shape.ts';
import { fitFlat, fitRound, rowsOf } from '../../math/eigen.ts';
import { axesMeetingNormals, axisAlong, directionsFor, type Axis } from './axes.ts';

export interface SingleFit {
  shape: Shape;
  /** The mean squared distance. */
  variance: number;
}

/** Enough to rank guesses. */
const GUESS_POINTS = 64;
/** With fewer points than this, wrong shapes fit nearly as well, so many guesses are followed. */
const FEW_POINTS = 40;
const FOLLOWED = { few: 40, cylinder: 3, other: 5 };

/** Brings a shape to the nearest optimum. */
export function refineSingle(
  start: Shape,
  segment: Segment,
  dimension: Dimension,
  { exactly = false, iterations = 30, tolerance = 1e-2 } = {},
): SingleFit {
  const observations = [{ element: 0, under: [], copy: [], segment }];
  const size = segment.spread + 1e-3 * norm(segment.centroid) || 1;
  const { shapes, cost } = minimize(
    { dimension, size, observations, conditions: [] },
    [anchoredAt(start, segment.centroid)],
    { measure: exactly ? measureExactly : measureQuickly, iterations, tolerance },
  );
  const shape = uprightCone(anchoredAt(shapes[0], segment.centroid));
  return { shape, variance: Number.isNaN(cost) ? Infinity : cost / segment.pointCount };
}

function cylinderAlong(points: Vector[], direction: Vector): SingleFit {
  const [u, v] = basisAcross(direction);
  const { center, radius, cost } = fitRound(points.map((point) => [dot(point, u), dot(point, v)]));
  const point = addScaled(scale(u, center[0]), v, center[1]);
  return { shape: makeShape('cylinder', { point, direction, radius }), variance: cost };
}

/** The cone or torus about an axis: a line or circle through the points' radii and heights. */
function revolvedAbout(kind: ShapeKind, points: Vector[], axis: Axis): SingleFit {
  const frame = makeShape(kind, axis);
  const profile = points.map((point) => {
    const { radial, height } = aboutAxis(frame, point);
    return [radial, height];
  });
  if (kind === 'cone') {
    const { point, values, vectors } = fitFlat(profile);
    const angle = Math.atan2(-vectors[0][1], vectors[0][0]);
    const shape = makeShape(kind, { ...axis, angle, radius: dot(point, vectors[0]) });
    return { shape: uprightCone(shape), variance: values[0] };
  }
  const { center, radius, cost } = fitRound(profile);
  const point = addScaled(axis.point, axis.direction, center[1]);
  const majorRadius = Math.abs(center[0]);
  return { shape: makeShape(kind, { ...axis, point, radius, majorRadius }), variance: cost };
}

/** A short piece of a large torus is nearly a cylinder, and may bend to any side. */
function bendsOf(cylinder: Shape, segment: Segment): Shape[] {
  const { point, direction, radius } = anchoredAt(cylinder, segment.centroid);
  const [u, v] = basisAcross(direction);
  const majorRadius = 4 * Math.max(radius, segment.spread);
  return [u, v, scale(u, -1), scale(v, -1)].map((side) =>
    makeShape('torus', {
      point: addScaled(point, side, majorRadius),
      direction: cross(direction, side),
      radius,
      majorRadius,
    }),
  );
}

function guessesFor(kind: ShapeKind, segment: Segment, dimension: Dimension): Shape[] {
  const sample = sampleOf(segment);
  if (kind === 'plane') {
    const { point, vectors } = fitFlat(rowsOf(sample, dimension));
    return [makeShape(kind, { point: to3D(point), direction: to3D(vectors[0]) })];
  }
  if (kind === 'sphere') {
    const { center, radius } = fitRound(rowsOf(sample, dimension));
    return [makeShape(kind, { point: to3D(center), radius })];
  }
  const points = rowsOf(thinned(sample, GUESS_POINTS));
  const few = segment.pointCount < FEW_POINTS;
  const best = (fits: SingleFit[], count: number): Shape[] =>
    fits
      .filter(({ shape }) => isValid(shape))
      .sort((a, b) => a.variance - b.variance)
      .slice(0, few ? FOLLOWED.few : count)
      .map(({ shape }) => shape);
  const directions = directionsFor(points);
  const cylinders = best(
    directions.map((direction) => cylinderAlong(points, direction)),
    FOLLOWED.cylinder,
  );
  if (kind === 'cylinder') return cylinders;
  const about = (axis: Axis): SingleFit => revolvedAbout(kind, points, axis);
  const cylinder = refineSingle(cylinders[0], segment, dimension).shape;
  return [
    ...axesMeetingNormals(rowsOf(sample), points).map((axis) => about(axis).shape),
    ...best(
      directions.map((direction) => about(axisAlong(points, direction))),
      FOLLOWED.other,
    ),
    ...(kind === 'cone' ? [makeShape(kind, cylinder)] : bendsOf(cylinder, segment)),
  ].filter(isValid);
}

function searchSingle(kind: ShapeKind, segment: Segment, dimension: Dimension): SingleFit {
  const guesses = guessesFor(kind, segment, dimension);
  if (guesses.length === 1) return refineSingle(guesses[0], segment, dimension);
  // An algebraic distance can rank two optima of a few noisy points wrongly.
  const exactly = segment.pointCount < FEW_POINTS;
  const sampled = kind === 'cylinder' ? segment : segmentOf(thinned(sampleOf(segment), 128));
  const { shape } = guesses
    .map((guess) => refineSingle(guess, sampled, dimension, { exactly }))
    .reduce((a, b) => (b.variance < a.variance ? b : a));
  return refineSingle(shape, segment, dimension, { exactly, iterations: 100 });
}

const known = new WeakMap<Segment, Map<ShapeKind, SingleFit>>();

export function fitSingle(kind: ShapeKind, segment: Segment, dimension: Dimension): SingleFit {
  const fits = known.get(segment) ?? new Map<ShapeKind, SingleFit>();
  const fit = fits.get(kind) ?? searchSingle(kind, segment, dimension);
  known.set(segment, fits.set(kind, fit));
  return fit;
}
