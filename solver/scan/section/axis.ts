/** A direction of extrusion or an axis of revolution, and the coordinates that go with it. */
import { fromFrame, invert, movePositions, type Isometry } from '../../../shared/isometry.ts';
import { basisAcross, cross, normalize, subtract, type Vector } from '../../../shared/vector.ts';
import type { Axis } from '../../geometry/shape.ts';

export interface SweepAxis extends Axis {
  type: 'extrusion' | 'revolution';
}

/** The isometry from an axis's own coordinates (a, b, h), in which it runs along h, to the scan's. */
export function frameOf({ point, direction }: Axis): Isometry {
  return fromFrame(point, [...basisAcross(direction), direction]);
}

export function inAxisFrame(axis: SweepAxis, positions: Float64Array): Float64Array {
  return movePositions(invert(frameOf(axis)), positions);
}

/** Each point's place (x, y, 0) in the profile: (a, b) if extruded, (h, radius) if turned. */
export function fold(type: SweepAxis['type'], local: Float64Array): Float64Array {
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
export function flowAt({ type, point, direction }: SweepAxis, position: Vector): Vector {
  return type === 'extrusion' ? direction : normalize(cross(direction, subtract(position, point)));
}
