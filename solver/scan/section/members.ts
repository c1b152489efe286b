/** Which points of a strip belong to the profile. */
import { quantile } from '../../../shared/statistics.ts';
import { evenly } from '../../math/sampling.ts';
import { quantileOf } from '../../math/statistics.ts';
import type { Strip } from './strips.ts';

/** A point more than this many standard deviations off its strip may belong to some other face. */
const OFF_PROFILE = 4.5;
/** A strip with this many times the usual scatter holds a corner or two walls. */
const ROUGH = 2;
/** A point off the parabola needs this share of the usual count of near neighbours to be on the profile. */
const LEAST_CROWD = 0.3;
/** A rough strip is judged by neighbour counts alone only if its usual count is at least this. */
const TELLING_CROWD = 12;
/** Neighbours are counted among this many members, and the usual count is the median of `POLLED` counts. */
const COUNTED = 256;
const POLLED = 15;
/** A strip must span this share of the usual strip's height, as any wall along half of the extrusion does. */
const LEAST_SPAN = 0.45;
/** A strip's outer points are trimmed only if it has this many, or some whole walls would look short. */
const TRIMMABLE = 30;

/**
 * A strip's points that are on the profile: those on its parabola, and those with about as many
 * neighbours within `radius`. A corner or chamfer has that many; an outlier or a cross hole has not.
 */
export function onProfileIn(
  strip: Strip,
  folded: Float64Array,
  usualScatter: number,
  radius: number,
): Int32Array {
  const { members, residuals, scatter } = strip;
  const limit = OFF_PROFILE * Math.max(scatter, usualScatter);
  const rough = scatter > ROUGH * usualScatter;
  if (!rough && residuals.every((residual) => Math.abs(residual) <= limit)) return members;
  const counted = evenly([...members], COUNTED);
  const crowdAt = (index: number): number => {
    let crowd = 0;
    for (const other of counted) {
      const x = folded[3 * other] - folded[3 * index];
      const y = folded[3 * other + 1] - folded[3 * index + 1];
      if (other !== index && x * x + y * y < radius * radius) crowd++;
    }
    return crowd;
  };
  const usual = quantileOf(evenly(counted, POLLED), 0.5, crowdAt);
  const trustsParabola = !rough || usual < TELLING_CROWD;
  return members.filter(
    (index, rank) =>
      (trustsParabola && Math.abs(residuals[rank]) <= limit) ||
      crowdAt(index) > LEAST_CROWD * usual,
  );
}

/** The strips that span enough of the extrusion. Outliers can make a short wall pass the coverage test. */
export function tallStrips(strips: Strip[], local: Float64Array): Strip[] {
  const spans = strips.map(({ members }) => {
    const heights = Float64Array.from(
      evenly([...members], COUNTED),
      (index) => local[3 * index + 2],
    );
    if (heights.length < TRIMMABLE) return Math.max(...heights) - Math.min(...heights);
    return quantile(heights, 0.9) - quantile(heights, 0.1);
  });
  const usual = quantile(spans, 0.5);
  return strips.filter((_, at) => spans[at] >= LEAST_SPAN * usual);
}
