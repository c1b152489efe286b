/**
 * The borders that the mesh places: those of facets, of the scan's rim, and of patches. A patch is often
 * tangent to its neighbour, where an intersection means nothing, so its border only moves from the mesh's as
 * far as the surfaces clearly cross.
 */
import {
  add,
  addScaled,
  distance,
  mean,
  norm,
  subtract,
  type Vector,
} from '../../../shared/vector.ts';
import { withoutHairpins } from '../../geometry/curves/meeting.ts';
import type { DistanceField } from '../../geometry/surface.ts';
import { LeastSquares } from '../../math/least-squares.ts';

/** So many steps with this damping close a gap at 30° almost wholly, and one at 5° by a tenth. */
const SETTLING_STEPS = 4;
const DAMPING = 0.15;
/** A move of under this share of a step is the last. */
const STILL = 0.02;
const SMOOTHINGS = 4;
/** The points of a patch's border lie this many steps apart. */
const STRIDE = 1.5;

/** A place near `start` that is on or between these surfaces. */
export function settled(fields: DistanceField[], start: Vector, step: number): Vector {
  let point = start;
  for (let round = 0; round < SETTLING_STEPS && fields.length > 0; round++) {
    const equations = new LeastSquares(3);
    for (const field of fields) {
      const { normal, distance: away } = field.project(point);
      equations.add(normal, -away);
    }
    const move = [...equations.solve(DAMPING / equations.stiffness)];
    point = add(point, move);
    if (norm(move) < STILL * step) break;
  }
  return point;
}

function smoothed(points: Vector[], closed: boolean, rounds: number): Vector[] {
  const last = points.length - 1;
  let path = points;
  for (let round = 0; round < rounds; round++) {
    path = path.map((point, index, all) => {
      if (index > 0 && index < last) return mean([all[index - 1], point, point, all[index + 1]]);
      return closed ? mean([all[last - 1], point, point, all[1]]) : point;
    });
  }
  return path;
}

/** The guide, smoothed, with a point for each of its own. With no ends it is closed. */
export function rimPath(
  guide: Vector[],
  ends: Vector[],
  surface: DistanceField | undefined,
  step: number,
): Vector[] {
  const last = guide.length - 1;
  let path = smoothed(guide, ends.length === 0, SMOOTHINGS);
  // Where a corner has moved, the stretch that it may have passed is drawn straight.
  ends.forEach((end, which) => {
    const at = (rank: number): number => (which === 0 ? rank : last - rank);
    const passed = distance(end, guide[at(0)]) + step;
    let count = 1;
    while (count < last / 2 && distance(path[at(count)], guide[at(0)]) < passed) count++;
    const span = subtract(path[at(count)], end);
    for (let rank = 0; rank < count; rank++) path[at(rank)] = addScaled(end, span, rank / count);
  });
  path = path.map((point) => surface?.project(point).point ?? point);
  [path[0], path[last]] = ends.length > 0 ? ends : [path[0], path[0]];
  return path;
}

/** Points at even lengths along a path, at most `step` apart, from its first to its last. */
function resampled(path: Vector[], step: number): Vector[] {
  const lengths = [0];
  path.slice(1).forEach((point, at) => lengths.push(lengths[at] + distance(point, path[at])));
  const whole = lengths[lengths.length - 1];
  const count = Math.max(path[0] === path[path.length - 1] ? 6 : 2, Math.ceil(whole / step));
  const points = [path[0]];
  for (let [rank, at] = [1, 0]; rank < count; rank++) {
    const length = (whole * rank) / count;
    while (lengths[at + 1] < length) at++;
    const share = (length - lengths[at]) / (lengths[at + 1] - lengths[at] || 1);
    points.push(addScaled(path[at], subtract(path[at + 1], path[at]), share));
  }
  return [...points, path[path.length - 1]];
}

/** The search tries many ends for one border, so the course of each guide is kept. */
const courses = new WeakMap<
  Vector[],
  { fields: DistanceField[]; closed: boolean; course: Vector[] }
>();

/** The course of a patch's border. It lies on the `exact` surface, if the other side has one. */
export function patchPath(
  guide: Vector[],
  ends: Vector[],
  fields: DistanceField[],
  exact: DistanceField | undefined,
  step: number,
): Vector[] {
  const closed = ends.length === 0;
  const placed = (point: Vector): Vector => {
    const found = settled(fields, point, step);
    return exact?.project(found).point ?? found;
  };
  let known = courses.get(guide);
  if (known?.closed !== closed || [0, 1].some((at) => known!.fields[at] !== fields[at])) {
    const even = resampled(smoothed(guide, closed, 2), STRIDE * step);
    // Smoothing would shrink a short border to nothing.
    const fair = smoothed(even, closed, Math.min(SMOOTHINGS, Math.floor(even.length / 10)));
    known = { fields, closed, course: fair.map(placed) };
    courses.set(guide, known);
  }
  const { course } = known;
  if (closed) return withoutHairpins([...course.slice(0, -1), course[0]]);
  // Where a corner has moved, the stretch that it may have passed is drawn anew.
  const [first, last] = [course, course.toReversed()].map((points, which) => {
    const passed = distance(ends[which], points[0]) + step;
    const count = points.findIndex((point) => distance(point, points[0]) > passed);
    return count < 0 ? points.length : count;
  });
  const kept = course.slice(first, course.length - last);
  const between = (from: Vector, to: Vector): Vector[] =>
    distance(from, to) > 1.5 * STRIDE * step
      ? resampled([from, to], STRIDE * step)
          .slice(1, -1)
          .map(placed)
      : [];
  const inner =
    kept.length > 0
      ? [...between(ends[0], kept[0]), ...kept, ...between(kept[kept.length - 1], ends[1])]
      : between(ends[0], ends[1]);
  return withoutHairpins([ends[0], ...inner, ends[1]]);
}
