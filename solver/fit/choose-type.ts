import type { Dimension } from '../../shared/cloud.ts';
import { counted } from '../../shared/counted.ts';
import { InputError } from '../../shared/errors.ts';
import type { PrimitiveGeometry, PrimitiveType } from '../../shared/geometry.ts';
import { sampleOf, segmentOf, type Segment } from '../scan/points/segments.ts';
import { kindOf, toGeometry } from './shape-geometry.ts';
import { freedom, makeShape } from '../geometry/shape.ts';
import { fitSingle } from './start/single.ts';

/** The simplest first. A narrow chamfer fits a sphere too, so the commoner cone comes before it. */
const TYPES: Record<Dimension, PrimitiveType[]> = {
  2: ['line', 'circle'],
  3: ['plane', 'cylinder', 'cone', 'sphere', 'torus'],
};
/** A richer type must bring the variance down by this factor, which form error alone seldom does. */
const WORTHWHILE = 1.4;
/** By chance, further unknowns explain up to about this many points' worth of variance. */
const CHANCE_POINTS = 10;
/** As a share of the segment's spread: deviations below it are rounding. */
const ROUNDING = 1e-6;

export function unknownsOf(type: PrimitiveType, dimension: Dimension): number {
  return freedom(makeShape(kindOf(type), {}), dimension);
}

/** The geometry of this type, or else of the simplest that fits the segment. */
export function fitAlone(
  segment: Segment,
  dimension: Dimension,
  type?: PrimitiveType,
): PrimitiveGeometry {
  if (type && !TYPES[dimension].includes(type)) {
    throw new InputError(`A ${dimension}D scan has no ${type}s.`);
  }
  const sample = segmentOf(sampleOf(segment));
  const { pointCount } = sample;
  const fits = (type ? [type] : TYPES[dimension])
    .filter((each) => unknownsOf(each, dimension) < pointCount)
    .map((each) => fitSingle(kindOf(each), sample, dimension))
    .filter(({ variance }) => Number.isFinite(variance));
  if (fits.length === 0) {
    throw new InputError(
      `No ${type ?? 'primitive'} can be fitted to ${counted(segment.pointCount, 'point')}. Take more.`,
    );
  }
  const least = Math.min(...fits.map(({ variance }) => variance));
  const enough =
    least * (WORTHWHILE + CHANCE_POINTS / pointCount) + (ROUNDING * sample.spread) ** 2;
  const { shape } = fits.find(({ variance }) => variance <= enough) ?? fits[0];
  return toGeometry(shape, { dimension, origin: segment.origin }) as PrimitiveGeometry;
}
