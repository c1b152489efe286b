/**
 * Points sampled from a mesh carry their triangle's normal. That is exact up to the very edge, where
 * one estimated from neighbours says nothing, and it shows each flat facet with no fitting.
 */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { seededRandom } from '../../../shared/random.ts';
import { distance, vectorAt } from '../../../shared/vector.ts';
import { sampleOf, type Surface } from '../../geometry/surface.ts';
import { bestPlane, makePlane } from '../../geometry/surfaces/plane.ts';
import { evenly, pick } from '../../math/sampling.ts';
import { neighboursOf } from '../../scan/points/neighbours.ts';
import { GROWTH_BAND } from './grow.ts';
import { addFace, FIT_POINTS, LEAST_FACE_POINTS, type Partition } from './partition.ts';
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

/** The chord between two unit normals, which is their angle while that is small. */
function angleBetween(normals: Float32Array, first: number, second: number): number {
  return distance(vectorAt(normals, first), vectorAt(normals, second));
}

function planeAt({ positions, normals }: PointGraph, point: number): Surface {
  return makePlane(vectorAt(positions, point), vectorAt(normals, point));
}

/** Whether the normals are facets', not vertices': one on a crease has a mean normal that suits neither side. */
function areOfFacets(graph: PointGraph): boolean {
  const { positions, normals, count, reach } = graph;
  const random = seededRandom(6);
  let [faceted, creased] = [0, 0];
  for (let probe = 0; probe < PROBES; probe++) {
    const point = random.below(count);
    const plane = planeAt(graph, point);
    if (!(Math.abs(Math.hypot(...plane.direction) - 1) < SAME_ANGLE)) continue;
    const angles = [...neighboursOf(graph, point)]
      .filter((other) => Math.abs(plane.measureAt(positions, other)) < LEVEL * reach[point])
      .map((other) => angleBetween(normals, point, other));
    if (angles.filter((angle) => angle < SAME_ANGLE).length > 1) faceted++;
    if (angles.some((angle) => angle > FLAT_ANGLE)) creased++;
  }
  return faceted > FACETED_SHARE * PROBES && creased < CREASED_SHARE * PROBES;
}

/** Puts a scan's normals in place of the estimated ones, if they are those of exact facets. */
export function adoptFacetNormals(
  graph: PointGraph,
  given: Float32Array,
  sources: Int32Array,
): void {
  if (graph.degree === 0) return;
  const normals = Float32Array.from(pick(given, sources));
  if (!areOfFacets({ ...graph, normals })) return;
  graph.normals = normals;
  graph.leastCosines.fill(Math.cos(FLAT_ANGLE));
  graph.outliers.fill(0);
  graph.exactNormals = true;
}

/** Makes a plane of each connected set of points with one normal. */
export function discoverFlats(partition: Partition): void {
  const { graph, labels, noise } = partition;
  const { positions, normals, neighbours, degree, count } = graph;
  const seen = new Uint8Array(count);
  for (let seed = 0; seed < count; seed++) {
    if (seen[seed] || labels[seed] !== UNASSIGNED) continue;
    seen[seed] = 1;
    const points = [seed];
    for (let next = 0; next < points.length; next++) {
      const point = points[next];
      for (let slot = point * degree; slot < (point + 1) * degree; slot++) {
        const other = neighbours[slot];
        if (seen[other] || angleBetween(normals, seed, other) > SAME_ANGLE) continue;
        let step = 0;
        for (let axis = 0; axis < 3; axis++)
          step +=
            (positions[3 * other + axis] - positions[3 * point + axis]) * normals[3 * point + axis];
        if (Math.abs(step) > GROWTH_BAND * noise.total) continue;
        seen[other] = 1;
        points.push(other);
      }
    }
    if (points.length < LEAST_FACE_POINTS) continue;
    const plane = planeAt(graph, seed);
    const wide = points.length > FIT_POINTS;
    addFace(
      partition,
      points,
      wide ? bestPlane(sampleOf(graph, evenly(points, FIT_POINTS))) : plane,
    );
  }
}
