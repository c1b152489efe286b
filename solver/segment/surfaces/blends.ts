/**
 * Finds blends: fillets and chamfers. One that hardly stands out from the noise is shared between its
 * neighbours, or found with the wrong shape. Given those two faces, only its size is left to fit.
 */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import type { PrimitiveType } from '../../../shared/geometry.ts';
import { quantile } from '../../../shared/statistics.ts';
import { DEGREE } from '../../../shared/vector.ts';
import { sampleOf } from '../../geometry/surface.ts';
import { evenly } from '../../math/sampling.ts';
import { quantileOf } from '../../math/statistics.ts';
import { neighboursOf } from '../../scan/points/neighbours.ts';
import { FACE_BAND } from './borders.ts';
import { chooseSurface, isSmooth } from './choose.ts';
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
import {
  addFace,
  alignmentAt,
  contactsOf,
  FIT_POINTS,
  LEAST_FACE_POINTS,
  membersOf,
  type Partition,
} from './partition.ts';
import { areaAt } from './point-graph.ts';
import { supportsOf } from './strips.ts';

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
/** The narrowest blend, in point spacings. A scanner's blur rounds every edge over less than this. */
const LEAST_WIDTH = 2;
/** The χ² that a new blend must gain, in all and for each of its points. */
const NEW_GAIN = 30;
const POINT_GAIN = 0.15;
/** The χ² that a face must gain to turn from a chamfer into a fillet, or back. */
const RESHAPE_GAIN = 6;
const VOTERS = 1200;

/** The points within `longest` of the corner that the edge's faces hold, or that none does. */
function placesAlong(
  partition: Partition,
  edge: Edge,
  senses: number[],
  longest: number,
): CornerPoint[] {
  const { graph, labels, surfaces } = partition;
  const { positions, neighbours, degree } = graph;
  const pair = edge.supports.map((label) => surfaces[label]);
  const holders = [...edge.supports, UNASSIGNED, edge.strip];
  const seen = new Set(edge.points);
  const places: CornerPoint[] = [];
  for (const point of seen) {
    const place = cornerPoint(positions, point, pair, senses);
    if (!(Math.abs(setbackOf(place)) < longest) || !holders.includes(labels[point])) continue;
    places.push(place);
    for (let slot = point * degree; slot < (point + 1) * degree; slot++) seen.add(neighbours[slot]);
  }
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

function addBlend(
  partition: Partition,
  { supports }: Edge,
  places: CornerPoint[],
  blend: Blend,
): void {
  const { graph, labels, surfaces, noises } = partition;
  const noise = noises[supports[0]];
  const own: number[] = [];
  for (const place of places) {
    if (!(Math.abs(distanceFrom(place, blend)) < FACE_BAND * noise.total)) continue;
    if (liesOn(place, blend)) own.push(place.point);
    else labels[place.point] = supports[place.aside > 0 ? 0 : 1];
  }
  const axes = supports.map((label) => surfaces[label]).filter(({ hasAxis }) => hasAxis);
  const sample = sampleOf(graph, evenly(own, FIT_POINTS));
  const types = typeOf(partition, supports, blend.round);
  addFace(partition, own, chooseSurface(sample, noise, { axes, types }).surface, noise);
}

function tryBlend(partition: Partition, edge: Edge): boolean {
  const { graph, labels, surfaces, noises } = partition;
  const { positions } = graph;
  const { supports, strip, points } = edge;
  if (!supports.every((label) => isSmooth(noises[label]))) return false;
  const noise = noises[supports[0]].total;
  const pair = supports.map((label) => surfaces[label]);
  const turn = Math.acos(alignmentAt(positions, pair[0], pair[1], points));
  const few = evenly(points, 30);
  const spacing = Math.sqrt(quantileOf(few, 0.5, (point) => areaAt(graph, point)));
  const hidden = (HIDDEN_SETBACK * noise) / turn;
  if (!(turn > LEAST_TURN) || 2 * hidden * Math.cos(turn / 2) < LEAST_WIDTH * spacing) return false;
  const senses = sensesOf(partition, edge);
  const setbacks = few.map((point) => setbackOf(cornerPoint(positions, point, pair, senses)));
  if (quantile(setbacks, 0.5) > hidden) return false;
  const longest = Math.max(hidden, 1.3 * quantile(setbacks, 0.9));
  const places = placesAlong(partition, edge, senses, longest);
  const voters = evenly(places, VOTERS);
  const now = voters.reduce((sum, place) => {
    const holder = labels[place.point];
    const distance =
      holder === strip
        ? surfaces[holder].measureAt(positions, place.point)
        : distanceFrom(place, { round: false, setback: 0 });
    return sum + misfitOf(distance, noise);
  }, 0);
  const [chamfer, fillet] = [false, true].map((round) => bestBlend(voters, round, longest, noise));
  const blend = fillet.cost < chamfer.cost ? fillet : chamfer;
  const held = voters.filter((place) => liesOn(place, blend));
  if (held.length < 2 * LEAST_FACE_POINTS) return false;
  if (2 * blend.setback * held[0].sin < LEAST_WIDTH * spacing) return false;
  const gain = now - blend.cost;
  if (strip === undefined) {
    if (!(gain > NEW_GAIN && gain > POINT_GAIN * held.length)) return false;
  } else {
    const { type } = surfaces[strip];
    const reshaped = blend.round === (type === 'plane' || type === 'cone');
    if (!(gain > (reshaped ? RESHAPE_GAIN : NEW_GAIN))) return false;
    if (blend.cost > 1.5 * voters.length) return false;
  }
  addBlend(partition, edge, places, blend);
  return true;
}

/** Finds fillets and chamfers along edges. Returns whether any face was made or changed. */
export function findBlends(partition: Partition): boolean {
  if (!partition.noises.some(isSmooth)) return false;
  const members = membersOf(partition);
  const edges: Edge[] = [];
  const bare: Edge[] = [];
  members.forEach((points, label) => {
    const supports = supportsOf(partition, points);
    if (supports) edges.push({ supports, strip: label, points });
    for (const [other, touching] of contactsOf(partition, points)) {
      if (other > label && touching.length >= LEAST_CONTACTS)
        bare.push({ supports: [label, other], points: touching });
    }
  });
  const spanned = new Set(edges.map(({ supports }) => String(supports)));
  const replaced = new Set<number | undefined>();
  for (const edge of [...edges, ...bare.filter(({ supports }) => !spanned.has(String(supports)))]) {
    if (edge.supports.some((label) => replaced.has(label))) continue;
    if (tryBlend(partition, edge)) replaced.add(edge.strip);
  }
  return replaced.size > 0;
}
