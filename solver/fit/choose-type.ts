/** The primitive for a segment that the user has drawn. */
import type { Dimension } from '../../shared/cloud.ts';
import { counted } from '../../shared/counted.ts';
import { InputError } from '../../shared/errors.ts';
import { primitiveTypes, typesOf, type PrimitiveType } from '../../shared/geometry.ts';
import type { Surface } from '../geometry/surface.ts';
import { unknownsOf } from '../geometry/surfaces/index.ts';
import { fewPointsOf, segmentOf, type Segment } from '../scan/points/segments.ts';
import { fitSingle } from './start/single.ts';

/** A richer type must bring the variance down by this factor, which form error alone seldom does. */
const WORTHWHILE = 1.4;
/** By chance, further unknowns explain up to about this many points' worth of variance. */
const CHANCE_POINTS = 10;
/** Deviations under this share of the segment's spread are rounding. */
const ROUNDING = 1e-6;

/** The surface of this type, or else of the simplest that fits the segment. */
export function fitAlone(segment: Segment, dimension: Dimension, type?: PrimitiveType): Surface {
  if (type && primitiveTypes[type].dimension !== dimension) {
    throw new InputError(`A ${dimension}D scan has no ${type}s.`);
  }
  const sample = segmentOf(fewPointsOf(segment));
  const { pointCount } = sample;
  const fits = (type ? [type] : typesOf(dimension))
    .filter((each) => unknownsOf(each) < pointCount)
    .map((each) => fitSingle(each, sample))
    .filter(({ variance }) => Number.isFinite(variance));
  if (fits.length === 0) {
    throw new InputError(
      `No ${type ?? 'primitive'} can be fitted to ${counted(segment.pointCount, 'point')}. Take more.`,
    );
  }
  const least = Math.min(...fits.map(({ variance }) => variance));
  const enough =
    least * (WORTHWHILE + CHANCE_POINTS / pointCount) + (ROUNDING * sample.spread) ** 2;
  return (fits.find(({ variance }) => variance <= enough) ?? fits[0]).surface.shifted(
    segment.origin,
  );
}
