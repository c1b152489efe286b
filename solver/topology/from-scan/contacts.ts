/** Where a scan's segments meet, and which side of each is outside. */
import { DisjointSets } from '../../../shared/disjoint-sets.ts';
import {
  addScaled,
  cross,
  distance,
  dot,
  mean,
  normalize,
  subtract,
  type Vector,
} from '../../../shared/vector.ts';
import { distanceTo, type Surface } from '../../geometry/surface.ts';
import { PointTree } from '../../math/point-tree.ts';

export interface Border {
  faces: [number, number];
  /** Points along the border, which lie on both surfaces. */
  points: Vector[];
  /** Positive if the two surfaces are positive on the same side of the material. */
  agreement: number;
}

const NEIGHBOURS = 24;
/** Keeps the step finite where the surfaces are tangent. */
const DAMPING = 0.01;
/** Surfaces that stay more than this many point spacings apart are two sides of a thin wall. */
const WIDEST_GAP = 0.3;
/** Surfaces may meet this many point spacings from their points, and an edge's points may lie so far apart. */
const REACH = 5;

function meetingPoint(a: Surface, b: Surface, start: Vector): Vector {
  let point = start;
  for (let step = 0; step < 3; step++) {
    const [first, second] = [a.project(point), b.project(point)];
    const [own, mixed] = [1 + DAMPING, dot(first.normal, second.normal)];
    const determinant = own * own - mixed * mixed;
    point = addScaled(
      point,
      first.normal,
      (mixed * second.distance - own * first.distance) / determinant,
    );
    point = addScaled(
      point,
      second.normal,
      (mixed * first.distance - own * second.distance) / determinant,
    );
  }
  return point;
}

export function findContacts(
  tree: PointTree,
  points: Vector[],
  faceOf: number[],
  surfaces: Surface[],
  spacing: number,
  noise: number,
): Border[] {
  const [indices, squares] = [new Int32Array(NEIGHBOURS), new Float64Array(NEIGHBOURS)];
  const contacts = new Map<number, Border>();
  points.forEach((own, index) => {
    const count = tree.nearestFew(own[0], own[1], own[2], indices, squares, REACH * spacing);
    const face = faceOf[index];
    // Near a corner only the nearest other face counts.
    const nearest = indices.subarray(0, count).find((near) => faceOf[near] !== face);
    if (nearest === undefined) return;
    const other = faceOf[nearest];
    const between = mean([own, points[nearest]]);
    const point = meetingPoint(surfaces[face], surfaces[other], between);
    const gap = Math.max(
      ...[face, other].map((side) => Math.abs(distanceTo(surfaces[side], point))),
    );
    if (!(gap <= WIDEST_GAP * spacing + noise) || distance(point, between) > REACH * spacing)
      return;
    const faces: [number, number] = [Math.min(face, other), Math.max(face, other)];
    const key = faces[0] * surfaces.length + faces[1];
    const contact = contacts.get(key) ?? { faces, points: [], agreement: 0 };
    contacts.set(key, contact);
    contact.points.push(point);
    // Two faces of one closed surface run along their edge in opposite senses.
    const senseOf = (side: number, inner: Vector): Vector =>
      cross(surfaces[side].project(point).normal, normalize(subtract(inner, point)));
    const [ours, theirs] = [
      surfaces[face].project(point).normal,
      surfaces[other].project(point).normal,
    ];
    const smooth = Math.abs(dot(ours, theirs)) > 0.9;
    const along = normalize(cross(ours, theirs));
    contact.agreement += smooth
      ? dot(ours, theirs)
      : -dot(senseOf(face, own), along) * dot(senseOf(other, points[nearest]), along);
  });
  return [...contacts.values()];
}

/** Splits a border's points into connected runs, since two faces may meet along several edges. */
export function separateEdges({ points }: Border, spacing: number): Vector[][] {
  const tree = new PointTree(Float64Array.from(points.flat()));
  const partition = new DisjointSets(points.length);
  points.forEach(([x, y, z], index) =>
    tree.within(x, y, z, REACH * spacing).forEach((near) => partition.join(index, near)),
  );
  return partition.sets().map((set) => set.map((index) => points[index]));
}

/**
 * Which side of each face is outside, spread along the surest contacts. `bulges` is each face's share
 * of the volume enclosed, were its positive side the outer one. Connected faces are turned to enclose
 * a positive volume.
 */
export function outwardSides(contacts: Border[], bulges: number[]): (1 | -1)[] {
  // Face f has the two members 2f and 2f + 1, for its two sides.
  const sides = new DisjointSets(2 * bulges.length);
  for (const {
    faces: [a, b],
    agreement,
  } of contacts.toSorted((x, y) => Math.abs(y.agreement) - Math.abs(x.agreement))) {
    const [same, opposite] = agreement > 0 ? [2 * b, 2 * b + 1] : [2 * b + 1, 2 * b];
    if (sides.find(2 * a) === sides.find(opposite)) continue;
    sides.join(2 * a, same);
    sides.join(2 * a + 1, opposite);
  }
  const volumes = new Float64Array(2 * bulges.length);
  bulges.forEach((bulge, face) => {
    volumes[sides.find(2 * face)] += bulge;
    volumes[sides.find(2 * face + 1)] -= bulge;
  });
  return bulges.map((_, face) => (volumes[sides.find(2 * face)] >= 0 ? 1 : -1));
}
