/** What an edit means for the measurements and the proposals, which it does not touch itself. */
import { InputError } from '../../shared/errors.ts';
import type { Findings } from '../../shared/findings.ts';
import type { Measurement } from '../../shared/measurement.ts';
import { operandId, type Model, type Operand } from '../../shared/model.ts';
import { constraintKey } from '../../shared/applicable.ts';
import { labelOf } from '../inspect/faces/operands.ts';
import { segmentsOf } from '../scan/points/segments.ts';
import type { Draft } from './draft.ts';
import { ownerOf } from './regroup.ts';

/** The measurements, with each face under the name that it has now. A face that is gone keeps its name. */
export function followMeasurements(
  measurements: Measurement[],
  before: Draft,
  after: Model,
  merged = new Map<number, number>(),
): Measurement[] {
  const follow = (operand: Operand): Operand => {
    try {
      const former = labelOf(operand, before.model, before.cloud.dimension);
      const label = merged.get(former) ?? former;
      const owner = ownerOf(after, label);
      const copy = owner?.copies.find((each) => each.label === label)?.copy;
      if (!owner || !copy) return operand;
      return copy.some(Boolean) ? { id: owner.id, copy } : owner.id;
    } catch (error) {
      if (error instanceof InputError) return operand;
      throw error;
    }
  };
  return measurements.map((each) => ({
    ...each,
    of: each.of.map(follow),
    ...(each.datums && { datums: each.datums.map(follow) }),
  }));
}

/** Marks the proposals about segments whose points, type or fixed dimensions have changed. */
export function withStaleEvidence(findings: Findings, before: Draft, after: Draft): Findings {
  const [was, is] = [before, after].map((draft) => {
    const { byLabel } = segmentsOf(draft);
    const dimensions = draft.model.constraints.filter(({ value }) => value !== undefined);
    return new Map(
      draft.model.primitives.flatMap(({ id, type, copies }) => {
        const fixed = dimensions.filter(({ of }) => of.some((each) => operandId(each) === id));
        const values = fixed.map((each) => constraintKey({ ...each, of: [] }));
        return copies.map(({ label }) => [
          label,
          [type, byLabel.get(label)?.pointCount, values].join(),
        ]);
      }),
    );
  });
  const proposals = findings.proposals.map((proposal) =>
    proposal.labels.some((label) => was.get(label) !== is.get(label))
      ? { ...proposal, stale: true as const }
      : proposal,
  );
  return { ...findings, proposals };
}
