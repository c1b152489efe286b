/**
 * A rotation, from an axis direction and matched points. Seen along the axis as complex numbers,
 * copy k lies at z = p + exp(ikθ) q, which for each θ tried is linear in the centre p.
 */
import type { PrimitiveType } from '../../../shared/geometry.ts';
import { limits } from '../../../shared/limits.ts';
import {
  add,
  addScaled,
  basisAcross,
  cross,
  dot,
  mean,
  norm,
  normalize,
  reject,
  scale,
  subtract,
  TURN,
  turnBetween,
  type Vector,
} from '../../../shared/vector.ts';
import type { ShapeFields } from '../../geometry/shape.ts';
import type { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { Scatter } from '../../math/scatter.ts';
import { leastOrder } from '../system/problem.ts';
import { directedPairs, indexIn, LANDMARKS, type Landmark } from './families.ts';
import type { Guess, Search } from './guess.ts';
import { fitSingle } from './single.ts';

/** Each family's landmarks, with the index of the copy that each belongs to. */
type Marks = { index: number; point: Vector }[][];

/** Axes whose cosine is above this lead to the same optimum. */
const SAME_AXIS = Math.cos(0.05);

/** The angles of orders that are close enough together for the last copy to move by at most 0.2 radians. */
function anglesToTry(least: number): number[] {
  const angles = [];
  for (let order = least; order <= Math.max(least, limits.rotationOrder);) {
    angles.push(TURN / order, -TURN / order);
    order += Math.max(1, Math.floor(Math.min(0.1 * order, (0.03 * order * order) / least)));
  }
  return angles;
}

function bestTurn(
  marks: Marks,
  direction: Vector,
  angles: number[],
  through?: Vector,
): Partial<ShapeFields> {
  const origin = through ?? mean(marks.flat().map(({ point }) => point));
  const [u, v] = basisAcross(direction);
  const flat = marks.map((family) =>
    family.map(({ index, point }) => {
      const offset = subtract(point, origin);
      return { index, x: dot(offset, u), y: dot(offset, v) };
    }),
  );
  let best = { miss: Infinity, angle: angles[0], point: origin };
  for (const angle of angles) {
    let [squares, turns, real, imaginary] = [0, 0, 0, 0];
    for (const family of flat) {
      // With e = exp(−ikθ), e z = e p + q; taking out the family's means takes out q.
      let [meanCos, meanSin, meanX, meanY] = [0, 0, 0, 0];
      const count = family.length;
      for (const { index, x, y } of family) {
        const cos = Math.cos(index * angle);
        const sin = -Math.sin(index * angle);
        meanCos += cos / count;
        meanSin += sin / count;
        meanX += (cos * x - sin * y) / count;
        meanY += (sin * x + cos * y) / count;
        squares += x * x + y * y;
        real += x;
        imaginary += y;
      }
      squares -= count * (meanX * meanX + meanY * meanY);
      turns += count * (1 - meanCos * meanCos - meanSin * meanSin);
      real -= count * (meanCos * meanX + meanSin * meanY);
      imaginary -= count * (meanCos * meanY - meanSin * meanX);
    }
    const share = through || turns < 1e-12 ? 0 : 1 / turns;
    const miss = squares - share * (real * real + imaginary * imaginary);
    // Of angles that explain the points equally, the first has the lowest order.
    if (miss < best.miss - 1e-9 * squares) {
      best = {
        miss,
        angle,
        point: addScaled(addScaled(origin, u, real * share), v, imaginary * share),
      };
    }
  }
  return { point: best.point, angle: best.angle, direction };
}

/** What the model says of the axis: its stated fields, or a primitive that is constrained to it. */
function hintOf({ problem, symmetry }: Search): Partial<ShapeFields> {
  const hint: Partial<ShapeFields> = {};
  for (const { constraint, operands } of problem.requirements) {
    if (operands.length < 2 || !operands.some(({ element }) => element === symmetry)) continue;
    const other = operands[operands[0].element === symmetry ? 1 : 0];
    const seen = problem.observations.find(({ element }) => element === other.element);
    if (!seen || other.under.length > 0) continue;
    const { surface: shape } = fitSingle(
      problem.elements[other.element].shape.type as PrimitiveType,
      seen.segment,
    );
    const { type } = constraint;
    if (type === 'concentric') hint.point ??= shape.point;
    const along = shape.hasAxis && (type === 'concentric' || type === 'parallel');
    if (along || (shape.isFlat && type === 'perpendicular')) hint.direction ??= shape.direction;
  }
  return { ...hint, ...problem.elements[symmetry].stated };
}

/** Likely directions of the axis, which lies across every difference of matched points or directions. */
function* directionsToTry(search: Search, marks: Marks, hinted?: Vector): Iterable<Vector> {
  const { problem, families, symmetry } = search;
  if (problem.dimension === 2) return yield [0, 0, 1];
  if (hinted) yield hinted;
  const middles = marks.map((family) => mean(family.map(({ point }) => point)));
  const offsets = marks.flatMap((family, at) =>
    family.map(({ point }) => subtract(point, middles[at])),
  );
  const [flattest, , longest] = Scatter.of(offsets).principalAxes().vectors;
  yield flattest;
  const pairs = directedPairs(families, symmetry).slice(0, 2);
  const [first = [], second = []] = pairs.map(({ from, to }) => [
    subtract(from.direction, to.direction),
    add(from.direction, to.direction),
  ]);
  for (const { from, to } of pairs) yield* [from.direction, cross(from.direction, to.direction)];
  for (const difference of first) {
    yield* [...second, longest].map((other) => cross(difference, other));
    yield difference;
  }
  // The middles of a half turn's pairs lie on its axis.
  if (middles.length > 1) yield reject(subtract(middles[1], middles[0]), longest);
}

/** The turns that carry one copy's direction to the next, whose sense is not known. */
function anglesOfDirections({ families, symmetry }: Search, axis: Vector): number[] {
  for (const { from, to, steps } of directedPairs(families, symmetry)) {
    const [a, b] = [from, to].map(({ direction }) => reject(direction, axis));
    if (norm(a) < 0.2) continue;
    return [b, scale(b, -1)]
      .map((other) => turnBetween(a, other, axis) / steps)
      .filter((angle) => Math.abs(angle) > 1e-4);
  }
  return [];
}

export function* guessRotation(search: Search): Iterable<Guess> {
  const { problem, symmetry, families } = search;
  const hint = hintOf(search);
  const stated = problem.elements[symmetry].shape as Symmetry;
  const { order } = stated;
  const angles = order ? [TURN / order, -TURN / order] : anglesToTry(leastOrder(problem, symmetry));
  const guess = (fields: Partial<ShapeFields>): Guess => new Map([[symmetry, stated.with(fields)]]);
  const marksBy = (landmark: Landmark): Marks =>
    families.map((family) =>
      family.members.map((member) => ({
        index: indexIn(member, symmetry),
        point: landmark(family, member),
      })),
    );

  const tried: Vector[] = [];
  let marks: Marks = [];
  for (const landmark of LANDMARKS) {
    marks = marksBy(landmark);
    tried.length = 0;
    for (const candidate of directionsToTry(search, marks, hint.direction)) {
      const direction = normalize(candidate);
      if (
        norm(candidate) < 1e-6 ||
        tried.some((other) => Math.abs(dot(other, direction)) > SAME_AXIS)
      )
        continue;
      if (hint.point && tried.length < 2)
        yield guess(bestTurn(marks, direction, angles, hint.point));
      tried.push(direction);
      yield guess(bestTurn(marks, direction, angles));
    }
  }
  for (const direction of tried) {
    for (const angle of order ? angles : anglesOfDirections(search, direction)) {
      yield guess(bestTurn(marks, direction, [angle]));
    }
  }
}
