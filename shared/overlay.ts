/** Fitted geometry, ready to draw. Every position takes three numbers; in 2D its z is 0. */
import type { SymmetryType } from './geometry.ts';

export interface OverlayMesh {
  positions: Float64Array;
  /** Each triangle's three indices into the positions. */
  triangles: Uint32Array;
}

/** One copy of a primitive, trimmed to its neighbours (2D) or to its points (3D). */
export interface OverlayCopy {
  primitive: string;
  copy: number[];
  /** Absent for a ghost. */
  label?: number;
  /** A copy that a rotation or mirror implies, but that was not scanned. */
  ghost: boolean;
  /** The curve in 2D, or the mesh's edges in 3D. A closed polyline repeats its first position. */
  polylines: Float64Array[];
  /** The primitive's normal at each position of the polylines. */
  normals?: Float32Array[];
  /** The copy's triangles, in 3D only. */
  mesh?: OverlayMesh;
}

/**
 * A mirror is its line, or a rectangle in its plane; a rotation is a cross at its centre, or its
 * axis; a translation is an arrow, one step long.
 */
export interface OverlaySymmetry {
  symmetry: string;
  type: SymmetryType;
  polylines: Float64Array[];
  /** A mirror's rectangle, in 3D. */
  mesh?: OverlayMesh;
}

export interface Overlay {
  copies: OverlayCopy[];
  symmetries: OverlaySymmetry[];
}
