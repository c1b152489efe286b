import type { Dimension } from '../../../shared/cloud.ts';
import type { Model } from '../../../shared/model.ts';
import type { FaceField } from '../../geometry/fields.ts';
import type { DistanceField } from '../../geometry/surface.ts';

/** Exact points that cover a nominal's faces, and so say where each face ends. */
export interface Samples {
  dimension: Dimension;
  positions: Float64Array;
  normals: Float64Array;
  /** The face that each sample lies on; -1 for a freeform face of a solid. */
  labels: Int32Array;
  /** No point of a face is much farther than this from a sample. */
  spacing: number;
}

/** What a part should be, whichever kind of file said so. */
export interface Nominal {
  samples: Samples;
  /** The surfaces, by label. */
  faces: FaceField[];
  /** For each sample, its face as the file states it, with distances that are positive in air. A result has none. */
  outward?: DistanceField[];
  /** Its model, which states all its geometry. Its labels are the faces'. */
  model: Model;
  warnings: string[];
}
