/** Checks a model against a scan, and splits it into the parts that can be solved apart. */
import type { Dimension } from '../../../shared/cloud.ts';
import { DisjointSets } from '../../../shared/disjoint-sets.ts';
import { InputError } from '../../../shared/errors.ts';
import { limits } from '../../../shared/limits.ts';
import {
  describeConstraint,
  operandId,
  splinesOf,
  type Model,
  type ModelConstraint,
} from '../../../shared/model.ts';
import { dot } from '../../../shared/vector.ts';
import { sumOf } from '../../math/statistics.ts';
import type { Segments } from '../../scan/points/segments.ts';
import { checkModel } from './check-model.ts';
import { elementOf, type Element, type Entry } from './element.ts';
import type { Observation, Placement } from './system.ts';

export interface Requirement {
  constraint: ModelConstraint;
  /** Its place in the model. */
  index: number;
  operands: Placement[];
}

/** Primitives and symmetries that symmetries and constraints tie together. */
export interface Problem {
  dimension: Dimension;
  size: number;
  elements: Element[];
  observations: (Observation & { label: number })[];
  requirements: Requirement[];
}

export function nameOf({ constraint, index }: Pick<Requirement, 'constraint' | 'index'>): string {
  return `constraint ${index + 1}, ${describeConstraint(constraint)}`;
}

/** For each id, a number that it shares with all that are tied to it. */
function leaders(model: Model): (id: string) => number {
  const copied = [...model.primitives, ...splinesOf(model)];
  const places = new Map([...model.symmetries, ...copied].map(({ id }, at) => [id, at]));
  const sets = new DisjointSets(places.size);
  const leader = (id: string): number => sets.find(places.get(id) as number);
  const ties = [
    ...copied.map(({ id, under }) => [id, ...under]),
    ...model.constraints.map(({ of }) => of.map(operandId)),
  ];
  for (const [first, ...rest] of ties) {
    for (const id of rest) sets.join(leader(first), leader(id));
  }
  return leader;
}

function sizeOf({ observations, elements }: Problem): number {
  const reaches = [
    ...observations.map(
      ({ segment }) => dot(segment.centroid, segment.centroid) + segment.spread ** 2,
    ),
    ...(observations.length === 0 ? elements : []).map(({ stated: { point = [0, 0] } }) =>
      dot(point, point),
    ),
  ];
  return Math.sqrt(reaches.reduce((a, b) => Math.max(a, b), 0)) || 1;
}

export function problemsOf(segments: Segments, model: Model): Problem[] {
  checkModel(segments, model);
  const { dimension } = segments;
  const leader = leaders(model);
  const problems = new Map<number, Problem>();
  const problemOf = (id: string): Problem => {
    const empty = { dimension, size: 1, elements: [], observations: [], requirements: [] };
    const problem = problems.get(leader(id)) ?? empty;
    problems.set(leader(id), problem);
    return problem;
  };
  const bases = new Map<string, Placement>();
  const baseOf = (id: string): Placement => bases.get(id) as Placement;
  const enter = (entry: Entry, under: string[]): void => {
    const { id } = entry;
    const { elements } = problemOf(id);
    bases.set(id, {
      element: elements.length,
      under: under.map((name) => baseOf(name).element),
      copy: under.map(() => 0),
    });
    elements.push(elementOf(entry, segments));
  };

  for (const symmetry of model.symmetries) enter(symmetry, []);
  for (const primitive of [...model.primitives, ...splinesOf(model)]) {
    enter(primitive, primitive.under);
    for (const { label, copy } of primitive.copies) {
      const segment = segments.byLabel.get(label);
      if (!segment) continue;
      problemOf(primitive.id).observations.push({ ...baseOf(primitive.id), copy, segment, label });
    }
  }
  model.constraints.forEach((constraint, index) => {
    const operands = constraint.of.map((operand) =>
      typeof operand === 'string' || constraint.type === 'fixed'
        ? baseOf(operandId(operand))
        : { ...baseOf(operand.id), copy: operand.copy },
    );
    problemOf(operandId(constraint.of[0])).requirements.push({ constraint, index, operands });
  });

  for (const problem of problems.values()) {
    problem.size = sizeOf(problem);
    const unknowns = sumOf(problem.elements, ({ shape }) => shape.freedom);
    if (unknowns > limits.coupledUnknowns) {
      throw new InputError(
        `"${problem.elements[0].id}" is tied to ${unknowns} unknowns, more than the limit of ` +
          `${limits.coupledUnknowns}. Describe repeated primitives by a symmetry.`,
      );
    }
  }
  return [...problems.values()];
}

/** The least order that a rotation can have: its copies' indices all name different copies. */
export function leastOrder({ observations }: Problem, rotation: number): number {
  let [low, high] = [Infinity, -Infinity];
  for (const { under, copy } of observations) {
    const index = copy[under.indexOf(rotation)];
    if (index !== undefined) [low, high] = [Math.min(low, index), Math.max(high, index)];
  }
  return Math.max(2, high - low + 1);
}
