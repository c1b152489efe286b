/** Where a point lies in a row or rotation: how many copies along, and how far out. */
import { movePoint } from '../../../shared/isometry.ts';
import { distance, dot, norm, normalize, scale, type Vector } from '../../../shared/vector.ts';
import { isWhole } from '../../geometry/curves/arc.ts';
import { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { evenly } from '../../math/sampling.ts';
import { sumOf } from '../../math/statistics.ts';
import { placeOf, similar, type Contour } from './contour.ts';
import type { Pattern } from './patterns.ts';

/** How many pitches along its pattern a point lies. In a skewed grid, equal phases run along the other step. */
export function phaseOf({ symmetry, across }: Pattern, x: number, y: number): number {
  const { type, point, step, angle } = symmetry;
  if (type === 'rotation') return Math.atan2(y - point[1], x - point[0]) / angle;
  const facing = across ? [-across[1], across[0]] : step;
  return (x * facing[0] + y * facing[1]) / dot(step, facing);
}

/** The equal number nearest to 0, where numbers a `period` apart are equal. */
export function wrapped(value: number, period: number): number {
  return Number.isFinite(period) ? value - period * Math.round(value / period) : value;
}

function heightOf(symmetry: Symmetry, point: Vector): number {
  if (symmetry.type === 'rotation') return distance(point, symmetry.point);
  return dot(point, [-symmetry.step[1], symmetry.step[0]]) / norm(symmetry.step);
}

const MOST_VOTERS = 32;
/** The middles of mirrored pieces agree to within this share of a pitch. */
const MIRROR_SLACK = 0.04;

/** So many phases are tried in half a pitch, in which a pattern that has a mirror has one. */
const TRIED_PHASES = 50;

/**
 * The phase of a pattern's mirror, if it has one. Mirror images of a freeform curve are split into unlike arcs,
 * so the curves themselves are compared.
 */
export function mirrorPhase(contour: Contour, pattern: Pattern): number | undefined {
  const { symmetry, orbits } = pattern;
  const probes = evenly(orbits.flat(), MOST_VOTERS).flatMap((index) => contour.probes[index]);
  const misses = Array.from({ length: TRIED_PHASES }, (_, trial) =>
    sumOf(probes, (probe) => {
      const pitches = wrapped(trial / TRIED_PHASES - 2 * phaseOf(pattern, probe[0], probe[1]), 1);
      const slack = MIRROR_SLACK * distance(probe, movePoint(symmetry.motion(1), probe));
      const [x, y] = movePoint(symmetry.motion(pitches), probe);
      return contour.outline.nearest(x, y, slack) < 0 ? 1 : contour.outline.distance / slack;
    }),
  );
  const least = Math.min(...misses);
  return least < probes.length / 4 ? misses.indexOf(least) / TRIED_PHASES / 2 : undefined;
}

/** The mirror across a row or rotation at a phase. */
export function mirrorAt({ symmetry }: Pattern, phase: number): Symmetry {
  const { type, point, step, angle } = symmetry;
  return type === 'rotation'
    ? Symmetry.mirror({ point, direction: [-Math.sin(phase * angle), Math.cos(phase * angle)] }, 2)
    : Symmetry.mirror({ point: scale(step, phase), direction: normalize(step) }, 2);
}

/** The phase for the middle of the base copy: that of its mirror, if it seems to have one. */
export function middlePhase(contour: Contour, pattern: Pattern): number {
  const { orbits, symmetry } = pattern;
  const voters = orbits.slice(0, MOST_VOTERS).map((orbit) => {
    const arcs = orbit.map((index) => contour.pieces[index].arc).sort((a, b) => a.half - b.half);
    const arc = arcs[arcs.length >> 1];
    const place = placeOf(arc);
    return { arc, phase: phaseOf(pattern, place[0], place[1]), height: heightOf(symmetry, place) };
  });
  const pairs = voters.flatMap((a, at) =>
    voters
      .slice(0, at + 1)
      .filter((b) => similar(a.arc, b.arc) && Math.abs(a.height - b.height) < 0.2 * a.arc.half)
      .map((b) => ({ sum: a.phase + b.phase, weight: a !== b ? 2 : isWhole(a.arc) ? 0.1 : 0.5 })),
  );
  const votes = pairs.map(({ sum }) =>
    pairs.reduce(
      (total, other) =>
        total + (Math.abs(wrapped(other.sum - sum, 1)) < 2 * MIRROR_SLACK ? other.weight : 0),
      0,
    ),
  );
  return wrapped(pairs[votes.indexOf(Math.max(...votes))].sum / 2, 1);
}

/** How far a feature reaches from its middle, in pitches. A chain of many copies counts piece by piece. */
export function widestReach(contour: Contour, pattern: Pattern): number {
  const { orbits, symmetry } = pattern;
  const period = symmetry.period;
  const repeating = new Set(
    orbits.flatMap((orbit) => {
      const chains = orbit.map((index) => contour.chains[index]);
      return chains.filter((chain, at) => chains.indexOf(chain) !== at);
    }),
  );
  const features = Map.groupBy(orbits.flat(), (index) =>
    repeating.has(contour.chains[index]) ? -1 - index : contour.chains[index],
  );
  let widest = 0;
  for (const members of features.values()) {
    const phases = members.flatMap((index) =>
      contour.probes[index].map(([x, y]) => phaseOf(pattern, x, y)),
    );
    const offsets = phases.map((phase) => wrapped(phase - phases[0], period));
    widest = Math.max(widest, Math.max(...offsets) - Math.min(...offsets));
  }
  return 0.7 * widest;
}
