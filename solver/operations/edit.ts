import type { Operation } from '../../shared/operations.ts';
import { inspected, withMeasurements } from './outcome.ts';

export const edit: Operation<'edit'> = async (input) => {
  const edited = await (await import('../edit/apply-edit.ts')).applyEdit(input);
  return edited.model
    ? { ...edited, model: withMeasurements(edited.model, input.model ?? {}) }
    : edited;
};

export const refit: Operation<'refit'> = async ({ model, result, polish, ...points }) => {
  const { startingFrom } = await import('../edit/apply-edit.ts');
  const { segmentsOf } = await import('../scan/points/segments.ts');
  const { fitSegments } = await import('../fit/fit.ts');
  const fitted = fitSegments(segmentsOf(points), startingFrom(model, result), { polish });
  if (!polish) return fitted;
  const asked = { measurements: model.measurements, volume: result.volume };
  const scan = { ...points, result: { ...fitted, findings: result.findings } };
  return inspected(scan, asked);
};
