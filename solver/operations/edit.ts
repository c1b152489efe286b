import type { Operation } from '../../shared/operations.ts';

export const edit: Operation<'edit'> = async (input) =>
  (await import('../edit/apply-edit.ts')).applyEdit(input);

export const refit: Operation<'refit'> = async ({ model, result, polish, ...points }) => {
  const { startingFrom } = await import('../edit/apply-edit.ts');
  const { segmentsOf } = await import('../scan/points/segments.ts');
  const { fitSegments } = await import('../fit/fit.ts');
  return fitSegments(segmentsOf(points), startingFrom(model, result), { polish });
};
