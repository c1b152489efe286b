/**
 * The move that lays a blend, a fillet or chamfer, along an edge. One that hardly stands out from the
 * noise is shared between its neighbours, or found with the wrong shape. Given those two faces, only
 * its size is left to fit, and all points along the edge vote on that.
 */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import type { PrimitiveType } from '../../../shared/geometry.ts';
import { quantile } from '../../../shared/statistics.ts';
import { DEGREE } from '../../../shared/vector.ts';
import { sampleOf } from '../../geometry/surface.ts';
import { evenly } from '../../math/sampling.ts';
import { sumOf } from '../../math/statistics.ts';
import { neighboursOf } from '../../scan/points/neighbours.ts';
import { attempt } from './attempt.ts';
import { chooseSurface } from './choose.ts';
import {
  bestBlend,
  cornerPoint,
  distanceFrom,
  liesOn,
  misfitOf,
  setbackOf,
  type Blend,
  type CornerPoint,
} from './corner.ts';
import { MOST_MISFIT } from './energy.ts';
import {
  alignmentAt,
  bordersOf,
  FIT_POINTS,
  LEAST_FACE_POINTS,
  type Partition,
} from './partition.ts';

interface Edge {
  supports: number[];
  /** The face that lies along it now, if any. */
  strip?: number;
  points: number[];
}

const LEAST_TURN = 20 * DEGREE;
const LEAST_CONTACTS = 40;
/** A fillet that stands 7σ off its faces has a setback of this many σ, divided by the turn in radians. */
const HIDDEN_SETBACK = 36;
/** Blur rounds every edge over this many times its σ. */
const BLURRED_WIDTH = 3.3;
/** A volume's points are corrected for curvature, which leaves a crease as if under this share of the blur. */
const UNCORRECTED = 0.65;
/** A strip has at least this share of its border with its two supports. */
const SUPPORTS_SHARE = 0.75;

/** The points within `longest` of the corner that the edge's faces hold, or that none does. */
function placesAlong(
  partition: Partition,
  edge: Edge,
  senses: number[],
  longest: number,
): CornerPoint[] {
  const { graph, labels, surfaces } = partition;
  const { positions, neighbours, degree, visits } = graph;
  const pair = edge.supports.map((label) => surfaces[label]);
  const holders = [...edge.supports, UNASSIGNED, edge.strip];
  const seen: number[] = [];
  const see = (point: number): void => {
    if (visits[point] || !holders.includes(labels[point])) return;
    visits[point] = 1;
    seen.push(point);
  };
  edge.points.forEach(see);
  const places: CornerPoint[] = [];
  for (let next = 0; next < seen.length; next++) {
    const place = cornerPoint(positions, seen[next], pair, senses);
    if (!(Math.abs(setbackOf(place)) < longest)) continue;
    places.push(place);
    for (let slot = place.point * degree, end = slot + degree; slot < end; slot++)
      see(neighbours[slot]);
  }
  for (const point of seen) visits[point] = 0;
  return places;
}

/** For each support, the side of it on which the other one lies. */
function sensesOf({ graph, labels, surfaces }: Partition, { supports, points }: Edge): number[] {
  const { positions } = graph;
  return supports.map((label, side) => {
    let sum = 0;
    for (const point of evenly(points, 100)) {
      for (const other of neighboursOf(graph, point)) {
        if (labels[other] === supports[1 - side])
          sum += surfaces[label].measureAt(positions, other);
      }
    }
    return sum < 0 ? -1 : 1;
  });
}

function typeOf({ surfaces }: Partition, supports: number[], round: boolean): PrimitiveType[] {
  const flat = supports.every((label) => surfaces[label].type === 'plane');
  if (flat) return [round ? 'cylinder' : 'plane'];
  return round ? ['cylinder', 'torus'] : ['plane', 'cylinder', 'cone'];
}

function layBlend(
  partition: Partition,
  { supports }: Edge,
  places: CornerPoint[],
  blend: Blend,
): void {
  const { graph, surfaces, noise } = partition;
  const own: number[] = [];
  for (const place of places) {
    if (misfitOf(distanceFrom(place, blend), noise.total) === MOST_MISFIT) continue;
    if (liesOn(place, blend)) own.push(place.point);
    else partition.assign(place.point, supports[place.aside > 0 ? 0 : 1]);
  }
  const axes = supports.map((label) => surfaces[label]).filter(({ hasAxis }) => hasAxis);
  const sample = sampleOf(graph, evenly(own, FIT_POINTS / 3));
  const types = typeOf(partition, supports, blend.round);
  const { surface } = chooseSurface(sample, noise, { axes, types });
  partition.blends.add(surface);
  partition.add(surface, own);
}

export function blendEdges(partition: Partition): number {
  const { counts } = partition;
  const strips: Edge[] = [];
  const bare: Edge[] = [];
  for (const label of partition.faces()) {
    const points = partition.pointsOf(label).slice();
    const borders = bordersOf(partition, points);
    const lengths = borders.map(([, { length }]) => length);
    const border = sumOf(lengths, Number);
    if (border > points.length && lengths[0] + lengths[1] > SUPPORTS_SHARE * border) {
      const supports = [borders[0][0], borders[1][0]].sort((a, b) => a - b);
      strips.push({ supports, strip: label, points });
    }
    for (const [other, touching] of borders) {
      if (other > label && touching.length >= LEAST_CONTACTS)
        bare.push({ supports: [label, other], points: touching });
    }
  }
  const spanned = new Set(strips.map(({ supports }) => String(supports)));
  return [...strips, ...bare.filter(({ supports }) => !spanned.has(String(supports)))].filter(
    (edge) => {
      const faces = [edge.supports, edge.strip ?? []].flat();
      return (
        faces.every((label) => counts[label] > 0) &&
        partition.isUntried('blend', faces) &&
        tryBlend(partition, edge)
      );
    },
  ).length;
}

function tryBlend(partition: Partition, edge: Edge): boolean {
  const { graph, labels, surfaces } = partition;
  const { positions, spacing } = graph;
  const { supports, strip, points } = edge;
  const noise = partition.noise.total;
  const pair = supports.map((label) => surfaces[label]);
  const narrowest = Math.max(spacing, BLURRED_WIDTH * partition.blur);
  const turn = Math.acos(alignmentAt(positions, pair[0], pair[1], points));
  const hidden = Math.max((HIDDEN_SETBACK * noise) / turn, BLURRED_WIDTH * partition.blur);
  if (!(turn > LEAST_TURN) || 2 * hidden * Math.cos(turn / 2) < narrowest) return false;
  const senses = sensesOf(partition, edge);
  const setbacks = evenly(points, 30).map((point) =>
    setbackOf(cornerPoint(positions, point, pair, senses)),
  );
  if (quantile(setbacks, 0.5) > hidden) return false;
  const longest = Math.max(hidden, 1.3 * quantile(setbacks, 0.9));
  const places = placesAlong(partition, edge, senses, longest);
  const voters = evenly(places, FIT_POINTS / 2);
  const now = sumOf(voters, (place) => {
    const holder = labels[place.point];
    const distance =
      holder === strip
        ? surfaces[holder].measureAt(positions, place.point)
        : distanceFrom(place, { round: false, setback: 0 });
    return misfitOf(distance, noise);
  });
  const [chamfer, fillet] = [false, true].map((round) =>
    bestBlend(voters, round, longest, noise, UNCORRECTED * partition.blur),
  );
  const blend = fillet.cost < chamfer.cost ? fillet : chamfer;
  const held = voters.filter((place) => liesOn(place, blend));
  if (held.length < LEAST_FACE_POINTS || 2 * blend.setback * held[0].sin < narrowest) return false;
  // A strip was fitted freely to the points that suited it, which flatters its misfit. The two blends compete as equals.
  const rival =
    strip !== undefined && surfaces[strip].hasRadius !== blend.round
      ? blend.round
        ? chamfer
        : fillet
      : undefined;
  const flattery = rival ? Math.max(0, rival.cost - now) : 0;
  if (!(blend.cost < now + flattery - (strip === undefined ? LEAST_FACE_POINTS : 0))) return false;
  const credit =
    rival && flattery ? ((flattery + rival.cost - blend.cost) * places.length) / voters.length : 0;
  return attempt(partition, () => layBlend(partition, edge, places, blend), credit);
}
