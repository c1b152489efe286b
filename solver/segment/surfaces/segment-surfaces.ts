/** Splits a 3D scan into faces, each on one primitive. See docs/method/segmentation.md. */
import type { Cloud } from '../../../shared/cloud.ts';
import type { ScanErrors } from '../../../shared/findings.ts';
import type { Progress } from '../../../shared/progress.ts';
import type { Segmentation, SegmentOptions } from '../segmentation.ts';
import { describe } from './assign.ts';
import { blendEdges } from './blends.ts';
import { settleBorders } from './borders.ts';
import { separatePieces } from './connect.ts';
import { addFaces, growWideFaces } from './discover.ts';
import { noiseOf } from './energy.ts';
import { releaseFreeform } from './freeform.ts';
import { mergeFaces } from './merge.ts';
import { LEAST_FACE_POINTS, Partition } from './partition.ts';
import { removeFaces } from './remove.ts';
import { retypeAboutAxes, retypeFaces } from './retype.ts';
import { EXACT, measureErrors } from './scan-errors.ts';
import { splitFaces } from './split.ts';
import { workingCloudOf, type WorkingCloud } from './working-cloud.ts';

const MOST_ROUNDS = 5;

/** Makes every kind of move in turn, until none lowers the energy. */
function lowerEnergy(partition: Partition, progress?: Progress): void {
  const spent = new Uint8Array(partition.graph.count);
  for (let round = 0, made = 0; round < MOST_ROUNDS && (made > 0 || round < 2); round++) {
    progress?.('Finding faces', round / MOST_ROUNDS);
    settleBorders(partition);
    separatePieces(partition);
    // Fragments are joined before any face is parted.
    made =
      round === 0
        ? removeFaces(partition) + mergeFaces(partition) + retypeFaces(partition)
        : splitFaces(partition) + blendEdges(partition);
    made +=
      addFaces(partition, spent) +
      mergeFaces(partition) +
      removeFaces(partition) +
      retypeFaces(partition);
  }
}

export interface Found {
  partition: Partition;
  errors: ScanErrors;
}

export function findFaces(
  working: WorkingCloud,
  { tolerance, blur, progress }: SegmentOptions = {},
): Found {
  const { graph, size } = working;
  if (graph.count < LEAST_FACE_POINTS || size === 0) {
    const errors = { noise: EXACT, form: 0, correlation: 0, allowance: 0, blur: 0 };
    return { partition: new Partition(graph, noiseOf(errors)), errors };
  }
  const errors = measureErrors(working, blur);
  const partition = new Partition(graph, noiseOf(errors, tolerance), errors.blur);
  growWideFaces(partition);
  lowerEnergy(partition, progress);
  releaseFreeform(partition, tolerance ? partition.noise.total / 2 : 2 * errors.form);
  settleBorders(partition);
  retypeAboutAxes(partition);
  return { partition, errors };
}

export function segmentSurfaces(cloud: Cloud, options: SegmentOptions = {}): Segmentation {
  options.progress?.('Measuring the noise', 0);
  const working = workingCloudOf(cloud);
  const { partition, errors } = findFaces(working, options);
  options.progress?.('Assigning points', 0);
  return describe(cloud, working, partition, partition.faces().reverse(), {
    errors,
    tolerance: options.tolerance,
  });
}
