/** Faces of one size share their cone angles, and their depths under the planes that they belong to. */
import { DEGREE, sine } from '../../../shared/vector.ts';
import { depthUnder, hasDepth } from '../../fit/constraints/equal-depth.ts';
import { propose, type Judge } from './judge.ts';
import type { Instance, Member } from './members.ts';

const ANGLE_GATE = 3 * DEGREE;
/** Two depths may be tied if they differ by less than this share of the part's size. */
const DEPTH_GATE = 0.005;
/** Congruent faces differ by at most these shares, beyond what sampling explains. */
const SPREAD_SHARE = 0.03;
const POINTS_SHARE = 0.3;

function areOfOneSize(one: Instance, other: Instance): boolean {
  const [a, b] = [one.segment, other.segment];
  if (!a || !b || one.shape.type !== other.shape.type) return false;
  const jitter = Math.sqrt(1 / a.pointCount + 1 / b.pointCount);
  return (
    Math.abs(Math.log(a.spread / b.spread)) < SPREAD_SHARE + jitter &&
    Math.abs(Math.log(a.pointCount / b.pointCount)) < POINTS_SHARE + 4 * jitter
  );
}

/** Each face is tried against the earlier ones of its size that joined no other. */
function join(faces: Instance[], joins: (face: Instance, leader: Instance) => boolean): void {
  const leaders: Instance[] = [];
  for (const face of faces) {
    if (!leaders.some((leader) => areOfOneSize(face, leader) && joins(face, leader)))
      leaders.push(face);
  }
}

/** Each face's datum: the square plane that it meets or, failing that, that meets most of its neighbours. */
function datumsOf(
  faces: Instance[],
  planes: Instance[],
  neighbours: [number, number][],
  least: number,
): Map<Instance, Instance> {
  const around = Map.groupBy(
    neighbours.flatMap(([a, b]) => [
      [a, b],
      [b, a],
    ]),
    ([label]): number | undefined => label,
  );
  const beside = (label?: number): number[] => around.get(label)?.map(([, other]) => other) ?? [];
  const byLabel = new Map(planes.map((plane) => [plane.label, plane]));
  const datums = new Map<Instance, Instance>();
  for (const face of faces) {
    const near = beside(face.label);
    const [best] = [...Map.groupBy([...near, ...near.flatMap(beside)], (label) => label)]
      .flatMap(([label, paths]) => {
        const plane = byLabel.get(label);
        if (!plane) return [];
        const tilt = sine(face.shape.direction, plane.shape.direction);
        const depth = Math.abs(depthUnder(face.shape, plane.shape));
        const isSquare = face.shape.type === 'sphere' || tilt < ANGLE_GATE;
        const closeness = near.includes(label) ? neighbours.length : paths.length;
        return isSquare && depth > least ? { plane, depth, closeness } : [];
      })
      .sort((a, b) => b.closeness - a.closeness || a.depth - b.depth);
    if (best) datums.set(face, best.plane);
  }
  return datums;
}

/** Ties the angles and depths of faces of one size only: any two chamfers may be at 45° and be unrelated. */
export function shareDimensions(
  judge: Judge,
  members: Member[],
  neighbours: [number, number][],
): void {
  const { dimension, size } = judge.estimate.system;
  if (dimension === 2) return;
  const faces = members.map(({ instances }) => instances[0]).filter(({ shape }) => hasDepth(shape));
  const gate = { length: DEPTH_GATE * size, angle: ANGLE_GATE };
  join(
    faces.filter(({ shape }) => shape.type === 'cone'),
    (...of) => propose(judge, { type: 'equalAngle', of }, { ...gate, expected: true }),
  );
  const planes = members.flatMap(({ instances }) =>
    instances.filter(({ shape }) => shape.type === 'plane'),
  );
  const datums = datumsOf(faces, planes, neighbours, 2 * gate.length);
  join([...datums.keys()], (...pair) => {
    const of = pair.flatMap((face) => [face, datums.get(face) ?? face]);
    // The two sides of one wall are each other's datum.
    return of[0] === of[3] || propose(judge, { type: 'equalDepth', of }, gate);
  });
}
