/** Plane outlines of lines and arcs, to extrude or revolve. */
import {
  DEGREE,
  addScaled,
  cross,
  distance,
  dot,
  normalize,
  subtract,
  type Vector,
} from '../../../shared/vector.ts';
import { arcPatch, linePatch, type Patch } from '../../../resources/examples/patches.ts';

export type Outline = Patch[];

/** A corner, rounded where it has a radius. */
export type Corner = [x: number, y: number, radius?: number];

/** Steps of Simpson's rule, enough for ten digits on a whole circle. */
const STEPS = 512;

/** The integral of a smooth function from 0 to 1. */
export function integral(value: (u: number) => number): number {
  let sum = value(0) + value(1);
  for (let step = 1; step < STEPS; step++) sum += (step % 2 ? 4 : 2) * value(step / STEPS);
  return sum / (3 * STEPS);
}

/** The derivative of an edge's point by its parameter. */
function velocity(edge: Patch, u: number): Vector {
  if (edge.geometry.type !== 'circle') return subtract(edge.at(1, 0), edge.at(0, 0));
  const { center } = edge.geometry;
  const spoke = (at: number): Vector => subtract(edge.at(at, 0), center);
  const [start, quarter] = [spoke(0), spoke(0.25)];
  const turn = 4 * Math.atan2(cross(start, quarter)[2], dot(start, quarter));
  const [x, y] = spoke(u);
  return [-turn * y, turn * x];
}

export function lengthOf(edge: Patch): number {
  return Math.hypot(...velocity(edge, 0));
}

/** ∫ f(x) dy along an outline: by Green's theorem, an area for x and a revolved volume for πx². */
export function integralAlong(outline: Outline, f: (x: number) => number): number {
  const along = (edge: Patch): number =>
    integral((u) => f(edge.at(u, 0)[0]) * velocity(edge, u)[1]);
  return Math.abs(outline.reduce((sum, edge) => sum + along(edge), 0));
}

function rounding(before: Corner, [x, y, radius]: Corner, after: Corner): Patch | undefined {
  if (!radius) return undefined;
  const incoming = normalize([x - before[0], y - before[1]]);
  const outgoing = normalize([after[0] - x, after[1] - y]);
  const turn = Math.atan2(cross(incoming, outgoing)[2], dot(incoming, outgoing));
  const start = addScaled([x, y], incoming, -radius * Math.tan(Math.abs(turn) / 2));
  const center = addScaled(start, [-incoming[1], incoming[0]], Math.sign(turn) * radius);
  const from = Math.atan2(start[1] - center[1], start[0] - center[0]) / DEGREE;
  return arcPatch(center, radius, [from, from + turn / DEGREE]);
}

function through(corners: Corner[], sides: number): Outline {
  const corner = (index: number): Corner => corners[(index + corners.length) % corners.length];
  const arcs = corners.map((each, index) => rounding(corner(index - 1), each, corner(index + 1)));
  const end = (index: number, u: number): Vector =>
    arcs[index % corners.length]?.at(u, 0) ?? [corner(index)[0], corner(index)[1]];
  return arcs
    .slice(0, sides)
    .flatMap((arc, index) => [...(arc ? [arc] : []), linePatch(end(index, 1), end(index + 1, 0))]);
}

export function polygon(corners: Corner[]): Outline {
  return through(corners, corners.length);
}

export function polyline(corners: Corner[]): Outline {
  return through(corners, corners.length - 1);
}

/** Exact, by parity: the polygon of the chords, with each arc's circular segment added or taken. */
export function insideOf(outline: Outline): (x: number, y: number) => boolean {
  const edges = outline.map((edge) => {
    const [from, middle, to] = [0, 0.5, 1].map((u) => edge.at(u, 0));
    const chordMiddle = addScaled(from, subtract(to, from), 0.5);
    return { geometry: edge.geometry, from, to, bulge: subtract(middle, chordMiddle) };
  });
  return (x, y) => {
    let inside = false;
    for (const { geometry, from, to, bulge } of edges) {
      const straddles = from[1] > y !== to[1] > y;
      if (straddles && x < from[0] + ((y - from[1]) * (to[0] - from[0])) / (to[1] - from[1])) {
        inside = !inside;
      }
      if (geometry.type !== 'circle') continue;
      const beyondChord = (x - from[0]) * bulge[0] + (y - from[1]) * bulge[1] > 0;
      if (beyondChord && distance([x, y], geometry.center) < geometry.radius) inside = !inside;
    }
    return inside;
  };
}
