/** Hands the points of the faces that the user took out of the part to the faces beside them. */
import { COVERED } from '../../../shared/cloud.ts';
import { addScaled, dot, scale, vectorAt, type Vector } from '../../../shared/vector.ts';
import { distanceTo, type DistanceField } from '../../geometry/surface.ts';
import { PointTree } from '../../math/point-tree.ts';
import { evenly, indicesWhere, pick } from '../../math/sampling.ts';
import { localPlane } from '../../scan/points/normals.ts';
import type { LabelledScan } from './missed-faces.ts';

/** So many of a face's points are asked which face is beside them, each with so many neighbours for its normal. */
const VOTERS = 400;
const NEIGHBOURS = 10;
/** A second side has at least this share of the first one's votes. */
const SECOND_SIDE = 0.2;
const PROJECTIONS = 8;

/**
 * Makes a function that ranks the fitted faces beside some unfitted points. A face counts as far as it
 * continues them, so the sides of a fillet come before the faces at its ends.
 */
export function sidesIn({
  cloud: { positions },
  labels,
  surfaces,
}: LabelledScan): (points: number[]) => { label: number; votes: number }[] {
  const fitted = indicesWhere(labels.length, (point) => surfaces.has(labels[point]));
  const tree = new PointTree(pick(positions, fitted));
  return (points) => {
    const own = new PointTree(pick(positions, points));
    const votes = new Map<number, number>();
    for (const point of fitted.length > 0 ? evenly(points, VOTERS) : []) {
      const place = vectorAt(positions, point);
      const beside = fitted[tree.nearest(place[0], place[1], place[2])];
      const patch = Array.from(own.around(place, NEIGHBOURS).indices, (at) => points[at]);
      const { normal } = surfaces.get(labels[beside])!.project(vectorAt(positions, beside));
      const vote = Math.abs(dot(normal, localPlane(positions, patch).normal)) || 0;
      votes.set(labels[beside], (votes.get(labels[beside]) ?? 0) + vote);
    }
    return [...votes].map(([label, votes]) => ({ label, votes })).sort((a, b) => b.votes - a.votes);
  };
}

/**
 * Moves a point onto one surface, and nearer to the other by as much. The middle of a fillet thus goes to
 * the edge in which they meet, and its points cover both faces up to there.
 */
function ontoFace(point: Vector, nearer: DistanceField, other?: DistanceField): Vector {
  let moved = nearer.project(point).point;
  if (!other) return moved;
  const [near, far] = [nearer, other].map((surface) => distanceTo(surface, point));
  const wanted = far - Math.sign(far) * Math.abs(near);
  for (let round = 0; round < PROJECTIONS; round++) {
    const step = wanted - distanceTo(other, moved);
    moved = nearer.project(addScaled(moved, other.project(moved).normal, step)).point;
  }
  return moved;
}

export function withCoveredFaces(scan: LabelledScan): LabelledScan {
  const { cloud, surfaces } = scan;
  const covered = indicesWhere(
    scan.labels.length,
    (point) => scan.labels[point] <= COVERED && !surfaces.has(scan.labels[point]),
  );
  if (covered.length === 0) return scan;
  const [positions, normals, labels] = [
    cloud.positions.slice(),
    cloud.normals?.slice(),
    scan.labels.slice(),
  ];
  const sidesOf = sidesIn(scan);
  for (const points of Map.groupBy(covered, (point) => scan.labels[point]).values()) {
    const sides = sidesOf(points)
      .filter(({ votes }, rank, [first]) => rank < 2 && votes >= SECOND_SIDE * first.votes)
      .map(({ label }) => ({ label, surface: surfaces.get(label)! }));
    for (const point of sides.length > 0 ? points : []) {
      const gapTo = ({ surface }: (typeof sides)[number]): number =>
        Math.abs(surface.distanceAt(cloud.positions, point));
      const [nearer, other] = sides.toSorted((a, b) => gapTo(a) - gapTo(b));
      const moved = ontoFace(vectorAt(cloud.positions, point), nearer.surface, other?.surface);
      const { normal } = nearer.surface.project(moved);
      positions.set(moved, 3 * point);
      normals?.set(scale(normal, dot(normal, vectorAt(normals, point)) < 0 ? -1 : 1), 3 * point);
      labels[point] = nearer.label;
    }
  }
  return { cloud: { ...cloud, positions, normals }, labels, surfaces };
}
