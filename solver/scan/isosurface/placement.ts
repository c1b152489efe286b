/**
 * Moves a point from the global threshold to the true edge, along its normal, in voxel indices.
 *
 * The edge is where the grey value is midway between the plateaus on either side of it, which beam
 * hardening shifts from place to place. A blur σ also pulls a curved edge towards its centre, by
 * σ² × its mean curvature. Taking σ²/2 × the Laplacian along the surface from the grey value undoes
 * that; on a ring of radius r around the point, the mean exceeds the centre by r²/4 × the Laplacian.
 *
 * That alone would raise a bump before every sharp edge, which the ring reaches before the blur does.
 * But a curved face falls away on both sides of the point, and an edge on one side only. So each pair of
 * opposite samples counts less the more they differ, as a slope does under van Leer's limiter.
 */
import { TURN } from '../../../shared/vector.ts';
import type { Edges } from './edges.ts';
import { FRACTION, SMOOTHED } from './gradient.ts';
import { probeReachOf } from './insert.ts';
import { CENTRE, INNER, OUTER, Profile, reachOf } from './profile.ts';
import type { Slab } from './slab.ts';
import { SPECK_REACH } from './specks.ts';

/** A point moves at most this many times the blur. It is sampled again unless it moved less than `SETTLED`. */
const LONGEST_MOVE = 2;
const SETTLED = 0.5;
const MOST_ROUNDS = 5;
/** A point may lie this many voxels beyond the outermost voxels' centres, as noise alone can move it. */
const BORDER_SLACK = 0.25;
/** What the 1 2 1 filter adds to the squared blur, in voxels², in each of its uses. */
const VALUE_SMOOTHING = 0.5;
const GRADIENT_SMOOTHING = 0.39;
const SURFACE_SMOOTHING = 0.37;
/** What the mean of three samples across an edge adds to it. */
const MEAN_SMOOTHING = 1 / 6;
const LIMITER = 2;
/** The limiter overlooks a difference well under this share of the contrast, and this many noise deviations. */
const SLIGHT_SHARE = 0.1;
const SLIGHT_DEVIATIONS = 4;
/**
 * The ring of a tight curve lies on the edge's foot, where the grey value levels off. A drop of d of the
 * contrast then stands for d / (1 − SATURATION d²), which holds up to `DEEPEST_DROP`.
 */
const SATURATION = 2.8;
const DEEPEST_DROP = 0.42;
/** An edge with less blur than this many voxels is not smoothed: it would lose more than it gained. */
const LEAST_SMOOTHED_BLUR = 0.65;

/** How many slices on either side of a point its placement reads. */
export function marginFor(edges: Edges): number {
  return Math.max(
    SPECK_REACH + 2,
    Math.ceil(Math.max(reachOf(edges) + LONGEST_MOVE * edges.blur, probeReachOf(edges))),
  );
}

export class Placement {
  /** The point to place. Set it before `place`, which moves it. */
  readonly point = new Float64Array(3);
  /** The output of `measureLink`. Set it before `place`, which turns its gradient into the outward normal. */
  readonly normal = new Float64Array(FRACTION + 1);
  readonly profile: Profile;
  private readonly steepness = new Float64Array(1);
  private readonly slab: Slab;
  private readonly edges: Edges;
  /** The width of an edge in voxels: its contrast divided by its steepest slope. */
  private readonly edgeWidth: number;
  private readonly slightSquare: number;
  private readonly ringWeight: number;
  private readonly smoothRingWeight: number;
  /** The slope of the smoothed and corrected grey value, over that of the gradient. */
  private readonly smoothSlope: number;

  constructor(slab: Slab, edges: Edges) {
    const { blur } = edges;
    this.slab = slab;
    this.edges = edges;
    this.profile = new Profile(slab, edges);
    const ringVariance = this.profile.ringRadius ** 2 / 2;
    // Curvature lowers a sample by its variance along the surface, over its blur across it.
    const smoothLoss = (blur ** 2 + SURFACE_SMOOTHING) / Math.sqrt(blur ** 2 + VALUE_SMOOTHING);
    const weight = smoothLoss / ((blur ** 2 + ringVariance) / blur - smoothLoss);
    const gradientBlur = Math.sqrt(blur ** 2 + GRADIENT_SMOOTHING);
    const slope = (1 + weight) / Math.sqrt(blur ** 2 + VALUE_SMOOTHING) - weight / blur;
    this.edgeWidth = Math.sqrt(TURN) * gradientBlur;
    this.ringWeight = blur ** 3 / Math.sqrt(blur ** 2 + MEAN_SMOOTHING) / ringVariance;
    const noiseShare = Math.min(1, edges.noise / (edges.material - edges.air));
    this.slightSquare = SLIGHT_SHARE ** 2 + (SLIGHT_DEVIATIONS * noiseShare) ** 2;
    this.smoothRingWeight = weight;
    this.smoothSlope = blur < LEAST_SMOOTHED_BLUR ? 0 : slope * gradientBlur;
  }

  /** How much of the ring's drop below the grey value `centre` is due to curvature. */
  private dropFrom(centre: number, contrast: number): number {
    const { values } = this.profile;
    const inverse = 1 / contrast;
    let sum = 0;
    for (let at = 0; at < 4; at += 2) {
      const drop = (centre - (values[at] + values[at + 1]) / 2) * inverse;
      const tilt = ((values[at] - values[at + 1]) / 2) * inverse;
      const scale = drop * drop + this.slightSquare;
      const even = scale - LIMITER * tilt * tilt;
      if (!(even > 0)) continue;
      sum += (drop * even) / (scale * (1 - SATURATION * Math.min(drop * drop, DEEPEST_DROP ** 2)));
    }
    return (sum * contrast) / 2;
  }

  /** Moves `point` onto the edge. Returns false if there is no edge here. */
  place(): boolean {
    const { point, normal, edges, profile } = this;
    const { values, plateaus } = profile;
    let slope = Math.sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
    if (!(slope > 0)) return false;
    const inverse = -1 / slope;
    for (let axis = 0; axis < 3; axis++) normal[axis] *= inverse;
    const longest = LONGEST_MOVE * edges.blur;
    const smoothed = normal[SMOOTHED];
    let moved = 0;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      this.steepness[0] = slope * this.edgeWidth;
      profile.measure(point, normal, this.steepness, round === 0);
      const contrast = plateaus[1] - plateaus[0];
      let grey: number;
      if (round === 0 && !profile.thin && this.smoothSlope > 0 && !Number.isNaN(smoothed)) {
        grey = smoothed + this.smoothRingWeight * this.dropFrom(smoothed, contrast);
        slope *= this.smoothSlope;
      } else {
        profile.lookCloser(point, normal);
        const centre = values[CENTRE];
        grey =
          (values[INNER] + centre + values[OUTER]) / 3 +
          this.ringWeight * this.dropFrom(centre, contrast);
        slope = values[INNER] - values[OUTER];
      }
      if (!(slope > 0 && contrast > 0)) return round > 0;
      // The slope in the middle of the edge bounds the step from its shallow foot.
      const wanted =
        (grey - plateaus[0] - contrast / 2) / Math.max(slope, contrast / 2 / this.edgeWidth);
      const step = Math.max(-longest, Math.min(longest, moved + wanted)) - moved;
      moved += step;
      for (let axis = 0; axis < 3; axis++) point[axis] += step * normal[axis];
      if (Math.abs(step) < SETTLED * edges.blur) break;
    }
    // An edge beyond the border was never seen.
    return this.slab.contains(point[0], point[1], point[2], BORDER_SLACK);
  }
}
