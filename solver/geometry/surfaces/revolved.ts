/**
 * The surfaces that a line or a circle, the meridian, sweeps about an axis. With ρ a point's distance
 * from the axis and h its height along it, its distance from the surface is
 *
 *   ρ cos α − h sin α − r        for a line at the angle α: a cylinder or a cone,
 *   √((ρ − R)² + h²) − r         for a circle: a sphere or a torus,
 *
 * and h for a plane. In a frame (u, v, w) at the surface's point, with the point at (x, y, h) and the
 * normal n, the distance changes by −n as the surface moves, and by n_h x − n_x h as it tilts towards u.
 *
 * One class serves all these kinds, so that loops over many points compile to one piece of code.
 */
import type { PrimitiveGeometry } from '../../../shared/geometry.ts';
import { addScaled, basisAcross, dot, subtract, type Vector } from '../../../shared/vector.ts';
import { sumOf } from '../../math/statistics.ts';
import {
  ANGLE,
  MAJOR_RADIUS,
  RADIUS,
  SHIFT_U,
  SHIFT_V,
  SHIFT_W,
  TILT_U,
  TILT_V,
  type ShapeFields,
  type Unknown,
} from '../shape.ts';
import { BLOCK, Surface, type ParameterDomain, type SurfaceKind } from '../surface.ts';

export interface RevolvedKind extends SurfaceKind {
  meridian: 'flat' | 'line' | 'circle';
  write(surface: Revolved): PrimitiveGeometry;
}

/** Added to a length that may be 0 before dividing by it. */
const TINY = 1e-100;

export class Revolved extends Surface {
  readonly kind: RevolvedKind;
  private readonly flat: boolean;
  private readonly round: boolean;
  private readonly x: number = NaN;
  private readonly y: number = NaN;
  private readonly z: number = NaN;
  private readonly axisX: number = NaN;
  private readonly axisY: number = NaN;
  private readonly axisZ: number = NaN;
  private readonly cos: number = NaN;
  private readonly sin: number = NaN;
  private across: Vector[] | undefined;

  constructor(kind: RevolvedKind, fields: Partial<ShapeFields>, defaults?: ShapeFields) {
    super(fields, defaults);
    this.kind = kind;
    this.flat = kind.meridian === 'flat';
    this.round = kind.meridian === 'circle';
    this.x = this.point[0];
    this.y = this.point[1];
    this.z = this.point[2];
    this.axisX = this.direction[0];
    this.axisY = this.direction[1];
    this.axisZ = this.direction[2];
    this.cos = this.flat ? 0 : Math.cos(this.angle);
    this.sin = this.flat ? -1 : Math.sin(this.angle);
  }

  /** The directions u and v. */
  get basis(): Vector[] {
    return (this.across ??= basisAcross(this.direction));
  }

  with(fields: Partial<ShapeFields>): this {
    return new Revolved(this.kind, fields, this) as this;
  }

  geometry(): PrimitiveGeometry {
    return this.kind.write(this.canonical());
  }

  override get vertex(): Vector | undefined {
    if (!this.has(ANGLE)) return super.vertex;
    return addScaled(this.point, this.direction, -this.radius / (this.sin || Number.EPSILON));
  }

  /** A cone's half angle lies from 0 to 90°, so that it points to its wide end. */
  override canonical(): this {
    if (!this.has(ANGLE)) return this;
    const halfTurns = Math.round(this.angle / Math.PI);
    const cone = this.with({
      angle: this.angle - halfTurns * Math.PI,
      radius: halfTurns % 2 === 0 ? this.radius : -this.radius,
    });
    return cone.angle < 0 ? cone.reversed() : cone;
  }

  override distance(x: number, y: number, z: number): number {
    const height =
      (x - this.x) * this.axisX + (y - this.y) * this.axisY + (z - this.z) * this.axisZ;
    if (this.flat) return height;
    const outX = x - this.x - height * this.axisX;
    const outY = y - this.y - height * this.axisY;
    const outZ = z - this.z - height * this.axisZ;
    return this.distanceFromMeridian(Math.sqrt(outX * outX + outY * outY + outZ * outZ), height);
  }

  /** The signed distance of a point that is given by its distance from the axis and its height. */
  distanceFromMeridian(radial: number, height: number): number {
    if (!this.round) return radial * this.cos - height * this.sin - this.radius;
    return Math.sqrt((radial - this.majorRadius) ** 2 + height * height) - this.radius;
  }

  measure(x: number, y: number, z: number): number {
    const { axisX, axisY, axisZ } = this;
    const height = (x - this.x) * axisX + (y - this.y) * axisY + (z - this.z) * axisZ;
    const outX = x - this.x - height * axisX;
    const outY = y - this.y - height * axisY;
    const outZ = z - this.z - height * axisZ;
    const radial = this.flat ? 1 : Math.sqrt(outX * outX + outY * outY + outZ * outZ) + TINY;
    const distance = this.distanceFromMeridian(radial, height);
    const reach = distance + this.radius + TINY;
    const outward = (this.round ? (radial - this.majorRadius) / reach : this.cos) / radial;
    const upward = this.round ? height / reach : -this.sin;
    this.normalX = outward * outX + upward * axisX;
    this.normalY = outward * outY + upward * axisY;
    this.normalZ = outward * outZ + upward * axisZ;
    return distance;
  }

  linearize(positions: Float64Array, count: number, columns: Float64Array): void {
    const { axisX, axisY, axisZ, cos, sin, round, radius, majorRadius, unknowns } = this;
    const [[ux, uy, uz], [vx, vy, vz]] = this.basis;
    // // Derivatives that this kind lacks are written to the distance's column, and overwritten there.
    const last = unknowns.length * BLOCK;
    const columnOf = (unknown: Unknown): number =>
      this.has(unknown) ? unknowns.indexOf(unknown) * BLOCK : last;
    const shiftU = columnOf(SHIFT_U);
    const shiftV = columnOf(SHIFT_V);
    const shiftW = columnOf(SHIFT_W);
    const tiltU = columnOf(TILT_U);
    const tiltV = columnOf(TILT_V);
    const byRadius = columnOf(RADIUS);
    const bySize = columnOf(round ? MAJOR_RADIUS : ANGLE);
    for (let index = 0; index < count; index++) {
      const dx = positions[3 * index] - this.x;
      const dy = positions[3 * index + 1] - this.y;
      const dz = positions[3 * index + 2] - this.z;
      const x = dx * ux + dy * uy + dz * uz;
      const y = dx * vx + dy * vy + dz * vz;
      const height = dx * axisX + dy * axisY + dz * axisZ;
      const radial = Math.sqrt(x * x + y * y) + TINY;
      const distance = this.distanceFromMeridian(radial, height);
      const outward = round ? (radial - majorRadius) / (distance + radius + TINY) : cos;
      const upward = round ? height / (distance + radius + TINY) : -sin;
      const perRadial = outward / radial;
      columns[shiftU + index] = -perRadial * x;
      columns[shiftV + index] = -perRadial * y;
      columns[shiftW + index] = -upward;
      columns[tiltU + index] = (upward - perRadial * height) * x;
      columns[tiltV + index] = (upward - perRadial * height) * y;
      columns[byRadius + index] = -1;
      columns[bySize + index] = round ? -outward : -radial * sin - height * cos;
      columns[last + index] = distance;
    }
  }

  stepTo(other: this, size: number): number[] {
    const [u, v] = this.basis;
    const shift = subtract(other.point, this.point);
    const rise = dot(shift, this.direction);
    return this.unknowns.map((unknown) => {
      if (unknown === SHIFT_W) return rise;
      if (unknown === SHIFT_U || unknown === SHIFT_V)
        return dot(shift, unknown === SHIFT_U ? u : v);
      if (unknown === RADIUS) return other.radius - this.radius - rise * this.sin;
      if (unknown === MAJOR_RADIUS) return other.majorRadius - this.majorRadius;
      if (unknown === ANGLE) return (other.angle - this.angle) * size;
      return dot(other.direction, unknown === TILT_U ? u : v) * size;
    });
  }

  /** In Pratt's normalisation, (|q|² − r²) / 2r is the distance to first order in distance / radius. */
  override quadric(origin: Vector): number[][] | undefined {
    if (this.has(ANGLE) || this.has(MAJOR_RADIUS)) return undefined;
    const offset = subtract(this.point, origin);
    const [x, y, h] = [...this.basis, this.direction].map((axis) => [-dot(offset, axis), ...axis]);
    if (this.flat)
      return [
        ...this.unknowns.map((each) => (each === SHIFT_W ? [-1] : each === TILT_U ? x : y)),
        h,
      ];
    const { radius } = this;
    const squares = (this.round ? [x, y, h] : [x, y]).map((each) =>
      product(each, each, 0.5 / radius),
    );
    const distance = squares[0].map(
      (_, k) => sumOf(squares, (each) => each[k]) - (k === 0 ? radius / 2 : 0),
    );
    const slopes = this.unknowns.map((unknown) => {
      if (unknown === RADIUS)
        return distance.map((value, k) => -value / radius - (k === 0 ? 1 : 0));
      if (unknown.angular) return product(unknown === TILT_U ? x : y, h, -1 / radius);
      return (unknown === SHIFT_U ? x : unknown === SHIFT_V ? y : h).map(
        (value) => -value / radius,
      );
    });
    return [...slopes, distance];
  }

  /**
   * On a plane, u and v are lengths along the basis. Elsewhere u is the angle about the axis, and v is
   * the length along a straight meridian, or the angle round a circular one from its outermost point.
   */
  evaluate(u: number, v: number): Vector {
    const [first, second] = this.basis;
    const [radial, height] = this.flat ? [1, 0] : this.meridianAt(v);
    const [x, y] = this.flat ? [u, v] : [radial * Math.cos(u), radial * Math.sin(u)];
    return addScaled(addScaled(addScaled(this.point, first, x), second, y), this.direction, height);
  }

  /** The distance from the axis, and the height along it. */
  meridianAt(v: number): Vector {
    const { radius, cos, sin } = this;
    if (this.round) return [this.majorRadius + radius * Math.cos(v), radius * Math.sin(v)];
    return [radius * cos + v * sin, v * cos - radius * sin];
  }

  parametersOf(px: number, py: number, pz: number): Vector {
    const offset = [px - this.x, py - this.y, pz - this.z];
    const x = dot(offset, this.basis[0]);
    const y = dot(offset, this.basis[1]);
    if (this.flat) return [x, y];
    const radial = Math.sqrt(x * x + y * y);
    const height = dot(offset, this.direction);
    const v = this.round
      ? Math.atan2(height, radial - this.majorRadius)
      : radial * this.sin + height * this.cos;
    return [Math.atan2(y, x), v];
  }

  get domain(): [ParameterDomain, ParameterDomain] {
    if (this.flat) return [{}, {}];
    if (this.has(MAJOR_RADIUS)) return [{ periodic: true }, { periodic: true }];
    const apex = this.has(ANGLE) ? [(-this.radius * this.cos) / this.sin] : [];
    return [{ periodic: true }, { poles: this.round ? [-Math.PI / 2, Math.PI / 2] : apex }];
  }
}

/** The coefficients of factor · f · g, where f and g are given by their terms in (1, x, y, z). */
function product(f: number[], g: number[], factor: number): number[] {
  return [
    f[0] * g[0],
    f[0] * g[1] + f[1] * g[0],
    f[0] * g[2] + f[2] * g[0],
    f[0] * g[3] + f[3] * g[0],
    f[1] * g[1],
    f[2] * g[2],
    f[3] * g[3],
    f[1] * g[2] + f[2] * g[1],
    f[1] * g[3] + f[3] * g[1],
    f[2] * g[3] + f[3] * g[2],
  ].map((value) => value * factor);
}
