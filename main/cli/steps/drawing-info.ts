import { basename } from 'node:path';
import { counted } from '../../../shared/counted.ts';
import type { ScanOptions } from '../../../shared/operations.ts';
import { readDrawing } from '../../../solver/formats/dxf/read.ts';
import { segmentPoint } from '../../../solver/topology/profile.ts';
import { columns, formatVector } from '../summaries/layout.ts';
import { answer, warn, type JsonFlag } from './terminal.ts';

/** Points along an arc: its extent is then right to a ten-thousandth of its radius. */
const STEPS = 256;

export async function reportDrawing(path: string, flags: ScanOptions & JsonFlag): Promise<void> {
  const { strokes, scale, warnings } = await readDrawing(path, flags);
  const [min, max] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  for (const stroke of strokes) {
    const steps = stroke.sweep === 0 && !stroke.spline ? 1 : STEPS;
    for (let step = 0; step <= steps; step++) {
      segmentPoint(stroke, step / steps).forEach((value, axis) => {
        min[axis] = Math.min(min[axis], value);
        max[axis] = Math.max(max[axis], value);
      });
    }
  }
  const name = basename(path);
  const lines = strokes.filter(({ sweep, spline }) => sweep === 0 && !spline).length;
  const splines = strokes.filter(({ spline }) => spline).length;
  const arcs = strokes.filter(({ sweep, continues }) => sweep !== 0 && !continues).length;
  warn(warnings.map((warning) => `${path}: ${warning}`));
  answer(
    { kind: 'drawing', name, dimension: 2, lines, arcs, splines, min, max, scale, warnings },
    flags,
    () =>
      [
        `${name}: drawing, ${counted(lines, 'line')} and ${counted(arcs, 'arc or circle', 'arcs or circles')}` +
          (splines > 0 ? `, and ${counted(splines, 'spline')}` : ''),
        ...columns([
          ['min', `${formatVector(min)} mm`],
          ['max', `${formatVector(max)} mm`],
          ['scale', scale.source],
        ]),
      ].join('\n'),
  );
}
