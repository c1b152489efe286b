/** Assigns a scan's points again, once the faces' final geometry is known. */
import { UNASSIGNED, type Cloud } from '../../../shared/cloud.ts';
import { subtract, type Vector } from '../../../shared/vector.ts';
import type { Surface } from '../../geometry/surface.ts';
import type { Segmentation } from '../segmentation.ts';
import { describe } from './assign.ts';
import { settleBorders } from './borders.ts';
import { MOST_MISFIT, noiseOf } from './energy.ts';
import { Partition } from './partition.ts';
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

/** Gives a predicted face the points around `expected` that fit it better than their own face. */
function claimExpected(
  partition: Partition,
  { origin, spacing }: WorkingCloud,
  label: number,
  expected: Vector[],
): void {
  const { graph, labels, surfaces, noise } = partition;
  const surface = surfaces[label];
  const reach = spacing + Math.sqrt(MOST_MISFIT) * noise.total;
  for (const place of expected) {
    const [x, y, z] = subtract(place, origin);
    for (const point of graph.tree.within(x, y, z, reach)) {
      const own = partition.misfit(point, surfaces[labels[point]]);
      if (partition.misfit(point, surface) < own && facesAlike(graph, point, surface))
        partition.assign(point, label);
    }
  }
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
  const { errors, tolerance } = earlier;
  const noise = noiseOf(errors, tolerance);
  const partition = new Partition(graph, noise, errors.blur);
  const order = faces.map(({ surface }) => partition.add(surface.shifted(origin, -1)));

  const newLabels = new Map(
    faces.flatMap(({ from = [] }, label) => from.map((old) => [old, label])),
  );
  for (let point = 0; point < graph.count; point++) {
    partition.assign(point, newLabels.get(earlier.labels[sources[point]]) ?? UNASSIGNED);
  }
  faces.forEach(({ expected = [] }, label) => claimExpected(partition, working, label, expected));
  settleBorders(partition);
  return describe(cloud, working, partition, order, { errors, tolerance });
}
