import { existsSync } from 'node:fs';
import { join } from 'node:path';

const folder = join(import.meta.dirname, '../../../shared');

/** Reference data lies beside the project, and users do not have it: tests that read it skip. */
export const hasReferenceData = existsSync(join(folder, 'data'));
if (!hasReferenceData) console.warn('Skipping the tests that need ../shared, which is absent.');

export const referencePath = (...parts) => join(folder, 'data', ...parts);
