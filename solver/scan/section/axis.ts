/** A direction of extrusion or an axis of revolution, and the coordinates that go with it. */
import { invert, movePositions, type Isometry } from '../../../shared/isometry.ts';
import { basisAcross, cross, normalize, subtract, type Vector } from '../../../shared/vector.ts';

export interface Axis {
  type: 'extrusion' | 'revolution';
  point: Vector;
  direction: Vector;
}

/** From a frame's coordinates to the scan's. */
export function frameAt(origin: Vector, xAxis: Vector, zAxis: Vector): Isometry {
  const yAxis = cross(zAxis, xAxis);
  return {
    linear: [0, 1, 2].flatMap((row) => [xAxis[row], yAxis[row], zAxis[row]]),
    offset: origin,
  };
}

/** In an axis's own coordinates (a, b, h), it runs along h. */
export function frameOf({ point, direction }: Axis): Isometry {
  return frameAt(point, basisAcross(direction)[0], direction);
}

export function aboutAxis(axis: Axis, positions: Float64Array): Float64Array {
  return movePositions(invert(frameOf(axis)), positions);
}

/** Each point's place (x, y, 0) in the profile: (a, b) if extruded, (h, radius) if turned. */
export function fold(type: Axis['type'], local: Float64Array): Float64Array {
  const folded = new Float64Array(local.length);
  for (let at = 0; at < local.length; at += 3) {
    const a = local[at];
    const b = local[at + 1];
    folded[at] = type === 'extrusion' ? a : local[at + 2];
    folded[at + 1] = type === 'extrusion' ? b : Math.sqrt(a * a + b * b);
  }
  return folded;
}

/** The unit vector along which the sweep carries a point. */
export function flowAt({ type, point, direction }: Axis, position: Vector): Vector {
  return type === 'extrusion' ? direction : normalize(cross(direction, subtract(position, point)));
}
