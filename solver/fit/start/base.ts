/** A base primitive's start values, once its symmetries have theirs. */
import type { Dimension } from '../../../shared/cloud.ts';
import { invert, movePositions } from '../../../shared/isometry.ts';
import { sampleOf, segmentOf, thinned, type Segment } from '../../scan/points/segments.ts';
import { freedom, makeShape, moveShape, type Shape, type ShapeKind } from '../../geometry/shape.ts';
import { motionTo, type Observation } from '../system/system.ts';
import { fitSingle, refineSingle, type SingleFit } from './single.ts';

const POOLED_POINTS = 512;
const POOLED_COPIES = 64;
/** Pooled points this many times noisier, in variance, than one copy did not land on one another. */
const MISFOLDED = 25;

/** At most `count` items, the first two and the last among them. */
export function spreadOut<Item>(items: Item[], count: number): Item[] {
  if (items.length <= count) return items;
  const stride = (items.length - 2) / (count - 2);
  return [
    items[0],
    ...Array.from({ length: count - 1 }, (_, at) => items[1 + Math.round(at * stride)]),
  ];
}

/** The points of the copies, carried back to the base. */
function pooled(copies: Observation[], shapes: Shape[]): Segment {
  const chosen = spreadOut(copies, POOLED_COPIES);
  const share = Math.ceil(POOLED_POINTS / chosen.length);
  const parts = chosen.map((copy) => [
    ...movePositions(invert(motionTo(copy, shapes)), thinned(sampleOf(copy.segment), share)),
  ]);
  return segmentOf(Float64Array.from(parts.flat()));
}

export interface LoneFit extends SingleFit {
  copy: Observation;
  /** Its points less its unknowns. */
  spare: number;
}

/** The largest copy, fitted alone, if it has the points for that. */
export function fitLargest(
  kind: ShapeKind,
  copies: Observation[],
  dimension: Dimension,
): LoneFit | undefined {
  const copy = copies.reduce((a, b) => (b.segment.pointCount > a.segment.pointCount ? b : a));
  const spare = copy.segment.pointCount - freedom(makeShape(kind, {}), dimension);
  return spare > 1 ? { ...fitSingle(kind, copy.segment, dimension), copy, spare } : undefined;
}

/** `thorough` also searches the pooled points afresh, in case one copy alone misleads. */
export function baseOf(
  kind: ShapeKind,
  copies: Observation[],
  shapes: Shape[],
  { dimension, thorough }: { dimension: Dimension; thorough: boolean },
): Shape {
  const back = (copy: Observation, shape: Shape): Shape =>
    moveShape(invert(motionTo(copy, shapes)), shape);
  if (copies.length === 1)
    return back(copies[0], fitSingle(kind, copies[0].segment, dimension).shape);
  const pool = pooled(copies, shapes);
  const lone = fitLargest(kind, copies, dimension);
  if (!lone) return fitSingle(kind, pool, dimension).shape;
  const noise = (lone.variance * lone.copy.segment.pointCount) / lone.spare;
  const start = back(lone.copy, lone.shape);
  const closedForm = kind === 'plane' || kind === 'sphere';
  let together = closedForm
    ? fitSingle(kind, pool, dimension)
    : refineSingle(start, pool, dimension, { iterations: 10 });
  if (thorough && !closedForm && (together.variance > 1.5 * noise || lone.spare < 100)) {
    const afresh = fitSingle(kind, pool, dimension);
    if (afresh.variance < together.variance) together = afresh;
  }
  return together.variance < MISFOLDED * noise || lone.spare < 6 ? together.shape : start;
}
