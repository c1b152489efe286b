/** Which places of a profile the surface occupies over most of the sweep. */
import { invert, movePoint } from '../../../shared/isometry.ts';
import { evenly } from '../../math/sampling.ts';
import { frameOf, type SweepAxis } from './axis.ts';
import { onWall } from './guesses.ts';
import type { ProbedCloud } from './probes.ts';

/** The surface is looked for at this many heights or angles. Odd, so that a vote has a winner. */
const LEVELS = 15;
/** A short extrusion needs more than half of the levels, but at most this share more. */
const MOST_LEAD = 0.2;
/** Places share a verdict within cells whose side is this share of the sampling gap. */
const CELL = 0.4;
/** Cells along one side of the table of verdicts. */
const ROW = 2 ** 24;

/**
 * A test of whether a place is on the profile. A bolt hole or keyway is there at few levels, so it
 * fails. The levels follow the walls' points, so a partial scan is judged where it has data.
 */
export function coverageOf(
  axis: SweepAxis,
  probed: ProbedCloud,
): (x: number, y: number) => boolean {
  const { tree, probes, gap } = probed;
  const frame = frameOf(axis);
  const inward = invert(frame);
  const extruded = axis.type === 'extrusion';
  const along = probes
    .filter((probe) => onWall(axis, probe))
    .map(({ point }) => movePoint(inward, point))
    .map(([a, b, h]) => (extruded ? h : Math.atan2(b, a)))
    .sort((a, b) => a - b);
  // The edge of a thin plate is too low to show a normal; all that lies between its faces is wall.
  if (along.length < LEVELS) return () => extruded;
  const levels = evenly(along, LEVELS);
  // A wall seems to run on for about a gap past its end, and must not win by that.
  const length = levels[LEVELS - 1] - levels[0];
  const lead = extruded ? Math.min(MOST_LEAD, gap / length) : 0;
  const needed = Math.round((0.5 + lead) * LEVELS + 0.25);

  // One point may be an outlier; two are surface.
  const [pair, squares] = [new Int32Array(2), new Float64Array(2)];
  const vote = (x: number, y: number): boolean => {
    let hits = 0;
    let misses = 0;
    for (const level of levels) {
      const local = extruded ? [x, y, level] : [y * Math.cos(level), y * Math.sin(level), x];
      const point = movePoint(frame, local);
      if (tree.nearestFew(point[0], point[1], point[2], pair, squares, gap) < 2) misses++;
      else hits++;
      if (hits >= needed || misses > LEVELS - needed) break;
    }
    return hits >= needed;
  };
  const cell = CELL * gap;
  const verdicts = new Map<number, boolean>();
  return (x, y) => {
    const [column, row] = [Math.round(x / cell), Math.round(y / cell)];
    let verdict = verdicts.get(column * ROW + row);
    if (verdict === undefined) {
      verdict = vote(column * cell, row * cell);
      verdicts.set(column * ROW + row, verdict);
    }
    return verdict;
  };
}
