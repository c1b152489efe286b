/** Which points of a strip belong to the profile. */
import { quantile } from '../../../shared/statistics.ts';
import { evenly } from '../../math/sampling.ts';
import { quantileOf } from '../../math/statistics.ts';
import type { Strip } from './strips.ts';

/** Standard deviations off its strip, beyond which a point may belong to some other face. */
const OFF_PROFILE = 4.5;
/** A strip with this many times the usual scatter holds a corner or two walls. */
const ROUGH = 2;
/** Of the strip's usual crowd: a face that crosses the sweep is spread thinner than this. */
const LEAST_CROWD = 0.3;
/** In a rough strip a smaller usual crowd is too much a matter of chance to judge by. */
const TELLING_CROWD = 12;
/** Members among which a crowd is counted, and those from which the usual one is taken. */
const COUNTED = 256;
const POLLED = 15;
/** Of the usual strip's height, less than any wall has that runs over half of the extrusion. */
const LEAST_SPAN = 0.45;
/** With fewer points, trimming the outer ones would make some whole walls look short. */
const TRIMMABLE = 30;

/**
 * Those on its parabola do, and so do those that crowd as closely within `radius`: a corner or a
 * small chamfer gathers points from the whole sweep, and a stray point or a cross hole does not.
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

/** Stray points can fill in for a short wall here and there. Its own points give it away. */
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
