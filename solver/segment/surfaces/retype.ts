/**
 * The moves that change a face's type. A small face may show too little of its curvature to be typed
 * alone. About an axis that the part already has, it needs fewer unknowns; and the tips of a ring of
 * teeth can pool their evidence.
 */
import { cross, DEGREE, dot, subtract, vectorAt } from '../../../shared/vector.ts';
import type { Axis } from '../../geometry/shape.ts';
import { sampleOf, varianceAbout, type Surface } from '../../geometry/surface.ts';
import { coneAbout } from '../../geometry/surfaces/cone.ts';
import { cylinderAbout } from '../../geometry/surfaces/cylinder.ts';
import { complexityOf } from '../../geometry/surfaces/index.ts';
import { bestPlane } from '../../geometry/surfaces/plane.ts';
import { torusAbout } from '../../geometry/surfaces/torus.ts';
import { pairsAbout } from '../../geometry/surfaces/views.ts';
import { evenly } from '../../math/sampling.ts';
import { leastBy, sumOf } from '../../math/statistics.ts';
import { attempt } from './attempt.ts';
import { chooseSurface } from './choose.ts';
import { priceOfFace, priceOfUnknown } from './energy.ts';
import { axesBeside, TRIAL_POINTS, type Partition } from './partition.ts';

/** A face of more points than this shows its own curvature. */
const SMALL_FACE = 500;
const MAIN_AXES = 3;
/** Blur makes a narrow face bulge by at most this share of its σ. */
const BULGE = 0.25;
/** A known axis saves four unknowns, less what it costs to say which axis that is. */
const AXIS_UNKNOWNS = 2;
/** Pooled planes become a cylinder only if they bulge by this many standard errors. */
const LEAST_BULGE = 3;
const LEAST_RING = 5;
const SKEW_COSINE = Math.cos(10 * DEGREE);

/** A small plane that may be part of a cylinder, such as the tip of a tooth. */
interface Land {
  label: number;
  radius: number;
  /** The sums of expected bulge × residual, and of expected bulge squared, over the noise's variance. */
  seen: number;
  expected: number;
}

/** Whether a surface about a known axis is worth the misfit that it adds: it has fewer unknowns. */
function fits(partition: Partition, label: number, other: Surface): boolean {
  const points = partition.pointsOf(label);
  const loss =
    partition.misfitOf(points, other) - partition.misfitOf(points, partition.surfaces[label]);
  return loss < AXIS_UNKNOWNS * points.length * priceOfUnknown(points.length, partition.noise);
}

/** A plane that a cylinder about the axis fits as well. */
function landOf(partition: Partition, label: number, axis: Axis): Land | undefined {
  const { graph, surfaces, noise } = partition;
  const points = partition.sound(partition.pointsOf(label), SMALL_FACE);
  const { positions } = graph;
  const plane = surfaces[label];
  const pairs = pairsAbout(positions, points, axis);
  const radius = points.reduce((sum, _, index) => sum + pairs[2 * index], 0) / points.length;
  if (!fits(partition, label, cylinderAbout(axis, radius))) return undefined;
  const { centroid } = sampleOf(graph, points);
  const outward = Math.sign(dot(subtract(centroid, axis.point), plane.direction));
  const across = cross(axis.direction, plane.direction);
  const drops = points.map(
    (point) => dot(subtract(vectorAt(positions, point), centroid), across) ** 2 / (2 * radius),
  );
  const meanDrop = drops.reduce((sum, drop) => sum + drop) / points.length;
  const land = { label, radius, seen: 0, expected: 0 };
  points.forEach((point, index) => {
    const bulge = (meanDrop - drops[index]) / noise.total;
    land.seen += (bulge * outward * plane.measureAt(positions, point)) / noise.total;
    land.expected += bulge * bulge;
  });
  return land;
}

function roundLands(partition: Partition, small: number[], axis: Axis): void {
  const { surfaces, noise } = partition;
  let lands = small
    .filter((label) => surfaces[label].type === 'plane')
    .flatMap((label) => landOf(partition, label, axis) ?? []);
  while (lands.length > 0) {
    const [{ radius }] = lands;
    const ring = lands.filter((land) => Math.abs(land.radius - radius) < noise.total);
    lands = lands.filter((land) => !ring.includes(land));
    // Blur makes any narrow land bulge, so in a blurred scan only their lying in a ring speaks for them.
    if (partition.blur > 0 && ring.length < LEAST_RING) continue;
    const total = (key: keyof Land): number => sumOf(ring, (land) => land[key]);
    const [seen, expected] = [total('seen'), total('expected')];
    if (!(seen > expected / 2 && seen > LEAST_BULGE * Math.sqrt(expected))) continue;
    const cylinder = cylinderAbout(axis, total('radius') / ring.length);
    for (const land of ring) partition.reshape(land.label, cylinder);
  }
}

/** The plane, or the cheapest cone or torus about one of these axes, if it is cheaper than the face's own surface. */
function ringAbout(partition: Partition, label: number, axes: Axis[]): Surface | undefined {
  const { graph, surfaces, sizes, noise } = partition;
  const points = partition.pointsOf(label);
  const sample = sampleOf(graph, partition.sound(points, SMALL_FACE));
  const rings = axes.flatMap((axis) => [coneAbout(sample, axis), torusAbout(sample, axis)]);
  const isDistinct = ({ hasCentre, angle, isValid, radius }: Surface): boolean =>
    isValid &&
    (hasCentre
      ? radius < 4 * sample.spread
      : Math.max(Math.cos(angle), Math.abs(Math.sin(angle))) < SKEW_COSINE);
  // Blur rounds both edges of a narrow face, so that it bulges. The less of it is sound, the less its bulge counts.
  const doubt = Math.min(
    (noise.total * points.length) / sizes[label],
    Math.max(noise.total, BULGE * partition.blur),
  );
  const weight = sizes[label] / doubt ** 2;
  const costOf = (surface: Surface): number =>
    weight * varianceAbout(surface, graph.positions, sample.points) +
    priceOfFace(
      complexityOf(surface.type) - (rings.includes(surface) ? AXIS_UNKNOWNS : 0),
      sizes[label],
      noise,
    );
  const flat = partition.blur > 0 && !surfaces[label].isFlat ? [bestPlane(sample)] : [];
  const best = leastBy([surfaces[label], ...flat, ...rings.filter(isDistinct)], costOf);
  return best === surfaces[label] ? undefined : best;
}

export function retypeAboutAxes(partition: Partition): void {
  const { surfaces, counts } = partition;
  const faces = partition.faces().reverse();
  const main = faces
    .filter((label) => surfaces[label].hasAxis && counts[label] > SMALL_FACE)
    .slice(0, MAIN_AXES)
    .map((label) => surfaces[label]);

  for (const label of faces) {
    const { type, direction } = surfaces[label];
    const axes = [...axesBeside(partition, evenly(partition.pointsOf(label), SMALL_FACE)), ...main];
    const others = axes.filter(
      (axis) =>
        type === 'sphere' ||
        type === 'plane' ||
        Math.abs(dot(axis.direction, direction)) < SKEW_COSINE,
    );
    const ring = ringAbout(partition, label, others);
    if (ring && !(type === 'sphere' && ring.hasCentre)) partition.reshape(label, ring);
  }
  const small = faces.filter((label) => counts[label] <= SMALL_FACE);
  for (const axis of main) roundLands(partition, small, axis);
}

/** Fits each face that has changed again, and gives it the type that costs least. */
export function retypeFaces(partition: Partition): number {
  const { graph, surfaces, noise } = partition;
  return partition.faces().filter((label) => {
    if (!partition.isUntried('retype', [label])) return false;
    partition.refit(label);
    const known = surfaces[label];
    const trial = partition.sound(partition.pointsOf(label), 2 * TRIAL_POINTS);
    const { surface } = chooseSurface(sampleOf(graph, trial), noise, {
      known,
      axes: axesBeside(partition, trial),
      thorough: true,
    });
    return (
      surface.type !== known.type &&
      attempt(partition, () => {
        partition.reshape(label, surface);
        partition.refit(label);
      })
    );
  }).length;
}
