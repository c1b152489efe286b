/**
 * The surface that a scan shows, whatever its segmentation: near a face's points that face's
 * primitive, and among unassigned points their local plane.
 */
import { UNASSIGNED, type Labels } from '../../../shared/cloud.ts';
import { seededRandom } from '../../../shared/random.ts';
import { leastScatter } from '../../scan/points/normals.ts';
import { PointTree } from '../../math/point-tree.ts';
import type { ScanQuality } from '../../scan/points/form-error.ts';
import type { Patch } from '../search/congruent-faces.ts';
import { gapTo, surfaceOf, type Surface } from './surface.ts';

export const NEIGHBOURHOOD = 12;
/** In standard deviations: a point that misses by more has left the surface. */
export const OFF_SURFACE = 2.5;
/** More points than this show no further symmetry, and only cost time. */
const MOST_POINTS = 300_000;
/** Points this many times sparser than usual are strays, not a surface. */
export const SPARSE = 1.8;
/** As a share of its reach: the roughest neighbourhood that is still a surface. */
const ROUGHEST = 0.2;
/** A face with fewer points may fit them, and still stray from the surface between them. */
const RELIABLE_POINTS = 80;
/** By up to this many times the noise. */
const STRAYING = 12;

export class ScanSurface {
  readonly positions: Float64Array;
  labels: Labels;
  /** How many the whole scan has. */
  readonly points: number;
  /** The usual distance to a point's twelfth neighbour. */
  readonly reach: number;
  /** What `miss` measured against last, and the scatter of the points about it. */
  surface: Surface | undefined;
  scatter = 0;
  readonly indices = new Int32Array(NEIGHBOURHOOD);
  readonly squares = new Float64Array(NEIGHBOURHOOD);
  readonly byLabel: (Patch | undefined)[] = [];
  private readonly tree: PointTree;
  private readonly sources: Int32Array | undefined;
  private readonly noise: number;
  private readonly moments = new Float64Array(6);
  private readonly normal = new Float64Array(3);

  constructor(
    positions: Float64Array,
    labels: Labels,
    patches: Patch[],
    { noise, tolerance = 0 }: ScanQuality,
  ) {
    const count = Math.min(labels.length, MOST_POINTS);
    const random = seededRandom(count);
    this.points = labels.length;
    this.positions = positions;
    this.labels = labels;
    if (count < labels.length) {
      const stride = labels.length / count;
      const sources = new Int32Array(count).map((_, index) => (index + random.uniform()) * stride);
      this.positions = new Float64Array(3 * count).map(
        (_, at) => positions[3 * sources[Math.floor(at / 3)] + (at % 3)],
      );
      this.sources = sources;
    }
    this.relabel(labels, patches);
    this.tree = new PointTree(this.positions);
    this.noise = Math.max(noise, tolerance / OFF_SURFACE);
    const reaches = Float64Array.from({ length: 63 }, () => this.gather(random.below(count)));
    this.reach = reaches.sort()[31];
  }

  /** Takes another segmentation of the same points. */
  relabel(labels: Labels, patches: Patch[]): void {
    this.labels = this.sources?.map((source) => labels[source]) ?? labels;
    this.byLabel.length = 0;
    for (const patch of patches) this.byLabel[patch.label] = patch;
  }

  patchAt(index: number): Patch | undefined {
    const label = this.labels[index];
    return label === UNASSIGNED ? undefined : this.byLabel[label];
  }

  /** The index of the nearest point, or -1 if none is within the usual reach. */
  nearest(x: number, y: number, z: number): number {
    return this.tree.nearest(x, y, z, this.reach);
  }

  /** Fills `indices` with a point and its neighbours, and returns the distance to the farthest. */
  gather(index: number): number {
    const { positions, indices, squares } = this;
    const at = 3 * index;
    const found = this.tree.nearestFew(
      positions[at],
      positions[at + 1],
      positions[at + 2],
      indices,
      squares,
    );
    return Math.sqrt(squares[found - 1]);
  }

  /** How far a point is from the surface: at most `far`. It lies on it only within `reach` of a point. */
  miss(x: number, y: number, z: number, far: number, reach = this.reach): number {
    const { tree, indices, squares } = this;
    this.surface = undefined;
    this.scatter = this.noise;
    const nearest = tree.nearest(x, y, z, Math.max(far, reach));
    if (nearest < 0) return far;
    const at = 3 * nearest;
    const { positions } = this;
    const apart = Math.sqrt(
      (positions[at] - x) ** 2 + (positions[at + 1] - y) ** 2 + (positions[at + 2] - z) ** 2,
    );
    let least = this.consider(this.patchAt(nearest), x, y, z, Infinity);
    if (apart > reach) return apart;
    if (least < 2 * this.scatter) return least;

    const found = tree.nearestFew(x, y, z, indices, squares, SPARSE * reach);
    let loose = 0;
    let unassigned = 0;
    let last: Patch | undefined;
    for (let slot = 0; slot < found; slot++) {
      const patch = this.patchAt(indices[slot]);
      if (!patch) unassigned++;
      if (!patch || patch.points < RELIABLE_POINTS) loose++;
      if (patch && patch !== last) least = this.consider((last = patch), x, y, z, least);
    }
    if (least < 2 * this.scatter || found < NEIGHBOURHOOD || loose < NEIGHBOURHOOD / 4) {
      return Math.min(least, far);
    }
    const { surface, scatter: roughness } = this.localPlane();
    const scatter =
      unassigned < NEIGHBOURHOOD / 4 ? Math.min(roughness, STRAYING * this.noise) : roughness;
    const gap = Math.abs(gapTo(surface, x, y, z));
    if (gap / scatter > least / this.scatter) return Math.min(least, far);
    [this.surface, this.scatter] = [surface, scatter];
    return gap;
  }

  private consider(
    patch: Patch | undefined,
    x: number,
    y: number,
    z: number,
    least: number,
  ): number {
    const gap = patch ? Math.abs(gapTo(patch.surface, x, y, z)) : Infinity;
    if (!patch || gap >= least) return least;
    this.surface = patch.surface;
    this.scatter = Math.max(patch.scatter, this.noise);
    return gap;
  }

  /** Through the points in `indices`. */
  localPlane(): { surface: Surface; scatter: number } {
    const { positions, indices, moments, normal } = this;
    const point = [0, 0, 0];
    for (const index of indices) {
      for (let axis = 0; axis < 3; axis++)
        point[axis] += positions[3 * index + axis] / NEIGHBOURHOOD;
    }
    moments.fill(0);
    for (const index of indices) {
      for (let i = 0, at = 0; i < 3; i++) {
        const offset = positions[3 * index + i] - point[i];
        for (let j = i; j < 3; j++) moments[at++] += offset * (positions[3 * index + j] - point[j]);
      }
    }
    const roughness = Math.sqrt(leastScatter(moments, normal) / (NEIGHBOURHOOD - 3));
    return {
      surface: surfaceOf({ type: 'plane', point, normal: [...normal] }),
      scatter: Math.max(this.noise, Math.min(roughness, ROUGHEST * this.reach)),
    };
  }
}
