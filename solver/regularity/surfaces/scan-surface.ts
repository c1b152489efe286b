/**
 * The surface that a scan shows, whatever its segmentation: near a face's points that face's
 * primitive, and among unassigned points their local plane.
 */
import { UNASSIGNED, type Labels } from '../../../shared/cloud.ts';
import { distance, vectorAt, type Vector } from '../../../shared/vector.ts';
import type { Surface } from '../../geometry/surface.ts';
import { makePlane } from '../../geometry/surfaces/plane.ts';
import { PointTree } from '../../math/point-tree.ts';
import { pick, randomIndices } from '../../math/sampling.ts';
import type { ScanQuality } from '../../scan/points/form-error.ts';
import { localPlane } from '../../scan/points/normals.ts';
import { usualReach } from '../../scan/points/scale.ts';
import type { ScanFace } from '../../topology/face.ts';

export const NEIGHBOURHOOD = 12;
/** A point that misses by more than this many standard deviations has left the surface. */
export const OFF_SURFACE = 2.5;
/** More points than this show no further symmetry, and only cost time. */
const MOST_POINTS = 300_000;
/** Points this many times sparser than usual are outliers, not a surface. */
export const SPARSE = 1.8;
/** A neighbourhood's roughness counts as at most this share of its radius, beyond which it is no surface. */
const ROUGHEST = 0.2;
/** A face with fewer points than this may fit them, and still depart from the surface between them. */
const RELIABLE_POINTS = 80;
/** Such a face may miss that surface by up to this many times the noise. */
const MOST_DEPARTURE = 12;

export class ScanSurface {
  readonly positions: Float64Array;
  labels: Labels;
  /** How many points the whole scan has. */
  readonly points: number;
  /** The usual distance to a point's twelfth neighbour. */
  readonly reach: number;
  /** What `miss` measured against last, and the scatter of the points about it. */
  surface: Surface | undefined;
  scatter = 0;
  readonly indices = new Int32Array(NEIGHBOURHOOD);
  readonly squares = new Float64Array(NEIGHBOURHOOD);
  readonly byLabel: (ScanFace | undefined)[] = [];
  private readonly tree: PointTree;
  private readonly sources: Int32Array | undefined;
  private readonly noise: number;

  constructor(
    positions: Float64Array,
    labels: Labels,
    faces: ScanFace[],
    { noise, tolerance = 0 }: ScanQuality,
  ) {
    this.points = labels.length;
    this.sources =
      labels.length > MOST_POINTS ? randomIndices(labels.length, MOST_POINTS) : undefined;
    this.positions = this.sources ? pick(positions, this.sources) : positions;
    this.labels = labels;
    this.relabel(labels, faces);
    this.tree = new PointTree(this.positions);
    this.noise = Math.max(noise, tolerance / OFF_SURFACE);
    this.reach = usualReach(this.tree, NEIGHBOURHOOD);
  }

  /** Takes another segmentation of the same points. */
  relabel(labels: Labels, faces: ScanFace[]): void {
    this.labels = this.sources?.map((source) => labels[source]) ?? labels;
    this.byLabel.length = 0;
    for (const face of faces) this.byLabel[face.label] = face;
  }

  faceAt(index: number): ScanFace | undefined {
    const label = this.labels[index];
    return label === UNASSIGNED ? undefined : this.byLabel[label];
  }

  /** The index of the nearest point, or -1 if none is within the usual reach. */
  nearest([x, y, z]: Vector): number {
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
    const apart = distance(vectorAt(this.positions, nearest), [x, y, z]);
    let least = this.consider(this.faceAt(nearest), x, y, z, Infinity);
    if (apart > reach) return apart;
    if (least < 2 * this.scatter) return least;

    const found = tree.nearestFew(x, y, z, indices, squares, SPARSE * reach);
    let loose = 0;
    let unassigned = 0;
    let last: ScanFace | undefined;
    for (let slot = 0; slot < found; slot++) {
      const face = this.faceAt(indices[slot]);
      if (!face) unassigned++;
      if (!face || face.points < RELIABLE_POINTS) loose++;
      if (face && face !== last) least = this.consider((last = face), x, y, z, least);
    }
    if (least < 2 * this.scatter || found < NEIGHBOURHOOD || loose < NEIGHBOURHOOD / 4) {
      return Math.min(least, far);
    }
    const { surface, scatter: roughness } = this.localPlane();
    const scatter =
      unassigned < NEIGHBOURHOOD / 4 ? Math.min(roughness, MOST_DEPARTURE * this.noise) : roughness;
    const gap = Math.abs(surface.distance(x, y, z));
    if (gap / scatter > least / this.scatter) return Math.min(least, far);
    [this.surface, this.scatter] = [surface, scatter];
    return gap;
  }

  private consider(
    face: ScanFace | undefined,
    x: number,
    y: number,
    z: number,
    least: number,
  ): number {
    const gap = face ? Math.abs(face.surface.distance(x, y, z)) : Infinity;
    if (!face || gap >= least) return least;
    this.surface = face.surface;
    this.scatter = Math.max(face.scatter, this.noise);
    return gap;
  }

  /** The plane through the points in `indices`, and their scatter about it. */
  localPlane(): { surface: Surface; scatter: number } {
    const { centroid, normal, squares } = localPlane(this.positions, this.indices);
    const roughness = Math.sqrt(squares / (NEIGHBOURHOOD - 3));
    return {
      surface: makePlane(centroid, normal),
      scatter: Math.max(this.noise, Math.min(roughness, ROUGHEST * this.reach)),
    };
  }
}
