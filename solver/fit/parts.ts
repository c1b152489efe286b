/** The parts of a model that nothing ties together, so that one which fails costs the others nothing. */
import { makeModel, operandId, splinesOf, type Model } from '../../shared/model.ts';
import type { FitResult, FitStatus } from '../../shared/result.ts';
import { sumOf } from '../math/statistics.ts';
import type { Segments } from '../scan/points/segments.ts';
import { problemsOf } from './system/problem.ts';

export function partsOf(segments: Segments, model: Model): Model[] {
  const problems = problemsOf(segments, model);
  const parts = problems.map(() => makeModel());
  const homes = new Map(
    problems.flatMap(({ elements }, at) => elements.map(({ id }) => [id, parts[at]])),
  );
  for (const symmetry of model.symmetries) homes.get(symmetry.id)?.symmetries.push(symmetry);
  for (const primitive of model.primitives) homes.get(primitive.id)?.primitives.push(primitive);
  for (const spline of splinesOf(model)) {
    const home = homes.get(spline.id);
    if (home) home.freeforms = [...splinesOf(home), spline];
  }
  for (const constraint of model.constraints)
    homes.get(operandId(constraint.of[0]))?.constraints.push(constraint);
  return parts.filter((part) =>
    [...part.primitives, ...splinesOf(part)].some(({ copies }) => copies.length > 0),
  );
}

/** The fits of a model's parts as one result, in the model's order. */
export function joinResults(model: Model, results: FitResult[]): FitResult {
  const places = new Map(
    [...model.symmetries, ...model.primitives, ...splinesOf(model)].map(({ id }, at) => [id, at]),
  );
  const inOrder = (a: { id: string }, b: { id: string }): number =>
    (places.get(a.id) ?? 0) - (places.get(b.id) ?? 0);
  const sum = (term: (result: FitResult) => number): number => sumOf(results, term);
  const most = (term: (result: FitResult) => number): number => Math.max(...results.map(term));
  const points = sum((each) => each.points);
  const worst = (['conflict', 'notConverged'] as FitStatus[]).find((status) =>
    results.some((each) => each.status === status),
  );
  const stage = (name: 'moments' | 'start' | 'solve' | 'polish' | 'total'): number =>
    sum(({ timings }) => timings[name]);
  return {
    ...results[0],
    status: worst ?? 'converged',
    points,
    rms: Math.sqrt(sum((each) => each.points * each.rms ** 2) / points),
    mean: sum((each) => each.points * each.mean) / points,
    max: most(({ max }) => max),
    constraintError: most(({ constraintError }) => constraintError),
    warnings: results.flatMap(({ warnings }) => warnings),
    timings: {
      read: 0,
      moments: stage('moments'),
      start: stage('start'),
      solve: stage('solve'),
      polish: stage('polish'),
      total: stage('total'),
    },
    symmetries: results.flatMap(({ symmetries }) => symmetries).sort(inOrder),
    primitives: results.flatMap(({ primitives }) => primitives).sort(inOrder),
    freeforms: results.flatMap(({ freeforms = [] }) => freeforms).sort(inOrder),
    constraints: results.flatMap(({ constraints }) => constraints),
  };
}
