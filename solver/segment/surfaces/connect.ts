/** Makes each label one connected face. */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { DisjointSets } from '../../../shared/disjoint-sets.ts';
import { candidatesAt, pointsAhead, rimOf } from './gaps.ts';
import { addFace, LEAST_FACE_POINTS, membersOf, relabel, type Partition } from './partition.ts';

/** The sets of points that are linked to neighbours of their own label. */
function linked({ graph: { neighbours, degree, count }, labels }: Partition): DisjointSets {
  const sets = new DisjointSets(count);
  for (let point = 0; point < count; point++) {
    for (let slot = point * degree; slot < (point + 1) * degree; slot++) {
      if (labels[neighbours[slot]] === labels[point]) sets.join(point, neighbours[slot]);
    }
  }
  return sets;
}

/** The points grouped by their sets, the largest group first. */
function groupsOf(sets: DisjointSets, points: number[]): number[][] {
  const first = sets.find(points[0]);
  if (points.every((point) => sets.find(point) === first)) return [points];
  return sets.sets(points).sort((a, b) => b.length - a.length);
}

/** Each round lets pieces that have been joined reach on from their new ends. */
const BRIDGE_ROUNDS = 3;

export function splitFaces(partition: Partition): void {
  const { surfaces, noises } = partition;
  const pieces = linked(partition);
  membersOf(partition).forEach((points, label) => {
    if (points.length === 0) return;
    let groups = groupsOf(pieces, points);
    if (groups.length > 1) {
      const rim = candidatesAt(partition, rimOf(partition, points));
      for (let round = 0; round < BRIDGE_ROUNDS && groups.length > 1; round++) {
        for (const group of groups) {
          const ahead = pointsAhead(partition, rimOf(partition, group), rim);
          for (const point of ahead) pieces.join(group[0], point);
        }
        const before = groups.length;
        groups = groupsOf(pieces, points);
        if (groups.length === before) break;
      }
    }
    for (const group of groups.slice(1)) {
      if (group.length < LEAST_FACE_POINTS) relabel(partition, group, UNASSIGNED);
      else addFace(partition, group, surfaces[label], noises[label]);
    }
  });
}
