/** Finds the constraints that a fitted scan supports, in 2D or 3D, and fits it again with them. */
import type { Evidence, Proposal } from '../../../shared/findings.ts';
import type { Model, ModelConstraint } from '../../../shared/model.ts';
import type { FitResult } from '../../../shared/result.ts';
import { DEGREE, distance } from '../../../shared/vector.ts';
import { fitSegments } from '../../fit/fit.ts';
import { modelOf } from '../../fit/model-of.ts';
import { joinResults, partsOf } from '../../fit/parts.ts';
import type { Shape } from '../../geometry/shape.ts';
import type { ScanQuality } from '../../scan/points/form-error.ts';
import type { Segments } from '../../scan/points/segments.ts';
import { shapesOf } from './estimate.ts';
import { makeJudge, type Judge } from './judge.ts';
import { membersOf } from './members.ts';
import { refit, startedFrom } from './refit.ts';
import { proposeRelations } from './relations.ts';
import { suggestRoundValues } from './round-values.ts';

export interface ConstraintOptions extends ScanQuality {
  /** Pairs of labels whose segments meet. If left out, segments that lie near each other. */
  neighbours?: [number, number][];
  /** Whether to finish on all points, as for `fitSegments`. */
  polish?: boolean;
}

export interface Constrained {
  /** The constrained model, with the result's geometry as start values. */
  model: Model;
  result: FitResult;
  proposals: Proposal[];
}

interface PartTrial {
  judge: Judge;
  segments: Segments;
  /** Each shape as fitted with no new constraint, by its id. */
  before: Map<string, Shape>;
  polish?: boolean;
}

const MOST_REFITS = 8;
const KEPT_SHARE = 0.7;
/** No segment reaches further from its centroid than about this many times its spread. */
const REACH = 2;

function nearSegments({ byLabel }: Segments): [number, number][] {
  const all = [...byLabel];
  return all.flatMap(([label, a], index) =>
    all
      .slice(0, index)
      .filter(([, b]) => distance(a.centroid, b.centroid) < REACH * (a.spread + b.spread))
      .map(([other]): [number, number] => [label, other]),
  );
}

function reject(judge: Judge, constraint: ModelConstraint, evidence?: Evidence): void {
  const proposal = judge.accepted.get(constraint);
  if (!proposal) return;
  judge.accepted.delete(constraint);
  proposal.state = 'rejected';
  if (evidence) proposal.evidence = evidence;
  else proposal.description += ', but that does not hold along with the other constraints';
}

/** Fits one tied part, less the constraints that a true fit does not bear out. */
function fitPart(trial: PartTrial, part: Model, refits: number): FitResult[] {
  const { judge, segments, before, polish } = trial;
  const added = part.constraints.filter((constraint) => judge.accepted.has(constraint));
  const without = (constraints: ModelConstraint[], start: Model): FitResult[] => {
    const left = part.constraints.filter((constraint) => !constraints.includes(constraint));
    return partsOf(segments, { ...start, constraints: left }).flatMap((each) =>
      fitPart(trial, each, refits + 1),
    );
  };
  if (added.length === 0)
    return [fitSegments(segments, startedFrom(part, segments, before), { polish })];
  if (refits < MOST_REFITS) {
    const { blamed, model } = refit(judge, segments, part);
    for (const [constraint, evidence] of blamed) reject(judge, constraint, evidence);
    if (blamed.size > 0) return without([...blamed.keys()], part);
    const fitted = model && fitSegments(segments, model, { polish });
    if (fitted?.status === 'converged') return [withoutImplied(judge, fitted, part)];
  }
  // A fit that will not settle is held back by the constraints that the scan resolves least.
  const vagueness = (constraint: ModelConstraint): number => {
    const { allowed = 0, unit } = judge.accepted.get(constraint)?.evidence ?? {};
    return unit === 'mm' ? allowed : allowed * DEGREE * judge.estimate.system.size;
  };
  const kept = refits < MOST_REFITS - 1 ? Math.floor(KEPT_SHARE * added.length) : 0;
  const dropped = added.sort((a, b) => vagueness(a) - vagueness(b)).slice(kept);
  for (const constraint of dropped) reject(judge, constraint);
  return without(dropped, startedFrom(part, segments, before));
}

function withoutImplied(judge: Judge, fitted: FitResult, part: Model): FitResult {
  const constraints = fitted.constraints.filter(({ state }, at) => {
    const proposal = judge.accepted.get(part.constraints[at]);
    if (!proposal) return true;
    delete proposal.change;
    if (state === 'redundant') judge.proposals.splice(judge.proposals.indexOf(proposal), 1);
    return state !== 'redundant';
  });
  return { ...fitted, constraints };
}

/** Finds the constraints that `result`, a fit of `segments`, supports. Its own constraints are kept. */
export function findConstraints(
  segments: Segments,
  result: FitResult,
  options: ConstraintOptions,
): Constrained {
  const { neighbours = nearSegments(segments), polish } = options;
  const given = modelOf(result);
  const judge = makeJudge(membersOf(segments, result, options), given.constraints);
  const suggestions = suggestRoundValues(judge, proposeRelations(judge, neighbours));

  const { members, estimate } = judge;
  const byId = (shapes: Shape[]): Map<string, Shape> =>
    new Map(members.flatMap(({ id }, at) => (shapes[at].isValid ? [[id, shapes[at]]] : [])));
  const constraints = [...given.constraints, ...judge.accepted.keys()];
  const expected = startedFrom(
    { ...given, constraints },
    segments,
    byId(shapesOf(estimate, [...members.keys()])),
  );
  const trial = { judge, segments, before: byId(estimate.origin), polish };
  const fitted = joinResults(
    given,
    partsOf(segments, expected).flatMap((part) => fitPart(trial, part, 0)),
  );
  return {
    model: modelOf(fitted),
    result: fitted,
    proposals: [...judge.proposals, ...suggestions],
  };
}
