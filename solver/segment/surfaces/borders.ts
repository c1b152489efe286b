/**
 * Gives each point near an edge to the right face. The nearer surface is often the wrong one,
 * because surfaces run on past their edges. At a crease the border is the bisector of the two faces.
 * At a tangent join, where distances differ by less than the noise, it is where the normals agree.
 */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import type { Surface } from '../../geometry/surface.ts';
import { misfitOfDistance, MOST_MISFIT } from './energy.ts';
import type { Partition } from './partition.ts';
import { facesAlike } from './point-graph.ts';

/** The rules may pass a point round among three faces, so each is looked at no more than this many times. */
const MOST_VISITS = 6;
/** Surfaces whose normals agree this well (30°) may be tangent nearby. */
const TANGENT_COSINE = 0.86;
/** Fitting can leave a gap of this many times the noise between surfaces that truly touch. */
const TANGENT_GAP = 3;

/** A face among a point's neighbours: how many of them it has, and their centroid. */
class Claim {
  label = UNASSIGNED;
  count = 0;
  x = NaN;
  y = NaN;
  z = NaN;
}

const claims = Array.from({ length: 32 }, () => new Claim());

/** Positive on the first face's side of a tangent join, negative on the other's, 0 if there is none. */
function tangentSide(
  first: Surface,
  second: Surface,
  place: Claim,
  across: Claim,
  noise: number,
): number {
  const firstDistance = first.measure(place.x, place.y, place.z);
  const secondDistance = second.measure(place.x, place.y, place.z);
  const cosine = first.alignment(second);
  if (Math.abs(cosine) < TANGENT_COSINE) return 0;
  const sense = Math.sign(cosine);
  const x = first.normalX - sense * second.normalX;
  const y = first.normalY - sense * second.normalY;
  const z = first.normalZ - sense * second.normalZ;
  first.measure(place.x + across.x, place.y + across.y, place.z + across.z);
  second.measure(place.x + across.x, place.y + across.y, place.z + across.z);
  const changeX = first.normalX - sense * second.normalX - x;
  const changeY = first.normalY - sense * second.normalY - y;
  const changeZ = first.normalZ - sense * second.normalZ - z;
  const steps =
    (x * changeX + y * changeY + z * changeZ) / (changeX ** 2 + changeY ** 2 + changeZ ** 2);
  const rise = (steps * (x * across.x + y * across.y + z * across.z)) / 2;
  const gap = firstDistance - sense * secondDistance - rise;
  return Math.abs(gap) < TANGENT_GAP * noise && Math.abs(steps) < 10 ? steps : 0;
}

/** How far a claim's centroid, put on its own surface, is from another. */
function clearance(claim: Claim, own: Surface, other: Surface): number {
  const distance = own.measure(claim.x, claim.y, claim.z);
  return other.measure(
    claim.x - distance * own.normalX,
    claim.y - distance * own.normalY,
    claim.z - distance * own.normalZ,
  );
}

const place = new Claim();
const across = new Claim();

function prefersFirst(
  { surfaces, noise: { total: noise } }: Partition,
  first: Claim,
  second: Claim,
): boolean {
  const a = surfaces[first.label];
  const b = surfaces[second.label];
  across.x = (first.x - second.x) / 2;
  across.y = (first.y - second.y) / 2;
  across.z = (first.z - second.z) / 2;
  const side = tangentSide(a, b, place, across, noise);
  if (side !== 0) return side > 0;
  const firstClearance = clearance(first, a, b) / noise;
  const secondClearance = clearance(second, b, a) / noise;
  const fromFirst = a.measure(place.x, place.y, place.z) / noise;
  const fromSecond = b.measure(place.x, place.y, place.z) / noise;
  if (Math.abs(firstClearance) > 2 && Math.abs(secondClearance) > 2) {
    return Math.sign(firstClearance) * fromSecond > Math.sign(secondClearance) * fromFirst;
  }
  return fromFirst ** 2 - fromSecond ** 2 < 4 * Math.log(first.count / second.count);
}

/** The face for a position whose surroundings are those of the graph's point `near`. */
export function labelAt(
  partition: Partition,
  near: number,
  x: number,
  y: number,
  z: number,
): number {
  const { graph, labels, surfaces, noise, weights } = partition;
  const { positions, neighbours, degree } = graph;
  let claimed = 0;
  for (let slot = -1; slot < degree; slot++) {
    const point = slot < 0 ? near : neighbours[near * degree + slot];
    const label = labels[point];
    if (label === UNASSIGNED) continue;
    let index = 0;
    while (index < claimed && claims[index].label !== label) index++;
    const claim = claims[index];
    if (index === claimed) {
      claimed++;
      claim.label = label;
      claim.count = claim.x = claim.y = claim.z = 0;
    }
    claim.count++;
    claim.x += positions[3 * point];
    claim.y += positions[3 * point + 1];
    claim.z += positions[3 * point + 2];
  }
  place.x = x;
  place.y = y;
  place.z = z;
  const exact = graph.exactNormals && x === positions[3 * near];
  const band = noise.total * Math.sqrt(MOST_MISFIT / weights[near]);
  let best: Claim | undefined;
  for (let index = 0; index < claimed; index++) {
    const claim = claims[index];
    const surface = surfaces[claim.label];
    const distance = surface.measure(x, y, z);
    // A face takes no point from beyond its band, but keeps one that is still worth having.
    const isKept = claim.label === labels[near] && misfitOfDistance(distance, noise) < MOST_MISFIT;
    if (!(isKept || Math.abs(distance) < band)) continue;
    if ((exact || 3 * claim.count <= degree) && !facesAlike(graph, near, surface)) continue;
    claim.x /= claim.count;
    claim.y /= claim.count;
    claim.z /= claim.count;
    if (!best || !prefersFirst(partition, best, claim)) best = claim;
  }
  return best ? best.label : UNASSIGNED;
}

/** Moves the borders from these points on, until they rest. */
export function settleAround(partition: Partition, points: number[]): void {
  const { graph, labels } = partition;
  const { positions, neighbours, degree, visits } = graph;
  // A point's entry counts its visits twice over, and is odd while it waits.
  const queue = points.slice();
  for (const point of queue) visits[point] = 1;
  for (let next = 0; next < queue.length; next++) {
    const point = queue[next];
    const at = 3 * point;
    visits[point]++;
    const label = labelAt(partition, point, positions[at], positions[at + 1], positions[at + 2]);
    if (label === labels[point] && (next >= points.length || !partition.journal)) continue;
    partition.assign(point, label);
    for (let slot = point * degree; slot < (point + 1) * degree; slot++) {
      const other = neighbours[slot];
      if (labels[other] === label || visits[other] % 2 || visits[other] >= 2 * MOST_VISITS)
        continue;
      visits[other]++;
      queue.push(other);
    }
  }
  for (const point of queue) visits[point] = 0;
}

export function settleBorders(partition: Partition): void {
  const { graph, labels } = partition;
  const { neighbours, degree, count } = graph;
  const points: number[] = [];
  for (let point = 0; point < count; point++) {
    let slot = point * degree;
    const end = slot + degree;
    while (slot < end && labels[neighbours[slot]] === labels[point]) slot++;
    if (slot < end) points.push(point);
  }
  settleAround(partition, points);
}
