/** A scan's present fit with other measurements. */
import { randomUUID } from 'node:crypto';
import { counted } from '../../shared/counted.ts';
import { InputError } from '../../shared/errors.ts';
import { verdictOf, type Measurement } from '../../shared/measurement.ts';
import type { Solver } from '../jobs/solver.ts';
import { presentFit, shapeIdOf, type StoredFit, type StoredScan } from '../project/project.ts';

const keyOf = (measurement: Measurement): string => JSON.stringify(measurement);

function titleOf(before: Measurement[], after: Measurement[], fresh: Measurement[]): string {
  const gone = before.filter(({ id }) => !after.some((other) => other.id === id));
  const [verb, some] =
    fresh.length === 0
      ? ['Remove', gone]
      : [after.length > before.length ? 'Measure' : 'Change', fresh];
  return `${verb} ${some.length === 1 ? some[0].id : counted(some.length, 'measurement')}`;
}

/** Only the measurements that are new or changed are taken. The title names the undo step. */
export async function remeasured(
  scan: StoredScan,
  measurements: Measurement[],
  solver: Solver,
  signal: AbortSignal,
): Promise<{ title: string; fit: StoredFit }> {
  const fit = presentFit(scan);
  if (!fit)
    throw new InputError(`${scan.name} has no fit to measure. Reconstruct or fit it first.`);
  const { model, segmentation, result } = fit;
  const before = model.model.measurements ?? [];
  const known = new Map(
    before.map((each) => [keyOf(each), result.measurements?.find(({ id }) => id === each.id)]),
  );
  const fresh = measurements.filter((each) => !known.get(keyOf(each)));
  const input = {
    cloud: scan.cloud.cloud,
    labels: segmentation.labels,
    result,
    measurements: fresh,
  };
  const answers = fresh.length > 0 ? await solver.run('measure', input, { signal }) : [];
  const taken = measurements.map((each) => known.get(keyOf(each)) ?? answers[fresh.indexOf(each)]);
  const any = measurements.length > 0;
  return {
    title: titleOf(before, measurements, fresh),
    fit: {
      ...fit,
      id: randomUUID(),
      shapeId: shapeIdOf(fit),
      model: {
        ...model,
        id: randomUUID(),
        model: { ...model.model, measurements: any ? measurements : undefined },
      },
      result: { ...result, measurements: any ? taken : undefined, verdict: verdictOf(taken) },
    },
  };
}
