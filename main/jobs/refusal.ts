import type { Failure, FailureCode } from '../../shared/api.ts';
import { InputError } from '../../shared/errors.ts';

/** A foreseen reason, other than bad input, why a request was not carried out. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
  readonly code: FailureCode;

  constructor(code: FailureCode, message: string) {
    super(message);
    this.code = code;
  }
}

export function isForeseen(error: unknown): error is Refusal | InputError {
  return error instanceof Refusal || error instanceof InputError;
}

export function failureOf(error: unknown): Failure {
  if (isForeseen(error)) {
    return { code: error instanceof Refusal ? error.code : 'input', message: error.message };
  }
  const cause = error instanceof Error ? error.message : String(error);
  return { code: 'internal', message: `Nfold met a fault of its own: ${cause}` };
}
