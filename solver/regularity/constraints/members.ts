/** A result's symmetries and primitives, as the operands that constraints may name. */
import type { Operand } from '../../../shared/model.ts';
import type { FitResult } from '../../../shared/result.ts';
import { anchor } from '../../fit/gauge.ts';
import { measureQuickly } from '../../fit/system/measure.ts';
import { normalEquations } from '../../fit/system/normal-equations.ts';
import { problemsOf, type Problem } from '../../fit/system/problem.ts';
import { place, type Placement } from '../../fit/system/system.ts';
import type { Shape } from '../../geometry/shape.ts';
import type { Surface } from '../../geometry/surface.ts';
import { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { cholesky, inverse } from '../../math/cholesky.ts';
import { sumOf } from '../../math/statistics.ts';
import { precisionsOf, type Precision, type ScanQuality } from '../../scan/points/form-error.ts';
import type { Segment, Segments } from '../../scan/points/segments.ts';
import { withArcsCentred } from './centred-arcs.ts';
import { makeEstimate, type Estimate } from './estimate.ts';

/** The covariance is dense. Past this many unknowns, the smallest primitives stay unconstrained. */
const MOST_UNKNOWNS = 2400;
/** What the data leave free is given a standard deviation of this share of the part's size. */
const FREE_SCATTER = 0.2;

/** A symmetry, or one scanned copy of a primitive. */
export interface Instance extends Placement {
  id: string;
  operand: Operand;
  shape: Shape;
  label?: number;
  segment?: Segment;
  precision?: Precision;
  /** The sum of its squared deviations. */
  cost?: number;
}

export interface Member {
  id: string;
  isSymmetry: boolean;
  /** Its instances. The base copy comes first, if it was scanned. */
  instances: Instance[];
  /** The index of its problem, which it shares with the elements that are already solved with it. */
  problem: number;
}

export interface Members {
  estimate: Estimate;
  /** One member for each element of the estimate. */
  members: Member[];
}

function weightOf({ observations }: { observations: { segment?: Segment }[] }): number {
  return observations.reduce((sum, { segment }) => sum + (segment?.pointCount ?? 0), 0);
}

/** Symmetries first, then the primitives with the most points. Splines are left out. */
export function byImportance(members: Member[]): Member[] {
  const weight = (member: Member): number => weightOf({ observations: member.instances });
  return members
    .filter(({ instances }) => instances.length > 0 && instances[0].shape.type !== 'spline')
    .sort((a, b) => Number(b.isSymmetry) - Number(a.isSymmetry) || weight(b) - weight(a));
}

function largestProblems(segments: Segments, result: FitResult): Problem[] {
  let unknowns = 0;
  return problemsOf(segments, result)
    .sort((a, b) => weightOf(b) - weightOf(a))
    .filter(({ elements }) => {
      unknowns += sumOf(elements, ({ shape }) => shape.freedom);
      return unknowns <= MOST_UNKNOWNS;
    });
}

export function membersOf(segments: Segments, result: FitResult, quality: ScanQuality): Members {
  const { dimension } = segments;
  const problems = largestProblems(segments, result);
  const size = Math.max(...problems.map((problem) => problem.size));
  const members: Member[] = [];
  const parts = problems.map((problem, index) => {
    const stated = problem.elements.map(({ shape }) => shape);
    const shapes = withArcsCentred(problem, anchor(problem, stated));
    const first = members.length;
    problem.elements.forEach(({ id, shape }, at) => {
      const isSymmetry = shape instanceof Symmetry;
      const own = { id, operand: id, element: first + at, under: [], copy: [], shape: shapes[at] };
      members.push({ id, isSymmetry, instances: isSymmetry ? [own] : [], problem: index });
    });
    const copies = problem.observations.map((observation) => {
      const { copy, label, segment } = observation;
      const element = first + observation.element;
      const { id, instances } = members[element];
      const under = observation.under.map((symmetry) => first + symmetry);
      const operand = copy.some(Boolean) ? { id, copy } : id;
      const shape = place(observation, shapes);
      const instance = { id, operand, element, under, copy, shape, label, segment };
      instances[operand === id ? 'unshift' : 'push'](instance);
      return instance as Instance & { segment: Segment; shape: Surface };
    });
    return { problem, shapes, copies };
  });

  const all = parts.flatMap(({ copies }) => copies);
  const faces = all.map(({ segment, shape }) => ({
    segment,
    surface: shape.shifted(segments.origin),
  }));
  precisionsOf(faces, quality, size).precisions.forEach((each, at) => (all[at].precision = each));

  const blocks = parts.map(({ problem: { observations }, shapes, copies }) => {
    const grams = copies.map((copy) => {
      const { shape, segment, precision } = copy;
      const { scatter, give } = precision as Precision;
      // Copies share their form error, so it does not average away over them either.
      const shared = segment.pointCount * Math.sqrt(copies.length / shapes.length + 1);
      const weight = 1 / (scatter * scatter + shared * give * give);
      const gram = measureQuickly(shape, segment);
      copy.cost = gram.cost;
      return { ...gram, sums: gram.sums.map((sum) => sum * weight) };
    });
    const system = { dimension, size, observations, conditions: [] };
    const { matrix, count } = normalEquations(system, shapes, grams);
    return inverse(cholesky(matrix, count, (FREE_SCATTER * size) ** -2, 0));
  });
  const system = { dimension, size, observations: [], conditions: [] };
  const origin = parts.flatMap(({ shapes }) => shapes);
  return { estimate: makeEstimate(system, origin, blocks), members };
}
