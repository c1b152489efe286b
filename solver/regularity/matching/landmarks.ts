/**
 * Gao's search for isometries. The middle of a set of characteristic points, the point farthest from
 * it and the point farthest from their line fix a frame; every triple of the other set with the same
 * distances gives two isometries, one of them mirrored.
 */
import { compose, fromFrame, intoFrame, type Isometry } from '../../../shared/isometry.ts';
import {
  addScaled,
  basisAcross,
  basisOf,
  distance,
  norm,
  normalize,
  reject,
  scale,
  subtract,
  type Vector,
} from '../../../shared/vector.ts';
import { polylineOf } from '../../geometry/curves/space-curve.ts';
import { sumOf } from '../../math/statistics.ts';
import type { MaximalEdge } from '../../topology/maximal-edges.ts';
import type { MaximalFace } from '../../topology/part.ts';
import { EDGE_FACTOR, LENGTH_FACTOR } from './matcher.ts';

interface Landmark {
  /** The vector to it from the frame's middle. */
  offset: Vector;
  /** The length of its edge; 0 for a vertex. */
  length: number;
  /** How far it may be from its counterpart. */
  reach: number;
}

export interface Frame {
  middle: Vector;
  landmarks: Landmark[];
  /** The two landmarks that fix the frame. With fewer, the set is round about an axis or about a point. */
  anchors: Landmark[];
  /** How far an isometry from this frame may err at a distance from the middle. */
  leewayAt(away: number): number;
}

/** A polyline places the farthest points of a closed curve to within this share of its length. */
const PEAK_SLACK = 0.01;

/** The points of a closed curve that are farthest from its centroid. They mark it, as it has no ends. */
function peaksOf({ pieces, centroid, slack, length }: MaximalEdge): Vector[] {
  const points = pieces.flatMap((piece) => polylineOf(piece, 256));
  const radii = points.map((point) => distance(point, centroid));
  const [least, most] = [Math.min(...radii), Math.max(...radii)];
  if (most - least <= 2 * slack) return [];
  const peaks: Vector[] = [];
  const high = [...points.keys()].filter(
    (index) => radii[index] >= most - 2 * slack - 1e-4 * length,
  );
  for (const index of high.sort((a, b) => radii[b] - radii[a])) {
    if (peaks.every((peak) => distance(peak, points[index]) > PEAK_SLACK * length))
      peaks.push(points[index]);
  }
  return peaks;
}

function landmarksOf(
  edges: MaximalEdge[],
  closedFaces: MaximalFace[],
  middle: Vector,
  base: number,
): Landmark[] {
  const landmarks: Landmark[] = [];
  const mark = (point: Vector, length: number, slack: number): void => {
    landmarks.push({ offset: subtract(point, middle), length, reach: base + 2 * slack });
  };
  const markAxis = (center: Vector, direction: Vector, radius: number, slack: number): void =>
    [radius, -radius].forEach((height) =>
      mark(addScaled(center, direction, height), -radius, slack),
    );
  const seen = new Set<number>();
  for (const edge of edges) {
    const { circle, probes, slack, length } = edge;
    mark(edge.centroid, length, slack);
    if (circle) markAxis(circle.center, circle.direction, circle.radius, slack);
    else if (edge.closed)
      peaksOf(edge).forEach((peak) => mark(peak, 0, slack + PEAK_SLACK * length));
    else {
      edge.vertices.forEach((vertex, end) => {
        if (!seen.has(vertex)) mark(probes[end * (probes.length - 1)], 0, slack);
        seen.add(vertex);
      });
    }
  }
  for (const { primitive, slack } of closedFaces) {
    if (!primitive?.hasCentre) continue;
    if (primitive.hasAxis)
      markAxis(primitive.point, primitive.direction, primitive.majorRadius, slack);
    else mark(primitive.point, primitive.radius, slack);
  }
  return landmarks;
}

/** A landmark in the direction that a face faces, which fixes a frame even for a narrow strip. */
function facingOf(
  { type, primitive, normal, middle }: MaximalFace,
  landmarks: Landmark[],
): Landmark[] {
  const { offset, reach } = landmarks.reduce((a, b) => (norm(b.offset) > norm(a.offset) ? b : a));
  const height = norm(offset);
  if (type === 'plane') return [{ offset: scale(normal, height), length: 0, reach }];
  if (primitive?.type !== 'cylinder') return [];
  const radial = primitive.offsetOf(middle);
  if (norm(radial) < primitive.radius / 2) return [];
  const lever = Math.max(1, height / norm(radial) / 3);
  return [{ offset: scale(normalize(radial), height), length: 0, reach: reach * lever }];
}

/** The landmarks and frame of a part, or of one face. */
export function frameOf(
  edges: MaximalEdge[],
  faces: MaximalFace[],
  middle: Vector,
  tolerance: number,
): Frame {
  const middleSlack =
    sumOf(edges, ({ slack, length }) => slack * length) /
    (sumOf(edges, ({ length }) => length) || 1);
  const closed = faces.filter((face) => face.edges.length === 0);
  const landmarks = landmarksOf(edges, closed, middle, EDGE_FACTOR * tolerance + middleSlack);
  if (faces.length === 1 && landmarks.length > 0) landmarks.push(...facingOf(faces[0], landmarks));
  const anchors: Landmark[] = [];
  let angularError = 0;
  while (anchors.length < 2) {
    const along = anchors.length > 0 ? normalize(anchors[0].offset) : [0, 0, 0];
    let best: Landmark | undefined;
    let leastError = 1;
    for (const landmark of landmarks) {
      const error = landmark.reach / norm(reject(landmark.offset, along));
      if (error < leastError) [best, leastError] = [landmark, error];
    }
    if (!best) break;
    anchors.push(best);
    angularError += leastError;
  }
  return {
    middle,
    landmarks,
    anchors,
    leewayAt: (away) => tolerance + middleSlack + angularError * away,
  };
}

/** The direction that a round set is round about. Any will do for a sphere. */
export function axisOf({ anchors }: Frame): Vector | undefined {
  if (anchors.length === 2) return undefined;
  return anchors.length === 1 ? normalize(anchors[0].offset) : [0, 0, 1];
}

/** The two isometries from one basis to another: the rigid one, then its mirror image. */
function between(from: Frame, to: Frame, ours: Vector[], [x, y, z]: Vector[]): Isometry[] {
  return [z, scale(z, -1)].map((third) =>
    compose(intoFrame(from.middle, ours), fromFrame(to.middle, [x, y, third])),
  );
}

/** Isometries that may take one set to the other. Of a round set's infinitely many, the least turned. */
export function alignments(from: Frame, to: Frame): Isometry[] {
  const [axis, otherAxis] = [axisOf(from), axisOf(to)];
  if (axis || otherAxis) {
    if (!axis || !otherAxis) return [];
    const [u, v] = basisAcross(axis);
    const across = norm(reject(u, otherAxis)) > 0.5 ? u : v;
    const senses = [otherAxis, scale(otherAxis, -1)].sort(
      (a, b) => distance(a, axis) - distance(b, axis),
    );
    return senses.flatMap((sense) =>
      between(from, to, basisOf(axis, across), basisOf(sense, across)),
    );
  }
  const [firsts, seconds] = from.anchors.map((anchor) => {
    const radius = norm(anchor.offset);
    const alike: Landmark[] = [];
    for (const landmark of to.landmarks) {
      const reach = anchor.reach + landmark.reach;
      if (Math.abs(norm(landmark.offset) - radius) > reach) continue;
      if (Math.abs(landmark.length - anchor.length) > LENGTH_FACTOR * reach) continue;
      if (!alike.some(({ offset }) => distance(offset, landmark.offset) <= anchor.reach / 2))
        alike.push(landmark);
    }
    return alike;
  });
  const [first, second] = from.anchors;
  const span = distance(first.offset, second.offset);
  const ours = basisOf(first.offset, second.offset);
  return firsts.flatMap((a) =>
    seconds
      .filter(
        (b) =>
          Math.abs(distance(a.offset, b.offset) - span) <=
          first.reach + second.reach + Math.max(a.reach, b.reach),
      )
      .filter((b) => norm(reject(b.offset, normalize(a.offset))) > second.reach / 2)
      .flatMap((b) => between(from, to, ours, basisOf(a.offset, b.offset))),
  );
}
