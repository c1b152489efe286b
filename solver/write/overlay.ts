/** The fitted geometry as the window draws it. */
import { signedDistanceTo } from '../../shared/geometry.ts';
import { movePoint, movePrimitive } from '../../shared/isometry.ts';
import { limits } from '../../shared/limits.ts';
import type { Overlay, OverlayCopy } from '../../shared/overlay.ts';
import { distance, mean, to3D, vectorAt, type Vector } from '../../shared/vector.ts';
import {
  completedCopyCount,
  findOrbits,
  noiseTolerance,
  type FittedScan,
  type Orbit,
  type PlacedCopy,
} from '../extent/copies.ts';
import { ANGLE_STEP, meshPatch, moveMesh, type PatchMesh } from '../extent/mesh.ts';
import { trimToPoints, type Surface } from '../extent/patch.ts';
import { perimeter, pointAt } from '../profile/curve.ts';
import { buildProfiles, type TrimmedCurve } from '../profile/profiles.ts';
import { symmetryFigures } from './symmetry-figures.ts';

/** Radians. A chord then stays within 0.004% of the radius of its arc, under a scan's noise. */
const CURVE_STEP = Math.PI / 180;
/** Past this many copies the facets grow, up to `COARSEST` times, to bound the overlay's size. */
const FINE_COPIES = 500;
const COARSEST = 6;
/** A ghost is compared with the scanned copies at this many places. */
const PROBES = 7;
/** Of a patch's size: patches on one surface whose middles are this close are the same face. */
const SAME_FACE = 0.25;

function coarseness(copies: number): number {
  return Math.min(Math.max(Math.sqrt(copies / FINE_COPIES), 1), COARSEST);
}

function sampleCurve({ curve, from, to }: TrimmedCurve, step: number): Float64Array {
  const count = curve.type === 'line' ? 1 : Math.ceil((to - from) / curve.radius / step) || 1;
  const points = Array.from({ length: count + 1 }, (_, index) =>
    to3D(pointAt(curve, from + ((to - from) * index) / count)),
  );
  if (to - from > perimeter(curve) * (1 - 1e-9)) points[count] = points[0];
  return Float64Array.from(points.flat());
}

export function curveCopies(curves: TrimmedCurve[]): OverlayCopy[] {
  const step = CURVE_STEP * coarseness(curves.length);
  return [...Map.groupBy(curves, ({ name }) => name)].map(([name, stretches]) => ({
    ...name,
    ghost: name.label === undefined,
    polylines: stretches.map((stretch) => sampleCurve(stretch, step)),
  }));
}

/** Leaves out ghosts that fall on a scanned copy, as a hole's image in its own mirror plane does. */
function distinctGhosts(orbit: Orbit, { mesh }: PatchMesh, tolerance: number): PlacedCopy[] {
  if (orbit.ghosts.length === 0) return [];
  const count = mesh.positions.length / 3;
  const corners = Array.from({ length: count }, (_, index) => vectorAt(mesh.positions, index));
  const middle = mean(corners);
  const probes = corners.filter((_, index) => index % Math.ceil(count / PROBES) === 0);
  const near = SAME_FACE * Math.max(...probes.map((probe) => distance(probe, middle)));
  const scanned = orbit.scanned.map(({ isometry }) => ({
    middle: movePoint(isometry, middle),
    deviation: signedDistanceTo(movePrimitive(isometry, orbit.primitive)),
  }));
  return orbit.ghosts.filter(({ isometry }) => {
    const moved = (point: Vector): Vector => movePoint(isometry, point);
    const ghostMiddle = moved(middle);
    return !scanned.some(
      (copy) =>
        distance(copy.middle, ghostMiddle) <= near &&
        probes.map(moved).every(([x, y, z]) => Math.abs(copy.deviation(x, y, z)) <= tolerance),
    );
  });
}

/** A ghost takes the extent of the scanned copy with the most points. */
function surfaceCopies(scan: FittedScan, observed: boolean): OverlayCopy[] {
  const orbits = findOrbits(scan, observed);
  const count = orbits.reduce((sum, orbit) => sum + orbit.scanned.length + orbit.ghosts.length, 0);
  const step = ANGLE_STEP * coarseness(count);
  const draw = ({ name, isometry }: PlacedCopy, mesh: PatchMesh): OverlayCopy => ({
    ...name,
    ghost: name.label === undefined,
    ...moveMesh(isometry, mesh),
  });
  return orbits.flatMap((orbit) => {
    const scanned = orbit.scanned.map((copy) => ({
      copy,
      mesh: meshPatch(trimToPoints(orbit.primitive as Surface, copy.positions), step),
    }));
    const richest = scanned.reduce((a, b) =>
      b.copy.positions.length > a.copy.positions.length ? b : a,
    );
    const ghosts = distinctGhosts(orbit, richest.mesh, noiseTolerance(scan.result));
    return [
      ...scanned.map(({ copy, mesh }) => draw(copy, mesh)),
      ...ghosts.map((ghost) => draw(ghost, richest.mesh)),
    ];
  });
}

/** Ghosts are left out if there would be more copies than the limit. */
export function buildOverlay(scan: FittedScan): Overlay {
  const observed = completedCopyCount(scan.result) > limits.copies;
  const copies =
    scan.result.dimension === 2
      ? curveCopies(buildProfiles(scan, { observed }).curves)
      : surfaceCopies(scan, observed);
  return { copies, symmetries: symmetryFigures(scan.result, copies) };
}
