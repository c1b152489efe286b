/** The point of the surface on a link: the line between two neighbouring voxels on either side of the threshold. */
import type { Edges } from './edges.ts';
import { FRACTION, measureLink } from './gradient.ts';
import { Placement } from './placement.ts';
import type { Slab } from './slab.ts';
import { SpeckTest } from './specks.ts';

/** A link runs from voxel (i, j, k) to the next along `axis`. */
export class LinkPoint {
  /** The last point and its outward normal, in voxel indices. */
  readonly point: Float64Array;
  readonly normal: Float64Array;
  private readonly slab: Slab;
  private readonly placement: Placement;
  private readonly specks: SpeckTest;
  private readonly threshold: number;
  private readonly clearance: number;

  /** A point starts at least `clearance` voxels from the link's ends. */
  constructor(slab: Slab, edges: Edges, clearance = 0) {
    this.slab = slab;
    this.placement = new Placement(slab, edges);
    this.point = this.placement.point;
    this.normal = this.placement.normal;
    this.specks = new SpeckTest(slab, edges.threshold);
    this.threshold = edges.threshold;
    this.clearance = clearance;
  }

  /** Puts `point` where the grey value crosses the threshold, and makes `normal` its gradient. */
  cross(i: number, j: number, k: number, axis: number): void {
    const { slab, point, normal, clearance } = this;
    const here = slab.voxels[slab.placeOf(i, j, k)];
    const next = slab.voxels[slab.placeOf(i + +(axis === 0), j + +(axis === 1), k + +(axis === 2))];
    const share = (this.threshold - here) / (next - here);
    const fraction = share < clearance ? clearance : share > 1 - clearance ? 1 - clearance : share;
    point[0] = i;
    point[1] = j;
    point[2] = k;
    point[axis] += fraction;
    normal[FRACTION] = fraction;
    measureLink(slab, i, j, k, axis, normal);
  }

  /** Puts `point` on the true edge. Returns false beside padding, on a speck, or if there is no edge. */
  place(i: number, j: number, k: number, axis: number): boolean {
    const { placement, specks } = this;
    if (this.slab.padding?.isNear(i, j, k)) return false;
    this.cross(i, j, k, axis);
    if (!placement.place()) return false;
    if (!placement.profile.thin) return true;
    return !(
      specks.isSpeck(i, j, k) ||
      specks.isSpeck(i + +(axis === 0), j + +(axis === 1), k + +(axis === 2))
    );
  }
}
