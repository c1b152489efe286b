/** Primitives and freeforms alike, as what points are measured against. */
import type { FreeformGeometry } from '../../shared/freeform.ts';
import type { PrimitiveGeometry } from '../../shared/geometry.ts';
import type { Isometry } from '../../shared/isometry.ts';
import { allCopiesOf, type FitResult } from '../../shared/result.ts';
import { Spline } from './curves/spline.ts';
import type { DistanceField } from './surface.ts';
import { surfaceOf } from './surfaces/index.ts';
import { PatchSurface } from './surfaces/patch.ts';

export interface FaceField extends DistanceField {
  /** `distance`, for the point with this index. */
  distanceAt(positions: Float64Array, index: number): number;
  moved(isometry: Isometry): FaceField;
  geometry(): PrimitiveGeometry | FreeformGeometry;
}

export function fieldOf(geometry: PrimitiveGeometry | FreeformGeometry): FaceField {
  if (geometry.type === 'patch') return PatchSurface.of(geometry);
  return geometry.type === 'spline' ? new Spline(geometry) : surfaceOf(geometry);
}

/** The field of every scanned copy in a result. */
export function fieldsByLabel(result: FitResult): Map<number, FaceField> {
  return new Map(allCopiesOf(result).map((copy) => [copy.label, fieldOf(copy)]));
}
