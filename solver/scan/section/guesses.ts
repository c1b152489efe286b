/**
 * Rough axes from the normals. A swept surface has n · v = 0, where the flow v is d for an
 * extrusion and c × p + m for a revolution (Pottmann and Randrup, 1998). Both are linear, and are
 * solved for random handfuls of probes, then again for all the probes that agree.
 */
import { seededRandom } from '../../../shared/random.ts';
import { DEGREE, addScaled, cross, dot, subtract, type Vector } from '../../../shared/vector.ts';
import { leastSquares } from '../../math/cholesky.ts';
import { leastScatter } from '../points/normals.ts';
import { flowAt, type Axis } from './axis.ts';
import type { Probe, Survey } from './probes.ts';

/** The sine of the angle by which noise and curvature may turn a probe's normal. */
const LEAN = Math.sin(6 * DEGREE);
const TRIALS = 120;
/** Probes that a trial is scored on. */
const JURY = 400;
/** A box with a few holes is nearly extruded along each of its edges. */
const MOST_DIRECTIONS = 3;
/** An axis that so many fewer probes agree with than with the best is not worth following. */
const HOPELESS = 0.8;

export function onWall(axis: Axis, { point, normal }: Probe): boolean {
  return Math.abs(dot(normal, flowAt(axis, point))) < LEAN;
}

export function onEnd({ type, direction }: Axis, { normal }: Probe): boolean {
  return type === 'extrusion' && 1 - dot(normal, direction) ** 2 < LEAN ** 2;
}

/** The unit vector that is most nearly perpendicular to them all. */
function across(vectors: Vector[]): Vector {
  const scatter = new Float64Array(6);
  for (const [x, y, z] of vectors) {
    [x * x, x * y, x * z, y * y, y * z, z * z].forEach((term, at) => (scatter[at] += term));
  }
  const direction = new Float64Array(3);
  leastScatter(scatter, direction);
  return [...direction];
}

function revolutionOf(probes: Probe[], center: Vector): Axis {
  // c · (p × n) + m · n = 0: the best m is linear in c, which leaves c alone to find.
  const normals = probes.map(({ normal }) => normal);
  const moments = probes.map(({ point, normal }) => cross(subtract(point, center), normal));
  const shifts = [0, 1, 2].map((axis) => [
    ...leastSquares(
      normals,
      moments.map((moment) => moment[axis]),
    ),
  ]);
  const direction = across(
    moments.map((moment, at) =>
      subtract(
        moment,
        shifts.map((shift) => dot(shift, normals[at])),
      ),
    ),
  );
  const m = shifts.reduce((sum, shift, axis) => addScaled(sum, shift, -direction[axis]), [0, 0, 0]);
  return { type: 'revolution', point: addScaled(center, cross(direction, m), 1), direction };
}

function improve(start: Axis, { probes, center }: Survey): Axis {
  let axis = start;
  for (let round = 0; round < 3; round++) {
    const walls = probes.filter((probe) => onWall(axis, probe));
    if (axis.type === 'revolution') {
      if (walls.length) axis = revolutionOf(walls, center);
      continue;
    }
    // An end's normal is the direction itself: any two vectors across it say as much.
    const ends = probes
      .filter((probe) => onEnd(axis, probe))
      .flatMap(({ normal }) => [
        cross(normal, [1, 0, 0]),
        cross(normal, [0, 1, 0]),
        cross(normal, [0, 0, 1]),
      ]);
    axis = { ...axis, direction: across([...walls.map(({ normal }) => normal), ...ends]) };
  }
  return axis;
}

/** The best axis of revolution, and the best directions of extrusion unless one is given. */
export function guessAxes(survey: Survey, direction?: Vector): Axis[] {
  const { probes, center } = survey;
  const random = seededRandom(1);
  const draw = (count: number): Probe[] =>
    Array.from({ length: count }, () => probes[random.below(probes.length)]);
  const jury = draw(JURY);
  const score = (axis: Axis, judges = jury): number =>
    judges.filter((probe) => onWall(axis, probe) || onEnd(axis, probe)).length;
  const ranked = (make: (trial: number) => Axis): Axis[] =>
    Array.from({ length: TRIALS }, (_, trial) => make(trial))
      .map((axis) => ({ axis, votes: score(axis) }))
      .sort((a, b) => b.votes - a.votes)
      .map(({ axis }) => axis);
  const extrusion = (along: Vector): Axis => ({
    type: 'extrusion',
    point: center,
    direction: along,
  });

  const turned = improve(ranked(() => revolutionOf(draw(9), center))[0], survey);
  if (direction) return [extrusion(direction), turned];
  const extrusions: Axis[] = [];
  const trials = ranked((trial) =>
    extrusion(trial % 3 ? across(draw(3).map(({ normal }) => normal)) : draw(1)[0].normal),
  );
  const isNew = (trial: Axis): boolean =>
    extrusions.every((other) => Math.abs(dot(other.direction, trial.direction)) < 0.9);
  for (const trial of trials) {
    if (isNew(trial) && extrusions.length < MOST_DIRECTIONS) extrusions.push(trial);
  }
  // A sheet's normals suit every direction in it, so its own normal needs a place of its own.
  const facing = (axis: Axis): number => jury.filter((probe) => onEnd(axis, probe)).length;
  const flattest = trials.reduce((best, trial) => (facing(trial) > facing(best) ? trial : best));
  if (isNew(flattest)) extrusions.push(flattest);
  const axes = [...extrusions.map((axis) => improve(axis, survey)), turned];
  const scores = axes.map((axis) => score(axis, probes));
  return axes.filter((_, at) => scores[at] >= HOPELESS * Math.max(...scores));
}
