/** The grey values around a point of the surface, and the plateaus that they show on either side. */
import { PLATEAU_DISTANCE, type Edges } from './edges.ts';
import { InsertProbe } from './insert.ts';
import type { Slab } from './slab.ts';

/** The indices of the samples, in the order in which they are taken. The first four ring the point. */
const RING = 4;
const AIR_NEAR = 4;
const MATERIAL_NEAR = 6;
const DEEP = 8;
const DEEPER = 9;
/** The remaining samples are taken only by `lookCloser`. */
const AIR_WITHIN = 10;
const MATERIAL_WITHIN = 12;
export const OUTER = 14;
export const CENTRE = 15;
export const INNER = 16;
const SAMPLES = 17;

/** These four distances place the samples, as multiples of the blur. */
const PLATEAU_LENGTH = 1;
const RING_RADIUS = 2.9;
const THINNEST_WALL_MIDDLE = 0.7;
const DEEP_BEYOND_PLATEAU = 4;
/** Samples keep at least this many voxels from an edge, however little blur it has. */
const LEAST_DISTANCE = 2;
/** A plateau has ended if it falls by this share of the contrast and this many noise deviations. */
const FALL_SHARE = 0.05;
const FALL_DEVIATIONS = 2;
/** A wall that falls short of its plateau by s has its faces at (1 − s^2.5) / 2, to within 1%. */
const THIN_WALL_POWER = 2.5;
const GREATEST_SHORTFALL = 0.6;
/**
 * Hardening brightens the material towards its face, so its slope is carried on towards the edge.
 * Only this share of it: a detector's blur, which acts on intensities, takes back the rest.
 */
const SLOPE_SHARE = 0.33;
/** Beam hardening changes the grey value with depth by at most this share of the contrast. */
const GREATEST_CUPPING = 0.25;

/** Each sample's distance from the point along the outward normal, in voxels. */
function distancesFor(blur: number): Float64Array {
  const near = Math.max(LEAST_DISTANCE, PLATEAU_DISTANCE * blur);
  const far = near + PLATEAU_LENGTH * blur;
  const deep = near + DEEP_BEYOND_PLATEAU * blur;
  const middle = THINNEST_WALL_MIDDLE * blur;
  const distances = new Float64Array(SAMPLES);
  distances.set([near, far, -near, -far, -deep, -deep - near], AIR_NEAR);
  distances.set([middle, near / 2, -middle, -near / 2, 0.5, 0, -0.5], AIR_WITHIN);
  return distances;
}

/** How far from its point a profile reads, in voxels. */
export const reachOf = ({ blur }: Edges): number => -distancesFor(blur)[DEEPER];

export class Profile {
  readonly values = new Float64Array(SAMPLES);
  /** The plateaus of the air and of the material. */
  readonly plateaus = new Float64Array(2);
  /** Whether the material or the air ends within a few voxels, or may do so, as an insert may. */
  thin = false;
  /** The material's grey value, if a denser material lies near the point; else NaN. */
  private insert = NaN;
  readonly ringRadius: number;
  private readonly points = new Float64Array(3 * SAMPLES);
  private readonly distances: Float64Array;
  private readonly slab: Slab;
  private readonly edges: Edges;
  private readonly probe: InsertProbe;
  /** A grey value above this is not the main material's. */
  private readonly dense: number;
  private readonly fall: number;
  private readonly lever: number;
  private close = false;

  constructor(slab: Slab, edges: Edges) {
    this.slab = slab;
    this.edges = edges;
    this.distances = distancesFor(edges.blur);
    this.ringRadius = Math.max(LEAST_DISTANCE, RING_RADIUS * edges.blur);
    this.fall = Math.hypot(
      FALL_SHARE * (edges.material - edges.air),
      FALL_DEVIATIONS * edges.noise,
    );
    this.probe = new InsertProbe(slab, edges);
    this.dense = edges.material + GREATEST_CUPPING * (edges.material - edges.air) + this.fall;
    const plateau = (this.distances[MATERIAL_NEAR] + this.distances[MATERIAL_NEAR + 1]) / 2;
    this.lever = (SLOPE_SHARE * plateau) / (this.distances[DEEP] - plateau);
  }

  private sampleAlong(point: Float64Array, normal: Float64Array, first: number, end: number): void {
    const { points, distances } = this;
    const x = point[0],
      y = point[1],
      z = point[2];
    const u = normal[0],
      v = normal[1],
      w = normal[2];
    for (let index = first; index < end; index++) {
      const distance = distances[index];
      points[3 * index] = x + distance * u;
      points[3 * index + 1] = y + distance * v;
      points[3 * index + 2] = z + distance * w;
    }
    this.slab.sample(points, first, end, this.values);
  }

  private sampleRing(point: Float64Array, normal: Float64Array): void {
    const { points, ringRadius, slab } = this;
    const level = Math.sqrt(normal[0] * normal[0] + normal[1] * normal[1]);
    const sideX = level > 1e-6 ? (-ringRadius * normal[1]) / level : ringRadius;
    const sideY = level > 1e-6 ? (ringRadius * normal[0]) / level : 0;
    for (let pair = 0; pair < 2; pair++) {
      const x = pair === 0 ? sideX : -normal[2] * sideY;
      const y = pair === 0 ? sideY : normal[2] * sideX;
      const z = pair === 0 ? 0 : ringRadius * level;
      // Where the border is in the way, the pair closes up on the point, and so shows no curvature.
      const fits =
        Math.abs(x) <= Math.min(point[0], slab.width - 1 - point[0]) &&
        Math.abs(y) <= Math.min(point[1], slab.height - 1 - point[1]) &&
        z <= Math.min(point[2], slab.depth - 1 - point[2]);
      for (let side = 0, at = 6 * pair; side < 2; side++, at += 3) {
        const reach = fits ? 2 * side - 1 : 0;
        points[at] = point[0] + reach * x;
        points[at + 1] = point[1] + reach * y;
        points[at + 2] = point[2] + reach * z;
      }
    }
    slab.sample(points, 0, RING, this.values);
  }

  /** Whether the material goes on so far that its other face cannot have dimmed the deep sample. */
  private goesDeeper(point: Float64Array, normal: Float64Array): boolean {
    const { voxels, places, firstPlace } = this.slab;
    let place = 0;
    for (let axis = 0; axis < 3; axis++) {
      place +=
        places[(firstPlace[axis] + point[axis] + this.distances[DEEPER] * normal[axis] + 0.5) | 0];
    }
    return voxels[place] > this.edges.threshold;
  }

  /** Also takes the samples that lie on the edge itself. */
  lookCloser(point: Float64Array, normal: Float64Array): void {
    if (!this.close) this.sampleAlong(point, normal, AIR_WITHIN, SAMPLES);
    this.close = true;
  }

  /** The plateau to use where air (`side` 1) or material (-1) is too thin to reach its own. */
  private thinPlateau(side: number, usual: number): number {
    const { values, edges } = this;
    const within = side > 0 ? AIR_WITHIN : MATERIAL_WITHIN;
    const near = values[side > 0 ? AIR_NEAR : MATERIAL_NEAR];
    const peak = Math.min(side * near, side * values[within], side * values[within + 1]);
    const contrast = edges.material - edges.air;
    const shortfall = (peak - side * usual) / contrast;
    if (!(shortfall > 0)) return side * peak;
    return usual + side * contrast * Math.min(shortfall, GREATEST_SHORTFALL) ** THIN_WALL_POWER;
  }

  /**
   * Samples around a point and sets `plateaus`. `steepness[0]` is the contrast that the slope suggests.
   * An insert is looked for only at the `first` place, where the point is still at the threshold.
   */
  measure(
    point: Float64Array,
    normal: Float64Array,
    steepness: Float64Array,
    first: boolean,
  ): void {
    const { values, plateaus, fall } = this;
    const { air, material, threshold } = this.edges;
    this.thin = this.close = false;
    if (first) this.insert = NaN;
    this.sampleRing(point, normal);
    this.sampleAlong(point, normal, AIR_NEAR, DEEPER);
    for (let phase = 0; phase < 2; phase++) {
      const side = 1 - 2 * phase;
      const usual = phase === 0 ? air : material;
      const near = values[AIR_NEAR + 2 * phase];
      const far = values[AIR_NEAR + 2 * phase + 1];
      if (phase === 1 && first && Math.max(near, far) > this.dense) {
        this.insert = this.probe.materialAt(point, normal, plateaus[0], steepness[0]);
      }
      if (phase === 1 && !Number.isNaN(this.insert)) {
        this.thin = true;
        plateaus[phase] = this.insert;
      } else if (side * (far - near) > fall || side * (2 * near - usual - threshold) > 0) {
        this.thin = true;
        this.lookCloser(point, normal);
        plateaus[phase] = this.thinPlateau(side, usual);
      } else if (side * (near - far) > fall) {
        // The edge is wider than usual, or something lies behind it.
        plateaus[phase] = near;
      } else {
        const plateau = (near + far) / 2;
        const cupping = plateau - values[DEEP];
        const thick = phase === 1 && this.goesDeeper(point, normal);
        const hardened = thick && Math.abs(cupping) < GREATEST_CUPPING * (material - air);
        plateaus[phase] = hardened ? plateau + this.lever * cupping : plateau;
      }
    }
  }
}
