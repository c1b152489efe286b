/** How true a sewn shape is to its scan, in the words that the commands and the window share. */
import { counted } from './counted.ts';
import type { Gap, ShapeContents } from './operations.ts';

const GAP_NAMES: Record<Gap['kind'], string> = {
  open: 'opening',
  facets: 'faceted place',
  patch: 'freeform place',
  tolerantEdge: 'tolerant edge',
};

function millimetres(length: number): string {
  return `${Number(length.toPrecision(2))} mm`;
}

export function describeSewing({ gaps, scanDistance }: Partial<ShapeContents>): string[] {
  if (!gaps || !scanDistance) return [];
  const kinds = [...Map.groupBy(gaps, ({ kind }) => kind)].map(([kind, some]) => {
    const widest = some.reduce((most, { size }) => Math.max(most, size), 0);
    return `${counted(some.length, GAP_NAMES[kind])} of up to ${millimetres(widest)}`;
  });
  return [
    `The scan lies ${millimetres(scanDistance.rms)} rms from it, ` +
      `and 99% within ${millimetres(scanDistance.p99)}`,
    kinds.length > 0 ? `Gaps: ${kinds.join('; ')}` : 'No gaps: every edge is exact',
  ];
}
