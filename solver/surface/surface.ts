/** From a volume to the points of its surface, in millimetres, with outward normals. */
import type { Cloud } from '../../shared/cloud.ts';
import { InputError } from '../../shared/errors.ts';
import { limits } from '../../shared/limits.ts';
import type { Scan } from '../../shared/scan.ts';
import { DEFAULT_MAX_POINTS, type VolumeGrid } from '../../shared/volume.ts';
import type { ReadOptions } from '../read/format.ts';
import { indexGradientsOf, stepsOf } from '../volume/grid.ts';
import type { Volume } from '../volume/volume.ts';
import { roundGrey, surveyVolume, type Survey } from './survey.ts';
import { RECORD, ThinnedPoints } from './thinning.ts';
import { findPoints } from './threads.ts';

function toCloud(grid: VolumeGrid, { slices, count }: ThinnedPoints): Cloud {
  const positions = new Float64Array(3 * count);
  const normals = new Float32Array(3 * count);
  const origin = Float64Array.from(grid.origin);
  const steps = Float64Array.from(stepsOf(grid).flat());
  const gradients = Float64Array.from(indexGradientsOf(grid).flat());
  let to = 0;
  for (const records of slices) {
    for (let at = 0; at < records.length; at += RECORD, to += 3) {
      const [i, j, k] = [records[at], records[at + 1], records[at + 2]];
      positions[to] = origin[0] + i * steps[0] + j * steps[3] + k * steps[6];
      positions[to + 1] = origin[1] + i * steps[1] + j * steps[4] + k * steps[7];
      positions[to + 2] = origin[2] + i * steps[2] + j * steps[5] + k * steps[8];
      const [u, v, w] = [records[at + 3], records[at + 4], records[at + 5]];
      const x = u * gradients[0] + v * gradients[3] + w * gradients[6];
      const y = u * gradients[1] + v * gradients[4] + w * gradients[7];
      const z = u * gradients[2] + v * gradients[5] + w * gradients[8];
      const inverse = 1 / Math.sqrt(x * x + y * y + z * z);
      normals[to] = x * inverse;
      normals[to + 1] = y * inverse;
      normals[to + 2] = z * inverse;
    }
  }
  return { dimension: grid.size[2] === 1 ? 2 : 3, positions, normals };
}

export function whyNoSurface({ edges, greys }: Survey): string {
  if (!edges) return 'there is no surface: the grey values are all alike, or only noise';
  const { low, binWidth, counts } = greys.histogram;
  const range = [low, low + binWidth * counts.length].map(roundGrey).join(' to ');
  return `there is no surface at the threshold ${edges.threshold}; grey values run from about ${range}`;
}

export async function surfaceOfVolume(volume: Volume, options: ReadOptions = {}): Promise<Scan> {
  const { maxPoints = DEFAULT_MAX_POINTS, progress } = options;
  if (!(Number.isInteger(maxPoints) && maxPoints >= 1 && maxPoints <= limits.points)) {
    throw new InputError(
      `the most points to keep must be from 1 to ${limits.points.toLocaleString('en')}`,
    );
  }
  progress?.('Finding the threshold', 0);
  const survey = surveyVolume(volume, options);
  const { edges, box } = survey;
  const points = edges
    ? await findPoints({ volume, edges, box }, maxPoints, progress)
    : new ThinnedPoints(maxPoints);
  const warnings = [...volume.warnings, ...survey.warnings];
  if (points.count === 0) {
    if (!options.allowEmpty) throw new InputError(whyNoSurface(survey));
    warnings.push(whyNoSurface(survey));
  } else if (points.cutoff < 1) {
    const found = Number((points.count / points.cutoff).toPrecision(2)).toLocaleString('en');
    warnings.push(
      `the surface's points, about ${found}, were thinned evenly to ` +
        `${points.count.toLocaleString('en')}; --max-points sets how many are kept`,
    );
  }
  const { size, voxel, origin, axes } = volume;
  const description = { size, voxel, origin, axes, threshold: edges?.threshold };
  return { kind: 'volume', cloud: toCloud(volume, points), volume: description, warnings };
}
