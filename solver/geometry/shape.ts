/**
 * What a fit solves for: a surface, a spline or a symmetry. The solver holds them with three numbers a vector
 * (z is 0 in 2D) and in radians, and converts from and to their JSON at its edges.
 *
 * A shape is a point on a manifold: it has `freedom` unknowns, and `plus` takes a step in them. The
 * steps are measured in the shape's own frame (u, v, w), in which w is its direction.
 */
import type { SplineGeometry } from '../../shared/freeform.ts';
import { commonFieldsOf, type Geometry, type LocusKind } from '../../shared/geometry.ts';
import type { StartValues } from '../../shared/model.ts';
import {
  add,
  addScaled,
  basisAcross,
  DEGREE,
  dot,
  norm,
  normalize,
  reject,
  scale,
  subtract,
  to3D,
  UP,
  type Vector,
} from '../../shared/vector.ts';

export interface Unknown {
  name: string;
  /** Whether it is in radians, not in millimetres. */
  angular?: boolean;
}

export const SHIFT_U: Unknown = { name: 'shift along u' };
export const SHIFT_V: Unknown = { name: 'shift along v' };
export const SHIFT_W: Unknown = { name: 'shift along w' };
export const TILT_U: Unknown = { name: 'tilt towards u', angular: true };
export const TILT_V: Unknown = { name: 'tilt towards v', angular: true };
export const RADIUS: Unknown = { name: 'radius' };
export const MAJOR_RADIUS: Unknown = { name: 'major radius' };
export const ANGLE: Unknown = { name: 'angle', angular: true };

export interface Axis {
  point: Vector;
  direction: Vector;
}

export interface ShapeFields {
  /** A centre, a point of the plane or axis, or a translation's step. */
  point: Vector;
  /** A normal or an axis. */
  direction: Vector;
  /** A torus's minor radius. For a cone, how far `point` is from the surface: the apex may be far. */
  radius: number;
  majorRadius: number;
  /** A cone's half angle or a rotation's turn. */
  angle: number;
}

export abstract class Shape implements ShapeFields {
  readonly point: Vector;
  readonly direction: Vector;
  readonly radius: number = NaN;
  readonly majorRadius: number = NaN;
  readonly angle: number = NaN;
  abstract readonly type: Geometry['type'] | 'spline';
  abstract readonly locus: LocusKind;
  abstract readonly unknowns: Unknown[];

  constructor(fields: Partial<ShapeFields>, defaults?: ShapeFields) {
    this.point = fields.point ?? defaults?.point ?? [0, 0, 0];
    this.direction = fields.direction ?? defaults?.direction ?? UP;
    this.radius = fields.radius ?? defaults?.radius ?? 0;
    this.majorRadius = fields.majorRadius ?? defaults?.majorRadius ?? 0;
    this.angle = fields.angle ?? defaults?.angle ?? 0;
  }

  /** A copy in which these fields differ. */
  abstract with(fields: Partial<ShapeFields>): this;

  /** The shape as results and the window hold it. */
  abstract geometry(): Geometry | SplineGeometry;

  get freedom(): number {
    return this.unknowns.length;
  }

  has(unknown: Unknown): boolean {
    return this.unknowns.includes(unknown);
  }

  get isFlat(): boolean {
    return this.locus === 'flat';
  }

  get hasAxis(): boolean {
    return this.locus === 'axis';
  }

  /** Whether its point is a centre, and not just any point of a plane or axis. A torus has centre and axis. */
  get hasCentre(): boolean {
    return this.locus === 'centre' || (this.hasAxis && this.has(SHIFT_W));
  }

  /** Whether it has one radius all over, which a cone has not. */
  get hasRadius(): boolean {
    return this.has(RADIUS) && !this.has(ANGLE);
  }

  get isValid(): boolean {
    const { point, radius, majorRadius } = this;
    if (!Number.isFinite(point[0] + point[1] + point[2] + radius)) return false;
    return (!this.hasRadius || radius > 0) && (!this.has(MAJOR_RADIUS) || majorRadius > 0);
  }

  /**
   * The shape after a step of its unknowns, which are read from `at` on. An angle is given as the arc
   * that it sweeps at the distance `size`, so that all unknowns are lengths.
   */
  plus(step: ArrayLike<number>, at = 0, size = 1): this {
    const { point, direction, unknowns } = this;
    const amount = (unknown: Unknown): number => {
      const index = unknowns.indexOf(unknown);
      return index < 0 ? 0 : step[at + index] / (unknown.angular ? size : 1);
    };
    const [u, v] = basisAcross(direction);
    const across = (from: Vector, alongU: Unknown, alongV: Unknown): Vector =>
      addScaled(addScaled(from, u, amount(alongU)), v, amount(alongV));
    return this.with({
      point: addScaled(across(point, SHIFT_U, SHIFT_V), direction, amount(SHIFT_W)),
      direction: this.has(TILT_U) ? normalize(across(direction, TILT_U, TILT_V)) : direction,
      radius: this.radius + amount(RADIUS),
      majorRadius: this.majorRadius + amount(MAJOR_RADIUS),
      angle: this.angle + amount(ANGLE),
    });
  }

  /** The one point that it singles out, if there is one: a centre or an apex. */
  get vertex(): Vector | undefined {
    return this.hasCentre ? this.point : undefined;
  }

  /** The same shape, described in the way that its JSON is. */
  canonical(): this {
    return this;
  }

  /** The shape moved by `sense` times a vector, as for a new origin. A translation stays as it is. */
  shifted(origin: Vector, sense = 1): this {
    return this.locus === 'step'
      ? this
      : this.with({ point: addScaled(this.point, origin, sense) });
  }

  /** The same shape with the opposite direction. */
  reversed(): this {
    return this.with({ direction: scale(this.direction, -1), angle: -this.angle });
  }

  /** The vector to a point from the nearest point of the shape's plane, axis or centre. */
  offsetOf(point: Vector): Vector {
    const offset = subtract(to3D(point), this.point);
    if (this.isFlat) return scale(this.direction, dot(offset, this.direction));
    return this.hasAxis ? reject(offset, this.direction) : offset;
  }

  /** The same shape, described by the point of its plane or axis that is nearest to `target`. */
  anchoredAt(target: Vector): this {
    const { point, direction } = this;
    if (this.isFlat)
      return this.with({ point: add(point, reject(subtract(to3D(target), point), direction)) });
    if (!this.hasAxis || this.hasCentre) return this;
    const height = heightOver(this, target);
    const widening = this.has(RADIUS) ? height * Math.sin(this.angle) : 0;
    return this.with({
      point: addScaled(point, direction, height),
      radius: this.radius + widening,
    });
  }
}

/** How far a point lies along an axis, or above a plane. */
export function heightOver({ point, direction }: Axis, place: Vector): number {
  return dot(subtract(place, point), direction);
}

/** Where a point lies about an axis: its distance from it, and its height along it. */
export function aboutAxis(axis: Axis, place: Vector): { radial: number; height: number } {
  return {
    radial: norm(reject(subtract(place, axis.point), axis.direction)),
    height: heightOver(axis, place),
  };
}

/** The fields that start values state, as the solver holds them. A cone's point is then its apex. */
export function statedFields(values: StartValues): Partial<ShapeFields> {
  const { point, direction, radius } = commonFieldsOf(values);
  const angle = values.halfAngle ?? values.angle;
  return {
    point: point && to3D(point),
    direction: direction && normalize(to3D(direction)),
    radius,
    majorRadius: values.majorRadius,
    angle: angle === undefined ? undefined : angle * DEGREE,
  };
}
