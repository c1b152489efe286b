/** What the operations that end in a fit do with its errors and its result. */
import { InputError } from '../../shared/errors.ts';
import type { FitInput } from '../../shared/operations.ts';
import type { FitResult, SectionPlacement } from '../../shared/result.ts';
import { placementOf } from '../../shared/section.ts';

export function naming<Made>(name: string | undefined, work: () => Made): Made {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError && name) throw new InputError(`${name}: ${error.message}`);
    throw error;
  }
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
