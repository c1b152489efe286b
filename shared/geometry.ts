/** Primitives and symmetries as users see them: millimetres, degrees, unit directions. */
import { DEGREE, basisAcross, to3D, type Vector } from './vector.ts';

export interface Line {
  type: 'line';
  point: Vector;
  direction: Vector;
}
export interface Circle {
  type: 'circle';
  center: Vector;
  radius: number;
}
export interface Plane {
  type: 'plane';
  point: Vector;
  normal: Vector;
}
export interface Sphere {
  type: 'sphere';
  center: Vector;
  radius: number;
}
export interface Cylinder {
  type: 'cylinder';
  point: Vector;
  direction: Vector;
  radius: number;
}
export interface Cone {
  type: 'cone';
  apex: Vector;
  /** Towards the wide end. */
  direction: Vector;
  halfAngle: number;
}
export interface Torus {
  type: 'torus';
  center: Vector;
  direction: Vector;
  majorRadius: number;
  minorRadius: number;
}
export type PrimitiveGeometry = Line | Circle | Plane | Sphere | Cylinder | Cone | Torus;
export type PrimitiveType = PrimitiveGeometry['type'];

export interface Translation {
  type: 'translation';
  step: Vector;
}
export interface Rotation {
  type: 'rotation';
  point: Vector;
  /** Absent in 2D. */
  direction?: Vector;
  order: number;
  /** ±360 / order */
  angle: number;
}
export interface Mirror {
  type: 'mirror';
  point: Vector;
  normal: Vector;
}
export type SymmetryGeometry = Translation | Rotation | Mirror;
export type SymmetryType = SymmetryGeometry['type'];

/** The fields that describe each type, in the order in which they are shown. */
export const geometryFields = {
  line: ['point', 'direction'],
  circle: ['center', 'radius'],
  plane: ['point', 'normal'],
  sphere: ['center', 'radius'],
  cylinder: ['point', 'direction', 'radius'],
  cone: ['apex', 'direction', 'halfAngle'],
  torus: ['center', 'direction', 'majorRadius', 'minorRadius'],
  translation: ['step'],
  rotation: ['point', 'direction', 'order', 'angle'],
  mirror: ['point', 'normal'],
} as const;

export type DistanceFunction = (x: number, y: number, z: number) => number;

function planeDistance(point: Vector, normal: Vector): DistanceFunction {
  const [px, py, pz] = to3D(point);
  const [nx, ny, nz] = to3D(normal);
  return (x, y, z) => (x - px) * nx + (y - py) * ny + (z - pz) * nz;
}

function axisDistance(point: Vector, direction: Vector): DistanceFunction {
  const [px, py, pz] = point;
  const [[ux, uy, uz], [vx, vy, vz]] = basisAcross(direction);
  return (x, y, z) => {
    const u = (x - px) * ux + (y - py) * uy + (z - pz) * uz;
    const v = (x - px) * vx + (y - py) * vy + (z - pz) * vz;
    return Math.sqrt(u * u + v * v);
  };
}

/**
 * A point's deviation: its orthogonal distance, positive outside a round primitive, along a
 * plane's normal, and to the left of a line.
 */
export function signedDistanceTo(geometry: PrimitiveGeometry): DistanceFunction {
  switch (geometry.type) {
    case 'line':
      return planeDistance(geometry.point, [-geometry.direction[1], geometry.direction[0]]);
    case 'plane':
      return planeDistance(geometry.point, geometry.normal);
    case 'circle':
    case 'sphere': {
      const [cx, cy, cz] = to3D(geometry.center);
      const { radius } = geometry;
      return (x, y, z) => Math.sqrt((x - cx) ** 2 + (y - cy) ** 2 + (z - cz) ** 2) - radius;
    }
    case 'cylinder': {
      const radial = axisDistance(geometry.point, geometry.direction);
      const { radius } = geometry;
      return (x, y, z) => radial(x, y, z) - radius;
    }
    case 'cone': {
      const radial = axisDistance(geometry.apex, geometry.direction);
      const height = planeDistance(geometry.apex, geometry.direction);
      const cos = Math.cos(geometry.halfAngle * DEGREE);
      const sin = Math.sin(geometry.halfAngle * DEGREE);
      return (x, y, z) => radial(x, y, z) * cos - height(x, y, z) * sin;
    }
    case 'torus': {
      const radial = axisDistance(geometry.center, geometry.direction);
      const height = planeDistance(geometry.center, geometry.direction);
      const { majorRadius, minorRadius } = geometry;
      return (x, y, z) =>
        Math.sqrt((radial(x, y, z) - majorRadius) ** 2 + height(x, y, z) ** 2) - minorRadius;
    }
  }
}
