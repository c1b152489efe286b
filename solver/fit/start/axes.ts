/** Guesses at the axis of a cylinder, cone or torus. */
import {
  add,
  addScaled,
  basisAcross,
  cross,
  dot,
  mean,
  scale,
  subtract,
  type Vector,
} from '../../../shared/vector.ts';
import { leastSquares } from '../../math/cholesky.ts';
import { fitFlat, principalAxes } from '../../math/eigen.ts';

export interface Axis {
  point: Vector;
  direction: Vector;
}

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
/** About 20° apart, which the refinement bridges. */
const HEMISPHERE = 48;
const AROUND_NORMAL = 12;
const NEIGHBOURS = 10;

/** The points' principal axes, a fan in their flattest plane, and a spiral over the hemisphere. */
export function directionsFor(points: Vector[]): Vector[] {
  const [normal, across, along] = fitFlat(points).vectors;
  const turned = (angle: number): Vector =>
    addScaled(scale(along, Math.cos(angle)), across, Math.sin(angle));
  const fan = Array.from({ length: AROUND_NORMAL }, (_, at) =>
    turned((Math.PI * at) / AROUND_NORMAL),
  );
  const spiral = Array.from({ length: HEMISPHERE }, (_, at) => {
    const height = (at + 0.5) / HEMISPHERE;
    return addScaled(scale(turned(at * GOLDEN_ANGLE), Math.sqrt(1 - height ** 2)), normal, height);
  });
  return [normal, ...fan, ...spiral];
}

/** The axis along `direction` about which the squared radius is most nearly quadratic in height. */
export function axisAlong(points: Vector[], direction: Vector): Axis {
  const middle = mean(points);
  const [u, v] = basisAcross(direction);
  const offsets = points.map((point) => subtract(point, middle));
  const spread =
    Math.sqrt(offsets.reduce((sum, each) => sum + dot(each, each), 0) / points.length) || 1;
  const local = offsets.map((offset) =>
    [u, v, direction].map((axis) => dot(offset, axis) / spread),
  );
  const [x, y] = leastSquares(
    local.map(([a, b, height]) => [2 * a, 2 * b, 1, height, height * height]),
    local.map(([a, b]) => a * a + b * b),
  );
  return { point: addScaled(addScaled(middle, u, x * spread), v, y * spread), direction };
}

function normalAt(point: Vector, points: Vector[]): Vector {
  const nearest: { square: number; other: Vector }[] = [];
  for (const other of points) {
    const square =
      (other[0] - point[0]) ** 2 + (other[1] - point[1]) ** 2 + (other[2] - point[2]) ** 2;
    if (nearest.length === NEIGHBOURS && square >= nearest[NEIGHBOURS - 1].square) continue;
    let at = Math.min(nearest.length, NEIGHBOURS - 1);
    for (; at > 0 && nearest[at - 1].square > square; at--) nearest[at] = nearest[at - 1];
    nearest[at] = { square, other };
  }
  return fitFlat(nearest.map(({ other }) => other)).vectors[0];
}

/**
 * Every normal of a surface of revolution meets its axis: w·(p × n) + m·n = 0, with w the axis's
 * direction and m its moment. Returns the lines that come nearest to that, the best first.
 */
export function axesMeetingNormals(points: Vector[], sites: Vector[]): Axis[] {
  const middle = mean(sites);
  const normals = sites.map((site) => normalAt(site, points));
  const moments = sites.map((site, at) => cross(subtract(site, middle), normals[at]));
  const explained = [0, 1, 2].map((axis) => [
    ...leastSquares(
      normals,
      moments.map((moment) => -moment[axis]),
    ),
  ]);
  const left = moments.map((moment, at) =>
    moment.map((value, axis) => value + dot(explained[axis], normals[at])),
  );
  return principalAxes(left).vectors.map((direction) => {
    const moment = explained.map((each, axis) => scale(each, direction[axis])).reduce(add);
    return { point: add(middle, cross(direction, moment)), direction };
  });
}
