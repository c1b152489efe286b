/** The part of a cloud that is segmented; the rest is assigned afterwards. */
import { pointCount, type Cloud } from '../../../shared/cloud.ts';
import { seededRandom } from '../../../shared/random.ts';
import { quantile } from '../../../shared/statistics.ts';
import { distance, vectorAt, type Vector } from '../../../shared/vector.ts';
import { PointTree } from '../../math/point-tree.ts';
import { adoptFacetNormals } from './facet-normals.ts';
import { areaAt, fieldOf, positionsAt, type Field } from './field.ts';
import { showsSurface, spacedPoints } from './thinning.ts';

export interface WorkingCloud {
  /** Its positions are measured from `origin`. */
  field: Field;
  origin: Vector;
  /** Each point's index in the whole cloud. */
  sources: Int32Array;
  /** The width of the part, outliers aside. */
  size: number;
  /** The side of the square that one working point covers. */
  spacing: number;
}

/** A face with a ten-thousandth of the area still gets enough points to be found. */
const MOST_POINTS = 200_000;
/** Thick neighbourhoods in a smaller cloud are its edges, and thinning would make them worse. */
const LEAST_DENSE_POINTS = 70_000;
const LEAST_POINTS = 500;
const MOST_THINNINGS = 6;
const PROBES = 1000;

function chosenPoints(count: number): Int32Array {
  const random = seededRandom(1);
  const chosen = new Int32Array(Math.min(count, MOST_POINTS));
  const stride = count / chosen.length;
  for (let index = 0; index < chosen.length; index++) {
    const first = Math.floor(index * stride);
    chosen[index] = first + random.below(Math.floor((index + 1) * stride) - first);
  }
  return chosen;
}

function probesOf(count: number): number[] {
  const random = seededRandom(3);
  return Array.from({ length: Math.min(count, PROBES) }, () => random.below(count));
}

function centred(positions: Float64Array, [x, y, z]: Vector): Float64Array {
  for (let at = 0; at < positions.length; at += 3) {
    positions[at] -= x;
    positions[at + 1] -= y;
    positions[at + 2] -= z;
  }
  return positions;
}

function build(cloud: Cloud): WorkingCloud {
  const probes = probesOf(pointCount(cloud)).map((point) => vectorAt(cloud.positions, point));
  const origin = [0, 1, 2].map((axis) =>
    quantile(
      probes.map((probe) => probe[axis]),
      0.5,
    ),
  );
  const size =
    2 *
    quantile(
      probes.map((probe) => distance(probe, origin)),
      0.9,
    );
  const chosen = chosenPoints(pointCount(cloud));
  // In the tree's order, neighbours share the processor's cache.
  const tree = new PointTree(centred(positionsAt(cloud.positions, chosen), origin));
  let sources = tree.renumber().map((index) => chosen[index]);
  let field = fieldOf(tree.sorted, tree);
  if (cloud.normals) adoptFacetNormals(field, cloud.normals, sources);
  for (let round = 0; round < MOST_THINNINGS && field.count > 0; round++) {
    if (field.exactNormals || showsSurface(field, field.count < LEAST_DENSE_POINTS)) break;
    const kept = spacedPoints(field);
    if (kept.length < LEAST_POINTS) break;
    sources = Int32Array.from(kept, (point) => sources[point]);
    field = fieldOf(positionsAt(field.positions, kept));
  }
  const areas = probesOf(field.count).map((point) => areaAt(field, point));
  return { field, origin, sources, size, spacing: Math.sqrt(quantile(areas, 0.5)) };
}

const known = new WeakMap<Float64Array, WorkingCloud>();

/** Kept for as long as the cloud is, whose positions must not change. */
export function workingCloudOf(cloud: Cloud): WorkingCloud {
  const working = known.get(cloud.positions) ?? build(cloud);
  known.set(cloud.positions, working);
  return working;
}
