/**
 * A dozen neighbours show a surface only if they spread over it in two directions, and wider than
 * the noise. Repeated points, close points along scan lines and very dense scans do not, until
 * they are thinned.
 */
import { seededRandom } from '../../../shared/random.ts';
import { quantile } from '../../../shared/statistics.ts';
import { distance, vectorAt } from '../../../shared/vector.ts';
import { sampleOf, varianceAbout } from '../../geometry/surface.ts';
import { makePlane } from '../../geometry/surfaces/plane.ts';
import { spacedOut } from '../../math/sampling.ts';
import { neighboursOf } from '../../scan/points/neighbours.ts';
import type { PointGraph } from './point-graph.ts';

const PROBES = 300;
/** The least rms width of a neighbourhood across its length, as a share of its radius. A disc has 0.5. */
const LEAST_WIDTH = 0.2;
/** The most that a neighbourhood's rms thickness may be, as a share of its width. */
const MOST_THICKNESS = 0.2;
/** The share of neighbourhoods that must be good; the others may lie on edges and thin walls. */
const GOOD_SHARE = 0.4;

export function showsSurface(graph: PointGraph, thinEnough: boolean): boolean {
  const { degree, positions, reach, roughness } = graph;
  const random = seededRandom(4);
  let good = 0;
  for (let probe = 0; probe < PROBES; probe++) {
    const point = random.below(graph.count);
    const points = [point, ...neighboursOf(graph, point)];
    const { centroid, directions } = sampleOf(graph, points);
    const across = makePlane(centroid, directions[1]);
    const width = Math.sqrt(varianceAbout(across, positions, points));
    const distinct = new Set(
      points.map((each) => positions.subarray(3 * each, 3 * each + 3).join()),
    );
    const spread = width > LEAST_WIDTH * reach[point] && distinct.size >= degree - 2;
    if (spread && (thinEnough || roughness[point] < MOST_THICKNESS * width)) good++;
  }
  return good > GOOD_SHARE * PROBES;
}

/** Keeps each point, in a seeded random order, unless a kept neighbour is within the usual gap. */
export function spacedPoints(graph: PointGraph): number[] {
  const { positions, reach, count } = graph;
  const gap = quantile(reach, 0.5) / 2;
  const random = seededRandom(5);
  const order = Int32Array.from({ length: count }, (_, point) => point);
  for (let rank = 0; rank < count; rank++) {
    const swap = rank + random.below(count - rank);
    [order[rank], order[swap]] = [order[swap], order[rank]];
  }
  const near = (point: number): Int32Array =>
    neighboursOf(graph, point).filter(
      (other) => distance(vectorAt(positions, point), vectorAt(positions, other)) <= gap,
    );
  return spacedOut(order, near).sort((a, b) => a - b);
}
