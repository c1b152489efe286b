/**
 * Least squares under exact constraints, by a feasible-point method: a Levenberg–Marquardt step in
 * the constraints' tangent space, then back onto them. Every iterate holds the constraints.
 */
import type { Shape } from '../../geometry/shape.ts';
import { sumOf } from '../../math/statistics.ts';
import type { Gram, Measure } from './measure.ts';
import { normalEquations } from './normal-equations.ts';
import { projectBack } from './projection.ts';
import { dampedStep, reduce, type ReducedEquations } from './reduced-equations.ts';
import { advanceAll, place, type System } from './system.ts';
import { tangentSpace } from './tangent-space.ts';

export interface Evaluation {
  shapes: Shape[];
  grams: Gram[];
  cost: number;
  rounding: number;
}

export interface Solution {
  shapes: Shape[];
  /** The sum of squared distances. */
  cost: number;
  converged: boolean;
  /** The reduced normal equations of the last step. */
  reduced: ReducedEquations;
}

export interface MinimizeOptions {
  measure: Measure;
  iterations?: number;
  /** Stop when the steps still to come would move the surfaces by this share of the rms. */
  tolerance?: number;
}

/** A move of less than this share of the system's size is rounding. */
const SMALLEST_MOVE = 1e-14;
/** When the steps run out, a cost within this share of its minimum still counts as converged. */
const SETTLED = 1e-7;
const FIRST_DAMPING = 1e-8;

export function evaluate(system: System, shapes: Shape[], measure: Measure): Evaluation {
  const grams = system.observations.map((each) => measure(place(each, shapes), each.segment));
  const cost = sumOf(grams, (gram) => gram.cost);
  return { shapes, grams, cost, rounding: sumOf(grams, (gram) => gram.rounding) };
}

export function pointCountOf({ observations }: Pick<System, 'observations'>): number {
  return observations.reduce((sum, { segment }) => sum + segment.pointCount, 0);
}

/** Minimises the sum of squared distances. `start` must hold the system's conditions. */
export function minimize(system: System, start: Shape[], options: MinimizeOptions): Solution {
  const { measure, iterations = 300, tolerance = 1e-7 } = options;
  const leastGain = pointCountOf(system) * (SMALLEST_MOVE * system.size) ** 2;
  let current = evaluate(system, start, measure);
  let damping = 0;
  let lastGain = 0;
  for (let iteration = 0; ; iteration++) {
    const { shapes, cost, rounding } = current;
    const equations = normalEquations(system, shapes, current.grams);
    const reduced = reduce(equations, tangentSpace(system, shapes));
    const full = dampedStep(reduced, 0);
    const take = (change: Float64Array): Shape[] | undefined => {
      const moved = projectBack(system, advanceAll(system, shapes, change), equations);
      return moved.feasible ? moved.shapes : undefined;
    };

    const settled = full.gain <= SETTLED * cost + rounding + leastGain;
    const rate = lastGain > 0 && damping === 0 ? Math.min(1, full.gain / lastGain) : 1;
    const close = full.gain * rate <= tolerance ** 2 * cost + leastGain;
    if (close && (settled || rate < 1e-4)) {
      const last = take(full.change) ?? shapes;
      return { shapes: last, cost: Math.max(0, cost - full.gain), converged: true, reduced };
    }
    const stalled = full.gain <= rounding && lastGain > 0 && full.gain > 0.9 * lastGain;
    if (stalled || iteration >= iterations) return { shapes, cost, converged: settled, reduced };
    lastGain = full.gain;

    for (;;) {
      const step = damping === 0 ? full : dampedStep(reduced, damping);
      const moved = take(step.change);
      const trial = moved && evaluate(system, moved, measure);
      if (trial && trial.cost <= cost + Math.min(rounding, trial.rounding)) {
        const agreement = step.gain > rounding ? (cost - trial.cost) / step.gain : 1;
        if (agreement < 0.25) damping = Math.max(FIRST_DAMPING, 4 * damping);
        else if (agreement > 0.6) damping = damping > FIRST_DAMPING / 100 ? damping / 10 : 0;
        current = trial;
        break;
      }
      damping = Math.max(FIRST_DAMPING, 10 * damping);
      if (!(damping < 1e6)) return { shapes, cost, converged: settled, reduced };
    }
  }
}
