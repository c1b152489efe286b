/** The two flat faces that close an extrusion. */
import { quantile } from '../../../shared/statistics.ts';
import { heightOver } from '../../geometry/shape.ts';
import { indicesWhere } from '../../math/sampling.ts';
import { robustDeviation } from '../../math/statistics.ts';
import type { SweepAxis } from './axis.ts';
import { onEnd, onWall } from './guesses.ts';
import type { Probe, ProbedCloud } from './probes.ts';

export interface End {
  /** -1 for the lower end, 1 for the upper. */
  side: number;
  height: number;
  /** Its points lie within this distance of its height. */
  band: number;
  /** `points` counts the points in the band, and `members` lists those that are clear of the walls. */
  points: number;
  members: Int32Array;
}

/** A level needs this many probes to be an end face. Fewer may line up by chance. */
const LEAST_PROBES = 6;
/** A level with more than this share of the walls beyond it is a step, not an end. */
const MOST_WALLS_BEYOND = 0.15;
/** An end face's band reaches this many standard deviations, which misses under one point in a million. */
const BAND = 5;
/** A rim must hold this many times the points of the walls' fullest level, which chance does not reach. */
const RIM = 2;
/** A face with less than this share of its points clear of the walls is a narrow rim, and all are used. */
const LEAST_CLEAR_SHARE = 0.1;

/** The noise, capped: where neighbourhoods span both sides of a thin wall, its thickness passes for noise. */
function levelNoise({ noise, gap }: ProbedCloud): number {
  return Math.min(noise, gap / 40);
}

/**
 * A thin tube's end is too narrow to show a normal, but has more points on one level than the walls
 * have anywhere. `heights` are the probes', and the rim's are returned, both measured outwards.
 */
function rimOf(
  local: Float64Array,
  side: number,
  heights: number[],
  probed: ProbedCloud,
): number[] {
  const [low, high] = [quantile(heights, 0.002), quantile(heights, 0.998)];
  const [width, margin] = [2 * levelNoise(probed), 4 * probed.gap];
  const counts = new Int32Array(Math.ceil((high + margin - low) / width) + 1);
  const binAt = (height: number): number => Math.floor((height - low) / width);
  for (let at = 2; at < local.length; at += 3) counts[binAt(side * local[at])]++;
  const pair = (bin: number): number => counts[bin] + counts[bin + 1];
  const fullest = (from: number, to: number): number => {
    let best = Math.max(0, binAt(from));
    for (let bin = best; bin < binAt(to); bin++) if (pair(bin) > pair(best)) best = bin;
    return best;
  };
  const quarter = (high - low) / 4;
  const wall = pair(fullest(low + quarter, high - quarter));
  const rim = fullest(high - probed.gap, high + margin);
  if (!(pair(rim) > RIM * wall + LEAST_PROBES)) return [];
  const members = indicesWhere(local.length / 3, (index) =>
    [rim, rim + 1].includes(binAt(side * local[3 * index + 2])),
  );
  return Array.from(members, (index) => side * local[3 * index + 2]);
}

/** The ends: on each side, the largest level face with little wall beyond. `local` is in the axis's frame. */
export function findEnds(
  axis: SweepAxis,
  probed: ProbedCloud,
  local: Float64Array,
  onProfile: (index: number) => boolean,
): End[] {
  const { probes, gap } = probed;
  const noise = levelNoise(probed);
  return [-1, 1].flatMap((side) => {
    const outward = ({ point }: Probe): number => side * heightOver(axis, point);
    const all = probes.map(outward);
    const middle = (quantile(all, 0.005) + quantile(all, 0.995)) / 2;
    const walls = probes.filter((probe) => onWall(axis, probe)).map(outward);
    const levels = probes
      .filter((probe) => onEnd(axis, probe) && outward(probe) > middle)
      .map(outward)
      .sort((a, b) => a - b);
    let face: number[] = [];
    for (let start = 0, end = 1; end <= levels.length; end++) {
      if (levels[end] - levels[end - 1] < gap / 2) continue;
      const level = levels.slice(start, end);
      const beyond = walls.filter((height) => height > levels[end - 1] + gap).length;
      const closes = beyond <= Math.min(level.length, MOST_WALLS_BEYOND * walls.length);
      if (closes && level.length > face.length) face = level;
      start = end;
    }
    if (face.length < LEAST_PROBES) face = rimOf(local, side, all, probed);
    if (face.length === 0) return [];
    const level = quantile(face, 0.5);
    const band = BAND * Math.max(noise, robustDeviation(face.map((height) => height - level)));
    const members = indicesWhere(
      local.length / 3,
      (index) => Math.abs(side * local[3 * index + 2] - level) <= band,
    );
    if (members.length === 0) return [];
    // The walls reach into the band from one side, and would pull the face inwards.
    const clear = members.filter((index) => !onProfile(index));
    const own = clear.length > LEAST_CLEAR_SHARE * members.length ? clear : members;
    const height = quantile(
      Float64Array.from(own, (index) => local[3 * index + 2]),
      0.5,
    );
    return [{ side, height, band, members: own, points: members.length }];
  });
}
