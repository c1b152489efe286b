/** Profiles as an SVG that prints at true scale: one unit is a millimetre. */
import { addScaled, subtract, type Vector } from '../../shared/vector.ts';
import { curveBetween, stepsAlong, type BSplineCurve } from '../geometry/b-spline.ts';
import { linearRange } from '../math/ranges.ts';
import {
  circleOf,
  segmentPoint,
  type Drawing,
  type Profile,
  type ProfileSegment,
} from '../topology/profile.ts';

/** The margin and the width of a line, as shares of the drawing's size. */
const MARGIN = 0.03;
const LINE_WIDTH = 0.002;
/** A line is at most this many mm wide, as the thin line of a technical drawing is. */
const WIDEST_LINE = 0.25;

const number = (value: number): string => String(Number(value.toFixed(6)));
/** SVG's y runs downwards. */
const pair = ([x, y]: Vector): string => `${number(x)} ${number(-y)}`;

/** SVG has curves of up to the third degree. One of a higher degree is cut into this many cubics a span. */
const CUBICS = 16;

/** A spline as one Bézier curve to a span. */
function splinePath(spline: BSplineCurve): string {
  const { degree } = spline;
  const stops = stepsAlong(spline, degree > 3 ? CUBICS : 1);
  return stops
    .slice(1)
    .map((to, at) => {
      const points = curveBetween(spline, stops[at], to).controlPoints;
      if (degree <= 3) return 'LQC'[degree - 1] + points.slice(1).map(pair).join(' ');
      const handles = [
        [0, 1],
        [degree, degree - 1],
      ].map(([end, next]) =>
        addScaled(points[end], subtract(points[next], points[end]), degree / 3),
      );
      return `C${[...handles, points[degree]].map(pair).join(' ')}`;
    })
    .join(' ');
}

/** A segment as path commands. Arcs go in parts of up to 2 radians: near a half turn, ends fix a centre badly. */
function segmentPath(segment: ProfileSegment): string {
  if (segment.spline) return splinePath(segment.spline);
  if (segment.sweep === 0) return `L${pair(segment.end)}`;
  const radius = number(circleOf(segment).radius);
  const parts = Math.ceil(Math.abs(segment.sweep) / 2);
  return Array.from({ length: parts }, (_, part) => {
    const end = pair(segmentPoint(segment, (part + 1) / parts));
    return `A${radius} ${radius} 0 0 ${Number(segment.sweep < 0)} ${end}`;
  }).join(' ');
}

function profileElement(profile: Profile): string {
  if (profile.type === 'circle') {
    const { center, radius } = profile;
    return `<circle cx="${number(center[0])}" cy="${number(-center[1])}" r="${number(radius)}"/>`;
  }
  const { segments, closed } = profile;
  const steps = [
    `M${pair(segments[0].start)}`,
    ...segments.map(segmentPath),
    ...(closed ? ['Z'] : []),
  ];
  return `<path d="${steps.join(' ')}"/>`;
}

export function writeSvg({ profiles, ranges, centreLines }: Drawing): string {
  const [[left, right], [low, high]] = ranges.map((range, axis) =>
    linearRange([...range, ...centreLines.flat().map((point) => point[axis])]),
  );
  const size = Math.max(right - left, high - low);
  const margin = MARGIN * size;
  const [width, height] = [right - left, high - low].map((side) => number(side + 2 * margin));
  const line = Math.min(LINE_WIDTH * size, WIDEST_LINE);
  const dashes = [12, 2, 2, 2].map((length) => number(length * line)).join(' ');
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}mm" height="${height}mm" ` +
      `viewBox="${pair([left - margin, high + margin])} ${width} ${height}">`,
    `<g id="profile" fill="none" stroke="#000" stroke-width="${number(line)}" stroke-linejoin="round">`,
    ...profiles.map(profileElement),
    '</g>',
    `<g id="symmetry" stroke="#c00" stroke-width="${number(line / 2)}" stroke-dasharray="${dashes}">`,
    ...centreLines.map(([from, to]) => `<path d="M${pair(from)} L${pair(to)}"/>`),
    '</g>',
    '</svg>\n',
  ].join('\n');
}
