/**
 * How exactly a segment shows its surface. Noise averages away over its points; form error does not.
 * So a shift of the whole segment is known to a variance of scatter² / points + form².
 */
import { add } from '../../../shared/vector.ts';
import type { Surface } from '../../geometry/surface.ts';
import { thinned } from '../../math/sampling.ts';
import { weightedMedian } from '../../math/statistics.ts';
import type { Segment } from './segments.ts';

export interface ScanQuality {
  /** One standard deviation of the points about their surface, in mm. */
  noise: number;
  /** A deviation up to this, in mm, never counts against a symmetry or constraint. */
  tolerance?: number;
}

export interface Precision {
  scatter: number;
  form: number;
  /** How far a constraint may move the whole surface, as one standard deviation. */
  give: number;
}

/** A deviation of up to this many times the form error is put down to form error. */
export const FORM_ALLOWANCE = 3;
/** Points given to the wrong side of an edge bias a fit by about this share of the noise. */
const EDGE_BIAS = 0.12;
/** Files round their coordinates to about this share of the part's size. */
export const ROUNDING = 2.5e-5;
/** An rms up to this many times the measured noise may be noise alone. */
const NOISE_MARGIN = 1.3;
/** With this many points a segment shows its own scatter, down to this share of the scan's. */
const TELLING_POINTS = 100;
const SMOOTHEST = 0.3;
/** A constraint may move a surface by this share of what its form error lets a copy differ. */
const CONSTRAINT_SHARE = 0.5;
/** `give` is at most this share of the scatter, so that no constraint raises an rms by over about a third. */
const MOST_GIVE = 0.2;
const SAMPLE_POINTS = 400;
/** Chance makes residuals seem to share this many standard errors in under one segment of a thousand. */
const SURE_ERRORS = 4;
/** A segment is binned into this many cells a side. Odd, so that no cell wall runs along a flat segment. */
const CELLS_ACROSS = 7;

/** The variance of a segment's residuals, what those in one cell share of it, and the standard error of that. */
function covarianceOf(
  segment: Segment,
  surface: Pick<Surface, 'distance'>,
): { variance: number; shared: number; chance: number; count: number } {
  const positions = thinned(segment.stored, SAMPLE_POINTS);
  const centroid = add(segment.centroid, segment.origin);
  const perCell = 1.5 / (segment.spread || 1);
  const sums = new Float64Array(CELLS_ACROSS ** 3);
  const counts = new Int32Array(sums.length);
  let squares = 0;
  for (let at = 0; at < positions.length; at += 3) {
    let cell = 0;
    for (let axis = 0; axis < 3; axis++) {
      const place = (positions[at + axis] - centroid[axis]) * perCell + CELLS_ACROSS / 2;
      cell = cell * CELLS_ACROSS + Math.max(0, Math.min(CELLS_ACROSS - 1, Math.floor(place)));
    }
    const deviation = surface.distance(positions[at], positions[at + 1], positions[at + 2]);
    sums[cell] += deviation;
    counts[cell]++;
    squares += deviation * deviation;
  }
  let products = -squares;
  let pairs = 1;
  for (let cell = 0; cell < sums.length; cell++) {
    products += sums[cell] * sums[cell];
    pairs += counts[cell] * (counts[cell] - 1);
  }
  const count = positions.length / 3;
  const variance = squares / count;
  return { variance, shared: products / pairs, chance: variance * Math.sqrt(2 / pairs), count };
}

/** The rms error that whole patches of a segment share, or 0 if chance could explain it. */
export function patchErrorOf(segment: Segment, surface: Pick<Surface, 'distance'>): number {
  const { shared, chance } = covarianceOf(segment, surface);
  return shared > SURE_ERRORS * chance ? Math.sqrt(shared) : 0;
}

/** A segment's scatter and its form error, which shows as a correlation between nearby residuals. */
function measure(
  segment: Segment,
  surface: Surface,
  noise: number,
): Pick<Precision, 'scatter' | 'form'> {
  const { variance, shared, chance, count } = covarianceOf(segment, surface);
  const excess = variance * (1 - 2 * Math.sqrt(2 / count)) - (NOISE_MARGIN * noise) ** 2;
  return {
    scatter: Math.max(count < TELLING_POINTS ? noise : SMOOTHEST * noise, Math.sqrt(variance)),
    form: Math.sqrt(Math.max(0, shared - 2 * chance, excess)),
  };
}

/** Each segment's precision. Its form error is at least the scan's usual one, the median over all points. */
export function precisionsOf(
  faces: { segment: Segment; surface: Surface }[],
  { noise, tolerance = 0 }: ScanQuality,
  size: number,
): { precisions: Precision[]; usualForm: number } {
  const own = faces.map(({ segment, surface }) => ({
    ...measure(segment, surface, noise),
    segment,
  }));
  const usualForm = weightedMedian(
    own,
    ({ form }) => form,
    ({ segment }) => segment.pointCount,
  );
  const least = Math.max(EDGE_BIAS * noise, ROUNDING * size, tolerance / FORM_ALLOWANCE);
  const precisions = own.map(({ scatter, form: shown }) => {
    const form = Math.max(shown, Math.min(usualForm, scatter));
    const give = Math.max(Math.min(CONSTRAINT_SHARE * form, MOST_GIVE * scatter), least);
    return { scatter, form: Math.max(form, least), give };
  });
  return { precisions, usualForm };
}
