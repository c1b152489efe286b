/** The textbook distance from each primitive. It shares no code with the solver's surfaces. */
import { basisAcross, DEGREE, to3D } from '../../shared/vector.ts';

function planeDistance(point, normal) {
  const [px, py, pz] = to3D(point);
  const [nx, ny, nz] = to3D(normal);
  return (x, y, z) => (x - px) * nx + (y - py) * ny + (z - pz) * nz;
}

function axisDistance(point, direction) {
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
export function signedDistanceTo(geometry) {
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
