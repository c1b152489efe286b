/** The fitted geometry as the window draws it. */
import { limits } from '../../shared/limits.ts';
import type { FittedScan } from '../../shared/operations.ts';
import type { Overlay, OverlayCopy } from '../../shared/overlay.ts';
import { entriesOf } from '../../shared/result.ts';
import { pack, to3D, vectorsOf } from '../../shared/vector.ts';
import { curveAt, stepsAlong } from '../geometry/b-spline.ts';
import { perimeter, pointAt } from '../geometry/curves/arc.ts';
import { fieldOf } from '../geometry/fields.ts';
import { motionTo, symmetriesOf } from '../geometry/symmetries/symmetry.ts';
import { completedCopyCount } from './copies/copies.ts';
import { ANGLE_STEP, meshPatch, moveMesh } from './faces/mesh.ts';
import { trimCopies } from './faces/trimmed-copies.ts';
import { trimPatches } from './faces/trimmed-patches.ts';
import { buildProfiles, type TrimmedCurve } from './profile/profiles.ts';
import { symmetryFigures } from './symmetry-figures.ts';

/** The angle that a chord spans, in radians. It stays within 0.004% of the radius, under a scan's noise. */
const CURVE_STEP = Math.PI / 180;
/** A span of a spline is divided as an arc of this many radians is. */
const SPAN_TURN = 0.4;
/** Past this many copies the facets grow, up to `COARSEST` times, to bound the overlay's size. */
const FINE_COPIES = 500;
const COARSEST = 6;

function coarseness(copies: number): number {
  return Math.min(Math.max(Math.sqrt(copies / FINE_COPIES), 1), COARSEST);
}

function sampleCurve({ curve, from, to, spline }: TrimmedCurve, step: number): Float64Array {
  if (spline)
    return pack(stepsAlong(spline, Math.ceil(SPAN_TURN / step)).map((t) => curveAt(spline, t)[0]));
  const count = Math.ceil(((to - from) * curve.curvature) / step) || 1;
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

function surfaceCopies(scan: FittedScan, observed: boolean): OverlayCopy[] {
  const copies = trimCopies(scan, observed);
  const step = ANGLE_STEP * coarseness(copies.length);
  return [...Map.groupBy(copies, ({ patch }) => patch)].flatMap(([patch, alike]) => {
    const mesh = meshPatch(patch, step);
    return alike.map(({ name, isometry }) => ({
      ...name,
      ghost: name.label === undefined,
      ...moveMesh(isometry, mesh),
    }));
  });
}

function patchCopies(scan: FittedScan, observed: boolean): OverlayCopy[] {
  return trimPatches(scan, observed).map(({ name, isometry, shown }) => ({
    ...name,
    ghost: name.label === undefined,
    ...moveMesh(isometry, shown),
  }));
}

/** Builds a fit's overlay. Ghosts are left out if there would be more copies than the limit. */
export function buildOverlay(scan: FittedScan): Overlay {
  const observed = completedCopyCount(scan.result) > limits.copies;
  const copies =
    scan.result.dimension === 2
      ? curveCopies(buildProfiles(scan, { observed }).curves)
      : [...surfaceCopies(scan, observed), ...patchCopies(scan, observed)];
  const primitives = new Map(entriesOf(scan.result).map((each) => [each.id, each]));
  for (const copy of copies) {
    const primitive = primitives.get(copy.primitive)!;
    const surface = fieldOf(primitive).moved(
      motionTo(symmetriesOf(scan.result, primitive), copy.copy),
    );
    copy.normals = copy.polylines.map((line) =>
      Float32Array.from(vectorsOf(line).flatMap((point) => surface.project(point).normal)),
    );
  }
  return { copies, symmetries: symmetryFigures(scan.result, copies) };
}
