/** What the operations that end in a fit do with its errors and its result. */
import { InputError } from '../../shared/errors.ts';
import { verdictOf } from '../../shared/measurement.ts';
import type { Model } from '../../shared/model.ts';
import type { NominalComparison } from '../../shared/nominal.ts';
import type { FitInput, FittedScan, InspectionInput } from '../../shared/operations.ts';
import type { FitResult, SectionPlacement } from '../../shared/result.ts';
import { placementOf } from '../../shared/section.ts';
import { settingsOf } from '../../shared/volume.ts';

export function naming<Made>(name: string | undefined, work: () => Made): Made {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError && name) throw new InputError(`${name}: ${error.message}`);
    throw error;
  }
}

/** The result with its volume's settings, its quality and its measurements, whose ids are those of the model `named`. */
export async function inspected(
  scan: FittedScan,
  { measurements = [], volume }: InspectionInput,
  named?: Model,
): Promise<FitResult> {
  const { judgeQuality, qualityWarnings } = await import('../inspect/faces/quality.ts');
  const fitted = { ...scan.result, ...settingsOf(volume) };
  const quality = judgeQuality({ ...scan, result: fitted });
  const warnings = [...fitted.warnings, ...qualityWarnings(quality, fitted)];
  const result = { ...fitted, quality, warnings };
  if (measurements.length === 0) return result;
  const { takeMeasurements } = await import('../inspect/tolerance/take-measurements.ts');
  const taken = takeMeasurements({ ...scan, result }, measurements, named);
  const verdict = verdictOf(taken);
  return { ...result, measurements: taken, ...(verdict && { verdict }) };
}

/** The fit, compared with a nominal that was aligned for an earlier fit of the same points. */
export async function compared(scan: FittedScan, nominal?: NominalComparison): Promise<FittedScan> {
  if (!nominal || !scan.nominalDeviations) return scan;
  const { compareAgain } = await import('../inspect/nominal/compare-again.ts');
  return { ...scan, result: { ...scan.result, nominal: compareAgain(scan, nominal) } };
}

/** A model that lists these measurements, if there are any. */
export function withMeasurements(model: Model, { measurements }: InspectionInput): Model {
  return measurements?.length ? { ...model, measurements } : model;
}

/** Adds what only the caller knows: where a section lies, and how long the scan took to read. */
export function completed(
  result: FitResult,
  input: SectionPlacement & Pick<FitInput, 'readMilliseconds'>,
): FitResult {
  const { readMilliseconds: read = 0 } = input;
  const timings = { ...result.timings, read, total: result.timings.total + read };
  return { ...result, ...placementOf(input), timings };
}
