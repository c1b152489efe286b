/**
 * The one interface behind every primitive. A kind of surface is a file in `surfaces/` that fills
 * it, and a line in the table there. Lines and circles are the surfaces of a 2D scan.
 */
import type { Dimension } from '../../shared/cloud.ts';
import {
  primitiveTypes,
  type LocusKind,
  type PrimitiveGeometry,
  type PrimitiveType,
} from '../../shared/geometry.ts';
import { IDENTITY, moveDirection, movePoint, type Isometry } from '../../shared/isometry.ts';
import type { StartValues } from '../../shared/model.ts';
import { addScaled, scale, type Vector } from '../../shared/vector.ts';
import { scatterAt } from '../math/scatter.ts';
import { sumOf } from '../math/statistics.ts';
import { Shape, type Axis, type Unknown } from './shape.ts';

/** Anything that points can be measured against, whether or not it can be fitted. */
export interface DistanceField {
  /** The signed distance: positive outside a round surface, along a plane's normal, and left of a line. */
  distance(x: number, y: number, z: number): number;
  project(point: Vector): Projection;
}

export interface Projection {
  /** The nearest point of the surface, and the unit normal there, towards positive distances. */
  point: Vector;
  normal: Vector;
  distance: number;
}

/** Some of a cloud's points, with their centroid and their principal directions, the flattest first. */
export interface Sample {
  positions: Float64Array;
  /** The cloud's normals, if known. They may point to either side. */
  normals?: ArrayLike<number>;
  points: ArrayLike<number>;
  centroid: Vector;
  directions: Vector[];
  /** The rms distance of the points from their centroid. */
  spread: number;
}

/** The range of a parameter. One that is `periodic` comes round after a whole turn. */
export interface ParameterDomain {
  periodic?: boolean;
  /** The values at which the surface shrinks to a point. */
  poles?: number[];
}

/** The mean of a parameter's values. That of a periodic one is taken round the circle. */
export function meanParameter({ periodic }: ParameterDomain, values: number[]): number {
  return periodic
    ? Math.atan2(sumOf(values, Math.sin), sumOf(values, Math.cos))
    : sumOf(values, (value) => value) / values.length;
}

export interface SurfaceKind {
  type: PrimitiveType;
  unknowns: Unknown[];
  /** What it counts for when the simplest surface is sought, if not its number of unknowns. */
  complexity?: number;
  /** Makes a surface from its JSON. Fields that are missing get neutral values. */
  read(values: StartValues): Surface;
  /**
   * Start values for a fit, in closed form. `axes` are likely ones, and `simpler` are the surfaces of
   * other kinds that were fitted to the same points.
   */
  estimate(sample: Sample, axes: Axis[], simpler: Surface[]): Surface[];
  /** The sums of `gramOf` in one loop, where that is worth the code. */
  addSums?(surface: Surface, positions: Float64Array, origin: Vector, sums: Float64Array): void;
}

/** Derivatives are taken for this many points at a time, which fit in the processor's cache. */
export const BLOCK = 256;

export abstract class Surface extends Shape implements DistanceField {
  abstract readonly kind: SurfaceKind;
  /** The normal at the point that `measure` took last. */
  normalX = NaN;
  normalY = NaN;
  normalZ = NaN;

  /** The signed distance. It also sets the normal, so that loops over many points make no vectors. */
  abstract measure(x: number, y: number, z: number): number;

  /**
   * Writes the derivatives of `count` points' distances by unknown k to column k, and the distances to
   * column `freedom`. Column k starts at k × `BLOCK`.
   */
  abstract linearize(positions: Float64Array, count: number, columns: Float64Array): void;

  /** The step that `plus` takes from this surface to one that lies near it, to first order. */
  abstract stepTo(other: this, size: number): number[];

  /** The point at these parameters. A curve has only the first. */
  abstract evaluate(u: number, v: number): Vector;

  /** The parameters of the point of the surface that is nearest to this one. */
  abstract parametersOf(x: number, y: number, z: number): Vector;

  abstract get domain(): [ParameterDomain, ParameterDomain];

  abstract override geometry(): PrimitiveGeometry;

  /**
   * The derivatives of a distance that is linear in (1, x, y, z, x², …), then that distance itself, for
   * a surface that can be fitted from the moments of its points. They are measured from `origin`.
   */
  quadric?(origin: Vector): number[][] | undefined;

  get type(): PrimitiveType {
    return this.kind.type;
  }

  get dimension(): Dimension {
    return primitiveTypes[this.type].dimension;
  }

  get locus(): LocusKind {
    return primitiveTypes[this.type].locus;
  }

  get unknowns(): Unknown[] {
    return this.kind.unknowns;
  }

  moved(isometry: Isometry): this {
    if (isometry === IDENTITY) return this;
    return this.with({
      point: movePoint(isometry, this.point),
      direction: moveDirection(isometry, this.direction),
    });
  }

  distance(x: number, y: number, z: number): number {
    return this.measure(x, y, z);
  }

  /** `measure` and `distance`, for the point with this index. */
  measureAt(positions: Float64Array, index: number): number {
    return this.measure(positions[3 * index], positions[3 * index + 1], positions[3 * index + 2]);
  }

  distanceAt(positions: Float64Array, index: number): number {
    return this.distance(positions[3 * index], positions[3 * index + 1], positions[3 * index + 2]);
  }

  project([x, y, z = 0]: Vector): Projection {
    const distance = this.measure(x, y, z);
    const normal = [this.normalX, this.normalY, this.normalZ];
    return { point: addScaled([x, y, z], normal, -distance), normal, distance };
  }

  /** The cosine between the normals that the two surfaces measured last. */
  alignment(other: Surface): number {
    return (
      this.normalX * other.normalX + this.normalY * other.normalY + this.normalZ * other.normalZ
    );
  }
}

export function distanceTo(field: DistanceField, point: Vector): number {
  return field.distance(point[0], point[1], point.length > 2 ? point[2] : 0);
}

/** The distance field of a surface whose distance is known only by projecting onto it. */
export function fieldOfProjection(project: DistanceField['project']): DistanceField {
  return { project, distance: (x, y, z) => project([x, y, z]).distance };
}

/** The same surface, with distances that are positive on its other side. */
export function turnedOver(field: DistanceField): DistanceField {
  return {
    distance: (x, y, z) => -field.distance(x, y, z),
    project(target) {
      const { point, normal, distance } = field.project(target);
      return { point, normal: scale(normal, -1), distance: -distance };
    },
  };
}

/** The largest absolute distance. */
export function worstDistance(field: DistanceField, points: Vector[]): number {
  return points.reduce((worst, point) => Math.max(worst, Math.abs(distanceTo(field, point))), 0);
}

/** The mean squared distance of the points with these indices; infinite if there are none. */
export function varianceAbout(
  surface: Surface,
  positions: Float64Array,
  points: ArrayLike<number>,
): number {
  let sum = 0;
  for (let index = 0; index < points.length; index++)
    sum += surface.distanceAt(positions, points[index]) ** 2;
  return sum >= 0 && points.length > 0 ? sum / points.length : Infinity;
}

/** The sample of the points with these indices, or of all. */
export function sampleOf(
  { positions, normals }: Pick<Sample, 'positions' | 'normals'>,
  points: ArrayLike<number> = [...Array(positions.length / 3).keys()],
): Sample {
  const { centroid, scatter } = scatterAt(positions, points);
  const spread = Math.sqrt(scatter.trace / points.length);
  return { positions, normals, points, centroid, directions: scatter.directions(), spread };
}
