/**
 * Points sampled from a mesh carry their triangle's normal. That is exact up to the very edge, where
 * one estimated from neighbours says nothing, and it shows each flat facet with no fitting.
 */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { seededRandom } from '../../../shared/random.ts';
import { FLAT_ANGLE, type Field } from './field.ts';
import { GROWTH_BAND } from './grow.ts';
import { FIT_POINTS, LEAST_FACE_POINTS, addFace, type Partition } from './partition.ts';
import { thin } from '../../geometry/surfaces/refine.ts';
import { planeStart, sampleOf } from './starts.ts';
import { FLAT, Surface } from './surface.ts';

const PROBES = 400;
/** The share of points that must lie in one facet with two neighbours. */
const FACETED_SHARE = 0.6;
/** The share that may lie beside a vertex on a crease. */
const CREASED_SHARE = 0.01;
/** In reaches: far below any scanner's noise, and above the rounding of a normal. */
const LEVEL = 1e-5;
/** In radians: single precision leaves this much between the triangles of one plane. */
const SAME_ANGLE = 1e-3;

function angleBetween(normals: Float32Array, first: number, second: number): number {
  const x = normals[3 * first] - normals[3 * second];
  const y = normals[3 * first + 1] - normals[3 * second + 1];
  const z = normals[3 * first + 2] - normals[3 * second + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

function planeAt(
  { positions, normals }: Pick<Field, 'positions' | 'normals'>,
  point: number,
): Surface {
  const [place, direction] = [positions, normals].map((each) => [
    ...each.subarray(3 * point, 3 * point + 3),
  ]);
  return new Surface('plane', { point: place, direction }, FLAT);
}

/** A vertex on a crease lies in its neighbours' planes, with a mean normal that suits neither. */
function areOfFacets(field: Field): boolean {
  const { positions, normals, neighbours, degree, count, reach } = field;
  const random = seededRandom(6);
  let [faceted, creased] = [0, 0];
  for (let probe = 0; probe < PROBES; probe++) {
    const point = random.below(count);
    const plane = planeAt(field, point);
    if (!(Math.abs(Math.hypot(...plane.direction) - 1) < SAME_ANGLE)) continue;
    const angles = [...neighbours.subarray(point * degree, (point + 1) * degree)]
      .filter((other) => Math.abs(plane.measureAt(positions, other)) < LEVEL * reach[point])
      .map((other) => angleBetween(normals, point, other));
    if (angles.filter((angle) => angle < SAME_ANGLE).length > 1) faceted++;
    if (angles.some((angle) => angle > FLAT_ANGLE)) creased++;
  }
  return faceted > FACETED_SHARE * PROBES && creased < CREASED_SHARE * PROBES;
}

/** Puts a scan's normals in place of the estimated ones, if they are those of exact facets. */
export function adoptFacetNormals(field: Field, given: Float32Array, sources: Int32Array): void {
  const { degree, count } = field;
  if (degree === 0) return;
  const normals = new Float32Array(3 * count);
  for (let at = 0; at < normals.length; at++)
    normals[at] = given[3 * sources[Math.floor(at / 3)] + (at % 3)];
  if (!areOfFacets({ ...field, normals })) return;
  field.normals = normals;
  field.leastCosines.fill(Math.cos(FLAT_ANGLE));
  field.strays.fill(0);
  field.exactNormals = true;
}

/** Makes a plane of each connected set of points with one normal. */
export function discoverFlats(partition: Partition): void {
  const { field, labels, noise } = partition;
  const { positions, normals, neighbours, degree, count } = field;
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
    const plane = planeAt(field, seed);
    const wide = points.length > FIT_POINTS;
    addFace(
      partition,
      points,
      wide ? planeStart(sampleOf(field, thin(points, FIT_POINTS))) : plane,
    );
  }
}
