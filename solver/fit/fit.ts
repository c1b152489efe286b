/** Fits a model to a labelled scan: moments, start values, the solve on moments, then the polish. */
import type { Cloud, Labels } from '../../shared/cloud.ts';
import { geometryOf, type PrimitiveGeometry } from '../../shared/geometry.ts';
import { makeModel, type Model } from '../../shared/model.ts';
import type { Progress } from '../../shared/progress.ts';
import type { FitResult, Timings } from '../../shared/result.ts';
import type { Surface } from '../geometry/surface.ts';
import { measureSegments, type Segments } from '../scan/points/segments.ts';
import { anchor, orient } from './gauge.ts';
import { withModelPatches, withoutPatches } from './patches/model-patches.ts';
import { emptyResult, report, type Outcome } from './report.ts';
import { solveProblem } from './solve.ts';
import { findStart } from './start/start.ts';
import { measureExactly } from './system/measure.ts';
import { minimize } from './system/minimize.ts';
import { momentsOf } from './system/moments.ts';
import { problemsOf, type Problem } from './system/problem.ts';

export interface FitOptions {
  progress?: Progress;
  /**
   * Whether to finish on all points. Without that, a refit touches only a few points of each segment.
   * Its geometry is biased by about noise² / radius, and its deviations are estimates.
   */
  polish?: boolean;
}

function takeMoments({ observations, elements }: Problem): void {
  for (const { element, segment } of observations) {
    const surface = elements[element].shape as Surface;
    if (surface.quadric?.(segment.centroid)) momentsOf(segment, surface.isFlat ? 1 : 2);
  }
}

function polished({ problem, solved }: Outcome): Outcome {
  const solution = minimize(solved.system, anchor(problem, solved.shapes), {
    measure: measureExactly,
  });
  return { problem, solved: { ...solved, ...solution } };
}

function fitSystem(
  segments: Segments,
  model: Model,
  { progress, polish = true }: FitOptions,
): FitResult {
  const began = performance.now();
  const timings: Timings = { read: 0, moments: 0, start: 0, solve: 0, polish: 0, total: 0 };
  const stage = <Item, Made>(
    name: keyof Timings,
    title: string,
    items: Item[],
    work: (item: Item, index: number) => Made,
  ): Made[] => {
    const from = performance.now();
    const made = items.map((item, index) => {
      progress?.(title, index / items.length);
      return work(item, index);
    });
    timings[name] = performance.now() - from;
    return made;
  };

  const problems = problemsOf(segments, model);
  stage('moments', 'Measuring the segments', problems, takeMoments);
  const starts = stage('start', 'Finding start values', problems, (problem) =>
    anchor(problem, orient(problem, findStart(problem))),
  );
  const solved = stage('solve', 'Solving', problems, (problem, index) => ({
    problem,
    solved: solveProblem(problem, starts[index]),
  }));
  const outcomes = polish ? stage('polish', 'Polishing', solved, polished) : solved;
  const result = report(model, segments, outcomes, { timings, sampled: !polish });
  timings.total = performance.now() - began;
  return result;
}

/** Patches are fitted last. They take no constraints, so the rest does not depend on them. */
export function fitSegments(segments: Segments, model: Model, options: FitOptions = {}): FitResult {
  if (!model.freeforms?.some(({ type }) => type === 'patch'))
    return fitSystem(segments, model, options);
  const began = performance.now();
  const rest = withoutPatches(model);
  const fitted = rest.primitives.length > 0 ? fitSystem(segments, rest, options) : emptyResult();
  options.progress?.('Fitting patches', 0);
  const result = withModelPatches(segments, model, fitted, options.polish ?? true);
  return { ...result, timings: { ...result.timings, total: performance.now() - began } };
}

export function fitModel(
  cloud: Cloud,
  labels: Labels,
  model: Model,
  options: FitOptions = {},
): FitResult {
  const began = performance.now();
  options.progress?.('Measuring the segments', 0);
  const segments = measureSegments(cloud, labels);
  const gathering = performance.now() - began;
  const result = fitSegments(segments, model, options);
  result.timings.moments += gathering;
  result.timings.total += gathering;
  return result;
}

/** One segment fitted from a start value, with no symmetry and no constraint. */
export function fitFrom(
  start: PrimitiveGeometry,
  segments: Segments,
  label: number,
  polish: boolean,
): FitResult {
  const primitive = { id: 'face', ...geometryOf(start), under: [], copies: [{ label, copy: [] }] };
  return fitSegments(segments, makeModel({ primitives: [primitive] }), { polish });
}
