/** A fault in what the user gave us. Its message names the place and the cause; exit status 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** A scan that is sound, but in which no primitive was found. */
export class NoPrimitiveError extends InputError {}
