/** Where a plane cuts a surface in lines or circles. */
import { addScaled, DEGREE, dot, norm, normalize, scale, UP } from '../../../shared/vector.ts';
import { arcOf, type Arc } from '../curves/arc.ts';
import type { Surface } from '../surface.ts';

/** An axis within this sine of being normal or parallel to a plane is taken to be exactly so. */
const SQUARE = Math.sin(0.5 * DEGREE);

/** Planes have no clear edge if the sine of the angle between them is below this. */
const SHALLOWEST = Math.sin(2 * DEGREE);

/** Half the chord at `height` from a circle's centre: 0 where it touches, none where it misses. */
function halfChords(radius: number, height: number, tolerance: number): number[] {
  if (Math.abs(radius - Math.abs(height)) <= tolerance) return [0];
  const squared = radius ** 2 - height ** 2;
  return squared > 0 ? [Math.sqrt(squared), -Math.sqrt(squared)] : [];
}

/** The lines and circles in which the plane z = 0 cuts a surface. Empty for any other kind of curve. */
export function sectionsOf(given: Surface, tolerance: number): Arc[] {
  const surface = given.locus === 'centre' ? given.with({ direction: UP }) : given;
  const { point, direction, radius, angle } = surface;
  const lean = direction.slice(0, 2);
  const across = normalize([-lean[1], lean[0]]);
  if (surface.isFlat) {
    const through = scale(lean, dot(point, direction) / dot(lean, lean));
    return norm(lean) < SHALLOWEST
      ? []
      : [arcOf({ type: 'line', point: through, direction: across })];
  }
  if (surface.type === 'cylinder' && Math.abs(direction[2]) < SQUARE) {
    return halfChords(radius, point[2], tolerance).map((half) =>
      arcOf({ type: 'line', point: addScaled(point, across, half), direction: normalize(lean) }),
    );
  }
  if (norm(lean) > SQUARE) return [];
  const height = -point[2] / direction[2];
  const radii = surface.hasCentre
    ? halfChords(radius, height, tolerance).map((half) => surface.majorRadius + half)
    : [radius / Math.cos(angle) + height * Math.tan(angle)];
  const center = addScaled(point, direction, height);
  return radii
    .filter((each) => each > tolerance)
    .map((each) => arcOf({ type: 'circle', center, radius: each }));
}
