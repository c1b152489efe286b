import { describeSewing } from '../../../shared/describe-sewing.ts';
import type { ShapeContents } from '../../../shared/operations.ts';
import type { FitResult } from '../../../shared/result.ts';
import { section } from './layout.ts';

export type WrittenFile = { path: string } & Partial<ShapeContents>;

function alignmentLines({ alignment }: FitResult): string[] {
  if (!alignment) return [];
  const cells = alignment.matrix.map((value) => value.toFixed(8).replace(/^-(?=[0.]+$)/, ''));
  const width = Math.max(...cells.map((cell) => cell.length));
  const rows = [0, 4, 8, 12].map((start) => cells.slice(start, start + 4));
  return section(
    `Aligned: ${alignment.datums.join(', ') || 'centred'}. From the scan's coordinates:`,
    rows,
    (row) => [row.map((cell) => cell.padStart(width))],
  );
}

/** What follows a result's summary: its alignment, and the files with what they hold. */
export function summarizeExports(result: FitResult, files: WrittenFile[]): string {
  const written = files.length ? ['', `Wrote ${files.map(({ path }) => path).join(', ')}`] : [];
  const held = files.flatMap(({ path, description }) =>
    description ? `  ${path} holds ${description}` : [],
  );
  const sewn = files.find(({ gaps }) => gaps);
  if (sewn) held.push(...describeSewing(sewn).map((line) => `  ${line}`));
  return ['', ...alignmentLines(result), ...written, ...held].join('\n');
}
