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

/**
 * This label and those below it mark the points of faces that the user has taken out of the part, one label
 * a face. They are not fitted, and in the solid the faces beside them reach over their place.
 */
export const COVERED = -(2 ** 30);

export function pointCount(cloud: Cloud): number {
  return cloud.positions.length / 3;
}
