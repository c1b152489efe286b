import { UNASSIGNED, type Cloud, type Labels } from '../../shared/cloud.ts';
import type { FitResult } from '../../shared/result.ts';
import { fieldsByLabel } from '../geometry/fields.ts';

/** Each point's signed distance to its copy. A point that was not fitted is unassigned, with NaN. */
export function measureDeviations(
  { positions }: Cloud,
  labels: Labels,
  result: FitResult,
): { labels: Labels; deviations: Float64Array } {
  const surfaces = fieldsByLabel(result);
  const fitted = new Int32Array(labels.length).fill(UNASSIGNED);
  const deviations = new Float64Array(labels.length).fill(NaN);
  for (let index = 0; index < labels.length; index++) {
    const surface = surfaces.get(labels[index]);
    if (!surface) continue;
    fitted[index] = labels[index];
    deviations[index] = surface.distanceAt(positions, index);
  }
  return { labels: fitted, deviations };
}
