/**
 * Minimises the largest size of some residuals, by linear programs within a trust region (Madsen's
 * method). The minimum is the one nearest to the start. For a zone that is thin beside its face the
 * problem is all but linear, and has no other.
 */
import { minimaxStep } from './linear-program.ts';

export interface MinimaxProblem<State> {
  start: State;
  /** The number of unknowns. Each is a length, and moves a residual by about as much as itself. */
  freedom: number;
  plus(state: State, step: number[]): State;
  residuals(state: State): Float64Array;
}

const MOST_STEPS = 80;
/** The search ends when a step promises less than this share of the value, or than this many mm. */
const SETTLED = { share: 1e-8, length: 1e-11 };
/** The step of the finite differences, as a share of the value and at least in mm. */
const DIFFERENCE = { share: 1e-4, length: 1e-7 };

export function largestSize(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** The least that the largest residual can be made. */
export function minimax<State>({ start, freedom, plus, residuals }: MinimaxProblem<State>): number {
  let [state, values] = [start, residuals(start)];
  let largest = largestSize(values);
  let radius = 10 * largest;
  for (let round = 0; round < MOST_STEPS && freedom > 0 && radius > SETTLED.length; round++) {
    const nudge = Math.max(DIFFERENCE.share * largest, DIFFERENCE.length);
    const slopes = Array.from({ length: freedom }, (_, unknown) =>
      residuals(plus(state, new Array<number>(freedom).fill(0).with(unknown, nudge))).map(
        (value, at) => (value - values[at]) / nudge,
      ),
    );
    const { step, least } = minimaxStep(values, slopes, radius);
    const promised = largest - least;
    if (promised <= SETTLED.share * largest + SETTLED.length) break;
    const trial = plus(state, step);
    const trialValues = residuals(trial);
    const gained = largest - largestSize(trialValues);
    if (gained > 0) [state, values, largest] = [trial, trialValues, largestSize(trialValues)];
    const length = Math.max(...step.map(Math.abs));
    radius = gained > 0.75 * promised ? Math.max(radius, 2 * length) : length / 3;
  }
  return largest;
}
