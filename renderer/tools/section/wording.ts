import type { Sweep } from '../../../shared/result.ts';
import { formatLength, type DisplayUnit } from '../../controls/quantity.ts';

export function describeSweep(sweep: Sweep | undefined, unit: DisplayUnit): string {
  if (!sweep) return 'None found';
  if (sweep.type === 'revolution') return 'Turned about an axis';
  return `Extruded by ${formatLength(sweep.to - sweep.from, unit)}`;
}
