/** A STEP model in a project, as the window sees it. */
import type { Congruences, StepSymmetries } from './brep-analysis.ts';
import type { Brep, BrepFace, BrepMesh } from './brep.ts';
import type { PrimitiveGeometry } from './geometry.ts';

/** The tolerances that a user may set, in mm: from the kernel's own precision to the roughest casting. */
export const STEP_TOLERANCES = { least: 1e-6, most: 10 };

export interface StepAnalysis {
  id: string;
  symmetries: StepSymmetries;
  congruences: Congruences;
}

export interface StepFace extends Pick<BrepFace, 'recognised' | 'outward' | 'area' | 'centroid'> {
  geometry: PrimitiveGeometry | { type: 'freeform' };
  edges: number[];
}

export interface StepShape extends Pick<Brep, 'solids' | 'volume' | 'min' | 'max'> {
  faces: StepFace[];
  mesh: Record<keyof BrepMesh, ArrayLike<number>>;
}
