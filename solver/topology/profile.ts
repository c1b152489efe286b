/** Trimmed lines and arcs, and the profiles that they form. */
import { addScaled, distance, mean, subtract, type Vector } from '../../shared/vector.ts';
import type { CopyName } from '../build/copies/copies.ts';
import { polygonArea } from '../geometry/polygon.ts';

export interface ProfileSegment {
  start: Vector;
  end: Vector;
  /** Radians turned from start to end, counter-clockwise; 0 for a line. */
  sweep: number;
  /** The copies that it is made of: several where they lie on one line or circle. */
  copies: CopyName[];
}

/** Each segment starts exactly where the one before it ends. A closed chain is counter-clockwise. */
export interface Chain {
  type: 'chain';
  closed: boolean;
  segments: ProfileSegment[];
}

export interface FullCircle {
  type: 'circle';
  center: Vector;
  radius: number;
  copies: CopyName[];
}

export type Profile = Chain | FullCircle;

/** For a segment whose sweep is not 0. */
export function arcOf({ start, end, sweep }: ProfileSegment): { center: Vector; radius: number } {
  const [x, y] = subtract(end, start);
  return {
    center: addScaled(mean([start, end]), [-y, x], 0.5 / Math.tan(sweep / 2)),
    radius: distance(start, end) / Math.abs(2 * Math.sin(sweep / 2)),
  };
}

/** The point at a share, from 0 to 1, of a segment's length. */
export function segmentPoint({ start, end, sweep }: ProfileSegment, share: number): Vector {
  if (share === 1) return end;
  const [x, y] = subtract(end, start);
  if (sweep === 0) return addScaled(start, [x, y], share);
  const turn = ((share - 1) * sweep) / 2;
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  const chord = Math.sin((share * sweep) / 2) / Math.sin(sweep / 2);
  return addScaled(start, [x * cos - y * sin, x * sin + y * cos], chord);
}

export function reverseSegment(segment: ProfileSegment): ProfileSegment {
  return { ...segment, start: segment.end, end: segment.start, sweep: -segment.sweep || 0 };
}

/** Positive when counter-clockwise; 0 for an open chain. */
export function enclosedArea(profile: Profile): number {
  if (profile.type === 'circle') return Math.PI * profile.radius ** 2;
  if (!profile.closed) return 0;
  return profile.segments
    .filter(({ sweep }) => sweep !== 0)
    .reduce(
      (area, arc) => area + (arcOf(arc).radius ** 2 * (arc.sweep - Math.sin(arc.sweep))) / 2,
      polygonArea(profile.segments.map(({ start }) => start)),
    );
}
