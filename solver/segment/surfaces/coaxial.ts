/**
 * A small face may show too little of its curvature to be typed alone. About an axis that the part
 * already has, it needs fewer unknowns; and the tips of a ring of teeth can pool their evidence.
 */
import { cross, DEGREE, dot, subtract, vectorAt } from '../../../shared/vector.ts';
import type { Axis } from '../../geometry/shape.ts';
import { sampleOf, varianceAbout, type Surface } from '../../geometry/surface.ts';
import { coneAbout } from '../../geometry/surfaces/cone.ts';
import { cylinderAbout } from '../../geometry/surfaces/cylinder.ts';
import { pairsAbout } from '../../geometry/surfaces/views.ts';
import { sumOf } from '../../math/statistics.ts';
import { isSmooth } from './choose.ts';
import { axesBeside, membersOf, type Partition } from './partition.ts';

/** A face of more points than this shows its own curvature. */
const SMALL_FACE = 500;
const MAIN_AXES = 3;
/** The most χ² that giving up its own unknowns may cost a face. Chance costs 2 or 3, seldom 15. */
const MOST_LOSS = 22;
/** Pooled planes become a cylinder only if they bulge by this many standard errors. */
const LEAST_BULGE = 3;
const SKEW_COSINE = Math.cos(10 * DEGREE);

/** A small plane that may be part of a cylinder, such as the tip of a tooth. */
interface Land {
  label: number;
  radius: number;
  /** The sums of expected bulge × residual, and of expected bulge squared, over the noise's variance. */
  seen: number;
  expected: number;
}

function fits(
  { graph, surfaces, noises }: Partition,
  label: number,
  points: number[],
  other: Surface,
): boolean {
  const loss =
    varianceAbout(other, graph.positions, points) -
    varianceAbout(surfaces[label], graph.positions, points);
  return loss * points.length < MOST_LOSS * noises[label].total ** 2;
}

/** A plane that a cylinder about the axis fits as well. */
function landOf(
  partition: Partition,
  label: number,
  points: number[],
  axis: Axis,
): Land | undefined {
  const { graph, surfaces, noises } = partition;
  const { positions } = graph;
  const plane = surfaces[label];
  const pairs = pairsAbout(positions, points, axis);
  const radius = points.reduce((sum, _, index) => sum + pairs[2 * index], 0) / points.length;
  if (!fits(partition, label, points, cylinderAbout(axis, radius))) return undefined;
  const { centroid } = sampleOf(graph, points);
  const outward = Math.sign(dot(subtract(centroid, axis.point), plane.direction));
  const across = cross(axis.direction, plane.direction);
  const drops = points.map(
    (point) => dot(subtract(vectorAt(positions, point), centroid), across) ** 2 / (2 * radius),
  );
  const meanDrop = drops.reduce((sum, drop) => sum + drop) / points.length;
  const land = { label, radius, seen: 0, expected: 0 };
  points.forEach((point, index) => {
    const bulge = (meanDrop - drops[index]) / noises[label].total;
    land.seen += (bulge * outward * plane.measureAt(positions, point)) / noises[label].total;
    land.expected += bulge * bulge;
  });
  return land;
}

function roundLands(partition: Partition, members: number[][], small: number[], axis: Axis): void {
  const { surfaces, noises } = partition;
  let lands = small
    .filter((label) => surfaces[label].type === 'plane')
    .flatMap((label) => landOf(partition, label, members[label], axis) ?? []);
  while (lands.length > 0) {
    const [{ radius, label }] = lands;
    const ring = lands.filter((land) => Math.abs(land.radius - radius) < noises[label].total);
    lands = lands.filter((land) => !ring.includes(land));
    const total = (key: keyof Land): number => sumOf(ring, (land) => land[key]);
    const [seen, expected] = [total('seen'), total('expected')];
    if (!(seen > expected / 2 && seen > LEAST_BULGE * Math.sqrt(expected))) continue;
    const cylinder = cylinderAbout(axis, total('radius') / ring.length);
    for (const land of ring) surfaces[land.label] = cylinder;
  }
}

/** Retypes small faces about the part's main axes. The faces must be numbered largest first. */
export function retypeAboutAxes(partition: Partition): void {
  const { graph, surfaces, noises } = partition;
  const members = membersOf(partition);
  const main = surfaces
    .filter(({ hasAxis }, label) => hasAxis && members[label].length > SMALL_FACE)
    .slice(0, MAIN_AXES);
  const small = [...members.keys()].filter(
    (label) => members[label].length <= SMALL_FACE && isSmooth(noises[label]),
  );
  for (const axis of main) roundLands(partition, members, small, axis);
  for (const label of small) {
    const { type, direction } = surfaces[label];
    if (type !== 'cylinder' && type !== 'sphere') continue;
    const sample = sampleOf(graph, members[label]);
    const cone = [...axesBeside(partition, members[label]), ...main]
      .filter((axis) => type === 'sphere' || Math.abs(dot(axis.direction, direction)) < SKEW_COSINE)
      .map((axis) => coneAbout(sample, axis))
      .find(
        (each) =>
          Math.max(Math.cos(each.angle), Math.abs(Math.sin(each.angle))) < SKEW_COSINE &&
          fits(partition, label, members[label], each),
      );
    if (cone) surfaces[label] = cone;
  }
}
