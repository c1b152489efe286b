/**
 * Every primitive is a circle or line turned about an axis. With q = (r − radius, h) a point's place
 * in the half plane, n = (cos, sin) the profile's normal at q = 0 and k its curvature,
 *
 *   P = q·n + k |q|² / 2,   distance = 2P / (1 + √(1 + 2kP)),   normal ∝ n + k q.
 *
 * So one short function measures all five types, and a cylinder turns into a cone and then a torus
 * with no jump. Planes and spheres have radius 0 and n along the axis.
 */
import type { PrimitiveGeometry } from '../../../shared/geometry.ts';
import { DEGREE, addScaled, scale, subtract, add, type Vector } from '../../../shared/vector.ts';

export type SurfaceType = 'plane' | 'sphere' | 'cylinder' | 'cone' | 'torus';

export interface Axis {
  point: Vector;
  direction: Vector;
}

export interface Profile {
  radius: number;
  cos: number;
  sin: number;
  curvature: number;
}

export const FLAT: Profile = { radius: 0, cos: 0, sin: 1, curvature: 0 };

export class Surface {
  readonly type: SurfaceType;
  readonly x: number = NaN;
  readonly y: number = NaN;
  readonly z: number = NaN;
  readonly axisX: number = NaN;
  readonly axisY: number = NaN;
  readonly axisZ: number = NaN;
  readonly radius: number = NaN;
  readonly cos: number = NaN;
  readonly sin: number = NaN;
  readonly curvature: number = NaN;
  /** The normal at the point that was measured last. */
  normalX = NaN;
  normalY = NaN;
  normalZ = NaN;

  constructor(type: SurfaceType, { point, direction }: Axis, profile: Profile) {
    this.type = type;
    this.x = point[0];
    this.y = point[1];
    this.z = point[2];
    this.axisX = direction[0];
    this.axisY = direction[1];
    this.axisZ = direction[2];
    this.radius = profile.radius;
    this.cos = profile.cos;
    this.sin = profile.sin;
    this.curvature = profile.curvature;
  }

  get point(): Vector {
    return [this.x, this.y, this.z];
  }

  get direction(): Vector {
    return [this.axisX, this.axisY, this.axisZ];
  }

  get hasAxis(): boolean {
    return this.type !== 'plane' && this.type !== 'sphere';
  }

  get majorRadius(): number {
    return this.radius - this.cos / this.curvature;
  }

  /** The signed distance. Also sets the normal. */
  measure(x: number, y: number, z: number): number {
    const { axisX, axisY, axisZ, cos, sin, curvature } = this;
    const height = (x - this.x) * axisX + (y - this.y) * axisY + (z - this.z) * axisZ;
    const outX = x - this.x - height * axisX;
    const outY = y - this.y - height * axisY;
    const outZ = z - this.z - height * axisZ;
    const radial = Math.sqrt(outX * outX + outY * outY + outZ * outZ) + 1e-100;
    const beyond = radial - this.radius;
    const power =
      beyond * cos + height * sin + 0.5 * curvature * (beyond * beyond + height * height);
    const root = Math.sqrt(Math.abs(1 + 2 * curvature * power)) + 1e-100;
    const outward = (cos + curvature * beyond) / (root * radial);
    const upward = (sin + curvature * height) / root;
    this.normalX = outward * outX + upward * axisX;
    this.normalY = outward * outY + upward * axisY;
    this.normalZ = outward * outZ + upward * axisZ;
    return (2 * power) / (1 + root);
  }

  measureAt(positions: Float64Array, point: number): number {
    return this.measure(positions[3 * point], positions[3 * point + 1], positions[3 * point + 2]);
  }

  /** The cosine between the normals that the two surfaces measured last. */
  alignment(other: Surface): number {
    return (
      this.normalX * other.normalX + this.normalY * other.normalY + this.normalZ * other.normalZ
    );
  }
}

/** `origin` is where the surface's coordinates are measured from. */
export function geometryOf(surface: Surface, origin: Vector): PrimitiveGeometry {
  const { type, direction, radius, cos, sin, curvature, majorRadius } = surface;
  const point = add(surface.point, origin);
  if (type === 'plane') return { type, point, normal: direction };
  if (type === 'cylinder') return { type, point, direction, radius };
  if (type === 'cone') {
    return {
      type,
      apex: addScaled(point, direction, (radius * cos) / sin),
      direction: scale(direction, cos * sin > 0 ? -1 : 1),
      halfAngle: Math.atan(Math.abs(sin / cos)) / DEGREE,
    };
  }
  const center = addScaled(point, direction, -sin / curvature);
  const minorRadius = 1 / Math.abs(curvature);
  if (type === 'sphere') return { type, center, radius: minorRadius };
  return { type, center, direction, majorRadius, minorRadius };
}

export function surfaceOf(geometry: PrimitiveGeometry, origin: Vector): Surface {
  const make = (type: SurfaceType, point: Vector, direction: Vector, profile: Profile): Surface =>
    new Surface(type, { point: subtract(point, origin), direction }, profile);
  const upright = { radius: 0, cos: 1, sin: 0, curvature: 0 };
  switch (geometry.type) {
    case 'plane':
      return make('plane', geometry.point, geometry.normal, FLAT);
    case 'sphere': {
      const pole = addScaled(geometry.center, [0, 0, 1], geometry.radius);
      return make('sphere', pole, [0, 0, 1], { ...FLAT, curvature: 1 / geometry.radius });
    }
    case 'cylinder': {
      const { point, direction, radius } = geometry;
      return make('cylinder', point, direction, { ...upright, radius });
    }
    case 'cone': {
      const angle = geometry.halfAngle * DEGREE;
      const profile = { ...upright, cos: Math.cos(angle), sin: -Math.sin(angle) };
      return make('cone', geometry.apex, geometry.direction, profile);
    }
    case 'torus': {
      const { center, direction, majorRadius, minorRadius } = geometry;
      const profile = { ...upright, radius: majorRadius + minorRadius, curvature: 1 / minorRadius };
      return make('torus', center, direction, profile);
    }
    default:
      throw new Error(`A ${geometry.type} is not a surface.`);
  }
}
