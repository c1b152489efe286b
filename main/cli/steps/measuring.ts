/** The flags that ask for measurements, and what their outcome does to the exit status. */
import type { Command } from 'commander';
import { listed } from '../../../shared/counted.ts';
import { InputError } from '../../../shared/errors.ts';
import {
  failuresOf,
  hasLimits,
  joinMeasurements,
  type Measurement,
  type TakenMeasurement,
} from '../../../shared/measurement.ts';
import type { FitResult } from '../../../shared/result.ts';
import { requireFile } from './inputs.ts';
import { exitStatus, tell, warn } from './terminal.ts';

export interface MeasureFlags {
  measure?: string[];
  check?: boolean;
}

const NAMED = 8;

export function addCheckFlag(command: Command): void {
  command.option('--check', 'exit with status 3 if any measurement fails');
}

export function addMeasureFlags(command: Command): void {
  command.option(
    '--measure <file>',
    'take the measurements that a JSON file lists; may repeat',
    (path: string, earlier: string[] = []) => [...earlier, path],
  );
  addCheckFlag(command);
}

/** A check of nothing must not pass. */
export function requireLimits({ check }: MeasureFlags, measurements: Measurement[] = []): void {
  if (check && !measurements.some(hasLimits))
    throw new InputError('--check needs a measurement that has limits; list one with --measure');
}

/** A model's own measurements, with those of the flags' files. */
export async function measurementsOf(
  flags: MeasureFlags,
  own: Measurement[] = [],
): Promise<Measurement[]> {
  let all = own;
  for (const path of flags.measure ?? []) {
    requireFile(path);
    const { readMeasurements } = await import('../../../solver/formats/model.ts');
    all = joinMeasurements(all, await readMeasurements(path));
  }
  requireLimits(flags, all);
  return all;
}

/** The errors of the measurements that are themselves at fault, and not the part. */
export function faultsOf(measurements: TakenMeasurement[] = []): string[] {
  return measurements.flatMap(({ error, unscanned }) => (error && !unscanned ? error : []));
}

/** Refuses a usable result if one of the measurements that were asked for makes no sense. */
export function refuseFaults({ status, measurements }: FitResult): void {
  const faults = faultsOf(measurements);
  if (status === 'converged' && faults.length > 0)
    throw new InputError(faults.slice(0, NAMED).join('\n'));
}

/** Tells what could not be measured and what failed, and sets the exit status. */
export function judge({ check }: MeasureFlags, measurements: TakenMeasurement[] = []): void {
  warn(measurements.flatMap(({ error }) => error ?? []));
  const failed = failuresOf(measurements).map(({ id }) => `"${id}"`);
  if (!check || failed.length === 0) return;
  tell(`nfold: failed: ${listed(failed, NAMED)}`);
  process.exitCode = exitStatus.failedCheck;
}
