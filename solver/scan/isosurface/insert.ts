/**
 * The material's grey value at a point of the surface where something denser than the main material
 * lies near. An exposed insert makes one edge, from air to its own grey value. One under a skin of
 * the main material makes two, and the surface is the first.
 */
import type { Edges } from './edges.ts';
import type { Slab } from './slab.ts';

/** The grey values are sampled inwards from the point, at steps of half the blur. */
const STEPS_A_BLUR = 2;
const SAMPLES = 17;
/** The grey values have reached their top where their slope falls to this share of its steepest. */
const LEVEL_SLOPE = 0.1;
/**
 * A skin is under `steepness` times as steep as the main material, and its grey values are still short
 * of the `share` of their top at `depth` times the blur, where those of a single edge have passed it.
 */
const SKIN = { steepness: 1.35, share: 0.9, depth: 2.5 };
/** A top's roundness is its drop within one blur on both sides together, as a share of its height: at most this. */
const ROUNDEST = 0.6;

export class InsertProbe {
  private readonly points = new Float64Array(3 * SAMPLES);
  private readonly values = new Float64Array(SAMPLES);
  private readonly slab: Slab;
  private readonly edges: Edges;

  constructor(slab: Slab, edges: Edges) {
    this.slab = slab;
    this.edges = edges;
  }

  /** The index of the sample at which the grey values stop rising. */
  private findTop(): number {
    const { values } = this;
    let steepest = 0;
    let top = 0;
    for (; top < SAMPLES - 2 - STEPS_A_BLUR; top++) {
      const slope = values[top + 1] - values[top];
      steepest = Math.max(steepest, slope);
      if (top >= STEPS_A_BLUR && slope < LEVEL_SLOPE * steepest) break;
    }
    return values[top + 1] > values[top] ? top + 1 : top;
  }

  /**
   * The point must be at the threshold. `air` is the grey value outside it, and `steepness` the
   * contrast that its slope suggests at the blur within a slice.
   */
  materialAt(point: Float64Array, normal: Float64Array, air: number, steepness: number): number {
    const { points, values, edges } = this;
    const stretch = Math.sqrt(1 + normal[2] ** 2 * (edges.stretch ** 2 - 1));
    const step = (stretch * edges.blur) / STEPS_A_BLUR;
    for (let index = 0; index < SAMPLES; index++) {
      for (let axis = 0; axis < 3; axis++)
        points[3 * index + axis] = point[axis] - index * step * normal[axis];
    }
    this.slab.sample(points, 0, SAMPLES, values);
    const top = this.findTop();
    const height = values[top] - air;
    const skinDepth = SKIN.depth * STEPS_A_BLUR;
    const isGentle = stretch * steepness < SKIN.steepness * (edges.material - edges.air);
    if (isGentle && top > skinDepth && values[skinDepth] < air + SKIN.share * height)
      return edges.material;
    // A thin layer falls short of its own grey value by about the square of its top's roundness.
    const bend = 2 * values[top] - values[top - STEPS_A_BLUR] - values[top + STEPS_A_BLUR];
    return air + height * (1 + Math.max(0, Math.min(ROUNDEST, bend / height)) ** 2);
  }
}

/** How far from its point a probe reads, in voxels. */
export const probeReachOf = ({ blur, stretch }: Edges): number =>
  ((SAMPLES - 1) / STEPS_A_BLUR) * blur * Math.max(1, stretch);
