import type { Segment } from '../../scan/points/segments.ts';
import { neighbourGraph } from '../../scan/points/neighbours.ts';

const MOST_POINTS = 200;
const NEIGHBOURS = 4;
/** In spacings. Even the points of a sliver lie closer together. */
const SPARSEST = 6;

/** Whether a segment is a few outliers that happen to lie on one surface. */
export function isStray({ pointCount, positions }: Segment, spacing: number): boolean {
  if (pointCount > MOST_POINTS) return false;
  return neighbourGraph(positions, NEIGHBOURS).reach.sort()[pointCount >> 1] > SPARSEST * spacing;
}
