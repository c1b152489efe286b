import type { SectionPlacement } from '../../../shared/result.ts';
import { formatNumber, formatVector } from './layout.ts';

/** Where a section lies and how it sweeps; no rows for a scan that is no section. */
export function sectionRows({ plane, sweep }: SectionPlacement = {}): string[][] {
  if (!plane) return [];
  const rows = [
    ['plane', `point ${formatVector(plane.point)}  normal ${formatVector(plane.normal, 6)}`],
  ];
  if (sweep?.type === 'extrusion') {
    const doubt = sweep.openEnds ? ', as far as it was scanned' : '';
    rows.push([
      'extruded',
      `from ${formatNumber(sweep.from)} to ${formatNumber(sweep.to)} mm${doubt}`,
    ]);
  } else if (sweep) {
    rows.push([
      'turned',
      `about point ${formatVector(sweep.point)}  direction ${formatVector(sweep.direction, 6)}`,
    ]);
  }
  return rows;
}
