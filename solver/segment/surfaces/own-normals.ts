/**
 * A scan's own normals, from grey values or triangles, are truer than any estimated from neighbours.
 * They also tell the two sides of a thin wall apart, and show how sharply the surface bends.
 */
import { distance, dot, subtract, vectorAt } from '../../../shared/vector.ts';
import { makePlane } from '../../geometry/surfaces/plane.ts';
import { pick, randomIndices } from '../../math/sampling.ts';
import { neighboursOf } from '../../scan/points/neighbours.ts';
import { SMOOTH_COSINE } from './partition.ts';
import { FLAT_ANGLE, type PointGraph } from './point-graph.ts';

const PROBES = 400;
/** Normals are a mesh's if this share of the points lie in one facet with two of their neighbours. */
const FACETED_SHARE = 0.6;
/** And only if less than this share lie beside a vertex on a crease. */
const CREASED_SHARE = 0.01;
/** A neighbour lies in a facet's plane within this share of the neighbourhood's radius: less than any scanner's noise. */
const LEVEL = 1e-5;
/** Single precision leaves up to this many radians between the triangles of one plane. */
const SAME_ANGLE = 1e-3;
/** Other normals are trusted if this share of the points agree with their neighbours and with the estimate. */
const TRUSTED_SHARE = 0.8;

/** Whether the normals are facets', not vertices': one on a crease has a mean normal that suits neither side. */
function areOfFacets(graph: PointGraph, normals: Float32Array, probes: number[]): boolean {
  const { positions, reach } = graph;
  let [faceted, creased] = [0, 0];
  for (const point of probes) {
    const plane = makePlane(vectorAt(positions, point), vectorAt(normals, point));
    if (!(Math.abs(Math.hypot(...plane.direction) - 1) < SAME_ANGLE)) continue;
    const angles = [...neighboursOf(graph, point)]
      .filter((other) => Math.abs(plane.measureAt(positions, other)) < LEVEL * reach[point])
      .map((other) => distance(plane.direction, vectorAt(normals, other)));
    if (angles.filter((angle) => angle < SAME_ANGLE).length > 1) faceted++;
    if (angles.some((angle) => angle > FLAT_ANGLE)) creased++;
  }
  return faceted > FACETED_SHARE * probes.length && creased < CREASED_SHARE * probes.length;
}

/** Whether the normals have one sense along the surface, and lie across it. */
function areTrusted(graph: PointGraph, normals: Float32Array, probes: number[]): boolean {
  const { positions, neighbours, degree } = graph;
  const agreeing = probes.filter((point) => {
    const [own, other] = [vectorAt(normals, point), neighbours[point * degree]];
    const step = subtract(vectorAt(positions, other), vectorAt(positions, point));
    return (
      dot(own, vectorAt(normals, other)) > SMOOTH_COSINE &&
      4 * dot(own, step) ** 2 < dot(step, step)
    );
  });
  return agreeing.length > TRUSTED_SHARE * probes.length;
}

/** Measures how the normals turn round each point, and cuts its links to the far side of a wall. */
function followSurface({
  count,
  degree,
  neighbours,
  normals,
  positions,
  curvatures,
}: PointGraph): void {
  for (let point = 0; point < count; point++) {
    let [turns, squares] = [0, 0];
    for (let slot = point * degree; slot < (point + 1) * degree; slot++) {
      let [turn, square] = [0, 0];
      for (let axis = 0, other = 3 * neighbours[slot]; axis < 3; axis++) {
        turn += (normals[other + axis] - normals[3 * point + axis]) ** 2;
        square += (positions[other + axis] - positions[3 * point + axis]) ** 2;
      }
      // The squared chord between unit normals is 3 at 120°.
      if (turn > 3) neighbours[slot] = point;
      else [turns, squares] = [turns + turn, squares + square];
    }
    curvatures[point] = Math.sqrt((2 * turns) / squares) || 0;
  }
}

/** Puts a scan's normals in place of the estimated ones, if they can be trusted. */
export function adoptNormals(graph: PointGraph, given: Float32Array, sources: Int32Array): void {
  if (graph.degree === 0) return;
  const normals = Float32Array.from(pick(given, sources));
  const probes = Array.from(randomIndices(graph.count, PROBES));
  graph.exactNormals = areOfFacets(graph, normals, probes);
  graph.ownNormals = graph.exactNormals || areTrusted(graph, normals, probes);
  if (!graph.ownNormals) return;
  graph.normals = normals;
  graph.outliers.fill(0);
  if (graph.exactNormals) graph.leastCosines.fill(Math.cos(FLAT_ANGLE));
  followSurface(graph);
}
