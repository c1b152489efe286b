/** Finds a symmetry by fitting its families from one guess after another. */
import type { SymmetryType } from '../../../shared/geometry.ts';
import { invert, movePoint } from '../../../shared/isometry.ts';
import { distance, mean } from '../../../shared/vector.ts';
import type { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { measureQuickly } from '../system/measure.ts';
import { minimize, pointCountOf } from '../system/minimize.ts';
import { motionOfCopy } from '../system/system.ts';
import { baseOf, fitLargest } from './base.ts';
import type { Guess, Guesser, Search } from './guess.ts';
import { guessMirror } from './mirror.ts';
import { guessRotation } from './rotation.ts';
import { guessTranslations } from './translation.ts';

const guessers: Record<SymmetryType, Guesser> = {
  translation: guessTranslations,
  rotation: guessRotation,
  mirror: guessMirror,
};

/** A variance up to this many times that of the copies fitted alone is put down to noise. */
const NOISE_MARGIN = 2;
/** Deviations under this share of a segment's spread are form error, not a wrong symmetry. */
const FORM_ERROR = 0.005;
/** Copies correspond if their centroids land within this share of their spread from each other. */
const OVERLAP = 0.5;

interface Trial {
  found: Guess;
  variance: number;
  /** How far the members' centroids land from one another, as a share of their spread. */
  mismatch: number;
}

function tryGuess({ problem, families, shapes }: Search, guess: Guess): Trial {
  const { size } = problem;
  const used = [
    ...new Set(
      families.flatMap(({ members }) => members.flatMap((each) => each.observation.under)),
    ),
  ];
  const symmetries = used.map((element) => guess.get(element) ?? shapes[element]);
  const copies = families.map(({ members }, at) =>
    members.map(({ observation }) => ({
      ...observation,
      element: used.length + at,
      under: observation.under.map((element) => used.indexOf(element)),
    })),
  );
  const bases = families.map(({ type }, at) => baseOf(type, copies[at], symmetries, false));
  const system = { size, observations: copies.flat(), conditions: [] };
  const solution = minimize(system, [...symmetries, ...bases], {
    measure: measureQuickly,
    iterations: 30,
    tolerance: 1e-2,
  });
  const misses = copies.flatMap((family) => {
    const landed = family.map((copy) =>
      movePoint(invert(motionOfCopy(copy, solution.shapes)), copy.segment.centroid),
    );
    const middle = mean(landed);
    return landed.map((point, at) => distance(point, middle) / (family[at].segment.spread || size));
  });
  const variance = solution.cost / pointCountOf(system);
  return {
    found: new Map(
      [...guess.keys()].map((element) => [
        element,
        solution.shapes[used.indexOf(element)] as Symmetry,
      ]),
    ),
    variance: Number.isNaN(variance) ? Infinity : variance,
    mismatch: misses.reduce((sum, miss) => sum + miss, 0) / misses.length,
  };
}

/** The variance at which a guess fits as well as can be hoped. */
function goodEnough({ families }: Search): number {
  let [cost, spare, spread] = [0, 0, Infinity];
  for (const { type, members } of families) {
    const copies = members.map(({ observation }) => observation);
    const lone = fitLargest(type, copies);
    if (!lone) continue;
    cost += lone.variance * lone.copy.segment.pointCount;
    spare += lone.spare;
    spread = Math.min(spread, lone.copy.segment.spread);
  }
  return spare === 0 ? 0 : Math.max((NOISE_MARGIN * cost) / spare, (FORM_ERROR * spread) ** 2);
}

/** The best start values for a symmetry. `stated` is tried first. */
export function findSymmetry(search: Search, stated?: Symmetry): Guess {
  const { problem, symmetry } = search;
  const enough = goodEnough(search);
  const trials: Trial[] = [];
  for (const guess of guessers[problem.elements[symmetry].shape.type as SymmetryType](search)) {
    if (stated && trials.length === 0) {
      trials.push(tryGuess(search, new Map([...guess, [symmetry, stated]])));
      if (trials[0].variance <= enough) return trials[0].found;
    }
    const trial = tryGuess(search, guess);
    if (trial.variance <= enough && trial.mismatch < OVERLAP) return trial.found;
    trials.push(trial);
  }
  // Unbounded surfaces may fit in several ways, as two planes have two mirrors; the points decide.
  const least = Math.min(...trials.map(({ variance }) => variance));
  const bound = 1.2 * least + (1e-7 * problem.size) ** 2;
  return trials
    .filter(({ variance }) => variance <= bound)
    .reduce((a, b) => (b.mismatch < 0.95 * a.mismatch ? b : a)).found;
}
