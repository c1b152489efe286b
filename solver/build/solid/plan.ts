/** What STEP and STL are made from: a 2D fit's sweep, or a 3D fit's faces. */
import { InputError } from '../../../shared/errors.ts';
import type { ExportOptions, FittedScan } from '../../../shared/operations.ts';
import type { Plan } from '../../topology/body.ts';
import { planFaces } from './face-plan.ts';
import { planSweep } from './sweep-plan.ts';

export function planShape(scan: FittedScan, options: ExportOptions): Plan {
  if (scan.result.dimension === 2) return planSweep(scan, options);
  if (options.depth !== undefined)
    throw new InputError('--depth extrudes a 2D profile, and this fit is 3D.');
  return planFaces(scan, options.observed ?? false);
}
