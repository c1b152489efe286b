/** Finds the constraints that a fitted scan supports, in 2D or 3D, and fits it again with them. */
import type { Proposal } from '../../shared/findings.ts';
import { operandId, type Model, type ModelConstraint } from '../../shared/model.ts';
import type { FitResult } from '../../shared/result.ts';
import { distance } from '../../shared/vector.ts';
import { fitSegments } from '../fit/fit.ts';
import type { Segments } from '../fit/segments.ts';
import { toGeometry } from '../fit/shape-geometry.ts';
import { shapesOf } from './constraints/belief.ts';
import { makeJudge, type Judge } from './constraints/judge.ts';
import { membersOf } from './constraints/members.ts';
import { proposeRelations } from './constraints/relations.ts';
import { suggestRoundValues } from './constraints/round-values.ts';
import { modelOf } from './model-of.ts';
import { FORM_ALLOWANCE, chanceLimit, type ScanQuality } from './precision.ts';

export interface ConstraintOptions extends ScanQuality {
  /** Pairs of labels whose segments meet. If left out, segments that lie near each other. */
  neighbours?: [number, number][];
  /** As for `fitSegments`. */
  polish?: boolean;
}

export interface Constrained {
  /** With the result's geometry as start values. */
  model: Model;
  result: FitResult;
  proposals: Proposal[];
}

const MOST_REFITS = 6;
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

/** The result's model, started from where the accepted constraints are expected to put it. */
function expectedModel(judge: Judge, segments: Segments, result: FitResult): Model {
  const shapes = shapesOf(judge.belief, [...judge.members.keys()]);
  const moved = new Map(judge.members.map(({ id }, at) => [id, toGeometry(shapes[at], segments)]));
  const model = modelOf(result);
  for (const entry of [...model.symmetries, ...model.primitives]) {
    const geometry = moved.get(entry.id);
    const valid = geometry && !('radius' in geometry && geometry.radius <= 0);
    if (valid) Object.assign(entry, geometry);
  }
  return model;
}

/** The primitives whose deviations have grown by more than noise and form error explain. */
function strainedIn(judge: Judge, before: FitResult, after: FitResult): Map<string, number[]> {
  const members = new Map(judge.members.map((member) => [member.id, member]));
  const strained = new Map<string, number[]>();
  after.primitives.forEach(({ id, copies }, index) => {
    const precision = members.get(id)?.instances[0]?.precision;
    if (!precision) return;
    const points = copies.reduce((sum, copy) => sum + copy.points, 0);
    const earlier = before.primitives[index].copies;
    const growth = copies.reduce(
      (sum, { rms, points: count }, at) => sum + count * (rms ** 2 - earlier[at].rms ** 2),
      0,
    );
    const { scatter, form } = precision;
    // Without the polish, an rms is estimated from a sample, to about a tenth.
    const share = (2 * chanceLimit(7)) / points + (copies[0].points > 200 ? 0.5 : 0);
    const allowed = Math.sqrt(share * scatter ** 2 + (2 * FORM_ALLOWANCE * form) ** 2);
    const deviation = Math.sqrt(Math.max(0, growth) / points);
    if (!(deviation <= allowed)) strained.set(id, [deviation, allowed]);
  });
  return strained;
}

/** The constraints to withdraw after a refit, each marked as rejected. */
function withdraw(judge: Judge, before: FitResult, after: FitResult): ModelConstraint[] {
  const added = [...judge.accepted.keys()];
  const states = after.constraints.slice(before.constraints.length);
  const blamed = new Set<ModelConstraint>();
  const blame = (constraint: ModelConstraint | undefined, figures?: number[]): void => {
    const proposal = constraint && judge.accepted.get(constraint);
    if (!proposal) return;
    blamed.add(constraint);
    proposal.state = 'rejected';
    if (figures) proposal.evidence = { deviation: figures[0], allowed: figures[1], unit: 'mm' };
    else proposal.description += ', but that cannot hold with the other constraints';
  };
  const conflicting = added.filter((_, at) => states[at].state === 'conflict');
  const unheld = conflicting.filter((each) => states[added.indexOf(each)].error > 1e-8);
  for (const constraint of unheld.length > 0 ? unheld : conflicting.slice(-1)) blame(constraint);
  for (const [id, figures] of strainedIn(judge, before, after)) {
    blame(
      added.findLast(({ of }) => of.map(operandId).includes(id)),
      figures,
    );
  }
  if (blamed.size === 0 && after.status !== 'converged' && before.status === 'converged') {
    for (const constraint of added.slice(added.length >> 1)) blame(constraint);
  }
  return [...blamed];
}

/** `result` must be a fit of `segments`. Its own constraints are kept. */
export function findConstraints(
  segments: Segments,
  result: FitResult,
  options: ConstraintOptions,
): Constrained {
  const { neighbours = nearSegments(segments), polish } = options;
  const given = modelOf(result);
  const judge = makeJudge(membersOf(segments, result, options), given.constraints);
  const suggestions = suggestRoundValues(judge, proposeRelations(judge, neighbours));

  let start = expectedModel(judge, segments, result);
  let fitted: FitResult;
  for (let refit = 1; ; refit++) {
    const constraints = [...given.constraints, ...judge.accepted.keys()];
    fitted = fitSegments(segments, { ...start, constraints }, { polish });
    const withdrawn = withdraw(judge, result, fitted);
    if (withdrawn.length === 0) break;
    for (const constraint of withdrawn) judge.accepted.delete(constraint);
    if (refit === MOST_REFITS) {
      for (const proposal of judge.accepted.values()) proposal.state = 'rejected';
      judge.accepted.clear();
    }
    start = given;
  }

  const implied = new Set<Proposal>();
  const added = [...judge.accepted.values()];
  const constraints = fitted.constraints.filter(({ state }, at) => {
    const proposal = added[at - given.constraints.length];
    if (proposal && state === 'redundant') implied.add(proposal);
    return !implied.has(proposal);
  });
  for (const proposal of added) delete proposal.change;
  const final = { ...fitted, constraints };
  const proposals = [...judge.proposals.filter((each) => !implied.has(each)), ...suggestions];
  return { model: modelOf(final), result: final, proposals };
}
