/** Trimmed lines, arcs and splines, and the profiles that they form. */
import { addScaled, distance, mean, subtract, type Vector } from '../../shared/vector.ts';
import {
  curveAt,
  domainOf,
  reversedCurve,
  stepsAlong,
  type BSplineCurve,
} from '../geometry/b-spline.ts';
import type { Arc } from '../geometry/curves/arc.ts';
import { polygonArea } from '../geometry/polygon.ts';
import type { Range } from '../math/ranges.ts';
import { sumOf } from '../math/statistics.ts';

export interface ProfileSegment {
  start: Vector;
  end: Vector;
  /** The angle turned from start to end, counter-clockwise, in radians; 0 for a line or spline. */
  sweep: number;
  /** Set for a spline. Its first control point is the start, and its last the end. */
  spline?: BSplineCurve;
  /** The copies that it is made of: several where they lie on one line or circle. */
  copies: CopyName[];
}

/** Each segment starts exactly where the one before it ends. A closed chain is counter-clockwise. */
export interface Chain {
  type: 'chain';
  closed: boolean;
  segments: ProfileSegment[];
}

interface FullCircle {
  type: 'circle';
  center: Vector;
  radius: number;
  copies: CopyName[];
}

export type Profile = Chain | FullCircle;

/** The circle that an arc lies on. Its sweep must not be 0. */
export function circleOf({ start, end, sweep }: Omit<ProfileSegment, 'copies'>): {
  center: Vector;
  radius: number;
} {
  const [x, y] = subtract(end, start);
  return {
    center: addScaled(mean([start, end]), [-y, x], 0.5 / Math.tan(sweep / 2)),
    radius: distance(start, end) / Math.abs(2 * Math.sin(sweep / 2)),
  };
}

/** A spline's length and area are taken from this many chords to a span. */
const CHORDS = 64;

const polylineOf = (spline: BSplineCurve): Vector[] =>
  stepsAlong(spline, CHORDS).map((t) => curveAt(spline, t)[0]);

/** The point at a share, from 0 to 1, of a segment's length, or of a spline's parameter. */
export function segmentPoint(
  { start, end, sweep, spline }: Omit<ProfileSegment, 'copies'>,
  share: number,
): Vector {
  if (share === 1) return end;
  if (spline) {
    const [from, to] = domainOf(spline);
    return curveAt(spline, from + share * (to - from))[0];
  }
  const [x, y] = subtract(end, start);
  if (sweep === 0) return addScaled(start, [x, y], share);
  const turn = ((share - 1) * sweep) / 2;
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  const chord = Math.sin((share * sweep) / 2) / Math.sin(sweep / 2);
  return addScaled(start, [x * cos - y * sin, x * sin + y * cos], chord);
}

/** The area inside a profile: positive when counter-clockwise, and 0 for an open chain. */
export function enclosedArea(profile: Profile): number {
  if (profile.type === 'circle') return Math.PI * profile.radius ** 2;
  if (!profile.closed) return 0;
  return profile.segments
    .filter(({ sweep }) => sweep !== 0)
    .reduce(
      (area, arc) => area + (circleOf(arc).radius ** 2 * (arc.sweep - Math.sin(arc.sweep))) / 2,
      polygonArea(
        profile.segments.flatMap(({ start, spline }) => (spline ? polylineOf(spline) : [start])),
      ),
    );
}

/** The line or circle that a segment lies on, at its start and in its direction. */
export function curveOf(segment: Pick<ProfileSegment, 'start' | 'end' | 'sweep'>): Arc {
  const { start, end, sweep } = segment;
  const heading = Math.atan2(end[1] - start[1], end[0] - start[0]) - sweep / 2;
  const curvature = (2 * Math.sin(sweep / 2)) / distance(start, end);
  return {
    x: start[0],
    y: start[1],
    tangentX: Math.cos(heading),
    tangentY: Math.sin(heading),
    curvature,
    half: 0,
  };
}

export function segmentLength({
  start,
  end,
  sweep,
  spline,
}: Omit<ProfileSegment, 'copies'>): number {
  if (spline) {
    const points = polylineOf(spline);
    return sumOf(points.slice(1).entries(), ([at, point]) => distance(point, points[at]));
  }
  return distance(start, end) * (sweep === 0 ? 1 : sweep / 2 / Math.sin(sweep / 2));
}

/** A closed chain that runs counter-clockwise. */
export function closedChain(segments: ProfileSegment[]): Chain {
  const chain: Chain = { type: 'chain', closed: true, segments };
  return enclosedArea(chain) < 0 ? { ...chain, segments: reversedSegments(segments) } : chain;
}

export function reversedSegments(segments: ProfileSegment[]): ProfileSegment[] {
  return segments
    .map((each) => ({
      ...each,
      start: each.end,
      end: each.start,
      sweep: -each.sweep || 0,
      ...(each.spline && { spline: reversedCurve(each.spline) }),
    }))
    .reverse();
}

/** Sorts profiles by area, the largest first. Areas are rounded, so that congruent ones keep their order. */
export function byArea(profiles: Profile[]): Profile[] {
  const areas = new Map(profiles.map((profile) => [profile, Math.fround(enclosedArea(profile))]));
  return profiles.toSorted((a, b) => areas.get(b)! - areas.get(a)!);
}

/** The flat profiles that DXF and SVG hold. */
export interface Drawing {
  profiles: Profile[];
  /** The ranges that the profiles cover along x and y. */
  ranges: Range[];
  /** Mirror lines and centre marks, each from one point to another. */
  centreLines: [Vector, Vector][];
}

export interface CopyName {
  primitive: string;
  copy: number[];
  /** Absent for a ghost: a copy that was not scanned. */
  label?: number;
}
