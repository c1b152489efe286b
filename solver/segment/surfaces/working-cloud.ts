/** The part of a cloud that is segmented; the rest is assigned afterwards. */
import { pointCount, type Cloud } from '../../../shared/cloud.ts';
import { movePositions, translationBy } from '../../../shared/isometry.ts';
import { scale, type Vector } from '../../../shared/vector.ts';
import { PointTree } from '../../math/point-tree.ts';
import { pick, randomIndices } from '../../math/sampling.ts';
import { extentOf, type Scale } from '../../scan/points/scale.ts';
import { adoptNormals } from './own-normals.ts';
import { graphOf, type PointGraph } from './point-graph.ts';
import { showsSurface, spacedPoints } from './thinning.ts';

export interface WorkingCloud extends Pick<Scale, 'size' | 'spacing'> {
  /** The graph of its points, whose positions are measured from `origin`. */
  graph: PointGraph;
  origin: Vector;
  /** Each point's index in the whole cloud. */
  sources: Int32Array;
}

/** At most this many points are used. A face with a ten-thousandth of the area still gets enough. */
const MOST_POINTS = 200_000;
/** Only a cloud this large is thinned for thick neighbourhoods. In a smaller one they are its edges. */
const LEAST_DENSE_POINTS = 70_000;
const LEAST_POINTS = 500;
const MOST_THINNINGS = 6;

function build(cloud: Cloud): WorkingCloud {
  const { middle: origin, size } = extentOf(cloud.positions);
  const chosen = randomIndices(pointCount(cloud), MOST_POINTS);
  const centred = movePositions(translationBy(scale(origin, -1)), pick(cloud.positions, chosen));
  // In the tree's order, neighbours share the processor's cache.
  const tree = new PointTree(centred);
  let sources = tree.renumber().map((index) => chosen[index]);
  let graph = graphOf(tree.sorted, tree);
  for (let round = 0; graph.count > 0; round++) {
    if (cloud.normals) adoptNormals(graph, cloud.normals, sources);
    if (
      round === MOST_THINNINGS ||
      graph.ownNormals ||
      showsSurface(graph, graph.count < LEAST_DENSE_POINTS)
    )
      break;
    const kept = spacedPoints(graph);
    if (kept.length < LEAST_POINTS) break;
    sources = Int32Array.from(kept, (point) => sources[point]);
    graph = graphOf(pick(graph.positions, kept));
  }
  return { graph, origin, sources, size, spacing: graph.spacing };
}

const known = new WeakMap<Float64Array, WorkingCloud>();

/** A cloud's working cloud, which is kept for as long as the cloud is. Its positions must not change. */
export function workingCloudOf(cloud: Cloud): WorkingCloud {
  const working = known.get(cloud.positions) ?? build(cloud);
  known.set(cloud.positions, working);
  return working;
}
