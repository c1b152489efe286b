import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

export const referenceFolder = resolve(
  process.env.NFOLD_REFERENCE ?? join(import.meta.dirname, '../../../shared'),
);

/** Reference data is not part of the project: tests that read it skip. */
export const hasReferenceData = existsSync(join(referenceFolder, 'data'));
if (!hasReferenceData)
  console.warn('Skipping the tests that need reference data. Set NFOLD_REFERENCE to run them.');

export const referencePath = (...parts) => join(referenceFolder, 'data', ...parts);
