/** A primitive in the one form in which many points are measured against it. */
import type { PrimitiveGeometry } from '../../../shared/geometry.ts';
import { DEGREE, type Vector } from '../../../shared/vector.ts';

/** A plane is a cone that has opened flat, and a sphere is a torus with no major radius. */
export interface Surface {
  round: boolean;
  x: number;
  y: number;
  z: number;
  axisX: number;
  axisY: number;
  axisZ: number;
  radius: number;
  majorRadius: number;
  cos: number;
  sin: number;
}

/** The unit normal at the point that `gapTo` measured last. */
export const lastNormal = new Float64Array(3);

export function anchorOf(geometry: PrimitiveGeometry): Vector {
  return 'point' in geometry
    ? geometry.point
    : 'apex' in geometry
      ? geometry.apex
      : geometry.center;
}

/** A normal or an axis; a sphere has neither. */
export function headingOf(geometry: PrimitiveGeometry): Vector | undefined {
  return 'normal' in geometry
    ? geometry.normal
    : 'direction' in geometry
      ? geometry.direction
      : undefined;
}

export function surfaceOf(geometry: PrimitiveGeometry): Surface {
  const { type } = geometry;
  const [x, y, z] = anchorOf(geometry);
  const [axisX, axisY, axisZ] = headingOf(geometry) ?? [0, 0, 1];
  const angle = type === 'cone' ? geometry.halfAngle * DEGREE : 0;
  return {
    round: type === 'sphere' || type === 'torus',
    x,
    y,
    z,
    axisX,
    axisY,
    axisZ,
    radius: type === 'torus' ? geometry.minorRadius : 'radius' in geometry ? geometry.radius : 0,
    majorRadius: type === 'torus' ? geometry.majorRadius : 0,
    cos: type === 'plane' ? 0 : Math.cos(angle),
    sin: type === 'plane' ? -1 : Math.sin(angle),
  };
}

/** The signed distance, as `signedDistanceTo` gives it. */
export function gapTo(surface: Surface, x: number, y: number, z: number): number {
  const { axisX, axisY, axisZ } = surface;
  const height = (x - surface.x) * axisX + (y - surface.y) * axisY + (z - surface.z) * axisZ;
  const acrossX = x - surface.x - height * axisX;
  const acrossY = y - surface.y - height * axisY;
  const acrossZ = z - surface.z - height * axisZ;
  const radial = Math.sqrt(acrossX * acrossX + acrossY * acrossY + acrossZ * acrossZ) || 1e-300;
  let outward = surface.cos;
  let upward = -surface.sin;
  let reach = radial * outward + height * upward;
  if (surface.round) {
    const beyond = radial - surface.majorRadius;
    reach = Math.sqrt(beyond * beyond + height * height) || 1e-300;
    outward = beyond / reach;
    upward = height / reach;
  }
  lastNormal[0] = outward * (acrossX / radial) + upward * axisX;
  lastNormal[1] = outward * (acrossY / radial) + upward * axisY;
  lastNormal[2] = outward * (acrossZ / radial) + upward * axisZ;
  return reach - surface.radius;
}

/** The nearest points of the surface. */
export function projectOnto(surface: Surface, positions: Float64Array): Float64Array {
  const feet = new Float64Array(positions.length);
  for (let at = 0; at < positions.length; at += 3) {
    const gap = gapTo(surface, positions[at], positions[at + 1], positions[at + 2]);
    for (let axis = 0; axis < 3; axis++)
      feet[at + axis] = positions[at + axis] - gap * lastNormal[axis];
  }
  return feet;
}
