import { basename } from 'node:path';
import { joinMeasurements, type Measurement } from '../../shared/measurement.ts';
import type { NominalInput, Operation, Reconstruction } from '../../shared/operations.ts';
import type { Progress } from '../../shared/progress.ts';
import { placementOf } from '../../shared/section.ts';
import { namingPath } from '../formats/common/file.ts';
import { inspected, withMeasurements } from './outcome.ts';

export interface ReadNominal {
  /** Those of an earlier result that serves as the nominal. */
  measurements?: Measurement[];
  /** Refuses faces that the nominal does not have, before any scan is read. */
  checkNames(measurements: Measurement[], datums?: string[]): Promise<void>;
  fit(input: Omit<NominalInput, 'nominal'>): Promise<Reconstruction>;
}

/** Reads a nominal once, to fit any number of scans against it. */
export async function loadNominal(
  source: NominalInput['nominal'],
  progress?: Progress,
): Promise<ReadNominal> {
  const loading = performance.now();
  progress?.('Reading the nominal', 0);
  const nominal = await (await import('../inspect/nominal/read-nominal.ts')).readNominal(source);
  const loaded = performance.now() - loading;
  const solver = await import('../inspect/nominal/fit-nominal.ts');
  const fit: ReadNominal['fit'] = async (input) => {
    const { cloud, datums, volume, readMilliseconds = 0 } = input;
    const began = performance.now();
    const options = { progress, datums, volume };
    const fitted = await namingPath(source.path, async () =>
      solver.fitNominal(cloud, nominal, basename(source.path), options),
    );
    const measurements = joinMeasurements(nominal.model.measurements, input.measurements);
    const result = await inspected({ cloud, ...fitted }, { measurements, volume }, nominal.model);
    const read = readMilliseconds + loaded;
    const timings = { ...result.timings, read, total: read + performance.now() - began };
    return {
      ...fitted,
      model: withMeasurements(fitted.model, { measurements }),
      result: { ...result, ...placementOf(input), timings },
    };
  };
  const checkNames: ReadNominal['checkNames'] = (measurements, datums = []) =>
    namingPath(source.path, async () => {
      const { requireFaces } = await import('../inspect/faces/operands.ts');
      const { model, samples } = nominal;
      requireFaces('--datums', datums, model, samples.dimension);
      for (const { id, of, datums = [] } of measurements)
        requireFaces(`the measurement "${id}"`, [...of, ...datums], model, samples.dimension);
    });
  return { measurements: nominal.model.measurements, checkNames, fit };
}

export const fitNominal: Operation<'fitNominal'> = async (input, { progress }) =>
  (await loadNominal(input.nominal, progress)).fit(input);
