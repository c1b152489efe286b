import type { Segment } from '../../fit/segments.ts';
import { neighbourGraph } from '../../neighbours/graph.ts';

const MOST_POINTS = 200;
const NEIGHBOURS = 4;
/** In reaches of the scan's neighbourhoods. Even the points of a sliver lie closer together. */
const SPARSEST = 3;

/** Whether a segment is a few outliers that happen to lie on one surface. */
export function isStray({ pointCount, positions }: Segment, reach: number): boolean {
  if (pointCount > MOST_POINTS) return false;
  return neighbourGraph(positions, NEIGHBOURS).reach.sort()[pointCount >> 1] > SPARSEST * reach;
}
