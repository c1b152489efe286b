import type { Operation } from '../../shared/operations.ts';
import { compared, inspected } from './outcome.ts';

export const edit: Operation<'edit'> = async (input) =>
  (await import('../edit/apply-edit.ts')).applyEdit(input);

export const previewGrow: Operation<'previewGrow'> = async (input) => {
  const { draftOf } = await import('../edit/apply-edit.ts');
  return (await import('../edit/grow.ts')).previewGrow(draftOf(input), input);
};

export const refit: Operation<'refit'> = async ({ model, result, polish, ...points }) => {
  const { startingFrom } = await import('../edit/apply-edit.ts');
  const { segmentsOf } = await import('../scan/points/segments.ts');
  const { fitSegments } = await import('../fit/fit.ts');
  const fitted = fitSegments(segmentsOf(points), startingFrom(model, result), { polish });
  if (!polish) return fitted;
  const asked = { measurements: model.measurements, volume: result.volume };
  const scan = { ...points, result: { ...fitted, findings: result.findings } };
  return inspected(await compared(scan, result.nominal), asked);
};
