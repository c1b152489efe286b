/** The solver's advice names command-line flags. In the window, it must name controls. */
import { InputError } from '../../shared/errors.ts';

const rewordings: [RegExp, string][] = [
  [/; give it with --voxel/, ''],
  [/, or give --iso/, ''],
  [/give --unit( m)?/, 'press Change unit'],
  [/--force-unit overrides it/, 'Change unit overrides it'],
  [/(give|see) --columns/, 'use “Open with options…”'],
  [/with --(columns|force-unit)/, 'in “Open with options…”'],
  [/--columns:/, 'Columns:'],
  [/; --no-invert keeps them/, ''],
  [/give --invert/, 'choose that air is the brighter'],
  [/--iso (\S+) gives/, 'a threshold of $1 gives'],
  [/so give the section's plane, such as --section.*/, 'so choose X, Y or Z and drag the plane'],
  [
    /--observed leaves them out/,
    'Untick “Add the copies that were not scanned” to export without them',
  ],
];

export function inWindowWords(text: string): string {
  const words = rewordings.reduce((sum, [flag, control]) => sum.replace(flag, control), text);
  const sentence = words.charAt(0).toUpperCase() + words.slice(1);
  return /^[a-z]+ /.test(words) ? sentence.replace(/\.?$/, '.') : words;
}

export function rethrowInWindowWords(error: unknown): never {
  throw error instanceof InputError ? new InputError(inWindowWords(error.message)) : error;
}
