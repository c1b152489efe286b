/**
 * A cloud's section: the points of a thin slab, each slid along its own wall into the plane. A
 * point at height h, where the normal is (n, nₕ), moves by h nₕ n / |n|².
 */
import type { Cloud } from '../../../shared/cloud.ts';
import { intoPlane, movePositions } from '../../../shared/isometry.ts';
import type { SectionPlane } from '../../../shared/result.ts';
import { quantile } from '../../../shared/statistics.ts';
import { DEGREE, dot, normalize, subtract, vectorAt, type Vector } from '../../../shared/vector.ts';
import { PointTree } from '../../math/point-tree.ts';
import { indicesWhere, pick, thinned } from '../../math/sampling.ts';
import { neighbourGraph, neighboursOf, type NeighbourGraph } from '../points/neighbours.ts';
import { estimateNormals, type LocalPlanes } from '../points/normals.ts';
import { spacingOf } from '../points/scale.ts';
import { FLAT, NEIGHBOURHOODS } from './probes.ts';

/** The spacing is judged from this many points. */
const SPACING_POINTS = 8000;
/** Half the slab's thickness, in point spacings. It gives two or three points a spacing along a wall. */
const HALF_THICKNESS = 1.25;
/** A face that leans less than 15° from the plane would multiply its noise by four or more. */
const LEAST_SLOPE = Math.sin(15 * DEGREE);
/** A point lies on a local plane if it is within this many times the plane's roughness. */
const ON_PLANE = 3;

/** The point spacing, from a sample, since a tree over a large cloud would take longer than its section. */
export function cloudSpacing(positions: Float64Array): number {
  const sample = thinned(positions, SPACING_POINTS);
  return spacingOf(new PointTree(sample), 3, 5) * Math.sqrt(sample.length / positions.length);
}

/** The points no farther than `reach` from the plane, in its frame. */
export function pointsNear(
  positions: Float64Array,
  plane: SectionPlane,
  reach: number,
): { indices: Int32Array; local: Float64Array } {
  const [nx, ny, nz] = plane.normal;
  const level = dot(plane.point, plane.normal);
  const indices = indicesWhere(positions.length / 3, (index) => {
    const at = 3 * index;
    return (
      Math.abs(positions[at] * nx + positions[at + 1] * ny + positions[at + 2] * nz - level) <=
      reach
    );
  });
  return { indices, local: movePositions(intoPlane(plane), pick(positions, indices)) };
}

interface Surroundings extends NeighbourGraph, LocalPlanes {
  indices: Int32Array;
  local: Float64Array;
  noise: number;
}

/** The slab and enough around it for normals, which need more neighbours in a noisy scan. */
function surroundings(positions: Float64Array, plane: SectionPlane, spacing: number): Surroundings {
  let best: Surroundings | undefined;
  let flattest = Infinity;
  for (const degree of NEIGHBOURHOODS) {
    const reach = spacing * (HALF_THICKNESS + 1.5 * Math.sqrt(degree / Math.PI));
    const near = pointsNear(positions, plane, reach);
    const graph = neighbourGraph(near.local, degree);
    const planes = estimateNormals(near.local, graph);
    const noise = quantile(planes.roughness, 0.5);
    const flatness = noise / quantile(graph.reach, 0.5);
    if (best && !(flatness < flattest)) break;
    best = { ...near, ...graph, ...planes, noise };
    flattest = flatness;
    if (!(flatness > FLAT)) break;
  }
  return best as Surroundings;
}

/** The normal of a point's wall, if that reaches the plane. At an edge it is borrowed from a neighbour. */
function wallAt(index: number, around: Surroundings): Vector | undefined {
  const { local, normals, roughness, noise, reach } = around;
  const point = vectorAt(local, index);
  const near = neighboursOf(around, index);
  const offset = (other: number, owner: number): number =>
    Math.abs(dot(subtract(vectorAt(local, other), point), vectorAt(normals, owner)));
  const tolerance = (owner: number): number =>
    ON_PLANE * Math.max(roughness[owner], noise) + 1e-6 * reach[index];
  let owner = index;
  if (roughness[index] > 1.5 * noise) {
    for (const other of near) {
      const smoother = roughness[other] < Math.min(roughness[owner], roughness[index] / 1.5);
      if (smoother && offset(other, other) <= tolerance(other)) owner = other;
    }
  }
  const normal = vectorAt(normals, owner);
  const onWall = near.filter((other) => offset(other, owner) <= tolerance(owner));
  const crosses =
    Math.abs(point[2]) <= noise + 1e-6 * reach[index] ||
    onWall.some((other) => Math.sign(point[2]) * local[3 * other + 2] <= 0);
  if (!crosses || Math.hypot(normal[0], normal[1]) < LEAST_SLOPE) return undefined;
  // At an edge the normal is a blend of two faces', and good only if it hardly moves the point.
  const blended = roughness[owner] > Math.max(2 * noise, FLAT * reach[owner]);
  const slide = Math.abs(point[2] * normal[2]) / Math.hypot(normal[0], normal[1]);
  return blended && slide > noise + 0.02 * reach[index] ? undefined : normal;
}

/** `sources` are the points of the cloud that those of the section came from. */
export function slabSection(
  cloud: Cloud,
  plane: SectionPlane,
): { cloud: Cloud; sources: Int32Array } {
  const spacing = cloudSpacing(cloud.positions);
  const around = surroundings(cloud.positions, plane, spacing);
  const turn = intoPlane({ ...plane, point: [0, 0, 0] });
  const given = cloud.normals && movePositions(turn, pick(cloud.normals, around.indices));
  const positions: number[] = [];
  const normals: number[] = [];
  const sources: number[] = [];
  around.indices.forEach((source, index) => {
    const [x, y, height] = vectorAt(around.local, index);
    const normal = Math.abs(height) <= HALF_THICKNESS * spacing && wallAt(index, around);
    if (!normal) return;
    const slide = (height * normal[2]) / (normal[0] ** 2 + normal[1] ** 2);
    positions.push(x + slide * normal[0], y + slide * normal[1], 0);
    if (given) normals.push(...normalize([given[3 * index], given[3 * index + 1], 0]));
    sources.push(source);
  });
  return {
    cloud: {
      dimension: 2,
      positions: Float64Array.from(positions),
      ...(given && { normals: Float32Array.from(normals) }),
    },
    sources: Int32Array.from(sources),
  };
}
