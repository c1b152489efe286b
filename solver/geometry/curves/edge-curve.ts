/** The exact curve of an edge: a line, a circle or an ellipse where its surfaces make it one, else a spline. */
import {
  addScaled,
  cross,
  distance,
  dot,
  mean,
  norm,
  normalize,
  reject,
  scale,
  sine,
  subtract,
  turnBetween,
  type Vector,
} from '../../../shared/vector.ts';
import { mostBy, sumOf } from '../../math/statistics.ts';
import { aboutAxis, heightOver, type Axis } from '../shape.ts';
import type { DistanceField, Surface } from '../surface.ts';
import { gapAt, ontoBoth } from './meeting.ts';
import { circleThrough, distanceToSegment, polylineCurve } from './space-curve.ts';

interface Conic {
  type: 'conic';
  center: Vector;
  /** It runs anticlockwise about `direction`, and `major` is the direction of its longer radius. */
  direction: Vector;
  major: Vector;
  radii: [number, number];
}

/** A cubic B-spline. Its inner knots are double, and its two outer ones fourfold. */
export interface Spline {
  type: 'spline';
  knots: number[];
  controlPoints: Vector[];
}

export type EdgeCurve = { type: 'line' } | Conic | Spline;

/** A simple curve is tested on at least this many points. */
const LEAST_POINTS = 7;
const MOST_HALVINGS = 6;
/** A conic may miss its ends by this share of its length. With more, a reader finds the face's outline open. */
const END_MISS = 2e-4;

/** The point of the surfaces' shared curve that lies across from one on its chord. */
function settle(surfaces: DistanceField[], point: Vector, chord: Vector): Vector {
  if (surfaces.length === 1) return surfaces[0].project(point).point;
  const found = ontoBoth(surfaces, point, 0, chord);
  return found && distance(found, point) < norm(chord) / 4 ? found : point;
}

function circleAbout({ point, direction }: Axis, start: Vector): Conic {
  const radial = reject(subtract(start, point), direction);
  const radius = norm(radial);
  const center = subtract(start, radial);
  return { type: 'conic', center, direction, major: normalize(radial), radii: [radius, radius] };
}

/** The ellipse in which a plane cuts a cylinder or a cone, if it is one. */
function ellipseOn({ point, direction, radius, angle }: Surface, plane: Axis): Conic {
  const side = normalize(reject(plane.direction, direction));
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const ends = [1, -1].map((sense) => {
    const foot = addScaled(point, side, (sense * radius) / cos);
    const along = addScaled(scale(direction, cos), side, sense * sin);
    return addScaled(foot, along, -heightOver(plane, foot) / dot(along, plane.direction));
  });
  const center = mean(ends);
  const { radial, height } = aboutAxis({ point, direction }, center);
  return {
    type: 'conic',
    center,
    direction: plane.direction,
    major: normalize(subtract(ends[0], center)),
    radii: [
      distance(ends[0], center),
      Math.sqrt(((radius + height * sin) / cos) ** 2 - radial ** 2),
    ],
  };
}

function distanceToConic({ center, direction, major, radii }: Conic, point: Vector): number {
  const offset = subtract(point, center);
  const x = dot(offset, major) / radii[0];
  const y = dot(offset, cross(direction, major)) / radii[1];
  const level = Math.hypot(x, y);
  const aside = ((level - 1) * level) / Math.hypot(x / radii[0], y / radii[1]);
  return Math.hypot(aside, dot(offset, direction));
}

/** The conics that these points of the surfaces' curve may lie on, the most exactly known first. */
function conicsThrough(surfaces: Surface[], points: Vector[]): Conic[] {
  const [start, last] = [points[0], points.length - 1];
  const thirds = [1, 2].map((third) => points[Math.round((third * last) / 3)]);
  const { center, direction } =
    start === points[last]
      ? circleThrough(start, thirds[0], thirds[1])
      : circleThrough(start, points[last >> 1], points[last]);
  const plane = surfaces.find(({ isFlat }) => isFlat) ?? { point: center, direction };
  const turned = surfaces.filter(({ hasAxis }) => hasAxis);
  return [
    ...turned.map((axis) => circleAbout(axis, start)),
    circleAbout({ point: center, direction }, start),
    ...turned.filter(({ hasCentre }) => !hasCentre).map((each) => ellipseOn(each, plane)),
  ];
}

/**
 * The smooth cubic through points, by default with chords as its spans. Its slope at each point is that of
 * the parabola through the neighbours.
 */
export function splineThrough(
  points: Vector[],
  spans = points.slice(1).map((point, index) => distance(point, points[index])),
): Spline {
  const chords = spans.map((span, index) =>
    scale(subtract(points[index + 1], points[index]), 1 / span),
  );
  const last = spans.length - 1;
  const blend = (near: number, far: number, sense: number): Vector =>
    addScaled(
      chords[near],
      subtract(chords[far], chords[near]),
      (sense * spans[near]) / (spans[near] + spans[far]),
    );
  const slopeAt = (index: number): Vector => {
    if (index > 0 && index <= last) return blend(index, index - 1, 1);
    if (points[0] === points[last + 1]) return blend(0, last, 1);
    return index === 0 ? blend(0, 1, -1) : blend(last, last - 1, -1);
  };
  const knots = [0];
  for (const span of spans) knots.push(knots[knots.length - 1] + span);
  const inner = spans.flatMap((span, index) => [
    addScaled(points[index], slopeAt(index), span / 3),
    addScaled(points[index + 1], slopeAt(index + 1), -span / 3),
  ]);
  return { type: 'spline', knots, controlPoints: [points[0], ...inner, points[last + 1]] };
}

/** More and more points of the surfaces' curve, until the middle of each span of their spline lies on it. */
function pointsAlong(surfaces: DistanceField[], start: Vector[], tolerance: number): Vector[] {
  for (let [points, round] = [start, 0]; ; round++) {
    const spline = splineThrough(points);
    const finer = points.flatMap((point, index, all) => {
      if (index === 0) return [point];
      const middle = pointOnSpan(spline, all, index - 1, 0.5);
      if (gapAt(surfaces, middle) <= tolerance) return [point];
      const found = settle(surfaces, middle, subtract(point, all[index - 1]));
      return found === middle ? [point] : [found, point];
    });
    if (finer.length === points.length || round === MOST_HALVINGS) return points;
    points = finer;
  }
}

/**
 * The simplest curve within `tolerance` of the path that one or two surfaces share. The path's points lie on
 * that curve. If the surfaces only touch, the path is taken as it is: it is a line or an arc already.
 */
export function edgeCurveAlong(
  surfaces: Surface[],
  path: Vector[],
  touching: boolean,
  tolerance: number,
): EdgeCurve {
  let points = path;
  while (!touching && points.length < LEAST_POINTS) {
    points = points.flatMap((point, index, all) =>
      index === 0
        ? [point]
        : [settle(surfaces, mean([all[index - 1], point]), subtract(point, all[index - 1])), point],
    );
  }
  const [start, end] = [path[0], path[path.length - 1]];
  if (start !== end && points.every((point) => distanceToSegment(start, end, point) <= tolerance))
    return { type: 'line' };
  const atEnds = END_MISS * polylineCurve(points, 0).length;
  const conic = conicsThrough(surfaces, points).find(
    (each) =>
      points.every((point) => distanceToConic(each, point) <= tolerance) &&
      (start === end || [start, end].every((point) => distanceToConic(each, point) <= atEnds)),
  );
  if (!conic) return splineThrough(pointsAlong(surfaces, points, tolerance));
  const { center, direction } = conic;
  const sweep = sumOf(points.slice(1).entries(), ([index, point]) =>
    turnBetween(subtract(points[index], center), subtract(point, center), direction),
  );
  return sweep > 0 ? conic : { ...conic, direction: scale(direction, -1) };
}

/** The point of a spline's span at a share of its length. */
function pointOnSpan({ controlPoints }: Spline, points: Vector[], span: number, t: number): Vector {
  const handles = [
    points[span],
    ...controlPoints.slice(2 * span + 1, 2 * span + 3),
    points[span + 1],
  ];
  const weights = [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t ** 3];
  return handles.reduce((sum, handle, at) => addScaled(sum, handle, weights[at]), [0, 0, 0]);
}

/**
 * A spline through few of a path's points, which passes within `slack` of the others and lies within
 * `tolerance` of the surface, if there is one. It comes with points along it, at most `step` apart, and the
 * spans of its parameter between them.
 */
export function fairCurveAlong(
  surfaces: DistanceField[],
  path: Vector[],
  { slack, tolerance, step }: { slack: number; tolerance: number; step: number },
): { curve: EdgeCurve; samples: Vector[]; spans: number[] } {
  const last = path.length - 1;
  const shares = path[0] === path[last] ? [0, 0.25, 0.5, 0.75, 1] : [0, 0.5, 1];
  let kept = [...new Set(shares.map((share) => Math.round(share * last)))];
  let points = kept.map((index) => path[index]);
  if (points.length < 3)
    points = [path[0], surfaces[0]?.project(mean(path)).point ?? mean(path), path[last]];
  for (let count = 0; count < kept.length && kept.length > 2;) {
    const [spline, through] = [splineThrough(points), points];
    count = kept.length;
    kept = kept.flatMap((end, rank, all) => {
      const start = all[rank - 1] ?? end;
      const at = (index: number): Vector =>
        pointOnSpan(spline, through, rank - 1, (index - start) / (end - start));
      const strays = path.slice(start + 1, end).some((point, offset) => {
        const [before, here, after] = [0, 1, 2].map((more) => at(start + offset + more));
        return norm(reject(subtract(point, here), normalize(subtract(after, before)))) > slack;
      });
      return strays ? [(start + end) >> 1, end] : [end];
    });
    points = kept.map((index) => path[index]);
  }
  points = pointsAlong(surfaces, points, tolerance);
  const curve = splineThrough(points);
  const spans: number[] = [];
  const samples = points.slice(1).flatMap((end, span) => {
    const count = Math.max(2, Math.ceil(distance(points[span], end) / step));
    spans.push(...Array<number>(count).fill(distance(points[span], end) / count));
    return Array.from({ length: count }, (_, rank) =>
      pointOnSpan(curve, points, span, rank / count),
    );
  });
  return { curve, samples: [...samples, path[last]], spans };
}

/** Surfaces touch where the sine of their angle is below this, and clearly cross above twice as much. */
const TOUCH = 0.1;

/**
 * Parts a path where its surfaces touch. It has a kink there, as the two half ellipses have in which equal
 * bores meet.
 */
export function partedAtKinks([first, second]: Surface[], path: Vector[]): Vector[][] {
  const sines = path.map((point) =>
    sine(first.project(point).normal, second.project(point).normal),
  );
  const isClosed = path[0] === path[path.length - 1];
  const count = path.length - Number(isClosed);
  const start = isClosed ? mostBy([...sines.keys()], (index) => sines[index]) : 0;
  const kinks: number[] = [];
  let lowest: number | undefined;
  let crossed = false;
  for (let rank = 0; rank < path.length; rank++) {
    const index = (start + rank) % count;
    if (sines[index] > 2 * TOUCH) {
      if (lowest !== undefined) kinks.push(lowest);
      [lowest, crossed] = [undefined, true];
    } else if (crossed && sines[index] < (lowest === undefined ? TOUCH : sines[lowest]))
      lowest = index;
  }
  const cuts = [...new Set([0, ...kinks, path.length - 1])].sort((a, b) => a - b);
  return cuts.slice(1).map((cut, index) => path.slice(cuts[index], cut + 1));
}
