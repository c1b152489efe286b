/** Which ends of arcs meet, and where: at their crossing, their tangent point, or midway. */
import {
  across,
  along,
  apart,
  cosineBetween,
  footOf,
  isWhole,
  placeAt,
  sineBetween,
  stretch,
  type Arc,
} from '../../geometry/curves/arc.ts';
import { crossings, parallels } from '../../geometry/curves/intersections.ts';
import { PointTree } from '../../math/point-tree.ts';
import { WIDEST_GAP } from '../../scan/points/chains.ts';
import type { CurveScale } from './scale.ts';

export interface Joined {
  /** The arcs, cut or lengthened to their joints. */
  arcs: Arc[];
  /** For each end (2 × arc, + 1 for its forward end), the end that it meets, or -1. */
  partners: Int32Array;
  /** For each arc, the arcs that end near one of its ends, whether they meet it or not. */
  nearby: Set<number>[];
}

/** The labels of two curves can blur, or a scan round off their corner, over this many times the noise. */
const BLUR = 12;
/** Curves that meet at less than this sine, 14°, have no crossing that can be trusted. */
const SMOOTH_SINE = 0.25;
const TRIED_ENDS = 6;
/** An arc that misses a smooth curve by the noise has ends that are off by this many noises over half its length. */
const END_SLOPE = 16;
/** Joints turn by at least and at most so many radians before they count as corners. */
const CORNER_TURN = { least: 0.04, most: 0.45 };

/** One end of an arc, as an arc of no length that points outwards. */
export function endOf(arcs: Arc[], end: number): Arc {
  const arc = arcs[end >> 1];
  if (end & 1) return placeAt(arc, arc.half);
  const { x, y, tangentX, tangentY, curvature } = placeAt(arc, -arc.half);
  return { x, y, tangentX: -tangentX, tangentY: -tangentY, curvature: -curvature, half: 0 };
}

/** The place where two ends meet, no farther from either than `reach`. */
export function jointOf(first: Arc, second: Arc, reach: number, noise: number): Arc {
  const isNear = (place?: Arc): place is Arc =>
    place !== undefined && Math.max(apart(place, first), apart(place, second)) <= reach;
  const [corner] = crossings(first, second);
  const steep = (place: Arc): boolean =>
    Math.abs(sineBetween(place, footOf(second, place.x, place.y))) > SMOOTH_SINE;
  const [touch] = parallels(first, second);
  if (isNear(touch) && Math.abs(across(second, touch.x, touch.y)) < 1.5 * noise) return touch;
  if (isNear(corner) && steep(corner)) return corner;
  if (isNear(touch) && Math.abs(across(second, touch.x, touch.y)) < 4 * noise) return touch;
  const midway = { ...first, x: (first.x + second.x) / 2, y: (first.y + second.y) / 2 };
  const step = across(first, midway.x, midway.y) + across(second, midway.x, midway.y);
  return isNear(corner) && Math.abs(step) > noise ? corner : midway;
}

/** Whether two ends that meet may be parts of one smooth curve. */
export function isSmoothJoint(
  arcs: Arc[],
  end: number,
  partner: number,
  { noise }: CurveScale,
): boolean {
  const doubt = END_SLOPE * noise * (1 / arcs[end >> 1].half + 1 / arcs[partner >> 1].half);
  const turn = Math.min(CORNER_TURN.least + doubt, CORNER_TURN.most);
  return -cosineBetween(endOf(arcs, end), endOf(arcs, partner)) > Math.cos(turn);
}

/** A spline's end is itself the joint if it runs into the other curve at less than this sine. */
const TANGENT_SINE = 0.1;

/** `spacings` gives each arc's own step between points, and `ofSplines` says which stand for splines. */
export function joinEnds(
  arcs: Arc[],
  spacings: number[],
  scale: CurveScale,
  ofSplines: boolean[],
): Joined {
  const { noise } = scale;
  const ends = Array.from({ length: 2 * arcs.length }, (_, end) => endOf(arcs, end));
  const partners = new Int32Array(ends.length).fill(-1);
  const nearby = arcs.map(() => new Set<number>());
  if (arcs.length === 0) return { arcs, partners, nearby };
  const tree = new PointTree(Float64Array.from(ends.flatMap(({ x, y }) => [x, y, 0])));
  const indices = new Int32Array(TRIED_ENDS);
  const squares = new Float64Array(TRIED_ENDS);
  const offers: { cost: number; pair: number[]; travels: number[] }[] = [];
  ends.forEach((first, end) => {
    if (isWhole(arcs[end >> 1])) return;
    const widest = WIDEST_GAP * Math.max(spacings[end >> 1], scale.spacing) + BLUR * noise;
    const found = tree.nearestFew(first.x, first.y, 0, indices, squares, widest);
    for (const other of indices.subarray(0, found)) {
      if (other >> 1 === end >> 1 || isWhole(arcs[other >> 1])) continue;
      nearby[end >> 1].add(other >> 1);
      nearby[other >> 1].add(end >> 1);
      const second = ends[other];
      const gap = apart(first, second);
      const shorter = Math.min(arcs[end >> 1].half, arcs[other >> 1].half);
      const [own, next] = ofSplines[end >> 1] ? [first, second] : [second, first];
      const isTangent =
        (ofSplines[end >> 1] || ofSplines[other >> 1]) &&
        Math.abs(sineBetween(own, footOf(next, own.x, own.y))) < TANGENT_SINE;
      const joint = isTangent
        ? own
        : jointOf(first, second, 1.5 * gap + shorter + BLUR * noise, noise);
      const off = Math.max(
        ...[first, second].map((arc) => Math.abs(across(arc, joint.x, joint.y))),
      );
      const travels = [first, second].map((arc) => along(arc, joint.x, joint.y));
      const pair = [end, other];
      if (off > 4 * noise + 0.1 * gap) continue;
      if (pair.some((each, at) => travels[at] < -1.2 * arcs[each >> 1].half)) continue;
      offers.push({ cost: gap + Math.abs(travels[0] + travels[1]) + off, pair, travels });
    }
  });
  const moves = new Float64Array(ends.length);
  for (const { pair, travels } of offers.sort((a, b) => a.cost - b.cost)) {
    if (pair.some((end) => partners[end] >= 0)) continue;
    pair.forEach((end, at) => {
      partners[end] = pair[1 - at];
      moves[end] = travels[at];
    });
  }
  return {
    arcs: arcs.map((arc, at) => {
      const [from, to] = [-arc.half - moves[2 * at], arc.half + moves[2 * at + 1]];
      return to > from ? stretch(arc, from, to) : arc;
    }),
    partners,
    nearby,
  };
}
