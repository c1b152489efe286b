import { UNASSIGNED, type Cloud, type Labels } from '../../shared/cloud.ts';
import { signedDistanceTo } from '../../shared/geometry.ts';
import type { FitResult } from '../../shared/result.ts';

/** Each point's signed distance to its copy. A point that was not fitted is unassigned, with NaN. */
export function measureDeviations(
  { positions }: Cloud,
  labels: Labels,
  result: FitResult,
): { labels: Labels; deviations: Float64Array } {
  const distances = new Map(
    result.primitives.flatMap(({ copies }) =>
      copies.map((copy) => [copy.label, signedDistanceTo(copy)] as const),
    ),
  );
  const fitted = new Int32Array(labels.length).fill(UNASSIGNED);
  const deviations = new Float64Array(labels.length).fill(NaN);
  for (let index = 0, at = 0; index < labels.length; index++, at += 3) {
    const distance = distances.get(labels[index]);
    if (!distance) continue;
    fitted[index] = labels[index];
    deviations[index] = distance(positions[at], positions[at + 1], positions[at + 2]);
  }
  return { labels: fitted, deviations };
}
