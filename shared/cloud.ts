/** A point cloud, and the labels that divide it into segments. */

export type Dimension = 2 | 3;

/** Points in millimetres. Every point takes three numbers; in 2D its z is 0. */
export interface Cloud {
  dimension: Dimension;
  positions: Float64Array;
  /** Unit normals, three numbers a point. */
  normals?: Float32Array;
}

/** A segmentation: one label a point. */
export type Labels = Int32Array;

export const UNASSIGNED = -1;

export function pointCount(cloud: Cloud): number {
  return cloud.positions.length / 3;
}
