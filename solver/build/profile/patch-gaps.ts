/** Closes a profile with short straight segments where the scan has points that no primitive took. */
import type { Cloud } from '../../../shared/cloud.ts';
import { addScaled, distance, subtract, type Vector } from '../../../shared/vector.ts';
import { PointTree } from '../../math/point-tree.ts';
import {
  byArea,
  closedChain,
  reversedSegments,
  segmentLength,
  type Profile,
  type ProfileSegment,
} from '../../topology/profile.ts';

/** Added segments may make up at most this share of a closed profile's length. */
const MOST_PATCHED = 0.05;
/** The widest gap, and how near to it points must lie, as multiples of `step` (see `patchGaps`). */
const WIDEST_GAP = 12;
const NEAR = 3;
const PROBES = 2 * WIDEST_GAP;

export interface Patched {
  profiles: Profile[];
  /** The length of each segment that was added, in mm. */
  gaps: number[];
}

const lengthOf = (segments: ProfileSegment[]): number =>
  segments.reduce(
    (sum, each) => sum + (each.spline ? segmentLength(each) : distance(each.start, each.end)),
    0,
  );

/** Pairs the ends (2 × chain, + 1 for its last point) between which the scan has points. */
function pairEnds(ends: Vector[], cloud: Cloud, step: number): Map<number, number> {
  const partners = new Map<number, number>();
  const pairs = ends
    .flatMap((from, a) =>
      ends.slice(0, a).flatMap((to, b) => {
        const gap = distance(from, to);
        return gap <= WIDEST_GAP * step ? [{ a, b, gap }] : [];
      }),
    )
    .sort((first, second) => first.gap - second.gap);
  if (pairs.length === 0) return partners;
  const tree = new PointTree(cloud.positions);
  const isScanned = (from: Vector, to: Vector): boolean =>
    Array.from({ length: PROBES }, (_, at) =>
      addScaled(from, subtract(to, from), (at + 0.5) / PROBES),
    ).every(([x, y]) => tree.nearest(x, y, 0, NEAR * step) >= 0);
  // A speck's own two ends are nearer to each other than to the chains that it lies between.
  for (const own of [false, true]) {
    for (const { a, b } of pairs) {
      if ((a >> 1 === b >> 1) !== own || partners.has(a) || partners.has(b)) continue;
      if (isScanned(ends[a], ends[b])) partners.set(a, b).set(b, a);
    }
  }
  return partners;
}

/** Closes what profiles it can. `step` is the scan's spacing, or its tolerance if that is more. */
export function patchGaps(profiles: Profile[], cloud: Cloud, step: number): Patched {
  const open = profiles.flatMap((each) => (each.type === 'chain' && !each.closed ? [each] : []));
  const ends = open.flatMap(({ segments }) => [segments[0].start, segments.at(-1)!.end]);
  const partners = pairEnds(ends, cloud, step);
  const gone = new Set<Profile>();
  const made: Profile[] = [];
  const gaps: number[] = [];
  open.forEach((first, index) => {
    if (gone.has(first)) return;
    const members: Profile[] = [];
    const [segments, patches]: ProfileSegment[][] = [[], []];
    let entry = 2 * index;
    do {
      const chain = open[entry >> 1];
      const next = partners.get(entry ^ 1);
      if (next === undefined) return;
      const patch = { start: ends[entry ^ 1], end: ends[next], sweep: 0, copies: [] };
      segments.push(...(entry & 1 ? reversedSegments(chain.segments) : chain.segments));
      segments.push(patch);
      patches.push(patch);
      members.push(chain);
      entry = next;
    } while (entry !== 2 * index);
    if (lengthOf(patches) > MOST_PATCHED * lengthOf(segments)) return;
    for (const member of members) gone.add(member);
    made.push(closedChain(segments));
    gaps.push(...patches.map((patch) => lengthOf([patch])));
  });
  if (made.length === 0) return { profiles, gaps };
  return { profiles: byArea([...profiles.filter((each) => !gone.has(each)), ...made]), gaps };
}
