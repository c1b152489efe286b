/**
 * Rough axes from the normals. A swept surface has n · v = 0, where the flow v is d for an
 * extrusion and c × p + m for a revolution (Pottmann and Randrup, 1998). Both are linear, and are
 * solved for random handfuls of probes, then again for all the probes that agree.
 */
import { seededRandom } from '../../../shared/random.ts';
import { basisAcross, DEGREE, dot, pack, type Vector } from '../../../shared/vector.ts';
import { sampleOf } from '../../geometry/surface.ts';
import { axesMeetingNormals } from '../../geometry/surfaces/views.ts';
import { Scatter } from '../../math/scatter.ts';
import { mostBy } from '../../math/statistics.ts';
import { flowAt, type SweepAxis } from './axis.ts';
import type { Probe, ProbedCloud } from './probes.ts';

/** The sine of the angle by which noise and curvature may turn a probe's normal. */
const LEAN = Math.sin(6 * DEGREE);
const TRIALS = 120;
/** A trial is scored on this many probes. */
const SCORED = 400;
/** How many directions of extrusion are tried: a box with a few holes nearly extrudes along each edge. */
const MOST_DIRECTIONS = 3;
/** An axis is dropped if it scores less than this share of the best one's score. */
const HOPELESS = 0.8;

export function onWall(axis: SweepAxis, { point, normal }: Probe): boolean {
  return Math.abs(dot(normal, flowAt(axis, point))) < LEAN;
}

export function onEnd({ type, direction }: SweepAxis, { normal }: Probe): boolean {
  return type === 'extrusion' && 1 - dot(normal, direction) ** 2 < LEAN ** 2;
}

/** The unit vector that is most nearly perpendicular to them all. */
function across(vectors: Vector[]): Vector {
  return Scatter.of(vectors).leastDirection();
}

function revolutionOf(probes: Probe[]): SweepAxis {
  const positions = pack(probes.map(({ point }) => point));
  const normals = pack(probes.map(({ normal }) => normal));
  return { type: 'revolution', ...axesMeetingNormals(sampleOf({ positions, normals }))[0] };
}

function improve(start: SweepAxis, { probes }: ProbedCloud): SweepAxis {
  let axis = start;
  for (let round = 0; round < 3; round++) {
    const walls = probes.filter((probe) => onWall(axis, probe));
    if (axis.type === 'revolution') {
      if (walls.length) axis = revolutionOf(walls);
      continue;
    }
    // An end's normal is the direction itself: any two vectors across it say as much.
    const ends = probes
      .filter((probe) => onEnd(axis, probe))
      .flatMap(({ normal }) => basisAcross(normal));
    axis = { ...axis, direction: across([...walls.map(({ normal }) => normal), ...ends]) };
  }
  return axis;
}

/** The best axis of revolution, and the best directions of extrusion unless one is given. */
export function guessAxes(probed: ProbedCloud, direction?: Vector): SweepAxis[] {
  const { probes, center } = probed;
  const random = seededRandom(1);
  const draw = (count: number): Probe[] =>
    Array.from({ length: count }, () => probes[random.below(probes.length)]);
  const scored = draw(SCORED);
  const score = (axis: SweepAxis, among = scored): number =>
    among.filter((probe) => onWall(axis, probe) || onEnd(axis, probe)).length;
  const ranked = (make: (trial: number) => SweepAxis): SweepAxis[] =>
    Array.from({ length: TRIALS }, (_, trial) => make(trial))
      .map((axis) => ({ axis, votes: score(axis) }))
      .sort((a, b) => b.votes - a.votes)
      .map(({ axis }) => axis);
  const extrusion = (along: Vector): SweepAxis => ({
    type: 'extrusion',
    point: center,
    direction: along,
  });

  const turned = improve(ranked(() => revolutionOf(draw(9)))[0], probed);
  if (direction) return [extrusion(direction), turned];
  const extrusions: SweepAxis[] = [];
  const trials = ranked((trial) =>
    extrusion(trial % 3 ? across(draw(3).map(({ normal }) => normal)) : draw(1)[0].normal),
  );
  const isNew = (trial: SweepAxis): boolean =>
    extrusions.every((other) => Math.abs(dot(other.direction, trial.direction)) < 0.9);
  for (const trial of trials) {
    if (isNew(trial) && extrusions.length < MOST_DIRECTIONS) extrusions.push(trial);
  }
  // A flat plate's normals suit every direction in it, so its own normal needs a place of its own.
  const facing = (axis: SweepAxis): number => scored.filter((probe) => onEnd(axis, probe)).length;
  const flattest = mostBy(trials, facing);
  if (isNew(flattest)) extrusions.push(flattest);
  const axes = [...extrusions.map((axis) => improve(axis, probed)), turned];
  const scores = axes.map((axis) => score(axis, probes));
  return axes.filter((_, at) => scores[at] >= HOPELESS * Math.max(...scores));
}
