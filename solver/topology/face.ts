/** A connected piece of one surface, of a scan or of a CAD model alike. Lengths are millimetres. */
import type { Vector } from '../../shared/vector.ts';
import type { DistanceField, Surface } from '../geometry/surface.ts';

export interface Face<Measured extends DistanceField = Surface> {
  surface: Measured;
  /** Its area or, in 2D, its length. */
  area: number;
  centroid: Vector;
  /** A few points of the surface, spread over the face. */
  samples: Vector[];
  /** How far `surface` may lie from the true one: by noise in a scan, by approximation in a file. */
  slack: number;
  /** The faces that it touches, by their index. */
  neighbours: number[];
}

/** A face of a scan: the points with one label, and the surface that was fitted to them alone. */
export interface ScanFace extends Face {
  /** The label of its points, which is also its index among the faces. */
  label: number;
  /** How many points carry its label. */
  points: number;
  /** The rms distance of those points from their centroid. */
  spread: number;
  /** Their rms distance from the surface, or the scan's noise if that is more. */
  scatter: number;
  /** Whether it is more than a few outliers that happen to lie on one surface. */
  genuine: boolean;
}
