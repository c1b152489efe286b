/** The table of all operations, by name. */
import type { Operations } from '../../shared/operations.ts';
import { readStep, scanCongruence, stepCongruence, stepExample, stepSymmetry } from './brep.ts';
import { edit, previewGrow, refit } from './edit.ts';
import { example } from './example.ts';
import { exportPoints, exportResult } from './export.ts';
import { fit } from './fit.ts';
import { mesh, shadedMesh } from './mesh.ts';
import { fitNominal } from './nominal.ts';
import { reconstruct, symmetry } from './reconstruct.ts';
import { readScan, section } from './scan.ts';
import { surveyVolume, volumeSection, volumeSlice, writeVolumeExample } from './volume.ts';

/** Each operation loads its own code when first used, so that starting up stays quick. */
export const operations: Operations = {
  readScan,
  section,
  surveyVolume,
  volumeSlice,
  volumeSection,
  writeVolumeExample,
  readModel: async ({ path }) => (await import('../formats/model.ts')).readModel(path),
  example,
  fit,
  fitNominal,
  mesh,
  shadedMesh,
  reconstruct,
  symmetry,
  readStep,
  stepExample,
  stepSymmetry,
  stepCongruence,
  scanCongruence,
  edit,
  previewGrow,
  refit,
  measure: async ({ measurements, ...fitted }) =>
    (await import('../inspect/tolerance/take-measurements.ts')).takeMeasurements(
      fitted,
      measurements,
    ),
  readMeasurements: async ({ path }) =>
    (await import('../formats/model.ts')).readMeasurements(path),
  deviations: async ({ cloud, labels, result }) =>
    (await import('../fit/deviations.ts')).measureDeviations(cloud, labels, result),
  overlay: async (fitted) => (await import('../build/overlay.ts')).buildOverlay(fitted),
  solid: async ({ observed, ...fitted }) =>
    (await import('../build/sew/shape.ts')).viewSolid(fitted, observed ?? false),
  exportResult,
  exportPoints,
  freeFit: async (fitted) => (await import('../inspect/measure/free-fit.ts')).fitFreely(fitted),
  copyOffsets: async (fitted) =>
    (await import('../inspect/measure/copy-offsets.ts')).measureCopyOffsets(fitted),
};
