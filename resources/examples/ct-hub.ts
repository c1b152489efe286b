/** A synthetic CT scan of a flanged hub with a splined bore and a ring of holes. */
import { DEGREE } from '../../shared/vector.ts';
import { simulateScan, type CtDesign, type Shape, type SyntheticVolume } from './ct-scan.ts';

/** Millimetres and degrees. The axis is z; a hole and a groove are centred on +x. */
export const hub = {
  flange: { radius: 18, bottom: -7, top: -1.5 },
  boss: { radius: 10.5, top: 7 },
  holes: { count: 6, radius: 1.9, circleRadius: 14.3 },
  /** Each groove's flanks are `halfWidth` from its middle at the bore, and close in at `flankAngle`. */
  spline: { count: 10, boreRadius: 5.6, rootRadius: 7.8, halfWidth: 1.25, flankAngle: 10 },
};

/** Turns a point into the sector about +x, and mirrors it to positive y. */
function fold(radius: number, angle: number, count: number): [number, number] {
  const pitch = (2 * Math.PI) / count;
  const folded = Math.abs(angle - pitch * Math.round(angle / pitch));
  return [radius * Math.cos(folded), radius * Math.sin(folded)];
}

export const hubShape: Shape = (x, y, z) => {
  const { flange, boss, holes, spline } = hub;
  const radius = Math.sqrt(x * x + y * y);
  const body = Math.max(
    flange.bottom - z,
    Math.min(
      Math.max(radius - flange.radius, z - flange.top),
      Math.max(radius - boss.radius, z - boss.top),
    ),
  );
  const angle = Math.atan2(y, x);
  const [holeX, holeY] = fold(radius, angle, holes.count);
  const hole = Math.sqrt((holeX - holes.circleRadius) ** 2 + holeY ** 2) - holes.radius;
  const [grooveX, grooveY] = fold(radius, angle, spline.count);
  const tilt = spline.flankAngle * DEGREE;
  const flank =
    (grooveY - spline.halfWidth) * Math.cos(tilt) + (grooveX - spline.boreRadius) * Math.sin(tilt);
  const bore = Math.min(radius - spline.boreRadius, Math.max(flank, radius - spline.rootRadius));
  return Math.max(body, -hole, -bore);
};

export function scanHub(changes: Partial<CtDesign> = {}): SyntheticVolume {
  return simulateScan({
    size: [160, 160, 72],
    voxel: [0.25, 0.25, 0.25],
    shape: hubShape,
    ...changes,
  });
}
