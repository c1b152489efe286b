/** What the searches for a symmetry's start values take and give. */
import type { Shape } from '../../geometry/shape.ts';
import type { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import type { Problem } from '../system/problem.ts';
import type { Family } from './families.ts';

export interface Search {
  problem: Problem;
  symmetry: number;
  families: Family[];
  /** The symmetries known so far. */
  shapes: Shape[];
}

/** Start values for the symmetry sought, and for any found with it, by element. */
export type Guess = Map<number, Symmetry>;

/** Yields guesses, the cheap and likely ones first: the search stops at one that fits. */
export type Guesser = (search: Search) => Iterable<Guess>;
