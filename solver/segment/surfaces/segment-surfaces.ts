/** Splits a 3D scan into faces, each on one primitive. See docs/method/segmentation.md. */
import { UNASSIGNED, type Cloud } from '../../../shared/cloud.ts';
import type { Progress } from '../../../shared/progress.ts';
import type { Segmentation } from '../segmentation.ts';
import { describe } from './assign.ts';
import { settleBorders } from './borders.ts';
import { splitFaces } from './connect.ts';
import { discoverNarrowFaces, discoverWideFaces } from './discover.ts';
import { GROWTH_BAND } from './grow.ts';
import { measureNoise } from './noise.ts';
import { emptyPartition, membersOf, relabel, type Partition } from './partition.ts';
import { refine, thin } from './refine.ts';
import { geometryOf } from './surface.ts';
import { dissolveNeedlessFaces, mergeFaces, refitFaces } from './tidy.ts';
import { workingCloudOf } from './working-cloud.ts';

export interface SurfaceOptions {
  /** How far a point may lie from its face, in millimetres. By default, three times the noise. */
  tolerance?: number;
  progress?: Progress;
}

const NARROW_ROUNDS = 2;
const FINAL_POINTS = 5000;

function tidy(partition: Partition): void {
  mergeFaces(partition);
  dissolveNeedlessFaces(partition);
  settleBorders(partition);
  splitFaces(partition);
  refitFaces(partition);
}

/** Numbers the faces from 0, largest first. */
function renumber(partition: Partition): void {
  const faces = membersOf(partition)
    .map((points, label) => ({ points, surface: partition.surfaces[label] }))
    .filter(({ points }) => points.length > 0)
    .sort((a, b) => b.points.length - a.points.length);
  partition.labels.fill(UNASSIGNED);
  partition.surfaces = faces.map(({ points, surface }, label) => {
    relabel(partition, points, label);
    return refine(surface, partition.field.positions, thin(points, FINAL_POINTS)).surface;
  });
}

export function segmentSurfaces(cloud: Cloud, options: SurfaceOptions = {}): Segmentation {
  const { tolerance, progress } = options;
  progress?.('Measuring the noise', 0);
  const working = workingCloudOf(cloud);
  const { field, size } = working;
  const noise = tolerance
    ? { total: tolerance / GROWTH_BAND, formShare: 0.5 }
    : measureNoise(field, 1e-5 * size, 2e-3 * size);
  const partition = emptyPartition(field, noise);
  progress?.('Finding faces', 0);
  discoverWideFaces(partition);
  tidy(partition);
  for (let round = 1; round <= NARROW_ROUNDS; round++) {
    progress?.('Finding faces', round / (NARROW_ROUNDS + 1));
    if (!discoverNarrowFaces(partition)) break;
    tidy(partition);
  }
  tidy(partition);
  refitFaces(partition, true);
  settleBorders(partition);
  renumber(partition);
  progress?.('Assigning points', 0);
  const geometries = partition.surfaces.map((surface) => geometryOf(surface, working.origin));
  return describe(cloud, working, partition, geometries);
}
