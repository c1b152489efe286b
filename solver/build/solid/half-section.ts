/** The half of a section that is revolved. Here the axis is the y axis, and the half is x ≥ 0. */
import { moveFreeform } from '../../../shared/freeform.ts';
import { movePoint, type Isometry } from '../../../shared/isometry.ts';
import { distance, dot, type Vector } from '../../../shared/vector.ts';
import {
  curveAt,
  curveBetween,
  domainOf,
  stepsAlong,
  type BSplineCurve,
} from '../../geometry/b-spline.ts';
import { arcOf, lengthAlong } from '../../geometry/curves/arc.ts';
import { crossings } from '../../geometry/curves/intersections.ts';
import { Spline } from '../../geometry/curves/spline.ts';
import {
  circleOf,
  closedChain,
  curveOf,
  reversedSegments,
  segmentLength,
  segmentPoint,
  type Chain,
  type Profile,
  type ProfileSegment,
} from '../../topology/profile.ts';
import { EXACT } from '../copies/copies.ts';

const AXIS = arcOf({ type: 'line', point: [0, 0], direction: [0, 1] });

/** A spline is searched for crossings in this many steps to a span, and a step is halved this often. */
const SEARCH = { steps: 8, halvings: 50 };

/** The parameters at which a spline, followed a little past its ends, meets the axis. */
function splineCrossings(spline: BSplineCurve): number[] {
  const [least, most] = new Spline(spline).reach;
  const isRight = (t: number): boolean => curveAt(spline, t)[0][0] > 0;
  return [least, ...stepsAlong(spline, SEARCH.steps), most].flatMap((to, at, stops) => {
    let from = stops[at - 1];
    if (at === 0 || isRight(from) === isRight(to)) return [];
    for (let halving = 0; halving < SEARCH.halvings; halving++) {
      const middle = (from + to) / 2;
      if (isRight(middle) === isRight(from)) from = middle;
      else to = middle;
    }
    return [from];
  });
}

/** The segment with its ends moved a little. A spline's outer control points go with them. */
function withEnds(segment: ProfileSegment, start: Vector, end: Vector): ProfileSegment {
  const { spline } = segment;
  if (!spline) return { ...segment, start, end };
  return {
    ...segment,
    start,
    end,
    spline: { ...spline, controlPoints: spline.controlPoints.with(0, start).with(-1, end) },
  };
}

interface Stop {
  point: Vector;
  /** Its share of a segment's length, or of a spline's parameter. */
  share: number;
}

function partOf(segment: ProfileSegment, from: Stop, to: Stop): ProfileSegment {
  const part = { ...segment, sweep: segment.sweep * (to.share - from.share) };
  if (segment.spline) {
    const [first, last] = domainOf(segment.spline);
    part.spline = curveBetween(
      segment.spline,
      first + from.share * (last - first),
      first + to.share * (last - first),
    );
  }
  return withEnds(part, from.point, to.point);
}

/** Where a segment's curve meets the axis. */
function axisCrossings(segment: ProfileSegment): Stop[] {
  const { spline } = segment;
  if (spline) {
    const [first, last] = domainOf(spline);
    return splineCrossings(spline).map((t) => ({
      point: [0, curveAt(spline, t)[0][1]],
      share: (t - first) / (last - first),
    }));
  }
  const [curve, length] = [curveOf(segment), segmentLength(segment)];
  return crossings(AXIS, curve)
    .map(({ y }) => ({ point: [0, y], share: lengthAlong(curve, [0, y], length / 2) / length }))
    .sort((a, b) => a.share - b.share);
}
/** An end segment is extended to the axis by up to this share of its length, as scans have few points there. */
const REACH_SHARE = 0.35;

const open = (segments: ProfileSegment[]): Chain => ({ type: 'chain', closed: false, segments });
const onAxis = ([x]: Vector): boolean => x === 0;

/** Moves a profile by an isometry of the plane that does not reflect. */
export function moveProfile(isometry: Isometry, profile: Profile): Profile {
  if (profile.type === 'circle') return { ...profile, center: movePoint(isometry, profile.center) };
  const segments = profile.segments.map((segment) => ({
    ...segment,
    start: movePoint(isometry, segment.start),
    end: movePoint(isometry, segment.end),
    ...(segment.spline && {
      spline: moveFreeform(isometry, { type: 'spline', ...segment.spline }),
    }),
  }));
  return { ...profile, segments };
}

function splitAtAxis(segment: ProfileSegment): ProfileSegment[] {
  const snap = (point: Vector): Vector => (Math.abs(point[0]) <= EXACT ? [0, point[1]] : point);
  const margin = EXACT / segmentLength(segment);
  const stops = [
    { point: snap(segment.start), share: 0 },
    ...axisCrossings(segment).filter(({ share }) => share > margin && share < 1 - margin),
    { point: snap(segment.end), share: 1 },
  ];
  return stops.slice(1).map((stop, index) => partOf(segment, stops[index], stop));
}

function clip(profile: Profile): Profile[] {
  if (profile.type === 'circle') {
    const { center, radius, copies } = profile;
    if (Math.abs(center[0]) >= radius) return center[0] > 0 ? [profile] : [];
    const angle = Math.acos(-center[0] / radius);
    const [start, end] = [-1, 1].map((side) => [0, center[1] + side * radius * Math.sin(angle)]);
    return [open([{ start, end, sweep: 2 * angle, copies }])];
  }
  const runs: ProfileSegment[][] = [[]];
  for (const piece of profile.segments.flatMap(splitAtAxis)) {
    if (segmentPoint(piece, 0.5)[0] > EXACT) runs[runs.length - 1].push(piece);
    else runs.push([]);
  }
  if (runs.length === 1) return [{ ...profile, segments: runs[0] }];
  if (profile.closed) runs[0].unshift(...runs.pop()!);
  return runs.filter((run) => run.length > 0).map(open);
}

function extendEnd(segments: ProfileSegment[], tolerance: number): ProfileSegment[] {
  const last = segments[segments.length - 1];
  const length = segmentLength(last);
  const crossing = axisCrossings(last).find(({ share }) => share >= 1);
  if (onAxis(last.end) || !crossing) return segments;
  if ((crossing.share - 1) * length > Math.max(REACH_SHARE * length, tolerance)) return segments;
  return segments.with(-1, partOf(last, { point: last.start, share: 0 }, crossing));
}

/** Closes chains along the axis, where material starts at the first end, stops at the second, and so on. */
function closeAlongAxis(chains: ProfileSegment[][]): Chain[] {
  const ends = chains
    .flatMap((chain) => [chain, reversedSegments(chain)].map((segments) => ({ chain, segments })))
    .sort((a, b) => a.segments[0].start[1] - b.segments[0].start[1]);
  const left = new Set(chains);
  const loops: Chain[] = [];
  for (const first of ends) {
    const segments: ProfileSegment[] = [];
    for (let end = first; left.delete(end.chain);) {
      const far = ends.findIndex((other) => other.chain === end.chain && other !== end);
      const next = ends[far ^ 1];
      const [from, to] = [ends[far].segments[0].start, next.segments[0].start];
      segments.push(...end.segments);
      if (from[1] !== to[1]) segments.push({ start: from, end: to, sweep: 0, copies: [] });
      end = next;
    }
    if (segments.length === 0) continue;
    loops.push(closedChain(segments));
  }
  return loops;
}

/** The profiles' parts at x ≥ 0, closed along the axis where both ends reach it. */
export function halfSection(profiles: Profile[], tolerance: number): Profile[] {
  const others: Profile[] = [];
  const reaching: ProfileSegment[][] = [];
  for (const profile of profiles.flatMap(clip)) {
    if (profile.type === 'circle' || profile.closed) {
      others.push(profile);
      continue;
    }
    const segments = extendEnd(reversedSegments(extendEnd(profile.segments, tolerance)), tolerance);
    if (onAxis(segments[0].start) && onAxis(segments.at(-1)!.end)) reaching.push(segments);
    else others.push(open(segments));
  }
  return [...closeAlongAxis(reaching), ...others];
}

/**
 * A line that is all but parallel or perpendicular to the axis would revolve to a cone, and an arc
 * centred all but on it to a torus. Makes them exact where no end moves by more than `tolerance`.
 */
export function squareToAxis(
  profile: Profile,
  tolerance: number,
): { profile: Profile; shift: number } {
  if (profile.type === 'circle') return { profile, shift: 0 };
  const { segments, closed } = profile;
  const before = segments.map(({ start }) => start);
  if (!closed) before.push(segments[segments.length - 1].end);
  const corners = before.map((corner) => [...corner]);
  const endOf = (index: number): number => (index + 1) % corners.length;
  for (const axis of [0, 1]) {
    // Neighbours that are squared alike share their coordinate.
    const groups = corners.map((_, index) => [index]);
    segments.forEach(({ start, end, sweep, spline }, index) => {
      const [off, along] = [axis, 1 - axis].map((at) => Math.abs(end[at] - start[at]));
      if (sweep !== 0 || spline || off > 2 * tolerance || off > along / 100) return;
      const merged = [...new Set([...groups[index], ...groups[endOf(index)]])];
      for (const member of merged) groups[member] = merged;
    });
    for (const group of new Set(groups)) {
      const level = group.reduce((sum, member) => sum + before[member][axis], 0) / group.length;
      for (const member of group) corners[member][axis] = level;
    }
  }
  const squared = segments.map((segment, index) => {
    const moved = withEnds(segment, corners[index], corners[endOf(index)]);
    const { start, end, sweep } = moved;
    if (sweep === 0 || start[1] === end[1]) return moved;
    const height = (dot(end, end) - dot(start, start)) / (2 * (end[1] - start[1]));
    const [from, to] = [start, end].map(([x, y]) => Math.atan2(y - height, x));
    const centred = { ...moved, sweep: to - from };
    const isSphere =
      Math.abs(circleOf(moved).center[0]) <= 10 * tolerance &&
      distance(segmentPoint(centred, 0.5), segmentPoint(moved, 0.5)) <= tolerance;
    return isSphere ? centred : moved;
  });
  const shift = squared.reduce(
    (most, segment, index) =>
      Math.max(
        most,
        ...[0, 0.5, 1].map((share) =>
          distance(segmentPoint(segment, share), segmentPoint(segments[index], share)),
        ),
      ),
    0,
  );
  return { profile: { ...profile, segments: squared }, shift };
}
