/** Li's division: the planes and axes that hold for an edge, a face or two neighbours. */
import {
  cross,
  distance,
  dot,
  norm,
  normalize,
  subtract,
  type Vector,
} from '../../../shared/vector.ts';
import { circleThrough } from '../../geometry/curves/space-curve.ts';
import type { Axis } from '../../geometry/shape.ts';
import { bisector, type ElementKind } from '../../geometry/symmetries/elements.ts';
import { evenly } from '../../math/sampling.ts';
import { leastFew, sumOf } from '../../math/statistics.ts';
import { middleOf, type MaximalFace, type Part } from '../../topology/part.ts';
import type { EdgeIndex } from './edge-index.ts';

/** Proposes a plane or axis. `weight` is the share of the part that supports it. */
export type Propose = (kind: ElementKind, element: Axis, weight: number) => void;

/** At most this many of a face's equal loops are paired with one another. */
const PAIRED_LOOPS = 12;
/** Three equal loops or edges fix an axis; this many of a kind are tried as the first. */
const RING_STARTS = 3;

function proposeFromLoops(
  { edges }: Part,
  index: EdgeIndex,
  face: MaximalFace,
  propose: Propose,
  proposeBetween: (a: Vector, b: Vector, weight: number) => void,
): void {
  const loops = face.loops.map((loop) => ({
    middle: middleOf(loop.map((edge) => edges[edge])),
    key: loop
      .map((edge) => index.classOf[edge])
      .sort()
      .join(),
    weight: sumOf(loop, (edge) => index.weights[edge]),
    loop,
  }));
  for (const { loop, middle, weight } of loops) {
    if (loop.length > 1 && face.type === 'plane')
      propose('axis', { point: middle, direction: face.normal }, weight);
    if (loop.length < 3) continue;
    // Loop bisectors: two equal edges that meet at a vertex.
    const ends = loop.flatMap((edge) => [0, 1].map((end) => ({ edge, end })));
    for (const [a, b] of Map.groupBy(ends, ({ edge, end }) => edges[edge].vertices[end]).values()) {
      if (!b || index.classOf[a.edge] !== index.classOf[b.edge]) continue;
      proposeBetween(edges[a.edge].centroid, edges[b.edge].centroid, index.weights[a.edge]);
    }
  }
  // Loop and surface symmetry: two equal loops of one face, nearest its middle first.
  for (const alike of Map.groupBy(loops, ({ key }) => key).values()) {
    const paired = leastFew(alike, ({ middle }) => distance(middle, loops[0].middle), PAIRED_LOOPS);
    paired.forEach((a, at) =>
      paired.slice(at + 1).forEach((b) => proposeBetween(a.middle, b.middle, a.weight)),
    );
  }
}

/** Finds a bolt circle with nothing at its centre. */
function proposeFromRings({ edges, radius }: Part, index: EdgeIndex, propose: Propose): void {
  for (const members of index.classes) {
    if (members.length < 3) continue;
    for (const start of evenly(members, RING_STARTS, 0)) {
      const { centroid, circle } = edges[start];
      const level = (other: Vector): boolean =>
        !circle ||
        Math.abs(dot(subtract(other, centroid), circle.direction)) <= index.reaches[start];
      const others = members.filter((edge) => edge !== start && level(edges[edge].centroid));
      const [a, b] = leastFew(others, (edge) => distance(edges[edge].centroid, centroid), 2).map(
        (edge) => edges[edge].centroid,
      );
      if (!b || Math.abs(distance(a, centroid) - distance(b, centroid)) > index.reaches[start])
        continue;
      const ring = circleThrough(a, centroid, b);
      if (ring.radius <= 2 * radius)
        propose(
          'axis',
          { point: ring.center, direction: ring.direction },
          3 * index.weights[start],
        );
    }
  }
}

export function proposeLocally(
  part: Part,
  index: EdgeIndex,
  tolerance: number,
  propose: Propose,
): void {
  const { edges, faces, area } = part;
  const proposeBetween = (a: Vector, b: Vector, weight: number): void => {
    if (distance(a, b) > 4 * tolerance) propose('plane', bisector(a, b), weight);
  };
  // The heaviest go first, since the first to propose an element places it.
  for (const edge of [...edges.keys()].sort(
    (a, b) => index.weights[b] / index.reaches[b] - index.weights[a] / index.reaches[a],
  )) {
    const { closed, probes, pieces, faces: sides } = edges[edge];
    const weight = index.weights[edge];
    if (!closed) proposeBetween(probes[0], probes[probes.length - 1], weight);
    const { arc } = pieces[0];
    if (arc) propose('axis', { point: arc.center, direction: arc.direction }, weight);
    const [a, b] = sides.map((side) => faces[side]);
    const alike =
      b &&
      a.type === b.type &&
      Math.abs(a.perimeter - b.perimeter) <= a.edges.length * index.reaches[edge];
    if (alike) proposeBetween(a.middle, b.middle, a.area / area);
  }
  for (const face of faces) {
    proposeFromLoops(part, index, face, propose, proposeBetween);
    // Any other axis shows in the circles that bound its face. A ring may have no edges.
    if (face.primitive?.hasAxis && face.primitive.hasCentre)
      propose('axis', face.primitive, face.area / area);
  }
  proposeFromRings(part, index, propose);
}

/** Where two mirrors cross, there is an axis. */
export function crossing(a: Axis, b: Axis): Axis | undefined {
  const along = cross(a.direction, b.direction);
  if (norm(along) < 0.01) return undefined;
  const within = cross(along, a.direction);
  const step = dot(subtract(b.point, a.point), b.direction) / dot(within, b.direction);
  return {
    point: a.point.map((value, axis) => value + step * within[axis]),
    direction: normalize(along),
  };
}
