/** A segmentation in the forms that the search for symmetries reads. */
import type { Cloud } from '../../../shared/cloud.ts';
import { measureSegments, thinned, type Segments } from '../../scan/points/segments.ts';
import type { Segmentation } from '../../topology/face.ts';
import { patchesOf, type Patch, type Patches } from '../search/congruent-faces.ts';
import { isStray } from './strays.ts';

export interface Survey {
  segmentation: Segmentation;
  segments: Segments;
  patches: Patches;
}

export function surveyOf(cloud: Cloud, segmentation: Segmentation, tolerance?: number): Survey {
  const segments = measureSegments(cloud, segmentation.labels);
  const faces = segmentation.faces.filter(({ label }) => {
    const segment = segments.byLabel.get(label);
    return segment && !isStray(segment, segmentation.spacing);
  });
  return {
    segmentation,
    segments,
    patches: patchesOf(segments, faces, { noise: segmentation.noise, tolerance }),
  };
}

/** At most so many of a face's points, spread over it. */
export function pointsOf(segments: Segments, { label }: Patch, most: number): Float64Array {
  const positions = segments.byLabel.get(label)?.positions ?? new Float64Array(0);
  return thinned(positions, most).map((value, at) => value + segments.origin[at % 3]);
}
