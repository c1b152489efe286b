/** Buric's candidates: from similar faces, cylinders and inertia, trimmed to those near the centre of gravity. */
import type {
  Candidate,
  CandidateSource,
  SimilarityMeasure,
} from '../../../shared/brep-analysis.ts';
import type { Brep } from '../../../shared/brep.ts';
import { movePoint } from '../../../shared/isometry.ts';
import {
  addScaled,
  distance,
  dot,
  mean,
  norm,
  normalize,
  sine,
  subtract,
} from '../../../shared/vector.ts';
import type { Axis } from '../../geometry/shape.ts';
import { worstDistance } from '../../geometry/surface.ts';
import {
  bisector,
  ElementSet,
  heldNear,
  type ElementKind,
} from '../../geometry/symmetries/elements.ts';
import { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { rangeAlong } from '../../math/ranges.ts';
import type { MaximalFace, Part } from '../../topology/part.ts';
import type { Matcher } from '../matching/matcher.ts';
import type { EdgeIndex } from './edge-index.ts';
import { countCodes, edgeCodes, similarity } from './similarity.ts';

/** The paper's three thresholds. It prints the first the wrong way round. */
const LEAST_AREA_RATIO = 0.9;
const LEAST_SIMILARITY = 0.75;
const SHARE_OF_DIAGONAL = 0.05;
/** At most this many pairs of faces are compared, which is all pairs of up to 150 faces. */
const MOST_PAIRS = 11_250;
/** A cylinder or cone may be this many times the tolerance from its mirror image. */
const ROUND_LEEWAY = 10;
const LEAST_PARTNERS = 2;
/** The sine of the angle below which two directions are parallel. */
const PARALLEL = 1e-4;

type Origin = Pick<Candidate, 'source' | 'sources' | 'faces' | 'similarity'>;

/** The part's diagonal: that of the file's box or of the box along the principal axes, whichever is less. */
function diagonalOf({ min, max, principalAxes }: Brep, { edges, faces }: Part): number {
  const points = [
    ...edges.flatMap(({ probes }) => probes),
    ...faces.flatMap(({ samples, edges: own }) => (own.length > 0 ? [] : samples)),
  ];
  const sides = principalAxes
    .map((axis) => rangeAlong(points, axis))
    .map(([low, high]) => high - low);
  return Math.min(distance(min, max), norm(sides));
}

function planeBetween(a: MaximalFace, b: MaximalFace, tolerance: number): Axis {
  const point = mean([a.centroid, b.centroid]);
  const apart = subtract(b.centroid, a.centroid);
  if (sine(a.normal, b.normal) < PARALLEL) {
    const coplanar = Math.abs(dot(apart, a.normal)) <= tolerance;
    return coplanar ? bisector(a.centroid, b.centroid) : { point, direction: a.normal };
  }
  // Faces that are only similar have centroids that do not mirror, so the plane is moved to where their planes meet.
  const difference = subtract(a.normal, b.normal);
  const offset = dot(apart, addScaled(a.normal, b.normal, 1)) / 2 / dot(difference, difference);
  return { point: addScaled(point, difference, -offset), direction: normalize(difference) };
}

export function findCandidates(
  brep: Brep,
  { part, tolerance }: Matcher,
  index: EdgeIndex,
  measure: SimilarityMeasure,
): Candidate[] {
  const farthest = SHARE_OF_DIAGONAL * diagonalOf(brep, part);
  const around = { middle: brep.center, radius: part.radius };
  const sets = {
    plane: new ElementSet<Origin>('plane', around, 2 * tolerance),
    axis: new ElementSet<Origin>('axis', around, 2 * tolerance),
  };
  const isNear = (kind: ElementKind, element: Axis): boolean =>
    norm(element.direction) > 0.5 &&
    distance(heldNear(kind, element, brep.center).point, brep.center) <= farthest;
  const propose = (
    kind: ElementKind,
    element: Axis,
    source: CandidateSource,
    from: MaximalFace[],
    score?: number,
  ): void => {
    if (!isNear(kind, element)) return;
    const faces = from.flatMap(({ pieces }) => pieces);
    const { sources } = sets[kind].add(element, {
      source,
      sources: [],
      faces,
      ...(score !== undefined && { similarity: score }),
    }).value;
    if (!sources.includes(source)) sources.push(source);
  };

  const mirrors = (plane: Axis, { samples }: MaximalFace, { surface }: MaximalFace): boolean => {
    const mirror = Symmetry.mirror(plane).motion();
    return (
      worstDistance(
        surface,
        samples.map((sample) => movePoint(mirror, sample)),
      ) <=
      ROUND_LEEWAY * tolerance
    );
  };

  // Mirror images are equally far from the centre, so in that order a face's partners are close by.
  const pairUp = (
    type: string,
    source: CandidateSource,
    between: (a: MaximalFace, b: MaximalFace) => Axis,
  ): void => {
    const faces = part.faces
      .filter((face) => face.type === type)
      .map((face) => ({
        face,
        away: distance(face.centroid, brep.center),
        codes: countCodes(edgeCodes(part, index, face)),
      }))
      .sort((a, b) => a.away - b.away);
    const few = faces.length ** 2 <= 2 * MOST_PAIRS;
    const partners = few
      ? faces.length
      : Math.max(LEAST_PARTNERS, Math.ceil(MOST_PAIRS / faces.length));
    faces.forEach((a, at) => {
      for (const b of faces.slice(at + 1, at + 1 + partners)) {
        if (
          Math.min(a.face.area, b.face.area) <
          LEAST_AREA_RATIO * Math.max(a.face.area, b.face.area)
        )
          continue;
        const plane = between(a.face, b.face);
        if (!isNear('plane', plane)) continue;
        // Any two round faces have a plane between them, but only a few mirror in it.
        if (type !== 'plane' && !mirrors(plane, a.face, b.face)) continue;
        const score = similarity(measure, a.codes, b.codes);
        if (score >= LEAST_SIMILARITY) propose('plane', plane, source, [a.face, b.face], score);
      }
    });
  };
  pairUp('plane', 'similarFaces', (a, b) => planeBetween(a, b, tolerance));
  for (const type of ['cylinder', 'cone'])
    pairUp(type, 'cylinderPair', (a, b) => bisector(a.middle, b.middle));
  for (const face of part.faces) {
    if (face.primitive?.type === 'cylinder') propose('axis', face.primitive, 'cylinder', [face]);
  }
  for (const direction of brep.principalAxes) {
    for (const kind of ['plane', 'axis'] as const)
      propose(kind, { point: brep.center, direction }, 'inertia', []);
  }
  return [
    ...sets.plane.entries.map(({ point, direction, value }): Candidate => ({
      type: 'plane',
      point,
      normal: direction,
      ...value,
    })),
    ...sets.axis.entries.map(({ point, direction, value }): Candidate => ({
      type: 'axis',
      point,
      direction,
      ...value,
    })),
  ];
}
