/** Every kind of surface. The fields of each are in the table of the project's `shared/geometry.ts`. */
import type { PrimitiveType } from '../../../shared/geometry.ts';
import type { StartValues } from '../../../shared/model.ts';
import { copiesOf, patchesIn, type FitResult } from '../../../shared/result.ts';
import type { Axis } from '../shape.ts';
import { varianceAbout, type Sample, type Surface, type SurfaceKind } from '../surface.ts';
import { circle } from './circle.ts';
import { cone } from './cone.ts';
import { cylinder } from './cylinder.ts';
import { line } from './line.ts';
import { PatchSurface, type FaceSurface } from './patch.ts';
import { plane } from './plane.ts';
import type { Fit } from './refine.ts';
import { sphere } from './sphere.ts';
import { torus } from './torus.ts';

const surfaceKinds: Record<PrimitiveType, SurfaceKind> = {
  line,
  circle,
  plane,
  cylinder,
  cone,
  sphere,
  torus,
};

export function surfaceOf(geometry: StartValues & { type: PrimitiveType }): Surface {
  return surfaceKinds[geometry.type].read(geometry);
}

export function unknownsOf(type: PrimitiveType): number {
  return surfaceKinds[type].unknowns.length;
}

/** What a type counts for when the simplest surface is sought. */
export function complexityOf(type: PrimitiveType): number {
  return surfaceKinds[type].complexity ?? unknownsOf(type);
}

/** Start values of one type, with the mean squared distance of the sample from each, the best first. */
export function startsFor(
  type: PrimitiveType,
  sample: Sample,
  axes: Axis[] = [],
  simpler: Surface[] = [],
): Fit[] {
  return surfaceKinds[type]
    .estimate(sample, [...axes, ...simpler.filter(({ hasAxis }) => hasAxis)], simpler)
    .map((surface) => ({
      surface,
      variance: varianceAbout(surface, sample.positions, sample.points),
    }))
    .filter(({ variance }) => variance < Infinity)
    .sort((a, b) => a.variance - b.variance);
}

/** The surface of every scanned copy in a result. */
export function surfacesByLabel(result: FitResult): Map<number, Surface> {
  return new Map(copiesOf(result).map((copy) => [copy.label, surfaceOf(copy)]));
}

/** The same, with the patch of every scanned copy of a freeform. */
export function faceSurfacesByLabel(result: FitResult): Map<number, FaceSurface> {
  const surfaces = new Map<number, FaceSurface>(surfacesByLabel(result));
  for (const copy of patchesIn(result).flatMap(({ copies }) => copies))
    surfaces.set(copy.label, PatchSurface.of(copy));
  return surfaces;
}
