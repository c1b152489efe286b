/** Where a scan's segments meet, and which side of each is outside. */
import { DisjointSets } from '../../../shared/disjoint-sets.ts';
import type { DistanceFunction } from '../../../shared/geometry.ts';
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
import { PointTree } from '../../math/point-tree.ts';
import { normalAt } from '../../brep/surface.ts';

export interface Contact {
  faces: [number, number];
  /** On both surfaces. */
  points: Vector[];
  /** Positive if the two deviations are positive on the same side of the material. */
  agreement: number;
}

const NEIGHBOURS = 24;
/** Keeps the step finite where the surfaces are tangent. */
const DAMPING = 0.01;
/** In spacings: surfaces that stay farther apart than this are two sides of a thin wall. */
const WIDEST_GAP = 0.3;
/** In spacings: how far from its points two surfaces may meet, and how far apart an edge's points may lie. */
const REACH = 5;

/** The side of the square that one point covers; in 2D, the step between points. */
export function spacingOf(tree: PointTree, points: Vector[], dimension: number): number {
  const [indices, squares] = [new Int32Array(NEIGHBOURS), new Float64Array(NEIGHBOURS)];
  const spacings = points.map(([x, y, z]) => {
    const count = tree.nearestFew(x, y, z, indices, squares);
    return dimension === 2
      ? (2 * Math.sqrt(squares[count - 1])) / count
      : Math.sqrt((Math.PI * squares[count - 1]) / count);
  });
  return spacings.sort((a, b) => a - b)[spacings.length >> 1];
}

function meetingPoint(a: DistanceFunction, b: DistanceFunction, start: Vector): Vector {
  let point = start;
  for (let step = 0; step < 3; step++) {
    const [first, second] = [normalAt(a, point), normalAt(b, point)];
    const [offA, offB] = [a(point[0], point[1], point[2]), b(point[0], point[1], point[2])];
    const [own, mixed] = [1 + DAMPING, dot(first, second)];
    const determinant = own * own - mixed * mixed;
    point = addScaled(point, first, (mixed * offB - own * offA) / determinant);
    point = addScaled(point, second, (mixed * offA - own * offB) / determinant);
  }
  return point;
}

export function findContacts(
  tree: PointTree,
  points: Vector[],
  faceOf: number[],
  deviations: DistanceFunction[],
  spacing: number,
  noise: number,
): Contact[] {
  const [indices, squares] = [new Int32Array(NEIGHBOURS), new Float64Array(NEIGHBOURS)];
  const contacts = new Map<number, Contact>();
  points.forEach((own, index) => {
    const count = tree.nearestFew(own[0], own[1], own[2], indices, squares, REACH * spacing);
    const face = faceOf[index];
    // Near a corner only the nearest other face counts.
    const nearest = indices.subarray(0, count).find((near) => faceOf[near] !== face);
    if (nearest === undefined) return;
    const other = faceOf[nearest];
    const between = mean([own, points[nearest]]);
    const point = meetingPoint(deviations[face], deviations[other], between);
    const gap = Math.max(
      ...[face, other].map((side) => Math.abs(deviations[side](point[0], point[1], point[2]))),
    );
    if (!(gap <= WIDEST_GAP * spacing + noise) || distance(point, between) > REACH * spacing)
      return;
    const faces: [number, number] = [Math.min(face, other), Math.max(face, other)];
    const key = faces[0] * deviations.length + faces[1];
    const contact = contacts.get(key) ?? { faces, points: [], agreement: 0 };
    contacts.set(key, contact);
    contact.points.push(point);
    // Two faces of one closed surface run along their edge in opposite senses.
    const senseOf = (side: number, inner: Vector): Vector =>
      cross(normalAt(deviations[side], point), normalize(subtract(inner, point)));
    const [ours, theirs] = [normalAt(deviations[face], point), normalAt(deviations[other], point)];
    const smooth = Math.abs(dot(ours, theirs)) > 0.9;
    const along = normalize(cross(ours, theirs));
    contact.agreement += smooth
      ? dot(ours, theirs)
      : -dot(senseOf(face, own), along) * dot(senseOf(other, points[nearest]), along);
  });
  return [...contacts.values()];
}

/** Two faces may meet along several edges. */
export function separateEdges({ points }: Contact, spacing: number): Vector[][] {
  const tree = new PointTree(Float64Array.from(points.flat()));
  const partition = new DisjointSets(points.length);
  points.forEach(([x, y, z], index) =>
    tree.within(x, y, z, REACH * spacing).forEach((near) => partition.join(index, near)),
  );
  return partition.sets().map((set) => set.map((index) => points[index]));
}

/**
 * Spreads one side along the surest contacts. `bulges` is each face's share of the volume enclosed, were
 * its positive side the outer one; a connected set of faces is turned so that it encloses a positive volume.
 */
export function outwardSides(contacts: Contact[], bulges: number[]): (1 | -1)[] {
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
