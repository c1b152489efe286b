/** Ranks the candidate planes and axes cheaply, and propagates the best. */
import type { Candidate } from '../../../shared/brep-analysis.ts';
import { reflectionIn } from '../../../shared/isometry.ts';
import { cross, dot, norm, sine, subtract } from '../../../shared/vector.ts';
import type { Axis } from '../../geometry/shape.ts';
import { ElementSet } from '../../geometry/symmetries/elements.ts';
import { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import type { Matcher } from '../matching/matcher.ts';
import type { EdgeIndex } from './edge-index.ts';
import { crossing, proposeLocally, type Propose } from './local-candidates.ts';
import { propagate, type Propagation } from './propagate.ts';
import { repetitionAbout } from './rings.ts';

export interface Verified {
  found: Symmetry;
  propagation: Propagation;
}

/** A symmetry is listed only from this score on, since every hole and rectangle is symmetric on its own. */
const LEAST_SCORE = 0.1;
/** So many of each type are listed, and beyond them those that score as nearly global. */
const LISTED = 8;
const NEARLY_GLOBAL = 0.75;
/** At most this many parallel mirrors or half turns are listed: a row of holes has one at every step. */
const MOST_PARALLEL = 2;
const MOST_ESTIMATED = 600;
const MOST_CROSSED = 30;
/** The budget for edges times candidates, which keeps each search linear in the size of the part. */
const EFFORT = 80_000;
const [FEWEST_TRIED, MOST_TRIED] = [8, 200];

const isPairwise = ({ period }: Symmetry): boolean => period === 2;
const sortOf = ({ type, isRevolution }: Symmetry): 'mirror' | 'rotation' | 'revolution' =>
  type === 'mirror' ? type : isRevolution ? 'revolution' : 'rotation';

export function findPartialSymmetries(
  matcher: Matcher,
  index: EdgeIndex,
  global: Symmetry[],
  candidates: Candidate[],
): Verified[] {
  const { part, tolerance } = matcher;
  const affordable = Math.min(
    MOST_TRIED,
    Math.max(FEWEST_TRIED, Math.round(EFFORT / (part.edges.length + 1))),
  );
  const votes = {
    plane: new ElementSet<number>('plane', part, 2 * tolerance),
    axis: new ElementSet<number>('axis', part, 2 * tolerance),
  };
  const propose: Propose = (kind, element, weight) => {
    votes[kind].add(element, 0).value += weight;
  };
  proposeLocally(part, index, tolerance, propose);
  for (const candidate of candidates) {
    const direction = candidate.type === 'plane' ? candidate.normal : candidate.direction;
    propose(
      candidate.type,
      { point: candidate.point, direction },
      candidate.sources.includes('inertia') ? 1 : LEAST_SCORE,
    );
  }
  // Candidates from short edges scatter about a symmetry that is listed already.
  const listed = {
    mirror: new ElementSet<true>('plane', part, 8 * tolerance),
    rotation: new ElementSet<true>('axis', part, 8 * tolerance),
    revolution: new ElementSet<true>('axis', part, 8 * tolerance),
  };
  for (const found of global) listed[sortOf(found)].add(found, true);
  const revolved = global.find(({ isRevolution }) => isRevolution);

  /** Whether a symmetry says more than that round faces are round, as mirroring one end for end does. */
  const tells = (found: Symmetry, { whole, images }: Propagation): boolean =>
    part.faces.some(({ edges }, face) => {
      if (!whole[face]) return false;
      if (found.isRevolution || images[face] !== face) return true;
      const circles = edges.map((edge) => part.edges[edge].circle);
      if (circles.some((circle) => !circle)) return true;
      if (found.type === 'mirror')
        return circles.every((circle) => Math.abs(dot(circle!.direction, found.direction)) > 0.5);
      return circles.some(
        (circle) =>
          norm(cross(subtract(circle!.center, circles[0]!.center), circle!.direction)) >
          4 * tolerance,
      );
    });
  const verifyBest = (ranked: { found: Symmetry; estimate: number }[]): Verified[] => {
    const verified: Verified[] = [];
    ranked.sort((a, b) => b.estimate - a.estimate);
    for (const { found, estimate } of ranked.slice(0, affordable)) {
      if (estimate < NEARLY_GLOBAL && verified.length >= LISTED) break;
      if (listed[sortOf(found)].find(found)) continue;
      const parallel = verified.filter(
        (other) => isPairwise(other.found) && sine(other.found.direction, found.direction) < 1e-3,
      );
      if (isPairwise(found) && parallel.length >= MOST_PARALLEL) continue;
      const propagation = propagate(matcher, found.motion(), found.isRevolution);
      const pattern = !found.isRevolution && found.order > 2;
      if ((propagation.score < LEAST_SCORE && !pattern) || !tells(found, propagation)) continue;
      listed[sortOf(found)].add(found, true);
      verified.push({ found, propagation });
    }
    return verified;
  };
  const mostVoted = (kind: 'plane' | 'axis', count: number): Axis[] =>
    votes[kind].entries
      .toSorted((a, b) => b.value - a.value)
      .slice(0, count)
      .map(({ point, direction }) => ({ point, direction }));

  const mirrors = verifyBest(
    mostVoted('plane', MOST_ESTIMATED + global.length)
      .filter(
        (plane) =>
          !listed.mirror.find(plane) &&
          (!revolved || Math.abs(dot(plane.direction, revolved.direction)) > 0.5),
      )
      .map((plane) => ({
        found: Symmetry.mirror(plane),
        estimate: index.estimate(reflectionIn(plane.point, plane.direction)),
      }))
      .filter(({ estimate }) => estimate >= LEAST_SCORE / 2),
  );
  if (revolved) return mirrors;

  const nearly = mirrors
    .filter(({ propagation }) => propagation.score >= NEARLY_GLOBAL)
    .map(({ found }) => found);
  const planes = [...global.filter(({ type }) => type === 'mirror'), ...nearly].slice(
    0,
    MOST_CROSSED,
  );
  planes.forEach((a, at) => {
    for (const axis of planes.slice(at + 1).map((b) => crossing(a, b)))
      if (axis) propose('axis', axis, NEARLY_GLOBAL);
  });
  const edgeless = part.edges.length === 0;
  const axes = mostVoted('axis', affordable + global.length).map((axis) => ({
    axis,
    ...(edgeless ? { round: 1, order: 2, weight: 1 } : repetitionAbout(part, index, axis)),
  }));
  const revolutions = verifyBest(
    axes
      .filter(({ round }) => round >= LEAST_SCORE / 2)
      .map(({ axis, round }) => ({ found: Symmetry.rotation(axis, Infinity), estimate: round })),
  );
  const rotations = verifyBest(
    axes
      .filter(
        ({ axis, order, round, weight }) =>
          !listed.rotation.find(axis) &&
          (order > 2 || (order === 2 && round + weight >= LEAST_SCORE / 2)),
      )
      // A bolt circle is worth more to a user than its area says.
      .map(({ axis, order, round, weight }) => ({
        found: Symmetry.rotation(axis, order),
        estimate: Math.max(round + weight, order > 2 ? NEARLY_GLOBAL / 2 : 0),
      })),
  );
  return [...mirrors, ...revolutions, ...rotations];
}
