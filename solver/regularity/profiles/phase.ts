/** Where a point lies in a row or rotation: how many copies along, and how far out. */
import type { Rotation, Translation } from '../../../shared/geometry.ts';
import { DEGREE, distance, dot, norm, type Vector } from '../../../shared/vector.ts';
import { isWhole } from '../../geometry/curves/arc.ts';
import { periodOf, type Pattern } from './patterns.ts';
import { placeOf, similar, type Sheet } from './contour.ts';

/** In a skewed grid, equal phases run along the other step, so that the base copies form a row. */
export type Repeat = (Rotation | Translation) & { across?: Vector };

/** In copies. */
export function phaseOf(symmetry: Repeat, x: number, y: number): number {
  if (symmetry.type === 'translation') {
    const { step, across } = symmetry;
    const facing = across ? [-across[1], across[0]] : step;
    return (x * facing[0] + y * facing[1]) / dot(step, facing);
  }
  return Math.atan2(y - symmetry.point[1], x - symmetry.point[0]) / (symmetry.angle * DEGREE);
}

/** The equal number nearest to 0, where numbers a `period` apart are equal. */
export function wrapped(value: number, period: number): number {
  return Number.isFinite(period) ? value - period * Math.round(value / period) : value;
}

function heightOf(symmetry: Repeat, point: Vector): number {
  if (symmetry.type === 'rotation') return distance(point, symmetry.point);
  return dot(point, [-symmetry.step[1], symmetry.step[0]]) / norm(symmetry.step);
}

const MOST_VOTERS = 32;
/** In copies: how well the middles of mirrored pieces agree. */
const MIRROR_SLACK = 0.04;

/** The phase for the middle of the base copy: that of its mirror, if it seems to have one. */
export function middlePhase(sheet: Sheet, { orbits }: Pattern, symmetry: Repeat): number {
  const voters = orbits.slice(0, MOST_VOTERS).map((orbit) => {
    const arcs = orbit.map((index) => sheet.pieces[index].arc).sort((a, b) => a.half - b.half);
    const arc = arcs[arcs.length >> 1];
    const place = placeOf(arc);
    return { arc, phase: phaseOf(symmetry, place[0], place[1]), height: heightOf(symmetry, place) };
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

/** In copies: how far a feature reaches from its middle. A chain of many copies counts by pieces. */
export function widestReach(sheet: Sheet, { orbits }: Pattern, symmetry: Repeat): number {
  const period = periodOf(symmetry);
  const repeating = new Set(
    orbits.flatMap((orbit) => {
      const chains = orbit.map((index) => sheet.chains[index]);
      return chains.filter((chain, at) => chains.indexOf(chain) !== at);
    }),
  );
  const features = Map.groupBy(orbits.flat(), (index) =>
    repeating.has(sheet.chains[index]) ? -1 - index : sheet.chains[index],
  );
  let widest = 0;
  for (const members of features.values()) {
    const phases = members.flatMap((index) =>
      sheet.probes[index].map(([x, y]) => phaseOf(symmetry, x, y)),
    );
    const offsets = phases.map((phase) => wrapped(phase - phases[0], period));
    widest = Math.max(widest, Math.max(...offsets) - Math.min(...offsets));
  }
  return 0.7 * widest;
}
