/** Makes one edit, and refits on the moments that are kept from the last. */
import { constraintKey } from '../../shared/applicable.ts';
import { pointCount, UNASSIGNED } from '../../shared/cloud.ts';
import type { Edit } from '../../shared/edits.ts';
import { InputError } from '../../shared/errors.ts';
import {
  facesOf,
  makeModel,
  operandId,
  type Model,
  type ModelConstraint,
} from '../../shared/model.ts';
import type { EditInput, EditOutput } from '../../shared/operations.ts';
import type { FitResult } from '../../shared/result.ts';
import { fitSegments } from '../fit/fit.ts';
import { modelOf } from '../fit/model-of.ts';
import { segmentsOf } from '../scan/points/segments.ts';
import { followMeasurements, withStaleEvidence } from './consequences.ts';
import type { Change, Draft } from './draft.ts';
import { freeform } from './freeform.ts';
import { grow } from './grow.ts';
import { constrain, detach, release, remove, review, setOrder } from './model-edits.ts';
import { dissolve, sharpen } from './remove-faces.ts';
import { rename } from './rename.ts';
import { repeat } from './repeat.ts';
import { carve, erase, extend, merge, retype } from './segment-edits.ts';

/** An edit that makes the rms this many times as large is not supported by the scan. */
const UNSUPPORTED_GROWTH = 3;
/** An rms below this many mm is rounding, and its growth means nothing. */
const NEGLIGIBLE_RMS = 1e-5;

const edits = {
  grow,
  carve,
  extend,
  erase,
  merge,
  retype,
  release,
  freeform,
  detach,
  sharpen,
  dissolve,
  rename,
  delete: remove,
  constrain,
  repeat,
  order: setOrder,
  review,
} satisfies { [Kind in Edit['kind']]: (draft: Draft, edit: Edit & { kind: Kind }) => unknown };

/** Starts from the result, except where `fixed` holds the values that the model states. */
export function startingFrom(model: Model, result?: FitResult): Model {
  if (!result) return model;
  const fixed = new Set(
    model.constraints.flatMap(({ type, of }) => (type === 'fixed' ? operandId(of[0]) : [])),
  );
  const { primitives, freeforms, symmetries } = modelOf(result);
  return {
    ...makeModel(),
    symmetries: model.symmetries.map((each, at) => (fixed.has(each.id) ? each : symmetries[at])),
    primitives: model.primitives.map((each, at) => (fixed.has(each.id) ? each : primitives[at])),
    ...(freeforms && { freeforms }),
    constraints: model.constraints.map(({ type, of, value }) =>
      value === undefined ? { type, of } : { type, of, value },
    ),
  };
}

function doubtAbout(last: FitResult | undefined, result: FitResult): string[] {
  const growth = result.rms / Math.max(last?.rms ?? Infinity, NEGLIGIBLE_RMS);
  if (last?.points !== result.points || !(growth > UNSUPPORTED_GROWTH)) return [];
  return [
    `The scan does not support this: its RMS deviation is now ${growth.toFixed(0)} times as large.`,
  ];
}

export function draftOf(input: Omit<EditInput, 'edit'>): Draft {
  return {
    ...input,
    labels: input.labels ?? new Int32Array(pointCount(input.cloud)).fill(UNASSIGNED),
    model: startingFrom(input.model ?? makeModel(), input.result),
  };
}

/** The model with the constraints that an edit added or changed last, where a conflict leaves them out first. */
function newestLast(model: Model, before: Model): Model {
  const known = new Set(before.constraints.map(constraintKey));
  const isNew = (constraint: ModelConstraint): number =>
    Number(!known.has(constraintKey(constraint)));
  return { ...model, constraints: model.constraints.toSorted((a, b) => isNew(a) - isNew(b)) };
}

/** Applies an edit. One that leaves the model unfittable is refused, unless it may be the way out. */
export async function applyEdit(input: EditInput): Promise<EditOutput> {
  const { edit, result: last } = input;
  const draft = draftOf(input);
  const make = edits[edit.kind] as (draft: Draft, edit: Edit) => Change | Promise<Change>;
  const {
    model: edited = draft.model,
    findings: found = draft.findings,
    merged,
    ...change
  } = await make(draft, edit);
  if (!facesOf(edited).some(({ copies }) => copies.length > 0)) return change;
  const after = { ...draft, labels: change.labels ?? draft.labels, model: edited };
  const findings = found && edit.kind !== 'review' ? withStaleEvidence(found, draft, after) : found;
  const measurements = followMeasurements(input.model?.measurements ?? [], draft, edited, merged);
  let model = measurements.length > 0 ? { ...edited, measurements } : edited;
  try {
    const segments = segmentsOf(after);
    let result = fitSegments(segments, model, { polish: false });
    if (result.status === 'conflict') {
      model = newestLast(model, draft.model);
      result = fitSegments(segments, model, { polish: false });
    }
    const note = [...doubtAbout(last, result), change.note ?? ''].join(' ').trim() || undefined;
    return { ...change, note, model, result: { ...result, findings, provisional: true } };
  } catch (error) {
    const forgiven = edit.kind === 'delete' || edit.kind === 'release' || (input.model && !last);
    if (!(error instanceof InputError && forgiven)) throw error;
    return { ...change, model, note: `The model cannot be fitted yet. ${error.message}` };
  }
}
