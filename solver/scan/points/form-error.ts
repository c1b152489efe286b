/**
 * How exactly a segment shows its surface. Noise averages away over its points; form error does not.
 * So a shift of the whole segment is known to a variance of scatter² / points + form².
 */
import { signedDistanceTo, type PrimitiveGeometry } from '../../../shared/geometry.ts';
import { thinned, type Segment } from './segments.ts';

export interface ScanQuality {
  /** One standard deviation of the points about their surface, in mm. */
  noise: number;
  /** A deviation up to this, in mm, never counts against a symmetry or constraint. */
  tolerance?: number;
}

export interface Precision {
  scatter: number;
  form: number;
  /** The form error that the segment's own points show. */
  shown: number;
  /** What stands in for `form` when a constraint is judged. */
  give: number;
}

/** Standard deviations of form error that are put down to it. */
export const FORM_ALLOWANCE = 3;
/** As a share of the noise: points given to the wrong side of an edge bias a fit by about this. */
const EDGE_BIAS = 0.12;
/** As a share of the part's size: files round their coordinates to about this. */
export const ROUNDING = 2.5e-5;
/** An rms up to this many times the measured noise may be noise alone. */
const NOISE_MARGIN = 1.3;
/** With this many points a segment shows its own scatter, down to this share of the scan's. */
const TELLING_POINTS = 100;
const SMOOTHEST = 0.3;
/** A constraint may move a surface by this share of what its form error lets a copy differ. */
const CONSTRAINT_SHARE = 0.5;
/** As a share of its scatter: no constraint should raise a segment's rms by more than about a third. */
const MOST_GIVE = 0.2;
const SAMPLE_POINTS = 400;
/** Odd, so that no cell's wall runs along a flat segment and sorts its points by their noise. */
const CELLS_ACROSS = 7;

/** Form error shows as a correlation between the deviations of points that lie near each other. */
function measure(
  segment: Segment,
  geometry: PrimitiveGeometry,
  noise: number,
): Pick<Precision, 'scatter' | 'form'> {
  const positions = thinned(segment.positions, SAMPLE_POINTS);
  const distance = signedDistanceTo(geometry);
  const perCell = 1.5 / (segment.spread || 1);
  const sums = new Float64Array(CELLS_ACROSS ** 3);
  const counts = new Int32Array(sums.length);
  let squares = 0;
  for (let at = 0; at < positions.length; at += 3) {
    let cell = 0;
    for (let axis = 0; axis < 3; axis++) {
      const place = (positions[at + axis] - segment.centroid[axis]) * perCell + CELLS_ACROSS / 2;
      cell = cell * CELLS_ACROSS + Math.max(0, Math.min(CELLS_ACROSS - 1, Math.floor(place)));
    }
    const deviation = distance(positions[at], positions[at + 1], positions[at + 2]);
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
  const correlated = products / pairs - 2 * variance * Math.sqrt(2 / pairs);
  const excess = variance * (1 - 2 * Math.sqrt(2 / count)) - (NOISE_MARGIN * noise) ** 2;
  return {
    scatter: Math.max(count < TELLING_POINTS ? noise : SMOOTHEST * noise, Math.sqrt(variance)),
    form: Math.sqrt(Math.max(0, correlated, excess)),
  };
}

/** The median over the points: large faces show a warp of the whole scan best. */
export function usualForm(faces: { form: number; points: number }[]): number {
  let left = faces.reduce((sum, { points }) => sum + points, 0) / 2;
  return (
    faces.toSorted((a, b) => a.form - b.form).find(({ points }) => (left -= points) <= 0)?.form ?? 0
  );
}

/** Geometry is in the segments' frame. A segment has at least the scan's usual form error. */
export function precisionsOf(
  surfaces: { segment: Segment; geometry: PrimitiveGeometry }[],
  { noise, tolerance = 0 }: ScanQuality,
  size: number,
): Precision[] {
  const own = surfaces.map(({ segment, geometry }) => measure(segment, geometry, noise));
  const usual = usualForm(
    own.map(({ form }, at) => ({ form, points: surfaces[at].segment.pointCount })),
  );
  const least = Math.max(EDGE_BIAS * noise, ROUNDING * size, tolerance / FORM_ALLOWANCE);
  return own.map(({ scatter, form: shown }) => {
    const form = Math.max(shown, Math.min(usual, scatter));
    return {
      scatter,
      shown,
      form: Math.max(form, least),
      give: Math.max(Math.min(CONSTRAINT_SHARE * form, MOST_GIVE * scatter), least),
    };
  });
}

/** The χ² that chance exceeds less than about once in ten thousand times. */
export function chanceLimit(degreesOfFreedom: number): number {
  return degreesOfFreedom + 2 * Math.sqrt(5 * degreesOfFreedom) + 10;
}
