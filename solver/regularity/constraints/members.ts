/** A result's symmetries and primitives, as the operands that constraints may name. */
import type { PrimitiveGeometry } from '../../../shared/geometry.ts';
import type { Operand } from '../../../shared/model.ts';
import type { FitResult } from '../../../shared/result.ts';
import { cholesky, solve } from '../../math/cholesky.ts';
import { measureQuickly } from '../../fit/distances.ts';
import { anchor } from '../../fit/gauge.ts';
import { normalEquations } from '../../fit/system/normal-equations.ts';
import { problemsOf, type Problem } from '../../fit/system/problem.ts';
import type { Segment, Segments } from '../../scan/points/segments.ts';
import { toGeometry } from '../../fit/shape-geometry.ts';
import { freedom, makeShape, type Shape } from '../../geometry/shape.ts';
import { place, type Placement } from '../../fit/system/system.ts';
import { precisionsOf, type Precision, type ScanQuality } from '../../scan/points/form-error.ts';
import { makeBelief, type Belief } from './estimate.ts';
import { aboutTheirHubs } from './centred-arcs.ts';

/** The covariance is dense. Past this many unknowns, the smallest primitives stay unconstrained. */
const MOST_UNKNOWNS = 2400;
/** As a share of the size: the standard deviation given to what the data leave free. */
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
  /** The base copy comes first, if it was scanned. */
  instances: Instance[];
  /** The elements that are solved together with it already share this number. */
  problem: number;
}

export interface Members {
  belief: Belief;
  /** By element. */
  members: Member[];
}

function weightOf({ observations }: { observations: { segment?: Segment }[] }): number {
  return observations.reduce((sum, { segment }) => sum + (segment?.pointCount ?? 0), 0);
}

/** Symmetries first, then the primitives with the most points. */
export function byImportance(members: Member[]): Member[] {
  const weight = (member: Member): number => weightOf({ observations: member.instances });
  return members
    .filter(({ instances }) => instances.length > 0)
    .sort((a, b) => Number(b.isSymmetry) - Number(a.isSymmetry) || weight(b) - weight(a));
}

function largestProblems(segments: Segments, result: FitResult): Problem[] {
  let unknowns = 0;
  return problemsOf(segments, result)
    .sort((a, b) => weightOf(b) - weightOf(a))
    .filter(({ elements, dimension }) => {
      for (const { kind } of elements) unknowns += freedom(makeShape(kind, {}), dimension);
      return unknowns <= MOST_UNKNOWNS;
    });
}

export function membersOf(segments: Segments, result: FitResult, quality: ScanQuality): Members {
  const { dimension } = segments;
  const problems = largestProblems(segments, result);
  const size = Math.max(...problems.map((problem) => problem.size));
  const members: Member[] = [];
  const parts = problems.map((problem, index) => {
    const stated = problem.elements.map(({ kind, stated: fields }) => makeShape(kind, fields));
    const shapes = aboutTheirHubs(problem, anchor(problem, stated));
    const first = members.length;
    problem.elements.forEach(({ id, kind }, at) => {
      const isSymmetry = kind === 'mirror' || kind === 'rotation' || kind === 'translation';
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
      return instance as Instance & { segment: Segment };
    });
    return { problem, shapes, copies };
  });

  const all = parts.flatMap(({ copies }) => copies);
  const surfaces = all.map(({ segment, shape }) => ({
    segment,
    geometry: toGeometry(shape, { dimension, origin: [0, 0, 0] }) as PrimitiveGeometry,
  }));
  precisionsOf(surfaces, quality, size).forEach((each, at) => (all[at].precision = each));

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
    const factor = cholesky(matrix, count, (FREE_SCATTER * size) ** -2, 0);
    return Array.from({ length: count }, (_, at) =>
      solve(factor, new Float64Array(count).fill(1, at, at + 1)),
    );
  });
  const system = { dimension, size, observations: [], conditions: [] };
  const origin = parts.flatMap(({ shapes }) => shapes);
  return { belief: makeBelief(system, origin, blocks), members };
}
