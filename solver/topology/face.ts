import type { Labels } from '../../shared/cloud.ts';
import type { PrimitiveGeometry } from '../../shared/geometry.ts';

/** One connected piece of one primitive, fitted alone. Lengths are millimetres. */
export interface Face {
  /** Also its index among the faces. */
  label: number;
  geometry: PrimitiveGeometry;
  /** How many points carry its label. */
  points: number;
  rms: number;
  /** In 2D, its length. */
  area: number;
  /** The labels of the faces that it touches. */
  neighbours: number[];
}

export interface Segmentation {
  labels: Labels;
  faces: Face[];
  /** The standard deviation of points about their faces, form error included. Never 0. */
  noise: number;
  /** The side of the square that one point covers; in 2D, the step between points. */
  spacing: number;
  /** The share of points, from 0 to 1, on no face. */
  unassignedShare: number;
}
