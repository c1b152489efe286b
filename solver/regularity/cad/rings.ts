/** How a part repeats about an axis, judged from the edges that share a radius, a height and a length. */
import { limits } from '../../../shared/limits.ts';
import { basisAcross, sine, TURN } from '../../../shared/vector.ts';
import type { Axis } from '../../geometry/shape.ts';
import { sumOf } from '../../math/statistics.ts';
import type { Part } from '../../topology/part.ts';
import { runsOf, type EdgeIndex } from './edge-index.ts';

export interface Repetition {
  /** The weight of the edges that are circles about the axis. */
  round: number;
  /** The order that moves the most weight onto itself, or 1. */
  order: number;
  weight: number;
}

/** A ring may hold this many equal edges in one period. */
const EDGES_A_PERIOD = 4;
/** At least this share of a pattern's copies must be there. */
const LEAST_PRESENT = 1 / 12;
/** Of the orders with at least this share of the best weight, the highest is right: the others divide it. */
const SAME_WEIGHT = 0.98;

/** For each order, the members that lie one step of it from another. The angles must ascend. */
function ordersIn(angles: number[], reach: number): Map<number, Set<number>> {
  const steps = new Map<number, Map<number, number>>();
  angles.forEach((angle, from) => {
    for (let ahead = 1; ahead <= EDGES_A_PERIOD && ahead < angles.length; ahead++) {
      const to = (from + ahead) % angles.length;
      const gap = (angles[to] - angle + TURN) % TURN;
      const order = Math.round(TURN / gap);
      if (order < 2 || order > limits.rotationOrder || Math.abs(gap - TURN / order) > reach)
        continue;
      steps.set(order, (steps.get(order) ?? new Map<number, number>()).set(from, to));
    }
  });
  const members = new Map<number, Set<number>>();
  for (const [order, next] of steps) {
    const chained = [...next.values()].some((to) => next.has(to));
    if (chained && next.size >= LEAST_PRESENT * order)
      members.set(order, new Set([...next].flat()));
  }
  return members;
}

export function repetitionAbout(
  { edges }: Part,
  index: EdgeIndex,
  { point, direction }: Axis,
): Repetition {
  const [u, v] = basisAcross(direction);
  const [radii, angles, keys] = [0, 1, 2].map(() => new Float64Array(edges.length));
  let round = 0;
  const weights = new Map<number, number>();
  for (const members of index.classes) {
    const offAxis = members.filter((edge) => {
      const { centroid, circle } = edges[edge];
      const [x, y, z] = [centroid[0] - point[0], centroid[1] - point[1], centroid[2] - point[2]];
      const [a, b] = [x * u[0] + y * u[1] + z * u[2], x * v[0] + y * v[1] + z * v[2]];
      radii[edge] = Math.sqrt(a * a + b * b);
      angles[edge] = Math.atan2(b, a);
      // One number stands for radius and height; a chance agreement only proposes an order.
      keys[edge] =
        0.7 * radii[edge] + 0.29 * (x * direction[0] + y * direction[1] + z * direction[2]);
      if (radii[edge] > index.reaches[edge]) return true;
      if (circle && sine(circle.direction, direction) * circle.radius <= index.reaches[edge])
        round += index.weights[edge];
      return false;
    });
    if (offAxis.length < 2) continue;
    for (const ring of runsOf(offAxis, keys, index.reaches)) {
      if (ring.length < 2) continue;
      ring.sort((a, b) => angles[a] - angles[b]);
      for (const [order, repeated] of ordersIn(
        ring.map((edge) => angles[edge]),
        index.reaches[ring[0]] / radii[ring[0]],
      )) {
        weights.set(
          order,
          (weights.get(order) ?? 0) + sumOf([...repeated], (at) => index.weights[ring[at]]),
        );
      }
    }
  }
  const most = Math.max(0, ...weights.values());
  const order = Math.max(
    1,
    ...[...weights].filter(([, weight]) => weight >= SAME_WEIGHT * most).map(([found]) => found),
  );
  return { round, order, weight: weights.get(order) ?? 0 };
}
