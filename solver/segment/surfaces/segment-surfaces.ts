/** Splits a 3D scan into faces, each on one primitive. See docs/method/segmentation.md. */
import { UNASSIGNED, type Cloud } from '../../../shared/cloud.ts';
import type { Progress } from '../../../shared/progress.ts';
import type { Segmentation } from '../segmentation.ts';
import { describe } from './assign.ts';
import { settleBorders } from './borders.ts';
import { loosen } from './loosen.ts';
import { discoverNarrowFaces, discoverWideFaces } from './discover.ts';
import { divideFaces } from './divide.ts';
import { releaseFreeform } from './freeform.ts';
import { GROWTH_BAND } from './grow.ts';
import { EXACT, measureNoise, noiseOf } from './noise.ts';
import {
  LEAST_FACE_POINTS,
  emptyPartition,
  membersOf,
  relabel,
  type Partition,
} from './partition.ts';
import { refine, thin } from './refine.ts';
import { gatherRings } from './rings.ts';
import { geometryOf } from './surface.ts';
import { refitFaces, tidy } from './tidy.ts';
import { workingCloudOf, type WorkingCloud } from './working-cloud.ts';

export interface SurfaceOptions {
  /** How far a point may lie from its face, in millimetres. By default, three times the noise. */
  tolerance?: number;
  progress?: Progress;
}

const NARROW_ROUNDS = 2;
const DIVIDING_ROUNDS = 2;
const FINAL_POINTS = 5000;

/** Numbers the faces from 0, largest first. */
function renumber(partition: Partition): void {
  const faces = membersOf(partition)
    .map((points, label) => ({
      points,
      surface: partition.surfaces[label],
      noise: partition.noises[label],
    }))
    .filter(({ points }) => points.length > 0)
    .sort((a, b) => b.points.length - a.points.length);
  partition.labels.fill(UNASSIGNED);
  partition.noises = faces.map(({ noise }) => noise);
  partition.surfaces = faces.map(({ points, surface }, label) => {
    relabel(partition, points, label);
    return refine(surface, partition.field.positions, thin(points, FINAL_POINTS)).surface;
  });
}

export function findFaces({ field, size }: WorkingCloud, options: SurfaceOptions = {}): Partition {
  const { tolerance, progress } = options;
  if (field.count < LEAST_FACE_POINTS || size === 0)
    return emptyPartition(field, { total: tolerance ?? EXACT, formShare: 0 });
  const scatter = measureNoise(field, size);
  const partition = emptyPartition(
    field,
    tolerance ? noiseOf(tolerance / GROWTH_BAND, scatter.roughness) : scatter.noise,
  );
  progress?.('Finding faces', 0);
  discoverWideFaces(partition);
  tidy(partition);
  for (let round = 1; round <= NARROW_ROUNDS; round++) {
    progress?.('Finding faces', round / (NARROW_ROUNDS + 1));
    if (!discoverNarrowFaces(partition)) break;
    gatherRings(partition);
    tidy(partition);
  }
  if (!tolerance) loosen(partition, scatter, size);
  tidy(partition);
  for (let round = 0; round < DIVIDING_ROUNDS && divideFaces(partition); round++) {
    settleBorders(partition);
    refitFaces(partition);
    tidy(partition);
  }
  releaseFreeform(partition);
  refitFaces(partition, true);
  settleBorders(partition);
  renumber(partition);
  return partition;
}

export function segmentSurfaces(cloud: Cloud, options: SurfaceOptions = {}): Segmentation {
  options.progress?.('Measuring the noise', 0);
  const working = workingCloudOf(cloud);
  const partition = findFaces(working, options);
  options.progress?.('Assigning points', 0);
  const geometries = partition.surfaces.map((surface) => geometryOf(surface, working.origin));
  return describe(cloud, working, partition, geometries);
}
