/** Tries constraints one after another, each given those accepted before it. */
import type { Proposal } from '../../../shared/findings.ts';
import { operandId, type ConstraintType, type ModelConstraint } from '../../../shared/model.ts';
import { DEGREE } from '../../../shared/vector.ts';
import { nearestBranch } from '../../fit/system/conditions.ts';
import { elementsIn, place, type Placement } from '../../fit/system/system.ts';
import { chanceLimit } from '../../math/statistics.ts';
import { hold, shapesOf, tryCondition, type Trial } from './estimate.ts';
import type { Instance, Members } from './members.ts';
import { describeRelation } from './wording.ts';

/** Tied unknowns are solved densely: more than this many would take seconds. */
const MOST_TIED_UNKNOWNS = 300;
/** A failed constraint is worth the user's review within this share of its gate. */
const REVIEWED_SHARE = 1 / 3;

/**
 * How near to holding, in mm and radians, a constraint must be for that to be no accident. The scan
 * must also resolve it that finely, unless it is `expected` of such operands anyway.
 */
export interface Gate {
  length: number;
  angle: number;
  expected?: boolean;
}

export interface Verdict {
  outcome: 'supported' | 'implied' | 'contradicted' | 'unrelated';
  proposal?: Proposal;
  trial?: Trial;
}

export interface Judge extends Members {
  proposals: Proposal[];
  accepted: Map<ModelConstraint, Proposal>;
  /** For each problem, the problems that constraints have tied it to. */
  ties: { problems: number[]; unknowns: number }[];
}

export interface Claim {
  type: ConstraintType;
  of: Instance[];
  value?: number;
}

function likeliestBranch(
  { estimate }: Members,
  claim: Pick<Claim, 'type' | 'value'>,
  operands: Placement[],
): ReturnType<typeof nearestBranch> {
  const shapes = shapesOf(estimate, elementsIn({ operands }));
  return nearestBranch(
    claim,
    operands.map((operand) => place(operand, shapes)),
    estimate.system.size,
  );
}

/** Makes a judge that starts from the constraints that the model has already. */
export function makeJudge(found: Members, given: ModelConstraint[]): Judge {
  const { estimate, members } = found;
  const ties: Judge['ties'] = [];
  members.forEach(({ problem }, element) => {
    ties[problem] ??= { problems: [problem], unknowns: 0 };
    ties[problem].unknowns += estimate.offsets[element + 1] - estimate.offsets[element];
  });
  for (const constraint of given) {
    const operands = constraint.of.flatMap((operand) => {
      const first = members.find(({ id }) => id === operandId(operand))?.instances[0];
      if (!first) return [];
      return {
        ...first,
        copy: typeof operand === 'string' ? first.copy.map(() => 0) : operand.copy,
      };
    });
    if (operands.length < constraint.of.length) continue;
    const branch = likeliestBranch(found, constraint, operands);
    if (branch) hold(estimate, tryCondition(estimate, { operands, residual: branch.residual }));
  }
  return { ...found, proposals: [], accepted: new Map(), ties };
}

/** Weighs a constraint against the scan, and changes nothing. */
export function weigh(judge: Judge, claim: Claim, gate: Gate): Verdict {
  const { size } = judge.estimate.system;
  const { type, of, value } = claim;
  const branch = likeliestBranch(judge, claim, of);
  if (!branch) return { outcome: 'unrelated' };
  const length = Math.hypot(...branch.lengths);
  const angle = Math.hypot(...branch.angles);
  const share = Math.max(length / gate.length, angle / gate.angle);
  if (!(share <= 1)) return { outcome: 'unrelated' };
  const trial = tryCondition(judge.estimate, { operands: of, residual: branch.residual });
  if (trial.rows.length === 0) return { outcome: 'implied' };
  const resolved = trial.scatter.every(
    (scatter, at) => 2 * scatter <= (at < branch.lengths.length ? gate.length : gate.angle * size),
  );
  if (!resolved && !gate.expected) return { outcome: 'unrelated' };

  const excess = Math.sqrt(trial.chiSquare / chanceLimit(trial.rows.length));
  const reachable = trial.left <= 0.2 * Math.hypot(length, angle * size, ...trial.scatter);
  const supported = excess <= 1 && reachable;
  if (!supported && (share > REVIEWED_SHARE || !(excess > 1))) return { outcome: 'unrelated' };
  const angular = branch.lengths.length === 0 || angle / gate.angle > 3 * (length / gate.length);
  const deviation = angular ? angle / DEGREE : length;
  const scatter = angular
    ? Math.max(...trial.scatter.slice(branch.lengths.length)) / size / DEGREE
    : Math.max(...trial.scatter.slice(0, branch.lengths.length));
  const allowed =
    excess > 1 ? deviation / excess : Math.max(deviation, scatter * Math.sqrt(chanceLimit(1)));
  const constraint = { type, of: of.map(({ operand }) => operand), ...(value ? { value } : {}) };
  const proposal: Proposal = {
    kind: 'constraint',
    state: supported ? 'accepted' : 'rejected',
    description: describeRelation(constraint),
    evidence: { deviation, allowed, unit: angular ? 'degrees' : 'mm' },
    labels: of.flatMap(({ label }) => label ?? []),
    change: { constraints: [constraint] },
  };
  return { outcome: supported ? 'supported' : 'contradicted', proposal, trial };
}

/** Accepts a constraint if the scan supports it. Returns whether it now holds. */
export function propose(judge: Judge, claim: Claim, gate: Gate): boolean {
  const { ties, members } = judge;
  const tied = [...new Set(claim.of.map(({ element }) => ties[members[element].problem]))];
  const unknowns = tied.reduce((sum, tie) => sum + tie.unknowns, 0);
  if (tied.length > 1 && unknowns > MOST_TIED_UNKNOWNS) return false;
  const { outcome, proposal, trial } = weigh(judge, claim, gate);
  if (proposal) judge.proposals.push(proposal);
  if (outcome !== 'supported' || !proposal || !trial) return outcome === 'implied';
  hold(judge.estimate, trial);
  for (const constraint of proposal.change?.constraints ?? []) {
    judge.accepted.set(constraint, proposal);
  }
  const joined = { problems: tied.flatMap(({ problems }) => problems), unknowns };
  for (const problem of joined.problems) ties[problem] = joined;
  return true;
}
