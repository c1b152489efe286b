/**
 * Fits one primitive to one segment, with no start value. A few noisy points say little by their
 * normals, so a surface with an axis is also tried along directions all over the hemisphere.
 */
import { primitiveTypes, type PrimitiveType } from '../../../shared/geometry.ts';
import { fromFrame, invert, movePoint, movePositions } from '../../../shared/isometry.ts';
import {
  addScaled,
  basisAcross,
  norm,
  scale,
  vectorsOf,
  type Vector,
} from '../../../shared/vector.ts';
import type { Axis } from '../../geometry/shape.ts';
import { sampleOf, type Sample, type Surface } from '../../geometry/surface.ts';
import { startsFor, surfaceOf } from '../../geometry/surfaces/index.ts';
import { refine, type Fit } from '../../geometry/surfaces/refine.ts';
import { GOLDEN_ANGLE } from '../../geometry/symmetries/symmetry.ts';
import { leastSquares } from '../../math/least-squares.ts';
import { pick, randomIndices } from '../../math/sampling.ts';
import { leastBy } from '../../math/statistics.ts';
import { neighbourGraph } from '../../scan/points/neighbours.ts';
import { estimateNormals } from '../../scan/points/normals.ts';
import { fewPointsOf, type Segment } from '../../scan/points/segments.ts';
import { measureExactly, measureQuickly } from '../system/measure.ts';
import { minimize } from '../system/minimize.ts';

/** Start values are ranked on this many points, and refined on `REFINING_POINTS`. */
const RANKING_POINTS = 64;
const REFINING_POINTS = 128;
/** With fewer points than this, wrong surfaces fit nearly as well, so many start values are followed. */
const FEW_POINTS = 40;
const FOLLOWED = { few: 40, usual: 4 };
/** This many directions cover the hemisphere about 20° apart, which the refinement bridges. */
const HEMISPHERE = 48;
const AROUND_NORMAL = 12;
const NEIGHBOURS = 9;

/** Brings a surface to the nearest optimum for the whole segment. */
export function refineSingle(start: Surface, segment: Segment, iterations: number): Fit {
  const observations = [{ element: 0, under: [], copy: [], segment }];
  const size = segment.spread + 1e-3 * norm(segment.centroid) || 1;
  // An algebraic distance can rank two optima of a few noisy points wrongly.
  const measure =
    segment.pointCount < FEW_POINTS && start.hasAxis ? measureExactly : measureQuickly;
  const { shapes, cost } = minimize(
    { size, observations, conditions: [] },
    [start.anchoredAt(segment.centroid)],
    { measure, iterations, tolerance: 1e-2 },
  );
  const surface = shapes[0].anchoredAt(segment.centroid).canonical() as Surface;
  return { surface, variance: Number.isNaN(cost) ? Infinity : cost / segment.pointCount };
}

/** Directions to try for an axis: a fan in the points' flattest plane, and a spiral over the hemisphere. */
function directionsFor({ directions: [normal, across, along] }: Sample): Vector[] {
  const turned = (angle: number): Vector =>
    addScaled(scale(along, Math.cos(angle)), across, Math.sin(angle));
  const fan = Array.from({ length: AROUND_NORMAL }, (_, at) =>
    turned((Math.PI * at) / AROUND_NORMAL),
  );
  const spiral = Array.from({ length: HEMISPHERE }, (_, at) => {
    const height = (at + 0.5) / HEMISPHERE;
    return addScaled(scale(turned(at * GOLDEN_ANGLE), Math.sqrt(1 - height ** 2)), normal, height);
  });
  return [normal, ...fan, ...spiral];
}

/** The axis along `direction` about which the squared radius is most nearly quadratic in height. */
function axisAlong({ positions, points, centroid, spread }: Sample, direction: Vector): Axis {
  const frame = fromFrame(centroid, [...basisAcross(direction), direction]);
  const local = vectorsOf(movePositions(invert(frame), pick(positions, points))).map((point) =>
    scale(point, 1 / (spread || 1)),
  );
  const [x, y] = leastSquares(
    local.map(([a, b, height]) => [2 * a, 2 * b, 1, height, height * height]),
    local.map(([a, b]) => a * a + b * b),
  );
  return { point: movePoint(frame, [x * spread, y * spread, 0]), direction };
}

function searchSingle(type: PrimitiveType, segment: Segment): Fit {
  const positions = fewPointsOf(segment);
  const count = positions.length / 3;
  const hasAxis = primitiveTypes[type].locus === 'axis';
  const normals = hasAxis
    ? estimateNormals(positions, neighbourGraph(positions, NEIGHBOURS)).normals
    : undefined;
  const sample = sampleOf(
    { positions, normals },
    randomIndices(count, hasAxis ? RANKING_POINTS : count),
  );
  const refining = randomIndices(count, REFINING_POINTS);
  const best = (starts: Fit[]): Surface[] =>
    starts
      .flatMap(({ surface }) => (surface.isValid ? surface : []))
      .slice(0, count < FEW_POINTS ? FOLLOWED.few : FOLLOWED.usual);
  // The cylinder is the simplest surface with an axis, and the others start from it too.
  const simpler = hasAxis && type !== 'cylinder' ? [fitSingle('cylinder', segment).surface] : [];
  const axes = (hasAxis ? directionsFor(sample) : []).map((direction) =>
    simpler.length > 0 ? axisAlong(sample, direction) : { point: sample.centroid, direction },
  );
  const starts = [
    ...best(startsFor(type, sample, [], simpler)),
    ...(hasAxis ? best(startsFor(type, sample, axes)) : []),
  ];
  const fits = starts
    .map((start) => refine(start, positions, refining, 30))
    .filter(({ surface }) => surface.isValid);
  // Points in one place or in one line may suggest nothing, and then any surface will do.
  const fallback = surfaceOf({
    type,
    point: segment.centroid,
    radius: segment.spread || 1,
    majorRadius: 2 * segment.spread || 1,
  });
  return refineSingle(
    leastBy(fits, ({ variance }) => variance)?.surface ?? starts[0] ?? fallback,
    segment,
    100,
  );
}

const known = new WeakMap<Segment, Map<PrimitiveType, Fit>>();

/** The best surface of one type for a segment, measured from the segment's origin. It is cached. */
export function fitSingle(type: PrimitiveType, segment: Segment): Fit {
  const fits = known.get(segment) ?? new Map<PrimitiveType, Fit>();
  known.set(segment, fits);
  const fit = fits.get(type) ?? searchSingle(type, segment);
  fits.set(type, fit);
  return fit;
}
