/**
 * Moves a point from the global threshold to the true edge, along its normal, in voxel indices.
 *
 * The edge is where the grey value is midway between the plateaus on either side of it, which beam
 * hardening shifts from place to place. A wall or gap too thin to reach its plateau takes the
 * part's usual one. A blur σ also pulls a curved edge towards its centre, by σ² × its mean
 * curvature; adding σ²/2 × the grey value's Laplacian along the surface to the level undoes that.
 */
import type { Slab } from './slab.ts';
import { SPECK_REACH } from './specks.ts';
import { PLATEAU_DISTANCE, type Edges } from './survey.ts';

/** In blurs: between a plateau's two samples, to the samples of the Laplacian, and the longest move. */
const PLATEAU_LENGTH = 1;
const RING_RADIUS = 2.8;
const LONGEST_MOVE = 2;
/** In voxels: the same samples keep this far off an edge that has hardly any blur. */
const LEAST_DISTANCE = 2;
/** A plateau has ended if it falls by this share of the contrast and this many noise deviations. */
const FALL_SHARE = 0.05;
const FALL_DEVIATIONS = 2;
/** In blurs. After a shorter move, the samples were taken in the right places. */
const SETTLED = 0.45;
const MOST_ROUNDS = 4;

const plateauDistance = (blur: number): number => Math.max(LEAST_DISTANCE, PLATEAU_DISTANCE * blur);

/** How many slices on either side of a point its placement reads. */
export function marginFor({ blur }: Edges): number {
  const reach = plateauDistance(blur) + (PLATEAU_LENGTH + LONGEST_MOVE) * blur + 1;
  return Math.max(SPECK_REACH + 2, Math.ceil(reach));
}

export class Placement {
  /** Set before `place`, which moves the point and turns the gradient into the outward normal. */
  readonly point = new Float64Array(3);
  readonly normal = new Float64Array(3);
  /** After `place`: whether the material or the air ends within a few voxels. */
  thin = false;
  private readonly slab: Slab;
  private readonly edges: Edges;
  private readonly near: number;
  private readonly far: number;
  private readonly ring: number;
  private readonly fall: number;

  constructor(slab: Slab, edges: Edges) {
    this.slab = slab;
    this.edges = edges;
    this.near = plateauDistance(edges.blur);
    this.far = this.near + PLATEAU_LENGTH * edges.blur;
    this.ring = Math.max(LEAST_DISTANCE, RING_RADIUS * edges.blur);
    this.fall = Math.hypot(
      FALL_SHARE * (edges.material - edges.air),
      FALL_DEVIATIONS * edges.noise,
    );
  }

  private along(distance: number): number {
    const { point, normal } = this;
    return this.slab.at(
      point[0] + distance * normal[0],
      point[1] + distance * normal[1],
      point[2] + distance * normal[2],
    );
  }

  /** `side` is 1 for the air and -1 for the material. */
  private plateau(side: number, usual: number): number {
    const near = this.along(side * this.near);
    const far = this.along(side * this.far);
    const turnsBack = side * (far - near) > this.fall;
    const unreached = side * (2 * near - usual - this.edges.threshold) > 0;
    if (!turnsBack && !unreached) return side * (near - far) > this.fall ? near : (near + far) / 2;
    this.thin = true;
    const within = this.along((side * this.near) / 2);
    return side * Math.min(side * usual, side * near, side * within);
  }

  /** The second difference across the point along (x, y, z); none where the border is in the way. */
  private bend(x: number, y: number, z: number, centre: number): number {
    const { slab, point } = this;
    const px = point[0];
    const py = point[1];
    const pz = point[2];
    if (!slab.contains(px + x, py + y, pz + z) || !slab.contains(px - x, py - y, pz - z)) return 0;
    return slab.at(px + x, py + y, pz + z) + slab.at(px - x, py - y, pz - z) - 2 * centre;
  }

  private curvatureTerm(centre: number): number {
    const { normal, ring } = this;
    const level = Math.sqrt(normal[0] * normal[0] + normal[1] * normal[1]);
    const x = level > 1e-6 ? -normal[1] / level : 1;
    const y = level > 1e-6 ? normal[0] / level : 0;
    const laplacian =
      this.bend(ring * x, ring * y, 0, centre) +
      this.bend(-ring * normal[2] * y, ring * normal[2] * x, ring * level, centre);
    return (laplacian * this.edges.blur * this.edges.blur) / (2 * ring * ring);
  }

  /** False if there is no edge here. The point starts where the grey value is the threshold. */
  place(): boolean {
    const { point, normal, edges } = this;
    const length = Math.sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
    if (!(length > 0)) return false;
    for (let axis = 0; axis < 3; axis++) normal[axis] /= -length;
    const longest = LONGEST_MOVE * edges.blur;
    let centre = edges.threshold;
    let moved = 0;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      this.thin = false;
      const air = this.plateau(1, edges.air);
      const material = this.plateau(-1, edges.material);
      const inner = this.along(-0.5);
      const outer = this.along(0.5);
      if (!(inner > outer && material > air)) return round > 0;
      const level = (air + material) / 2 + this.curvatureTerm(centre);
      // The slope in the middle of the edge bounds the step from its shallow foot.
      const slope = Math.max(inner - outer, (0.25 * (material - air)) / edges.blur);
      const wanted = ((inner + outer + centre) / 3 - level) / slope;
      const step = Math.max(-longest, Math.min(longest, moved + wanted)) - moved;
      moved += step;
      for (let axis = 0; axis < 3; axis++) point[axis] += step * normal[axis];
      if (Math.abs(step) < SETTLED * edges.blur) break;
      centre = this.along(0);
    }
    return true;
  }
}
