/** Assigns a scan's points again, once the faces' final geometry is known. */
import { UNASSIGNED, type Cloud } from '../../../shared/cloud.ts';
import { subtract, type Vector } from '../../../shared/vector.ts';
import { varianceAbout, type Surface } from '../../geometry/surface.ts';
import { evenly } from '../../math/sampling.ts';
import type { Segmentation } from '../segmentation.ts';
import { describe } from './assign.ts';
import { FACE_BAND, settleBorders } from './borders.ts';
import { EXACT } from './noise.ts';
import { emptyPartition, FIT_POINTS, membersOf, type Partition } from './partition.ts';
import { facesAlike } from './point-graph.ts';
import { workingCloudOf, type WorkingCloud } from './working-cloud.ts';

export interface KnownFace {
  surface: Surface;
  /** The labels of the earlier segmentation whose points start on this face. */
  from?: number[];
  /**
   * For a copy that a symmetry predicts but that was not found: where its points should be.
   * Another copy's points, carried over by the symmetry, will do.
   */
  expected?: Vector[];
}

/** A face this many times truer than the scan keeps its own narrow band. */
const EXACT_FACE = 10;
/** A face's band widens at most this many times to hold the points that constraints pull it from. */
const MOST_STRAIN = 3;

/** Gives a predicted face the points around `expected` that fit it better than their own face. */
function claimExpected(
  partition: Partition,
  { origin, spacing }: WorkingCloud,
  label: number,
  expected: Vector[],
): void {
  const { graph, labels, surfaces, noise } = partition;
  const surface = surfaces[label];
  for (const place of expected) {
    const [x, y, z] = subtract(place, origin);
    for (const point of graph.tree.within(x, y, z, spacing + FACE_BAND * noise.total)) {
      const distance = Math.abs(surface.measureAt(graph.positions, point));
      if (distance > FACE_BAND * noise.total || !facesAlike(graph, point, surface)) continue;
      const own = surfaces[labels[point]]?.measureAt(graph.positions, point) ?? Infinity;
      if (distance < Math.abs(own)) labels[point] = label;
    }
  }
}

/** A face's noise, from its points' `rms` about its new geometry and their rms `before`, about the old. */
function noiseOfKnown(rms: number, before: number, usual: number, least: number): number {
  if (rms === Infinity) return usual;
  if (rms < usual / EXACT_FACE) return Math.max(least, 2 * rms);
  return Math.min(Math.max(rms, usual), MOST_STRAIN * before);
}

/**
 * Face i of the result is `faces[i]`, with its geometry unchanged; it has 0 points if the scan shows
 * nothing of it. Points of a label that no face comes `from` go to a neighbour that fits, or to none.
 */
export function reassignPoints(
  cloud: Cloud,
  earlier: Segmentation,
  faces: KnownFace[],
): Segmentation {
  const working = workingCloudOf(cloud);
  const { graph, origin, sources } = working;
  const least = EXACT * working.size;
  const usual = Math.max(least, earlier.noise);
  const partition = emptyPartition(graph, { total: usual, formShare: 0 });
  partition.surfaces = faces.map(({ surface }) => surface.shifted(origin, -1));

  const newLabels = new Map(
    faces.flatMap(({ from = [] }, label) => from.map((old) => [old, label])),
  );
  for (let point = 0; point < graph.count; point++) {
    partition.labels[point] = newLabels.get(earlier.labels[sources[point]]) ?? UNASSIGNED;
  }
  partition.noises = membersOf(partition).map((points, label) => {
    const rms = Math.sqrt(
      varianceAbout(partition.surfaces[label], graph.positions, evenly(points, FIT_POINTS)),
    );
    const before = (faces[label].from ?? []).map((old) => earlier.faces[old]?.scatter ?? 0);
    return { total: noiseOfKnown(rms, Math.max(usual, ...before), usual, least), formShare: 0 };
  });
  faces.forEach(({ expected = [] }, label) => claimExpected(partition, working, label, expected));
  settleBorders(partition);
  return describe(cloud, working, partition, earlier.tolerance);
}
