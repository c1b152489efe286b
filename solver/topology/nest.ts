/** Which closed profiles are holes of which, and which are islands in those holes. */
import { addScaled, DEGREE, TURN, type Vector } from '../../shared/vector.ts';
import { convexHull, encloses } from '../geometry/polygon.ts';
import type { Region } from './body.ts';
import { enclosedArea, segmentPoint, type Profile } from './profile.ts';

/** The angle that a chord spans, in radians. It stays within 0.001% of the radius, less than any wall. */
const ARC_STEP = 0.5 * DEGREE;
/** A spline is divided as if it turned by this many radians for each control point. */
const SPAN_TURN = 0.3;

export const isClosed = (profile: Profile): boolean => profile.type === 'circle' || profile.closed;

/** Points along a profile, with arcs divided into steps of at most `step` radians. */
export function cornersOf(profile: Profile, step = ARC_STEP): Vector[] {
  const shares = (sweep: number): number[] => {
    const count = Math.ceil(Math.abs(sweep) / step) || 1;
    return Array.from({ length: count }, (_, index) => index / count);
  };
  if (profile.type === 'circle') {
    return shares(TURN).map((share) => {
      const angle = TURN * share;
      return addScaled(profile.center, [Math.cos(angle), Math.sin(angle)], profile.radius);
    });
  }
  const { segments, closed } = profile;
  const corners = segments.flatMap((segment) =>
    shares(segment.spline ? SPAN_TURN * segment.spline.controlPoints.length : segment.sweep).map(
      (share) => segmentPoint(segment, share),
    ),
  );
  return closed ? corners : [...corners, segments[segments.length - 1].end];
}

/**
 * Regions, and the profiles that bound none: open ones, and closed ones amid them, which are as
 * likely to be holes in an outline that did not close as parts of their own.
 */
export function nestProfiles(profiles: Profile[]): { regions: Region[]; loose: Profile[] } {
  const loose = profiles.filter((profile) => !isClosed(profile));
  const amidOpen = convexHull(loose.flatMap((profile) => cornersOf(profile, 10 * ARC_STEP)));
  const regions: Region[] = [];
  const outlines: { corners: Vector[]; region?: Region }[] = [];
  const closed = profiles.filter(isClosed).map((outer) => ({ outer, area: enclosedArea(outer) }));
  for (const { outer } of closed.sort((a, b) => b.area - a.area)) {
    const corners = cornersOf(outer);
    const parent = outlines.findLast((outline) => encloses(outline.corners, corners[0]));
    if (parent?.region) {
      parent.region.holes.push(outer);
      outlines.push({ corners });
    } else if (!parent && corners.every((corner) => encloses(amidOpen, corner))) {
      loose.push(outer);
    } else {
      const region: Region = { type: 'region', outer, holes: [] };
      regions.push(region);
      outlines.push({ corners, region });
    }
  }
  return { regions, loose };
}
